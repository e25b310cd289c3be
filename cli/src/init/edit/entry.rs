//! Makes the harness the entry of test builds. A `main` of the crate's own stays within reach, so that tests
//! can call it and what it uses is not dead code.

use std::collections::BTreeSet;

use super::Editor;
use crate::source::{Attribute, Import, Item};

impl Editor<'_> {
    /// Returns the items for the end of the file. `by_macro` has the places of those that make a `main`.
    pub(super) fn add_entry(
        &mut self,
        items: &[Item<'_>],
        gate: &str,
        by_macro: &BTreeSet<usize>,
    ) -> Vec<String> {
        let source = self.source;
        let (alone, inside) = match self.root_lacks_prelude() {
            true => ("no_implicit_prelude", "inside, no_implicit_prelude"),
            false => ("", "inside"),
        };
        let start = format!("crosscheck::main!({inside});");
        let is_off = |found: &Attribute| found.name() == "cfg" && found.arguments(source) == "not(test)";
        let live = || items.iter().enumerate().filter(|(_, item)| !item.attributes.iter().any(is_off));
        let macros: Vec<&Item<'_>> =
            live().filter(|(at, _)| by_macro.contains(at)).map(|(_, item)| item).collect();
        let written: Vec<usize> = macros.iter().flat_map(|item| item.bodies_of("main")).collect();
        let own =
            live().filter(|(_, item)| item.holds(&["fn", "main"])).filter_map(|(_, item)| item.body_start());
        let bodies: Vec<usize> = own.chain(written.iter().copied()).collect();
        for &body in &bodies {
            self.insert_statement(body, &format!("{gate}{start}"));
        }

        let (mut tail, imports) = (Vec::new(), source.imports());
        for (_, item) in live().filter(|(_, item)| item.holds(&["use"]) && !item.holds(&["fn"])) {
            let is_main =
                |import: &&Import| import.name == "main" && item.range().contains(&import.range.start);
            if let Some(import) = imports.iter().find(is_main) {
                if import.is_listed {
                    let (before, after) =
                        (item.range().start..import.range.start, import.range.end..item.range().end);
                    let others = format!("{}{}", &source.text[before], source.text[after].trim_start());
                    tail.push(format!("{}#[allow(unused_imports)]\n{others}\n", self.in_tests_as(item)));
                }
                let call = format!("use {} as program;\n    program()", import.path);
                tail.push(self.stand_in_for(item, &start, &call));
            }
        }
        for item in macros.iter().filter(|item| written.is_empty() && !item.holds(&["macro_rules"])) {
            // In a block, the macro's `main` hides the one around it.
            let call = format!("{}\n    main()", &source.text[item.range()]);
            tail.push(self.stand_in_for(item, &start, &call));
        }
        if bodies.is_empty() && tail.is_empty() {
            tail.push(format!("{gate}crosscheck::main!({alone});\n"));
        }
        tail
    }

    /// Takes an item out of test builds, and returns the `main` that they get instead.
    fn stand_in_for(&mut self, item: &Item<'_>, start: &str, call: &str) -> String {
        self.insert_line(item.start(), "#[cfg(not(test))]");
        let conditions = self.in_tests_as(item);
        format!("{conditions}fn main() -> impl ::std::process::Termination {{\n    {start}\n    {call}\n}}\n")
    }

    /// The attributes that keep something to the test builds that had this item.
    fn in_tests_as(&self, item: &Item<'_>) -> String {
        let conditions = item.attributes.iter().filter(|attribute| attribute.name() == "cfg");
        let written = conditions.map(|attribute| &self.source.text[attribute.range.clone()]);
        ["#[cfg(test)]"].into_iter().chain(written).flat_map(|line| [line, "\n"]).collect()
    }
}
