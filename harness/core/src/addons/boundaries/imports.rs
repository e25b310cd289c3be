//! Finds where a source file names a forbidden path, following the file's own imports and modules.

use std::collections::{BTreeMap, BTreeSet};

use super::error::BoundaryError;
use super::outline::{Outline, Role, WrittenPath};

/// A path from `crate` or from the name of another crate.
type Absolute<'a> = Vec<&'a str>;

/// The segments of a forbidden prefix, or why it could never match.
pub(super) fn parse_prefix(prefix: &str) -> Result<Vec<String>, BoundaryError> {
    let trimmed = prefix.trim().trim_start_matches("::").trim_end_matches("::*").trim_end_matches("::");
    let segment = |text: &str| text.trim().trim_start_matches("r#").replace('-', "_");
    let segments: Vec<String> = trimmed.split("::").map(segment).collect();
    let is_name = |text: &String| !text.is_empty() && text.chars().all(|c| c == '_' || c.is_alphanumeric());
    if !segments.iter().all(is_name) {
        return Err(BoundaryError::NotAPath { prefix: prefix.to_owned() });
    }
    if segments.iter().any(|segment| segment == "self" || segment == "super") {
        return Err(BoundaryError::RelativePath { prefix: prefix.to_owned() });
    }
    Ok(segments)
}

/// The lines of `source`, the file of `module`, that reach into any of `prefixes`.
///
/// An import of a forbidden name is reported once, and not again at each use.
pub(super) fn lines_naming<'a>(
    source: &'a str,
    module: &'a [String],
    prefixes: &'a [Vec<String>],
) -> Vec<usize> {
    let borrow = |path: &'a [String]| path.iter().map(String::as_str).collect::<Vec<_>>();
    let outline = Outline::of(source, borrow(module));
    let modules = outline.scopes.iter().enumerate().filter(|(_, scope)| scope.outer.is_none());
    let mut resolver = Resolver {
        outline: &outline,
        prefixes: prefixes.iter().map(|prefix| borrow(prefix)).collect(),
        modules: modules.map(|(index, scope)| (scope.module.clone(), index)).collect(),
        meanings: vec![BTreeSet::new(); outline.paths.len()],
    };
    // Imports may use each other in any order, so go round until none learns more.
    let imports: Vec<usize> = outline.scopes.iter().flat_map(|scope| scope.imports.clone()).collect();
    let mut learning = true;
    while std::mem::take(&mut learning) {
        for &import in &imports {
            for meaning in resolver.follow(&outline.paths[import]).0 {
                learning |= resolver.meanings[import].insert(meaning);
            }
        }
    }
    let lines: BTreeSet<usize> = outline.paths.iter().filter_map(|path| resolver.follow(path).1).collect();
    lines.into_iter().collect()
}

struct Resolver<'a, 'o> {
    outline: &'o Outline<'a>,
    prefixes: Vec<Absolute<'a>>,
    /// The scope of each module that this file holds.
    modules: BTreeMap<Absolute<'a>, usize>,
    /// What each import may stand for, as far as that could still lead to a forbidden path.
    meanings: Vec<BTreeSet<Absolute<'a>>>,
}

