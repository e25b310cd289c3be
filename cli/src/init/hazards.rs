//! Finds code whose tests may take it for granted that they share one process.

use proc_macro2::TokenTree;

use super::unit::Unit;
use crate::cargo::workspace::Workspace;
use crate::source::{Source, is, starts_with};

/// The most places that a note lists.
const SHOWN: usize = 3;

/// A note for each kind of hazard in these targets.
pub(super) fn notes(workspace: &Workspace, units: &[&Unit<'_>]) -> Vec<String> {
    let note = |is_hazard: fn(&[TokenTree]) -> bool, advice: &str| {
        let mut places: Vec<String> = Vec::new();
        for file in
            units.iter().filter(|unit| unit.files.iter().any(Source::has_tests)).flat_map(|unit| &unit.files)
        {
            file.visit(&mut |rest| {
                if is_hazard(rest) {
                    let place = format!("{}:{}", workspace.short(&file.path), rest[0].span().start().line);
                    places.extend((!places.contains(&place)).then_some(place));
                }
            });
        }
        if places.len() > SHOWN {
            places.splice(SHOWN.., ["…".to_owned()]);
        }
        (!places.is_empty()).then(|| format!("{}: {advice}", places.join(", ")))
    };
    let statics = "each worker process has its own copy of a static. If tests take turns through one, give them \
                   `#[test(exclusive = \"NAME\")]`; if they share its value, run with `--in-process`";
    let copies = "a copy of the test binary starts workers of its own, unless it is given a filter and inherits \
                  the environment. Only then does the test see the copy's own input, signal and exit status";
    [note(is_mutable_static, statics), note(|rest| is(&rest[0], "current_exe"), copies)]
        .into_iter()
        .flatten()
        .collect()
}

fn is_mutable_static(tokens: &[TokenTree]) -> bool {
    let is_mut = starts_with(tokens, &["static", "mut"]);
    let colon = 2 + usize::from(is_mut || starts_with(tokens, &["static", "ref"]));
    let rest = tokens.get(colon..).unwrap_or_default();
    // After the lifetime `'static`, a colon is half of `::`.
    if !is(&tokens[0], "static") || !starts_with(rest, &[":"]) || starts_with(rest, &[":", ":"]) {
        return false;
    }
    let mut words = rest.iter().take_while(|token| !is(token, "=")).map(TokenTree::to_string);
    is_mut
        || words.any(|word| {
            ["Mutex", "RwLock", "Atomic", "Barrier", "Condvar"].iter().any(|kind| word.contains(kind))
        })
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn only_a_static_that_can_change_is_a_hazard() {
        for (text, expected) in [
            ("static LOCK: std::sync::Mutex<()> = f();", true),
            ("static mut N: u8 = 0;", true),
            ("lazy_static! { static ref N: AtomicU8 = f(); }", true),
            ("static NAME: &str = Mutex::NAME;", false),
            ("fn f(lock: &'static mut sync::Mutex<()>) {}", false),
        ] {
            let mut found = false;
            let source = Source::parse(Path::new("a.rs"), text.to_owned()).unwrap();
            source.visit(&mut |rest| found |= is_mutable_static(rest));
            assert_eq!(found, expected, "{text}");
        }
    }
}
