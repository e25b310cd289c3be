//! `layers`: no layer hides another.

use test_support::Project;

use crate::crosscheck;
use crate::init::plain;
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

#[test]
fn a_syntax_error_fails_the_layers_that_it_may_hide() {
    let project = plain("layers-syntax", "edition = \"2024\"\n");
    let (passes, unclosed) = ("#[test]\nfn passes() {}\n", "#[test]\nfn a() {\n");
    let layers = "[layers.fine]\nfiles = ['tests/fine.rs']\n[layers.hurt]\nfiles = ['tests/also.rs', 'tests/suite/part.rs']\n";
    project.write("crosscheck.toml", layers).write("tests/fine.rs", passes).write("tests/also.rs", passes);
    let parent = format!("mod part;\n{unclosed}");
    for (root, part, other) in [
        ("mod part;\n", unclosed.as_bytes(), passes),
        ("mod part;\n", b"// \xff\n", passes),
        (&parent, passes.as_bytes(), passes),
        ("mod part;\n", passes.as_bytes(), "#[test(marks(hurt))]\nfn a() {\n"),
    ] {
        project
            .write("tests/suite/main.rs", root)
            .write("tests/suite/part.rs", part)
            .write("tests/other.rs", other);
        crosscheck(&project, &["layers"])
            .exits(1)
            .says("fine        1       0        0  ok\nhurt        0       1        0  DOES NOT COMPILE\n");
    }
}

#[test]
fn boundaries_are_checked_without_any_target_on_crosscheck() {
    let project = plain("layers-plain", "edition = \"2024\"\n");
    let rules = "forbid_imports = ['std::net']\nforbid_terms = [{ term = 'ray' }]\n";
    project.write("crosscheck.toml", format!("[layers.core]\nfiles = ['src/**']\n{rules}"));
    project.write("src/lib.rs", "#[test]\nfn passes() {}\n");
    crosscheck(&project, &["layers"]).exits(0).says("summary: ok. 3 passed");
    project.write("src/lib.rs", "pub use std::net::TcpStream;\n#[test]\nfn passes() {}\n");
    crosscheck(&project, &["layers", "--junit", "junit.xml"])
        .exits(1)
        .says("src/lib.rs:1: pub use std::net::TcpStream;")
        .says("2       1        0  FAILED");
    assert_eq!(project.read("junit.xml").matches("<failure ").count(), 1);
    crosscheck(&project, &["layers", "--shard", "1/2"]).exits(1).says("2       1        0  FAILED");
    crosscheck(&project, &["layers", "--skip", "forbid_imports"]).exits(0).says("summary: ok. 2 passed");
    project.write("crosscheck.toml", format!("[layers.core]\nfiles = ['src/**', 'scr/**']\n{rules}"));
    crosscheck(&project, &["layers"])
        .exits(2)
        .says("the pattern `scr/**` of the layer `core` matches no file");
}

#[test]
fn a_file_is_named_if_any_of_its_tests_is_in_no_layer() {
    let project = Project::package("layers-mixed", &[], "\n[[test]]\nname = \"suite\"\nharness = false\n");
    let (marked, bare) = ("#[test(marks(core))]\nfn marked() {}\n", "#[test]\nfn bare() {}\n");
    let marks = "crosscheck::marks!(core);\n";
    let files = [
        ("main", format!("{HEAD}mod above;\nmod beside;\nmod listed;\nmod mixed;\nmod whole;\n")),
        ("above", format!("{marks}mod below;\n")),
        ("above/below", bare.to_owned()),
        ("beside", format!("mod inner {{\n{marks}{bare}}}\n{bare}")),
        ("listed", bare.to_owned()),
        ("mixed", format!("{marked}{bare}")),
        ("whole", marked.to_owned()),
    ];
    for (name, text) in files {
        project.write(&format!("tests/suite/{name}.rs"), text);
    }
    project.write("crosscheck.toml", "[layers.core]\nfiles = ['tests/suite/listed.rs']\n");
    crosscheck(&project, &["layers"])
        .exits(0)
        .says("In no layer, and so not run: tests/suite/beside.rs, tests/suite/mixed.rs\n")
        .says("summary: ok. 5 passed");
}
