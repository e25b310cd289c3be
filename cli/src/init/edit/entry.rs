//! Makes the harness the entry of test builds. A `main` of the crate's own stays within reach, so that tests
//! can call it and what it uses is not dead code.

use std::collections::BTreeSet;

use super::editor::{Editor, all_of};
use crate::source::{Import, Item, Source, is};

impl<'a> Editor<'a> {
    /// Returns the items for the end of the file.
    ///
    /// Each of `items` is also under the conditions `of_crate`. `by_macro` has the places of those that make a `main`.
    pub(super) fn add_entry(
        &mut self,
        items: &[Item<'_>],
        gate: &str,
        of_crate: &[&'a str],
        by_macro: &BTreeSet<usize>,
    ) -> Vec<String> {
        let (source, imports) = (self.source, self.source.imports());
        let (alone, inside) = match self.root_lacks_prelude() {
            true => ("no_implicit_prelude", "inside, no_implicit_prelude"),
            false => ("", "inside"),
        };
        let start = format!("crosscheck::main!({inside});");
        let stand_in = |condition: &str, call: &str| {
            format!(
                "{condition}fn main() -> impl ::std::process::Termination {{\n    {start}\n    {call}\n}}\n"
            )
        };
        let is_written = by_macro.iter().any(|at| !items[*at].bodies_of("main").is_empty());
        // `entries` has the conditions under which each `main` exists.
        let (mut tail, mut entries, mut globs) = (Vec::new(), Vec::new(), String::new());
        for (at, item) in items.iter().enumerate() {
            let own = item.attributes.iter().filter(|attribute| attribute.name() == "cfg");
            let mut conditions = of_crate.to_vec();
            conditions
                .extend(own.map(|attribute| attribute.arguments(&source.text)).filter(|one| *one != "test"));
            if conditions.contains(&"not(test)") {
                continue;
            }
            let in_tests = format!("#[cfg({})]\n", all_of(&[&["test"], &conditions[..]].concat()));
            let is_import = item.holds(&["use"]) && !item.holds(&["fn"]);
            let mut imported =
                imports.iter().filter(|import| is_import && item.range().contains(&import.range.start));
            for glob in imported.clone().filter(|import| import.name == "*") {
                globs += &format!("{}use {};\n    ", in_tests.replace('\n', "\n    "), glob.path);
            }
            if item.holds(&["fn", "main"]) || (is_written && by_macro.contains(&at)) {
                let bodies = if item.holds(&["fn", "main"]) {
                    Vec::from_iter(item.body_start())
                } else {
                    item.bodies_of("main")
                };
                for body in bodies {
                    self.insert_statement(body, &format!("{gate}{start}"));
                }
            } else if let Some(import) = imported.find(|import| import.name == "main") {
                self.insert_line(item.start(), "#[cfg(not(test))]");
                if import.is_listed {
                    tail.push(format!(
                        "{in_tests}#[allow(unused_imports)]\n{}\n",
                        without(source, item, import)
                    ));
                }
                tail.push(stand_in(&in_tests, &format!("use {} as program;\n    program()", import.path)));
            } else if by_macro.contains(&at) && !item.holds(&["macro_rules"]) {
                self.insert_line(item.start(), "#[cfg(not(test))]");
                // In a block, the macro's `main` hides the one around it.
                tail.push(stand_in(&in_tests, &format!("{}\n    main()", &source.text[item.range()])));
            } else {
                continue;
            }
            entries.push(conditions);
        }
        if entries.is_empty() && !globs.is_empty() && calls_main(source) {
            // A glob brings it in, and ours would hide it from the caller.
            tail.push(stand_in("#[cfg(test)]\n#[allow(unused_imports)]\n", &format!("{globs}main()")));
        } else if entries.iter().all(|conditions| !conditions.is_empty()) {
            let otherwise = match &entries.iter().map(|conditions| all_of(conditions)).collect::<Vec<_>>()[..]
            {
                [] => String::new(),
                [only] => format!("#[cfg(not({only}))]\n"),
                several => format!("#[cfg(not(any({})))]\n", several.join(", ")),
            };
            tail.push(format!("{gate}{otherwise}crosscheck::main!({alone});\n"));
        }
        tail
    }
}

/// The text of a `use` declaration, less one name of its list.
fn without(source: &Source, item: &Item<'_>, import: &Import) -> String {
    let (before, after) = (item.range().start..import.range.start, import.range.end..item.range().end);
    format!("{}{}", &source.text[before], source.text[after].trim_start())
}

fn calls_main(source: &Source) -> bool {
    let mut uses = 0_isize;
    source.visit(&mut |rest| match rest {
        [name, next, ..] if is(name, "main") && next.to_string() == "()" => uses += 1,
        // These are seen again from the name, and are not calls of the root's `main`.
        [before, name, next, ..] if is(name, "main") && next.to_string() == "()" => {
            uses -= isize::from(["fn", ".", ":"].iter().any(|word| is(before, word)));
        }
        _ => {}
    });
    uses > 0 || ["super", "crate"].iter().any(|module| source.holds(&[module, ":", ":", "main"]))
}
