//! The changes to one source file. New lines go at the end where they can, so that line numbers, and with
//! them the names of doc tests, stay as they are.

mod editor;
mod entry;
mod recognise;
mod style;

pub(super) use self::editor::Editor;
pub(super) use self::recognise::{bare_tests, has_main, imports_prelude, is_convertible, lacks_prelude};
pub(super) use self::style::{LINTS, Style};

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::init::aliases::Aliases;
    use crate::source::Source;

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
