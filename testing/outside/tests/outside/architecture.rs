//! The shape that `docs/project/architecture.md` describes: imports follow the flow of a run, and no files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

const FLOW: [&str; 11] = [
    "support", "protocol", "settings", "define", "plan", "execute", "judge", "report", "addon", "run",
    "addons",
];

fn read_modules(folder: &Path, module: Module, found: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [&module[..], &[name.to_owned()]].concat();
        if path.is_dir() {
            read_modules(&path, inner, found);
        } else if path.extension().is_some_and(|end| end == "rs") && name != "tests" {
            let text = fs::read_to_string(&path).unwrap().replace('\r', "");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: Vec<&str> = code.filter(|line| !line.trim_start().starts_with("//")).collect();
            found.insert(
                if ["mod", "lib", "main"].contains(&name) { module.clone() } else { inner },
                code.join("\n"),
            );
        }
    }
}

/// Each path that a `use` tree, or a plain path, at the start of `text` spells.
fn read_paths(text: &mut &str, mut path: Module, found: &mut Vec<Module>) {
    loop {
        *text = text.trim_start();
        if let Some(rest) = text.strip_prefix('{') {
            *text = rest;
            while !text.trim_start().starts_with('}') {
                read_paths(text, path.clone(), found);
                *text = text[text.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            *text = &text.trim_start()[1..];
            return;
        }
        let (word, rest) =
            text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        path.push(word.to_owned());
        *text = rest.strip_prefix("::").unwrap_or(rest);
        if !rest.starts_with("::") {
            return found.push(path);
        }
    }
}

fn imports(source: &str) -> Imports {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(source), Vec::new(), &mut modules);
    let of_module = |(module, code): (&Module, &String)| {
        let children =
            modules.keys().filter_map(|other| other.split_last().filter(|(_, above)| above == module));
        let starts = ["crate", "super", "self"].into_iter().chain(children.map(|(name, _)| &**name));
        let mut paths = Vec::new();
        for (at, _) in starts.flat_map(|start| {
            code.match_indices(start).filter(|(at, word)| code[at + word.len()..].starts_with("::"))
        }) {
            let line = code[..at].rsplit('\n').next().unwrap();
            let is_start = !line.ends_with(|c: char| c.is_alphanumeric() || "_:$".contains(c))
                && !line.ends_with("(in ");
            if is_start && line.matches('"').count() % 2 == 0 {
                read_paths(&mut &code[at..], Vec::new(), &mut paths);
            }
        }
        let resolve = |path: Module| {
            let mut full = module.clone();
            for part in path {
                match &*part {
                    "crate" => full.clear(),
                    "super" => drop(full.pop()),
                    "self" => {}
                    _ => full.push(part),
                }
            }
            (0..=full.len())
                .rev()
                .map(|end| full[..end].to_vec())
                .find(|start| modules.contains_key(start))
                .unwrap()
        };
        (module.clone(), paths.into_iter().map(resolve).filter(|other| other != module).collect())
    };
    modules.iter().map(of_module).collect()
}

/// The shortest way by which `start` imports itself.
fn circle(imports: &Imports, start: &Module) -> Option<String> {
    let (mut ways, mut seen) = (std::collections::VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for next in &imports[*way.last().unwrap()] {
            if next == start {
                return Some(
                    Vec::from_iter(way.iter().map(|module| format!("`{}`", module.join("::")))).join(" -> "),
                );
            }
            ways.extend(seen.insert(next).then(|| [&way[..], &[next]].concat()));
        }
    }
    None
}

#[test]
fn no_files_import_each_other() {
    let mut circles = Vec::new();
    for source in ["cli/src", "common/src", "data/src", "harness/core/src", "macros/src", "scenarios/src"] {
        let imports = imports(source);
        assert!(imports.values().any(|others| !others.is_empty()), "no import was found in {source}");
        circles.extend(
            imports.keys().filter_map(|module| Some(format!("{source}: {}", circle(&imports, module)?))),
        );
    }
    assert!(circles.is_empty(), "\n{}", circles.join("\n"));
}

#[test]
fn imports_follow_the_flow() {
    let stage = |module: &Module| {
        // It stands beside the messages, since every stage may need the system.
        let name = if module.starts_with(&["execute".into(), "platform".into()]) {
            "protocol"
        } else {
            module.first()?
        };
        FLOW.iter().position(|stage| *stage == name)
    };
    let mut against = Vec::new();
    for (module, others) in imports("harness/core/src").iter().filter(|(module, _)| stage(module).is_some()) {
        // The crate's root would be a way round the rule.
        let later = others.iter().filter(|other| stage(other) > stage(module) || other.is_empty());
        against.extend(later.map(|other| format!("`{}` imports `{}`", module.join("::"), other.join("::"))));
    }
    assert!(against.is_empty(), "\n{}", against.join("\n"));
}
