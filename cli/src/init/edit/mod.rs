//! The changes to one source file. New lines go at the end where they can, so that line numbers, and with
//! them the names of doc tests, stay as they are.

mod entry;

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use super::aliases::{self, Aliases};
use crate::source::{Attribute, Item, Source};

/// What a crate needs beyond the usual lines.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Style {
    /// Import only `#[test]`, since another of our macros would clash with one of the crate's.
    pub(super) narrow: bool,
    pub(super) aliases: Aliases,
    /// Lints that the change would set off.
    pub(super) allowed: BTreeSet<&'static str>,
    /// The files in which a bare `#[test]` is ambiguous, or always the built-in one.
    pub(super) qualified: BTreeSet<PathBuf>,
    /// The root's items, by their place, that make a `main` through a macro.
    pub(super) mains: BTreeSet<usize>,
}

pub(super) const LINTS: [&str; 2] = ["macro_use_extern_crate", "unused_extern_crates"];

/// Attributes that are a runtime's `main` plus the built-in `#[test]`.
const RUNTIMES: [&str; 3] = ["tokio", "actix_rt", "actix_web"];

pub(super) struct Editor<'a> {
    source: &'a Source,
    edits: Vec<(Range<usize>, String)>,
}

/// Whether this attribute is one that [`Editor::convert_attributes`] replaces.
pub(super) fn is_convertible(name: &str) -> bool {
    runtime(name).is_some() || is_built_in(name)
}

fn runtime(name: &str) -> Option<&str> {
    name.strip_suffix("::test").filter(|runtime| RUNTIMES.contains(runtime))
}

fn is_built_in(name: &str) -> bool {
    name.ends_with("::test") && (name.starts_with("core::prelude::") || name.starts_with("std::prelude::"))
}

/// Whether this file starts our harness.
pub(super) fn has_main(source: &Source) -> bool {
    let unqualified = source.holds(&["crate", "crosscheck"])
        && source.items().iter().any(|item| item.holds(&["main", "!"]));
    unqualified || ["main", "doctests"].iter().any(|name| source.holds(&["crosscheck", ":", ":", name, "!"]))
}

/// Whether a `#[macro_use]` import goes unseen in some of this file.
pub(super) fn lacks_prelude(source: &Source) -> bool {
    source.holds(&["no_implicit_prelude"])
}

/// Whether a glob brings the built-in `#[test]` into this file, beside ours.
pub(super) fn imports_prelude(source: &Source, aliases: &Aliases) -> bool {
    let is_prelude =
        |path: &str| ["std::prelude::", "core::prelude::"].iter().any(|start| path.starts_with(start));
    let mut globs = source.imports().into_iter().filter(|import| import.name == "*");
    globs.any(|glob| is_prelude(&glob.path) && !aliases.contains(aliases::needed_by(&glob.path)))
}

/// Each `#[test]` that has no path, and that no import gives a meaning.
pub(super) fn bare_tests(source: &Source) -> Vec<Attribute> {
    let (mut tests, mut imports) = (source.tests(), source.imports());
    imports.retain(|import| import.name == "test");
    tests.retain(|test| {
        test.name() == "test" && !imports.iter().any(|import| source.reaches(import, test.range.start))
    });
    tests
}

