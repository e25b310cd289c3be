//! Decides what the test checks, from what the runs did.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, bail};
use crosscheck::__private::gentest::{IN_TMP, Masks, owner, reference_path, varies};

use super::args::Args;
use super::compare::{self, Comparison};
use super::observe::Observed;
use super::runner::Run;
use super::text::{self, Today};

type StreamOf = fn(&Run) -> &[u8];

#[derive(Default)]
pub(super) struct Plan {
    pub(super) status: i32,
    pub(super) mask_user: bool,
    pub(super) mask_host: bool,
    pub(super) creates: Vec<String>,
    pub(super) writes: Vec<String>,
    pub(super) checks: Vec<Check>,
    /// The files that only some runs wrote.
    pub(super) unchecked: Vec<String>,
    /// The old files that the command may only touch.
    pub(super) doubtful: Vec<String>,
    /// Outputs, each with the checked words in it that may be today's date or time.
    pub(super) dated: Vec<(String, BTreeSet<String>)>,
}

/// One test function.
pub(super) struct Check {
    pub(super) function: String,
    pub(super) subject: Subject,
    pub(super) comparison: Comparison,
    /// The reference's name, which is also its path in the folder of references.
    pub(super) reference: String,
    content: Vec<u8>,
}

pub(super) enum Subject {
    Stream(&'static str),
    /// One of the `count` files under a name or pattern.
    File {
        name: String,
        index: usize,
        count: usize,
    },
}

impl Plan {
    pub(super) fn new(observed: &Observed, args: &Args, test: &str) -> Result<Plan> {
        let runs = &observed.runs;
        let mut plan = Plan { status: runs[0].finished.status, ..Plan::default() };
        plan.doubtful.extend(observed.old.doubtful.iter().cloned());
        let streams: [(_, _, _, StreamOf); 2] = [
            ("stdout", "-O", args.no_stdout, |run| &run.finished.stdout),
            ("stderr", "-E", args.no_stderr, |run| &run.finished.stderr),
        ];
        let streams: Vec<_> = streams.into_iter().filter(|(_, _, skipped, _)| !skipped).collect();
        let changes = |add: fn(Masks) -> Masks| {
            let (first, more) = (&runs[0], add(runs[0].masks.clone()));
            let mut all =
                streams.iter().map(|(.., of)| of(first)).chain(first.files.values().map(Vec::as_slice));
            all.any(|content| more.apply(content) != first.masks.apply(content))
        };
        (plan.mask_user, plan.mask_host) = (changes(Masks::user), changes(Masks::host));
        let masks = runs.iter().map(|run| run.masks.clone());
        let masks = masks.map(|masks| if plan.mask_user { masks.user() } else { masks });
        let masks: Vec<Masks> =
            masks.map(|masks| if plan.mask_host { masks.host() } else { masks }).collect();

        let mut taken = BTreeSet::new();
        for (stream, flag, _, of) in streams {
            let contents: Vec<Vec<u8>> =
                runs.iter().zip(&masks).map(|(run, masks)| masks.apply(of(run))).collect();
            let comparison = compare::choose(stream, &contents, &observed.today);
            plan.note_dates(stream, &contents, &observed.today);
            let extension = match comparison {
                Comparison::Impossible => {
                    bail!("no part of {stream} was the same in each run; leave it out with {flag}")
                }
                Comparison::Binary { .. } => "bin",
                _ => "txt",
            };
            let (function, reference) = (stream.to_owned(), format!("{test}/{stream}.{extension}"));
            let content = contents.into_iter().next().unwrap_or_default();
            plan.checks.push(Check {
                function,
                subject: Subject::Stream(stream),
                comparison,
                reference,
                content,
            });
        }
        for (pattern, names) in plan.group(observed) {
            let name = plan.declare(pattern, names[0][0], observed);
            plan.note_dates(&format!("the name {name}"), &[name.clone().into_bytes()], &observed.today);
            let contents = runs.iter().zip(&masks).zip(&names).map(|((run, masks), names)| {
                let mut contents: Vec<Vec<u8>> =
                    names.iter().map(|name| masks.apply(&run.files[*name])).collect();
                contents.sort();
                contents
            });
            let (mut contents, count): (Vec<_>, _) = (contents.collect(), names[0].len());
            for index in 0..count {
                let mut versions: Vec<_> =
                    contents.iter_mut().map(|all| std::mem::take(&mut all[index])).collect();
                let comparison = compare::choose(&name, &versions, &observed.today);
                plan.note_dates(&name, &versions, &observed.today);
                let (function, file) = labels(&name, &mut taken);
                let reference = reference_path(&format!("{test}/files/{file}"));
                let subject = Subject::File { name: name.clone(), index, count };
                plan.checks.push(Check {
                    function,
                    subject,
                    comparison,
                    reference,
                    content: versions.swap_remove(0),
                });
            }
        }
        for check in &mut plan.checks {
            if let Comparison::Binary { varying } = &check.comparison {
                varying.iter().for_each(|range| check.content[range.clone()].fill(0));
            }
        }
        let is_steady = |name: &&String| !text::varies(&[name], &observed.today);
        let leads_to =
            |folder: &&String| plan.checks.iter().any(|check| check.subject.name().starts_with(*folder));
        let folders: Vec<String> = observed
            .made
            .keys()
            .filter(|name| name.ends_with('/'))
            .filter(is_steady)
            .filter(leads_to)
            .cloned()
            .collect();
        plan.creates.extend(folders);
        plan.creates.sort();
        Ok(plan)
    }

