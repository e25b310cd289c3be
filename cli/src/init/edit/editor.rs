//! Collects the changes to one file, and applies them.

use std::ops::Range;

use super::recognise::{bare_tests, has_main, is_built_in, runtime};
use super::style::Style;
use crate::init::aliases::{self, Aliases};
use crate::source::{Attribute, Item, Source};

pub(in crate::init) struct Editor<'a> {
    pub(super) source: &'a Source,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Editor<'a> {
    pub(in crate::init) fn new(source: &'a Source) -> Editor<'a> {
        Editor { source, edits: Vec::new() }
    }

    /// Rewrites the attributes that name the built-in `#[test]` by a path that `aliases` do not cover. The result
    /// means the same under either harness, unless it is `qualified`: then each `#[test]` gets the path of ours.
    pub(in crate::init) fn convert_attributes(&mut self, qualified: bool, aliases: &Aliases) {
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
                let mut arguments = attribute.arguments(&self.source.text).to_owned();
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
    pub(in crate::init) fn convert_root(&mut self, only_tests: bool, style: &Style) {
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

    pub(super) fn root_lacks_prelude(&self) -> bool {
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
                "cfg" if attribute.arguments(&source.text) != "test" => {
                    conditions.push(attribute.arguments(&source.text));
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

    /// The new text, if it differs.
    pub(in crate::init) fn finish(mut self) -> Option<String> {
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

    pub(super) fn insert_line(&mut self, before: usize, line: &str) {
        self.insert(before, format!("{line}{}", self.gap_before(before)));
    }

    pub(super) fn insert_statement(&mut self, at: usize, lines: &str) {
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

pub(super) fn all_of(conditions: &[&str]) -> String {
    match conditions {
        [only] => (*only).to_owned(),
        several => format!("all({})", several.join(", ")),
    }
}