impl<'a> Editor<'a> {
    pub(super) fn new(source: &'a Source) -> Editor<'a> {
        Editor { source, edits: Vec::new() }
    }

    /// Rewrites the attributes that name the built-in `#[test]` by a path that `aliases` do not cover. The result
    /// means the same under either harness, unless it is `qualified`: then each `#[test]` gets the path of ours.
    pub(super) fn convert_attributes(&mut self, qualified: bool, aliases: &Aliases) {
        // Unlike a bare `#[test]`, ours cannot be found in other builds.
        let test = if qualified { "#[cfg(test)] #[::crosscheck::test]" } else { "#[test]" };
        if qualified {
            for test in bare_tests(self.source) {
                let is_conditional =
                    self.source.text[test.range.start..test.name_start()].contains("cfg_attr");
                let gate = if is_conditional { "cfg(test), " } else { "cfg(test)] #[" };
                self.insert(test.name_start(), format!("{gate}::crosscheck::"));
            }
        }
        for (attribute, _) in self.source.attributes() {
            let name = attribute.name();
            if aliases.contains(aliases::needed_by(&name)) {
                continue;
            }
            if let Some(runtime) = runtime(&name) {
                let mut arguments = attribute.arguments(self.source).to_owned();
                // `tokio::test` and `tokio::main` differ in this default alone.
                if runtime == "tokio" && !arguments.contains("flavor") {
                    arguments =
                        format!("flavor = \"current_thread\", {arguments}").trim_end_matches(", ").to_owned();
                }
                let list = if arguments.is_empty() { arguments } else { format!("({arguments})") };
                let gap = self.gap_before(attribute.range.start);
                self.edits.push((attribute.range, format!("#[{runtime}::main{list}]{gap}{test}")));
            } else if is_built_in(&name) {
                self.edits.push((attribute.range, test.into()));
            }
        }
    }

    /// Gives the root of a crate what it lacks. `only_tests` says that it is never built as anything else.
    pub(super) fn convert_root(&mut self, only_tests: bool, style: &Style) {
        let (source, items) = (self.source, self.source.items());
        let gate = if only_tests { "" } else { "#[cfg(test)]\n" };
        let conditions = self.convert_crate_attributes(&items);
        // Without the default harness, the tests are built as a program, which cannot export macros.
        let exports = items
            .iter()
            .flat_map(|item| &item.attributes)
            .filter(|found| found.name().starts_with("proc_macro"));
        for export in exports {
            let written =
                source.text[export.range.clone()].trim_start_matches(['#', '[']).trim_end_matches(']');
            self.edits.push((export.range.clone(), format!("#[cfg_attr(not(test), {written})]")));
        }
        let mut tail = Vec::new();
        let allow: String = style.allowed.iter().map(|lint| format!("#[allow({lint})]\n")).collect();
        match items.iter().find(|item| item.holds(&["extern", "crate", "crosscheck", ";"])) {
            Some(item) if imports_macros(item) => {}
            Some(item) => self.insert_line(item.start(), "#[macro_use]"),
            None => {
                let shares =
                    items.iter().any(|item| item.holds(&["extern", "crate"]) && imports_macros(item));
                let names = if style.narrow || shares { "(test)" } else { "" };
                // Nothing in the crate sees the import, but a second run looks for it.
                let unused = if self.root_lacks_prelude() { "#[allow(unused_imports)]\n" } else { "" };
                tail.push(format!("{gate}{allow}{unused}#[macro_use{names}]\nextern crate crosscheck;\n"));
            }
        }
        let mut lines = String::new();
        for name in style.aliases.difference(&aliases::present(source)) {
            // On the same line, so that no line below moves.
            for own in items.iter().filter(|item| aliases::declares(item, name)) {
                self.insert(own.start(), "#[cfg(not(test))] ".to_owned());
            }
            lines += &format!("{gate}{}{allow}extern crate crosscheck_std as {name};\n", aliases::HIDING);
        }
        tail.extend((!lines.is_empty()).then(|| format!("{}{lines}", aliases::COMMENT)));
        if !has_main(source) {
            tail.extend(self.add_entry(&items, gate, &conditions, &style.mains));
        }
        if !tail.is_empty() {
            let ended = ["\n\n", "\n\r\n"].iter().any(|end| source.text.ends_with(end));
            let gap = if ended || source.text.is_empty() {
                ""
            } else if source.text.ends_with('\n') {
                "\n"
            } else {
                "\n\n"
            };
            self.insert(source.text.len(), format!("{gap}{}", tail.join("\n")));
        }
    }

    fn root_lacks_prelude(&self) -> bool {
        let mut all = self
            .source
            .inner_attributes()
            .into_iter()
            .flat_map(|one| one.conditional().into_iter().chain([one]));
        all.any(|attribute| attribute.name() == "no_implicit_prelude")
    }

    /// Returns the conditions that it moved from the crate to its items.
    fn convert_crate_attributes(&mut self, items: &[Item<'_>]) -> Vec<&'a str> {
        let source = self.source;
        let attributes = source.inner_attributes();
        let mut conditions: Vec<&str> = Vec::new();
        for attribute in &attributes {
            let written = || source.text[attribute.range.clone()].trim_start_matches("#!").trim();
            match attribute.name().as_str() {
                // A false condition would take `main` away with the tests, so it moves to the items.
                "cfg" if attribute.arguments(source) != "test" => {
                    conditions.push(attribute.arguments(source));
                    self.remove(attribute.range.clone());
                }
                // Cargo overrides this in every build but that of tests without the default harness.
                "crate_type" => self.remove(attribute.range.clone()),
                "feature" if !conditions.is_empty() => {
                    let (all, feature) = (all_of(&conditions), &written()[1..written().len() - 1]);
                    self.edits.push((attribute.range.clone(), format!("#![cfg_attr({all}, {feature})]")));
                }
                _ => {}
            }
        }
        if !conditions.is_empty() {
            for item in items.iter().filter(|item| {
                !item.holds(&["crosscheck", ";"])
                    && !item.holds(&["crosscheck_std"])
                    && !item.holds(&["main", "!"])
            }) {
                self.insert_line(item.start(), &format!("#[cfg({})]", all_of(&conditions)));
            }
        }
        conditions
    }

    pub(super) fn replace(&mut self, edits: Vec<(Range<usize>, String)>) {
        self.edits.extend(edits);
    }

    /// The new text, if it differs.
    pub(super) fn finish(mut self) -> Option<String> {
        let old = &self.source.text;
        let line_end = if old.contains("\r\n") { "\r\n" } else { "\n" };
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut done) = (String::new(), 0);
        for (range, new) in &self.edits {
            text += &old[done..range.start.max(done)];
            text += &new.replace("\r\n", "\n").replace('\n', line_end);
            done = range.end.max(done);
        }
        text += &old[done..];
        (text != *old).then_some(text)
    }

    fn insert(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    fn insert_line(&mut self, before: usize, line: &str) {
        self.insert(before, format!("{line}{}", self.gap_before(before)));
    }

    fn insert_statement(&mut self, at: usize, lines: &str) {
        let end = self.end_of_line(at);
        let rest = self.source.text[end..].trim_start_matches([' ', '\t']);
        let next = if rest.starts_with(['\r', '\n']) {
            ""
        } else if rest.starts_with('}') {
            "\n"
        } else {
            "\n    "
        };
        let range = end..self.source.text.len() - rest.len();
        self.edits.push((range, format!("\n    {}{next}", lines.replace('\n', "\n    "))));
    }

    /// Takes the line's end too, and at the top of the file the blank lines below.
    fn remove(&mut self, range: Range<usize>) {
        let text = &self.source.text;
        let rest = &text[range.end..];
        let kept = match rest.strip_prefix("\r\n").or(rest.strip_prefix('\n')) {
            Some(below) if range.start > 0 => below,
            _ => rest.trim_start(),
        };
        self.edits.push((range.start..text.len() - kept.len(), String::new()));
    }

    /// The end of the line if only a comment follows `at`, and otherwise `at`.
    fn end_of_line(&self, at: usize) -> usize {
        let rest = self.source.text[at..].lines().next().unwrap_or_default();
        if rest.trim_start().starts_with("//") { at + rest.len() } else { at }
    }

    /// A line break and the indentation at `at`, or a space if something stands before it on its line.
    fn gap_before(&self, at: usize) -> String {
        let before = self.source.text[..at].rsplit('\n').next().unwrap_or_default();
        if before.trim().is_empty() { format!("\n{before}") } else { " ".into() }
    }
}

fn imports_macros(item: &Item<'_>) -> bool {
    let is_import = |attribute: &Attribute| attribute.name() == "macro_use";
    item.attributes
        .iter()
        .any(|attribute| is_import(attribute) || attribute.conditional().iter().any(is_import))
}

fn all_of(conditions: &[&str]) -> String {
    match conditions {
        [only] => (*only).to_owned(),
        several => format!("all({})", several.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    const TAIL: &str = "#[macro_use]\nextern crate crosscheck;\n\ncrosscheck::main!();\n";

    fn converted(text: &str) -> Option<String> {
        let source = Source::parse(Path::new("a.rs"), text.to_owned()).unwrap();
        let mut editor = Editor::new(&source);
        editor.convert_root(true, &Style::default());
        editor.convert_attributes(lacks_prelude(&source), &Aliases::new());
        editor.finish()
    }

    #[track_caller]
    fn check(before: &str, after: &str) {
        let after = after.replace("TAIL", TAIL);
        assert_eq!(converted(before).as_ref(), Some(&after));
        assert_eq!(converted(&after), None, "a second pass changed it");
        let windows = |text: &str| text.replace('\n', "\r\n");
        if before.contains('\n') {
            assert_eq!(converted(&windows(before)), Some(windows(&after)));
        }
    }

    #[test]
    fn the_lines_go_at_the_end() {
        check("", "TAIL");
        check("#[test]\nfn a() {}\n", "#[test]\nfn a() {}\n\nTAIL");
        check("// crosscheck::main!();", "// crosscheck::main!();\n\nTAIL");
    }

    #[test]
    fn only_what_is_missing_is_added() {
        check(
            "extern crate crosscheck;\ncrosscheck::main!();\n",
            "#[macro_use]\nextern crate crosscheck;\ncrosscheck::main!();\n",
        );
        check("crosscheck::main!();\n", "crosscheck::main!();\n\n#[macro_use]\nextern crate crosscheck;\n");
    }

    #[test]
    fn a_condition_on_the_crate_moves_to_its_items() {
        check(
            "#![cfg(unix)]\n\nuse a::{b};\n/// Doc.\n#[test]\nfn c() {}\n",
            "#[cfg(unix)]\nuse a::{b};\n/// Doc.\n#[cfg(unix)]\n#[test]\nfn c() {}\n\nTAIL",
        );
        check(
            "//! Doc.\n#![cfg(a)]\n#![cfg(b)]\n#![feature(c)]\nmod d;\n",
            "//! Doc.\n#![cfg_attr(all(a, b), feature(c))]\n#[cfg(all(a, b))]\nmod d;\n\nTAIL",
        );
    }

    #[test]
    fn an_own_main_hands_over() {
        let tail = "\n#[macro_use]\nextern crate crosscheck;\n";
        check("fn main() {}\n", &format!("fn main() {{\n    crosscheck::main!(inside);\n}}\n{tail}"));
        check(
            "fn main() { // Why.\n    a()\n}\n",
            &format!("fn main() {{ // Why.\n    crosscheck::main!(inside);\n    a()\n}}\n{tail}"),
        );
        check("#[cfg(not(test))]\nfn main() {}\n", "#[cfg(not(test))]\nfn main() {}\n\nTAIL");
    }

    #[test]
    fn an_imported_main_is_called_from_ours() {
        check(
            "#[cfg(unix)]\nuse a::{run as main, b};\n",
            "#[cfg(not(test))]\n#[cfg(unix)]\nuse a::{run as main, b};\n\n#[macro_use]\nextern crate crosscheck;\n\n\
             #[cfg(all(test, unix))]\n#[allow(unused_imports)]\nuse a::{b};\n\n\
             #[cfg(all(test, unix))]\nfn main() -> impl ::std::process::Termination {\n    \
             crosscheck::main!(inside);\n    use a::run as program;\n    program()\n}\n\n\
             #[cfg(not(unix))]\ncrosscheck::main!();\n",
        );
    }

    #[test]
    fn without_a_prelude_each_test_names_ours() {
        check(
            "#[no_implicit_prelude]\nmod a {\n#[test] fn b() {}\n#[cfg_attr(unix, test)] fn c() {}\n}\n",
            "#[no_implicit_prelude]\nmod a {\n#[cfg(test)] #[::crosscheck::test] fn b() {}\n\
             #[cfg_attr(unix, cfg(test), ::crosscheck::test)] fn c() {}\n}\n\nTAIL",
        );
    }

    #[test]
    fn without_aliases_a_runtime_is_rewritten_with_its_settings() {
        let main = "#[tokio::main(flavor = \"current_thread\", start_paused = true)]";
        check(
            "mod a {\n    #[tokio::test(start_paused = true)]\n    async fn b() {}\n}\n",
            &format!("mod a {{\n    {main}\n    #[test]\n    async fn b() {{}}\n}}\n\nTAIL"),
        );
        check("#[::core::prelude::v1::test]\nfn a() {}\n", "#[test]\nfn a() {}\n\nTAIL");
    }
}
