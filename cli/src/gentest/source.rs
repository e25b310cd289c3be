//! Spells a plan out as Rust source.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;
use std::process::{Command, Stdio};

use crosscheck::__private::gentest::quote;

use super::args::{Args, ITERATIONS, MAX_FILES};
use super::compare::Comparison;
use super::csv::Csv;
use super::generated::{CHECKSUM, MARK, checksum, is_generated, is_visible, literal};
use super::place::Place;
use super::plan::{Check, Plan, Subject};
use super::text::Rules;

pub(super) fn write(command: &str, args: &Args, place: &Place, plan: &Plan) -> String {
    let package = place.package();
    let folder = place.cwd.strip_prefix(package.dir()).unwrap_or(Path::new("")).to_string_lossy();
    let mut setup = Vec::from_iter((!folder.is_empty()).then(|| call("current_dir", &folder)));
    setup.extend(plan.creates.iter().map(|name| call("creates", name)));
    setup.extend(plan.writes.iter().map(|pattern| call("writes", pattern)));
    setup.extend(plan.mask_user.then(|| ".mask_user()".to_owned()));
    setup.extend(plan.mask_host.then(|| ".mask_host()".to_owned()));
    setup.push(call("run", command));
    let enter = if folder.is_empty() { String::new() } else { format!("cd {} && ", word(&folder)) };
    let masks_column = |check: &Check| matches!(&check.comparison, Comparison::Text { csv: Some(csv), .. } if !csv.columns.is_empty());
    let mask_column = if plan.checks.iter().any(masks_column) { "mask_column, " } else { "" };
    let mut source = format!(
        "//! A reference test for a shell command.

// {MARK} To generate it afresh, in the package's folder:
//
//     {enter}{}
//
// To accept a change in the output, and keep any edits to this file:
//
//     cargo test --test {} -- --write-all

#[macro_use]
extern crate crosscheck;
use crosscheck::command::{{Output, Shell, {mask_column}shell}};
use crosscheck::prelude::*;

crosscheck::main!();

/// The command runs once per test run, however many tests ask for this.
#[fixture]
fn output(shell: Shell) -> Output {{
    {}
}}

#[test]
fn exit_status(output: &Output) {{
    output.assert_status({});
}}
",
        invocation(command, args, place),
        place.name,
        chain("shell", &setup),
        plan.status
    );
    plan.checks.iter().for_each(|check| source += &function(check));
    // The line is there for rustfmt, which may give it another end.
    source += &format!("\n{CHECKSUM}\n");
    let mut source = formatted(&source, place).unwrap_or(source);
    if let Some(at) = source.rfind(CHECKSUM.trim_end()) {
        let end = at + source[at..].trim_end().len();
        source.replace_range(at..end, &format!("{CHECKSUM}{}", checksum(&source[..at])));
    }
    source
}

fn invocation(command: &str, args: &Args, place: &Place) -> String {
    let mut line = "cargo crosscheck gentest".to_owned();
    if args.iterations != ITERATIONS {
        let _ = write!(line, " -n {}", args.iterations);
    }
    if args.max_files != MAX_FILES {
        let _ = write!(line, " -m {}", args.max_files);
    }
    let flags = [
        (args.relative_paths, " -r"),
        (args.no_stdout, " -O"),
        (args.no_stderr, " -E"),
        (args.nonzero_exit, " -Z"),
        (args.no_cwd, " --no-cwd"),
        (args.no_tmpdir, " --no-tmpdir"),
    ];
    line.extend(flags.into_iter().filter(|(given, _)| *given).map(|(_, flag)| flag));
    let in_package =
        place.test.strip_prefix(place.package().dir()).ok().filter(|path| path.starts_with("tests"));
    let test = in_package.map_or_else(|| Path::new(".").join(place.relative(&place.test)), Path::to_owned);
    let test = test.to_string_lossy();
    let words = [command, &test].into_iter().chain(args.places.iter().map(String::as_str));
    if words.clone().any(|word| word.starts_with('-')) {
        line += " --";
    }
    words.fold(line, |line, text| line + " " + &word(text))
}