    /// The path and content of each reference.
    pub(super) fn references(&self) -> Vec<(&str, &[u8])> {
        let compared = self.checks.iter().filter(|check| !matches!(check.comparison, Comparison::Impossible));
        compared.map(|check| (check.reference.as_str(), check.content.as_slice())).collect()
    }

    fn note_dates(&mut self, output: &str, contents: &[Vec<u8>], today: &Today) {
        let words = |content: &Vec<u8>| {
            let text =
                Some(content).filter(|content| !content.contains(&0)).map(|it| String::from_utf8_lossy(it));
            text.map(|text| today.for_text(&text).doubtful_words(&text)).unwrap_or_default()
        };
        let steady = contents.iter().map(words).reduce(|some, others| &some & &others);
        self.dated.extend(steady.filter(|words| !words.is_empty()).map(|words| (output.to_owned(), words)));
    }

    /// Glob patterns, each with the names that it matched in each run, equally many.
    fn group<'a>(&mut self, observed: &'a Observed) -> BTreeMap<String, Vec<Vec<&'a str>>> {
        let runs = &observed.runs;
        let is_common = |name: &&str| runs.iter().all(|run| run.files.contains_key(*name));
        let personal = Masks::new(Path::new(""), Path::new("")).user().host();
        let glob = |names: &[&str]| {
            let glob = text::glob(names, &observed.today);
            let (folder, file) = glob.split_at(glob.rfind('/').map_or(0, |slash| slash + 1));
            let file = String::from_utf8_lossy(&personal.apply(file.as_bytes())).into_owned();
            folder.to_owned() + &file.replace("<user>", "*").replace("<host>", "*").replace("**", "*")
        };
        let names = |run: &'a Run| run.files.keys().map(String::as_str);
        let mut patterns: BTreeSet<String> =
            names(&runs[0]).filter(is_common).map(|name| glob(&[name])).collect();
        // The names that changed pair off in order, each kind of file by itself.
        let mut changed: BTreeMap<_, Vec<Vec<&str>>> = BTreeMap::new();
        for (at, run) in runs.iter().enumerate() {
            for name in names(run).filter(|name| !is_common(name)) {
                let extension = Path::new(name)
                    .extension()
                    .filter(|it| it.len() <= 4 && it.to_string_lossy().starts_with(char::is_alphabetic));
                let kind = (name.starts_with(IN_TMP), name.matches('/').count(), extension);
                changed.entry(kind).or_insert_with(|| vec![Vec::new(); runs.len()])[at].push(name);
            }
        }
        for names in changed.values().filter(|names| names.iter().all(|run| run.len() == names[0].len())) {
            patterns.extend(
                (0..names[0].len()).map(|at| glob(&names.iter().map(|run| run[at]).collect::<Vec<_>>())),
            );
        }
        let mut groups: BTreeMap<String, Vec<Vec<&str>>> = BTreeMap::new();
        let varying: Vec<&str> =
            patterns.iter().map(String::as_str).filter(|pattern| varies(pattern)).collect();
        for (at, run) in runs.iter().enumerate() {
            for name in names(run) {
                let exact = patterns.get(&glob::Pattern::escape(name)).map(String::as_str);
                match exact.or_else(|| owner(varying.iter().copied(), name)) {
                    Some(own) => groups.entry(own.into()).or_insert_with(|| vec![Vec::new(); runs.len()])[at]
                        .push(name),
                    None => self.unchecked.push(name.to_owned()),
                }
            }
        }
        let uneven = groups.extract_if(.., |_, names| names.iter().any(|run| run.len() != names[0].len()));
        self.unchecked.extend(uneven.map(|(pattern, _)| pattern));
        groups
    }

    /// Lists an output, and returns the name by which the test asks for it.
    fn declare(&mut self, pattern: String, example: &str, observed: &Observed) -> String {
        let is_made = observed.made.contains_key(example) || observed.old.remade.contains(example);
        if !varies(&pattern) && (is_made || example.starts_with(IN_TMP)) {
            self.creates.push(example.to_owned());
            example.to_owned()
        } else {
            self.writes.push(pattern.clone());
            pattern
        }
    }
}

impl Subject {
    pub(super) fn name(&self) -> &str {
        match self {
            Subject::Stream(stream) => stream,
            Subject::File { name, .. } => name,
        }
    }
}

/// A function's name and a file name for an output. Both differ from all earlier ones, whatever the letter case.
fn labels(name: &str, taken: &mut BTreeSet<String>) -> (String, String) {
    let name = name.replace("[0-9]*", "*").replace(IN_TMP, "tmp/");
    let (stem, extension) = match name.rsplit_once('.') {
        Some((stem, end)) if end.len() <= 8 && end.chars().all(|c| c.is_ascii_alphanumeric()) => (stem, end),
        _ => (name.as_str(), ""),
    };
    let stem = Some(super::place::identifier(stem, 60))
        .filter(|stem| !stem.is_empty())
        .unwrap_or_else(|| "any".into());
    let stems = (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}_{n}") });
    let ends = |joint| {
        if extension.is_empty() { String::new() } else { format!("{joint}{}", extension.to_lowercase()) }
    };
    let mut labels = stems.map(|stem| (format!("file_{stem}{}", ends('_')), stem + &ends('.')));
    labels.find(|(function, _)| taken.insert(function.clone())).expect("there is no end of numbers")
}
