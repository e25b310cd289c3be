//! `init --lean`: a crate on the engine alone.

use test_support::checkout;

use crate::crosscheck;
use crate::init::{init, plain};

const LIBRARY: &str = "/// ```\n/// assert_eq!(lean_crate::ONE, 1);\n/// ```\npub const ONE: u8 = 1;\n\n#[test]\nfn passes() {}\n";

#[test]
fn the_engine_alone_takes_the_same_source_and_names_each_absent_feature() {
    let [lean, full] = [(); 2].map(|()| plain("lean_crate", "edition = \"2024\"\n"));
    lean.write("src/lib.rs", LIBRARY);
    full.write("src/lib.rs", LIBRARY);
    let source_changes =
        |dry_run: test_support::Run| dry_run.stdout.split_once("--- src").unwrap().1.to_owned();
    assert_eq!(
        source_changes(init(&lean, &["--lean", "--dry-run"])),
        source_changes(init(&full, &["--dry-run"]))
    );

    init(&lean, &["--lean"]).exits(0).says("converted src/lib.rs: 1 test before, 1 after");
    assert!(lean.read("Cargo.toml").contains("crosscheck = { package = \"crosscheck-core\", path = "));
    lean.cargo(&["tree", "--offline"]).exits(0).never_says("crosscheck-data").never_says("regex");
    for (flags, passing) in [(&["--salt", "plum"][..], 2), (&["-m", "not long"], 2), (&["--tagged"], 0)] {
        assert_eq!(lean.cargo(&[&["test", "--"], flags].concat()).exits(0).passed().len(), passing);
    }
    assert_eq!(init(&lean, &["--lean"]).exits(0).stdout, init(&lean, &[]).exits(0).stdout);

    for (flags, feature) in [(&["--write-all"][..], "references"), (&["--html", "a.html"], "html")] {
        let advice = format!("add `features = [\"{feature}\"]`");
        lean.cargo(&[&["test", "--"], flags].concat()).exits(2).says(&advice);
    }
    crosscheck(&lean, &["gentest", "echo hello"]).exits(2).says("add `features = [\"command\"]`");
    lean.write("crosscheck.toml", "[layers.a]\nfiles = ['src/**']\nforbid_imports = ['b']\n");
    lean.cargo(&["test"]).exits(2).says("crosscheck.toml:3").says("the cargo feature `boundaries`");
}

#[test]
fn the_full_harness_is_never_replaced() {
    let rest = format!("[dev-dependencies]\ncrosscheck = {{ path = {:?} }}\n", checkout().join("harness"));
    let project = plain("not_lean", &rest);
    project.write("src/lib.rs", "");
    init(&project, &["--lean"]).exits(2).says("`package = \"crosscheck-core\"`");
}