impl<'a> Resolver<'a, '_> {
    /// What `path` may stand for, and the line at which it becomes forbidden.
    fn follow(&self, path: &WrittenPath<'a>) -> (Vec<Absolute<'a>>, Option<usize>) {
        let mut meanings = Vec::new();
        for (index, segment) in path.segments.iter().enumerate() {
            meanings = match index {
                0 => self.first_segment(path),
                _ => meanings
                    .iter()
                    .flat_map(|parent: &Absolute<'a>| self.member(parent, segment.name))
                    .collect(),
            };
            if meanings.iter().any(|meaning| self.prefixes.contains(meaning)) {
                return (Vec::new(), Some(segment.line));
            }
            meanings.retain(|meaning| self.leads_somewhere(meaning));
            meanings.sort_unstable();
            meanings.dedup();
        }
        (meanings, None)
    }

    // Dropping the rest keeps the sets small, and ends the rounds.
    fn leads_somewhere(&self, meaning: &Absolute<'a>) -> bool {
        self.modules.contains_key(meaning)
            || self.outline.scopes[0].module.starts_with(meaning)
            || self.prefixes.iter().any(|prefix| prefix.starts_with(meaning))
    }

    fn first_segment(&self, path: &WrittenPath<'a>) -> Vec<Absolute<'a>> {
        let name = path.segments[0].name;
        match name {
            "self" if path.external => return vec![vec!["crate"]],
            "self" | "super" => return self.member(&self.outline.scopes[path.scope].module, name),
            _ if name == "crate" || path.external => return vec![vec![name]],
            _ => {}
        }
        let (mut meanings, mut next) = (Vec::new(), Some(path.scope));
        while let Some(scope) = next {
            if self.look_in(scope, name, &mut meanings) {
                return meanings;
            }
            next = self.outline.scopes[scope].outer;
        }
        if path.role != Role::Bare {
            meanings.push(vec![name]);
        }
        meanings
    }

    fn member(&self, parent: &Absolute<'a>, name: &'a str) -> Vec<Absolute<'a>> {
        let mut meanings = vec![match name {
            "self" => parent.clone(),
            "super" => parent[..1.max(parent.len() - 1)].to_vec(),
            _ => [&parent[..], &[name]].concat(),
        }];
        if let Some(&scope) = self.modules.get(parent) {
            self.look_in(scope, name, &mut meanings);
        }
        meanings
    }

    /// Adds what `name` may mean in a scope. Returns whether that hides its meanings further out.
    fn look_in(&self, scope: usize, name: &'a str, meanings: &mut Vec<Absolute<'a>>) -> bool {
        // Globs of this file's modules, such as `use super::*`, add those modules to the search.
        let (mut scopes, mut searched, mut hides) = (vec![scope], 0, false);
        while let Some(scope) = scopes.get(searched).map(|&scope| &self.outline.scopes[scope]) {
            searched += 1;
            let imports =
                || scope.imports.iter().map(|&index| (&self.outline.paths[index], &self.meanings[index]));
            let mut declared = scope.items.contains(&name);
            if declared {
                meanings.push([&scope.module[..], &[name]].concat());
            }
            for (import, targets) in imports().filter(|(import, _)| import.role == Role::Import(name)) {
                meanings.extend(targets.iter().cloned());
                declared = true;
                // After `use anyhow::anyhow`, the crate is still there.
                hides |= import.segments[0].name != name;
            }
            let globs = imports().filter(|(import, _)| !declared && import.role == Role::Glob);
            for parent in globs.flat_map(|(_, targets)| targets) {
                meanings.push([&parent[..], &[name]].concat());
                scopes.extend(self.modules.get(parent).filter(|scope| !scopes.contains(scope)));
            }
        }
        hides
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    /// The lines of a file of `crate::layer::file` that name `prefix`.
    fn lines(prefix: &str, source: &str) -> Vec<usize> {
        lines_naming(source, &["crate", "layer", "file"].map(String::from), &[parse_prefix(prefix).unwrap()])
    }

    const FORBIDDEN: &[&str] = &[
        "use engine::runtime;",
        "pub(crate) use ::engine::runtime::Pool as P;",
        "use engine::{graph, runtime::{Pool, Task}};",
        "use {std::io, engine::{a::{b, c}, runtime}};",
        "use engine::runtime::*;",
        "use engine::runtime::{};",
        "use engine::runtime::{self as rt};",
        "use engine :: /* gap */ r#runtime as _;",
        "fn f() { use engine::runtime::Pool; }",
        "fn f() { engine::runtime::start(); }",
        "fn f() -> ::engine::runtime::Pool {}",
        "fn f(a: &mut ::engine::runtime::Pool) {}",
        "fn f() { Vec::<engine::runtime::Pool>::new(); }",
        "fn f() { <u8 as engine::runtime::Run>::run(); }",
        "fn f() { for _ in 0..engine::runtime::N {} }",
        "#[derive(engine::runtime::Task)] struct S;",
        "fn f() { println!(\"{}\", engine::runtime::N); }",
        "use engine as e; fn f() { e::runtime::start(); }",
        "use b::runtime; use a as b; use engine as a;",
        "use engine::{self as e}; use e::runtime;",
        "extern crate engine as e; use e::runtime;",
        "use engine::*; fn f() { runtime::start(); }",
        "use engine as e; mod tests { use super::*; use e::runtime; }",
        "mod inner { pub use engine as e; } use inner::e::runtime;",
        "use engine::engine; fn f() { engine::runtime::start(); }",
        "fn f() { use other::engine; } fn g() { engine::runtime::start(); }",
        "use other::engine; mod inner { use engine::runtime; }",
        "use other::engine; use ::engine::runtime;",
        "macro_rules! m { ($($n:ident),*) => { use engine::runtime::{$($n),*}; } }",
        "fn f() -> impl Sized + use<> { engine::runtime::start() }",
    ];

    const ALLOWED: &[&str] = &[
        "// use engine::runtime;",
        "/// [`engine::runtime`]",
        "const S: &str = \"engine::runtime\";",
        "use engine::runtime_config;",
        "use my_engine::runtime;",
        "use other::engine::runtime;",
        "use other::{engine::runtime};",
        "use engine::{plan::runtime, Runtime};",
        "use engine::{plan::{a}}; use runtime::b;",
        "use {engine::graph, runtime};",
        "use engine::plan as runtime; use runtime::Step;",
        "use engine::*; fn f(runtime: u8) { a.runtime(); }",
        "use other::engine; fn f() { engine::runtime::start(); }",
        "fn f() { use engine as e; } fn g() { e::runtime::start(); }",
        "fn f(engine: Engine) { engine.runtime(); }",
    ];

    #[test]
    fn every_spelling_is_found() {
        for source in FORBIDDEN {
            assert_eq!(lines("engine::runtime", source), [1], "{source}");
        }
    }

    #[test]
    fn comments_strings_and_other_names_are_not() {
        for source in ALLOWED {
            assert_eq!(lines("engine::runtime", source), [0; 0], "{source}");
        }
    }

    #[test]
    fn relative_paths_are_resolved() {
        for (source, found) in [
            ("use super::super::live::Session;", true),
            ("use crate::{live as l};", true),
            ("mod tests { use super::super::super::live; }", true),
            ("use super::super::*; fn f() { live::start(); }", true),
            ("macro_rules! m { () => { $crate::live::start() } }", true),
            ("extern crate self as me; use me::live;", true),
            ("use super::live;", false),
            ("mod live {} use self::live::Session;", false),
        ] {
            assert_eq!(!lines("crate::live", source).is_empty(), found, "{source}");
        }
        assert_eq!(lines("crate::layer::file::live", "mod live;\nfn f() { live::start() }"), [2]);
    }

    #[test]
    fn a_prefix_may_be_a_crate_a_type_or_a_function() {
        assert_eq!(lines("async-std", "extern crate async_std;\nlet async_std = 1;"), [1]);
        assert_eq!(lines("engine::Pool", "use engine::*;\nfn f(pool: Pool) {}"), [2]);
        assert_eq!(lines("engine::start", "use engine::*;\nfn f() { start() }"), [2]);
        assert_eq!(lines("engine::Pool::new", "use engine::Pool;\nPool::<fn() -> u8>::new()"), [2]);
    }

    #[test]
    fn the_line_is_that_of_the_forbidden_segment() {
        let source = "use engine::{\n graph,\n runtime::{\n  A,\n  B,\n },\n};\nfn f(a: A) {}\n";
        assert_eq!(lines("engine::runtime", source), [3]);
    }

    #[test]
    fn a_prefix_that_could_never_match_is_refused() {
        for prefix in
            ["", "engine.runtime", "engine::{a, b}", "engine/runtime", "super::live", "engine::run*"]
        {
            assert!(parse_prefix(prefix).is_err(), "{prefix}");
        }
        assert_eq!(parse_prefix("::engine::*").unwrap(), ["engine"]);
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn neighbours_neither_hide_nor_cause_a_finding(
            rows in vec(prop_oneof![select(FORBIDDEN), select(ALLOWED)], 0..8),
        ) {
            let module = |(index, row): (usize, &&str)| format!("mod m{index} {{ {row}\n}}\n");
            let source: String = rows.iter().enumerate().map(module).collect();
            let forbidden = (0..rows.len()).filter(|&index| FORBIDDEN.contains(&rows[index]));
            let expected: Vec<usize> = forbidden.map(|index| 2 * index + 1).collect();
            prop_assert_eq!(lines("engine::runtime", &source), expected);
        }

        #[test]
        fn broken_source_is_survived(
            words in vec(select(&["use", "mod", "as", "self", "super", "a", "b", "::", "{", "}", "*", ",", ";", "<", ">"][..]), 0..30),
        ) {
            prop_assert!(lines("a::b", &words.join(" ")).len() <= 1);
        }
    }
}
