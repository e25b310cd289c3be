//! `layers`: no layer hides another.

use test_support::Project;

use crate::crosscheck;
use crate::run::HEAD;

#[test]
fn a_layer_that_does_not_compile_hides_no_other() {
    let targets =
        ["broken", "shared"].map(|name| format!("\n[[test]]\nname = \"{name}\"\nharness = false\n"));
    let project = Project::package("layers-apart", &[], &targets.concat());
    let layer = |name: &str, file: &str| format!("[layers.{name}]\nfiles = [\"{file}\"]\n");
    let layers = [
        layer("adapter", "tests/broken.rs"),
        layer("contract", "tests/shared/contract.rs"),
        layer("declaration", "tests/**/decl*.rs"),
    ];
    project.write("crosscheck.toml", layers.concat()).write("src/lib.rs", "#[test]\nfn outside() {}\n");
    project.write("tests/broken.rs", format!("{HEAD}#[test]\nfn a() {{ missing() }}\n"));
    project.write("tests/shared/main.rs", format!("{HEAD}mod contract;\nmod declaration;\n"));
    project.write("tests/shared/contract.rs", "#[test]\nfn fails() { panic!() }\n#[test]\nfn passes() {}\n");
    project.write("tests/shared/declaration.rs", "#[test]\nfn passes(#[values(1, 2, 3)] _n: u8) {}\n");
    crosscheck(&project, &["layers", "--junit", "junit.xml"])
        .exits(1)
        .says("In no layer, and so not run: src/lib.rs")
        .says(
            "layer        passed  failed  ignored\n\
         adapter           0       1        0  DOES NOT COMPILE\n\
         contract          1       1        0  FAILED\n\
         declaration       3       0        0  ok\n",
        );
    assert_eq!(project.read("junit.xml").matches("<testcase ").count(), 6);
    crosscheck(&project, &["layers", "--layer", "declaration"]).exits(0).says("summary: ok. 3 passed");
    crosscheck(&project, &["layers", "--layer", "nope"]).exits(2).says("no layer named `nope`");

    project.write("tests/broken.rs", format!("{HEAD}#[test(marks(undeclared))]\nfn a() {{}}\n"));
    crosscheck(&project, &["layers"]).exits(2).says("0  DOES NOT START\n").says("3       0        0  ok\n");

    // The library is on the default harness, so a suite has to check its boundaries.
    project.write("tests/broken.rs", HEAD);
    project.write("crosscheck.toml", layer("library", "src/**") + "forbid_terms = [{ term = 'outside' }]");
    crosscheck(&project, &["layers"]).exits(1).says("src/lib.rs:2: fn outside() {}");

    project.write("crosscheck.toml", layer("typo", "test/**"));
    crosscheck(&project, &["layers"]).exits(2).says("the `files` of the layer `typo` match no file");
    project.write("crosscheck.toml", "");
    crosscheck(&project, &["layers"]).exits(2).says("there are no layers");
}