fn function(check: &Check) -> String {
    let actual = match &check.subject {
        Subject::Stream(stream) => format!("output.{stream}()"),
        Subject::File { name, count: 1, .. } => format!("output{}", call("file", name)),
        Subject::File { name, index, count } => {
            format!("&output.files::<{count}>({})[{index}]", literal(name))
        }
    };
    let test = |body: &str| {
        format!("\n#[test]\nfn {}(output: &Output, refs: Refs) {{\n    {body};\n}}\n", check.function)
    };
    let (mut calls, verb) = match &check.comparison {
        Comparison::Text { encoding, csv, rules } => {
            let encoding = encoding.iter().map(|label| call("encoding", label));
            (encoding.chain(csv.iter().flat_map(csv_options)).chain(text_options(rules)).collect(), "text")
        }
        Comparison::Binary { varying } if varying.is_empty() => (Vec::new(), "binary"),
        Comparison::Binary { varying } => {
            let ranges: Vec<String> =
                varying.iter().map(|range| format!("({}, {})", range.start, range.end)).collect();
            return test(&format!(
                "let mut bytes = std::fs::read({actual}).unwrap();
    // These bytes vary.
    for &(start, end) in &[{}] {{
        bytes.iter_mut().take(end).skip(start).for_each(|byte| *byte = 0);
    }}
    refs.assert_bytes(bytes, {})",
                ranges.join(", "),
                literal(&check.reference)
            ));
        }
        Comparison::Impossible => {
            let comment = "// Its content differed between runs, so this checks only that it is written.";
            let path = actual.trim_start_matches('&');
            let body = format!("    {comment}\n    assert!({path}.is_file());");
            return format!("\n#[test]\nfn {}_is_written(output: &Output) {{\n{body}\n}}\n", check.function);
        }
    };
    calls.push(format!(".assert_{verb}_file({actual}, {})", literal(&check.reference)));
    test(&chain("refs", &calls))
}

fn csv_options(csv: &Csv) -> Vec<String> {
    let mask = |(name, regex): &(String, String)| {
        format!(".preprocess(mask_column({:?}, {}, {}))", csv.delimiter, literal(name), literal(regex))
    };
    let sort = "if lines.len() > 1 { lines[1..].sort(); }";
    csv.columns
        .iter()
        .map(mask)
        .chain(csv.sorted.then(|| preprocess("The order of rows varies.", sort)))
        .collect()
}

fn preprocess(comment: &str, body: &str) -> String {
    format!(
        ".preprocess(|mut lines| {{\n            // {comment}\n            {body}\n            lines\n        }})"
    )
}

fn text_options(rules: &Rules) -> Vec<String> {
    let mut calls = Vec::new();
    let mut step = |comment: &str, body: &str| calls.push(preprocess(comment, body));
    if let Some((head, tail)) = rules.ends {
        let end = if tail == 0 { String::new() } else { format!("lines.len() - {tail}") };
        let body = format!("if lines.len() > {} {{ lines.drain({head}..{end}); }}", head + tail);
        step("Only the first and last lines were there in each run.", &body);
    }
    // `remove_lines` comes after every `preprocess`, too late for the numbers.
    let (early, late) = rules.remove.split_at(if rules.number { rules.remove.len() } else { 0 });
    for mark in early {
        step("These lines come and go.", &format!("lines.retain(|line| !line.contains({}));", literal(mark)));
    }
    if rules.sort {
        let body = "lines.sort_by_cached_key(|line| {
                let numbers = line.split(|c: char| !c.is_numeric()).map(|n| (n.len(), n.to_owned()));
                (line.replace(char::is_numeric, \"\"), numbers.collect::<Vec<_>>())
            });";
        step("The order varies.", body);
    }
    if rules.number {
        let body = "for (number, line) in (1..).zip(&mut lines) { *line = format!(\"{number}: {line}\"); }";
        step("Only its number tells a line that varies from one that must not.", body);
    }
    calls.extend(late.iter().map(|mark| call("remove_lines", mark)));
    calls.extend(rules.patterns.iter().map(|pattern| call("ignore_pattern", pattern)));
    calls.extend((rules.permutations > 0).then(|| format!(".max_permutation_cases({})", rules.permutations)));
    calls
}

/// Laid out much as rustfmt would, since that may be absent, and leaves alone a chain with a long literal.
fn chain(receiver: &str, calls: &[String]) -> String {
    match calls {
        [only] => format!("{receiver}{only}"),
        _ if receiver.len() <= 4 => format!("{receiver}{}", calls.join("\n        ")),
        _ => format!("{receiver}\n        {}", calls.join("\n        ")),
    }
}

fn call(method: &str, text: &str) -> String {
    format!(".{method}({})", literal(text))
}

/// `text` as one word of a POSIX shell, on one line.
fn word(text: &str) -> String {
    if text.chars().all(is_visible) {
        return quote(text).into_owned();
    }
    let escape = |c: char| match c {
        '\n' => r"\n".to_owned(),
        '\t' => r"\t".to_owned(),
        '\\' => r"\\".to_owned(),
        _ if is_visible(c) => c.to_string(),
        _ => c.to_string().bytes().map(|byte| format!(r"\0{byte:03o}")).collect(),
    };
    format!("\"$(printf %b {})\"", quote(&text.chars().map(escape).collect::<String>()))
}

/// The source as rustfmt has it, with the package's settings.
fn formatted(source: &str, place: &Place) -> Option<String> {
    let mut rustfmt = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    rustfmt
        .args(["--edition", &place.package().edition])
        .current_dir(place.test.ancestors().find(|dir| dir.is_dir())?);
    let mut child =
        rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    // It reads all of its input before it writes.
    let written = child.stdin.take()?.write_all(source.as_bytes());
    let output = child.wait_with_output().ok()?;
    String::from_utf8(output.stdout)
        .ok()
        .filter(|text| written.is_ok() && output.status.success() && is_generated(text))
}
