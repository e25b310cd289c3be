//! Life after `init`: the four everyday commands, doc tests, and tests that are added later.

use test_support::{Project, Run, checkout, needs};

use crate::crosscheck;
use crate::init::{init, plain, switch};

const COMMANDS: [&[&str]; 4] = [&["--tagged"], &["--write-all"], &["--salt", "plum"], &["-m", "not long"]];
const TOKIO: &str = "[dev-dependencies]\ntokio = { version = \"1\", features = [\"macros\", \"rt\"] }\n";
const RELEASED_LINES: &str =
    "\n#[cfg(test)]\n#[macro_use]\nextern crate crosscheck;\n\n#[cfg(test)]\ncrosscheck::main!();\n";

fn test(project: &Project, cargo_flags: &[&str], flags: &[&str]) -> Run {
    project.cargo(&[&["test", "--no-fail-fast"], cargo_flags, &["--"], flags].concat())
}

fn append(project: &Project, file: &str, text: &str) {
    project.write(file, project.read(file) + text);
}

fn documented(name: &str, kind: &str, code: &str) -> String {
    format!("/// ```{kind}\n/// {code}\n/// ```\npub fn {name}() {{}}\n")
}

#[test]
fn the_four_commands_work_in_a_workspace_with_every_kind_of_target() {
    let project = Project::empty();
    project.write("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"*-all\"]\n").pin_versions();
    let member = |name: &str, rest: &str| {
        let head = format!("[package]\nname = \"{name}-all\"\nversion = \"0.0.0\"\nedition = \"2021\"\n");
        project.write(&format!("{name}-all/Cargo.toml"), head + rest);
    };
    let program = "fn main() {}\n#[test]\nfn in_program() {}\n";
    member("both", "rust-version = \"1.70\"\n[[example]]\nname = \"tested\"\ntest = true\n");
    member(
        "bare",
        "rust-version = \"1.95\"\n[lib]\ntest = false\npath = \"code.rs\"\nname = \"other_name\"\n",
    );
    member("derive", "[lib]\nproc-macro = true\n");
    let derive = "/// ```\n/// derive_all::nothing!();\n/// ```\n#[proc_macro]\n\
        pub fn nothing(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input }\n";
    project
        .write(
            "both-all/src/lib.rs",
            documented("one", "", "both_all::one(); std::fs::read(\"src/lib.rs\").unwrap();"),
        )
        .write("both-all/src/main.rs", program)
        .write("both-all/examples/tested.rs", program)
        .write("both-all/examples/shown.rs", "fn main() { panic!() }\n")
        .write("both-all/benches/speed.rs", "")
        .write("both-all/tests/doctests.rs", "#[test]\nfn has_the_name_already() {}\n")
        .write("both-all/crosscheck.toml", "[markers]\ngpu = \"needs one\"\n")
        .write("bare-all/code.rs", documented("two", "", "other_name::two();"))
        .write("derive-all/src/lib.rs", derive);
    switch(&project, &[])
        .says("added     both-all/tests/doctests_2.rs, which runs the doc tests: 1 so far")
        .says("added     bare-all/tests/doctests.rs, which runs the doc tests: 1 so far")
        .says("added     derive-all/tests/doctests.rs, which runs the doc tests: 1 so far")
        .says("warning: the `rust-version` of both-all is 1.70, but its tests need Rust 1.95")
        .never_says("`rust-version` of bare-all")
        .never_says("Under `cargo test`,")
        .says("Under `cargo test --all-targets`, these will refuse Crosscheck's flags: ")
        .says("both-all/examples/shown.rs, both-all/benches/speed.rs");
    for (flags, passing) in COMMANDS.into_iter().zip([0, 6, 6, 6]) {
        let run = test(&project, &[], flags).exits(0);
        assert_eq!(run.passed().len(), passing, "{run}");
    }
    append(&project, "both-all/src/lib.rs", "#[cfg(test)]\n#[test(marks(gpu))]\nfn on_a_gpu() {}\n");
    assert_eq!(test(&project, &[], &["-m", "gpu"]).exits(0).passed(), ["on_a_gpu"]);
    test(&project, &["-p", "derive-all", "--lib"], &["-m", "gpuu"]).says("unknown marker `gpuu`");
    assert_eq!(test(&project, &["--doc"], &[]).exits(0).passed().len(), 3);
    project.cargo(&["package", "-p", "both-all", "--offline", "--no-verify"]).exits(0);

    project.write("both-all/tests/new.rs", "#[test]\nfn fresh() {}\n");
    test(&project, &[], &["--salt", "plum"])
        .exits(101)
        .says("both-all/tests/new.rs is on the default harness, which refuses `--salt`");
    init(&project, &[]).exits(0).says("converted both-all/tests/new.rs");
    test(&project, &[], &["--salt", "plum"]).exits(0).never_says("default harness");
}

#[needs(command = "cargo-nextest")]
#[test]
fn doc_tests_run_as_cargo_would_run_them() {
    let project =
        plain("init-docs", "edition = \"2024\"\n[features]\ndefault = [\"on\"]\non = []\noff = []\n");
    let script = "fn main() { println!(\"cargo::rustc-env=MADE=1\\ncargo::rustc-check-cfg=cfg(made, flag)\\ncargo::rustc-cfg=made\") }";
    project.write("src/lib.rs", "").write("build.rs", script);
    project.write(".cargo/config.toml", "[build]\nrustdocflags = [\"--cfg\", \"flag\"]\n");
    init(&project, &[]).exits(0).says("added     tests/doctests.rs, which runs the doc tests: 0 so far");
    let gated =
        |condition: &str, name: &str| format!("#[cfg({condition})]\n{}", documented(name, "", "let _ = 1;"));
    let library = [
        documented("later", "", "init_docs::later(); println!(\"{}{}\", env!(\"MADE\"), env!(\"OUT_DIR\"));"),
        documented("refused", "compile_fail", "let _: u8 = \"\";"),
        documented("resting", "ignore,standalone_crate", "panic!(\"at rest\");"),
        gated("feature = \"on\"", "on"),
        gated("feature = \"off\"", "off"),
        gated("all(made, flag, not(test))", "built"),
    ];
    append(&project, "src/lib.rs", &library.concat());
    let names =
        |ids: Vec<&str>| ids.iter().map(|id| id.split(' ').nth(2).unwrap()).collect::<Vec<_>>().join(" ");
    let run = test(&project, &[], &[]).exits(0);
    assert_eq!([names(run.passed()), names(run.ignored())], ["built later on refused", "resting"]);
    let run = test(&project, &["--no-default-features", "--features=off"], &["--skip", "later"]).exits(0);
    assert_eq!(names(run.passed()), "built off refused");
    assert_eq!(names(test(&project, &[], &["--ignored"]).exits(101).says("at rest").failed()), "resting");
    project.cargo(&["nextest", "run", "--no-tests=pass"]).exits(0).says("0 tests run");
    crosscheck(&project, &["run", "--nextest", "--salt", "7"]).exits(0).says("4 passed; 0 failed; 1 ignored");

    append(&project, "src/lib.rs", &documented("broken", "", "assert_eq!(1, 2, \"it ran\");"));
    let run = test(&project, &[], &[]).exits(101);
    let [id] = run.failed()[..] else { panic!("{run}") };
    assert!(id.starts_with("src/lib.rs - broken (line ") && run.section(id).contains("it ran"), "{run}");
    let alone = test(&project, &["--test", "doctests"], &["--exact", id]).exits(101);
    assert_eq!((alone.failed(), alone.passed().len()), (vec![id], 0));
    let mut command = project.command(env!("CARGO"));
    Run::of(command.args(["test", "--test", "doctests"]).env("RUSTDOCFLAGS", "--no-such-flag"))
        .exits(101)
        .says("test (doc tests) ... FAILED");
}

#[test]
fn a_test_that_names_the_built_in_attribute_runs_unedited() {
    let others = "test-case = \"3\"\ntest-log = { version = \"0.2\", default-features = false }\n\
        rstest = { version = \"0.26\", default-features = false }\n";
    let project = plain("init-later", &format!("edition = \"2021\"\n{TOKIO}{others}"));
    let first = "#[tokio::test]\nasync fn first() {}\n";
    project
        .write("src/lib.rs", "#![no_std]\nextern crate core;\n#[cfg(test)]\nextern crate std;\n")
        .write("tests/later.rs", first)
        .write("tests/taken.rs", format!("mod core {{}}\n{first}"));
    switch(&project, &[]).says("tests/taken.rs cannot have `extern crate crosscheck_std as core`");
    assert!(project.read("tests/later.rs").starts_with(first));
    let later = "#[tokio::test]\n#[should_panic]\nasync fn waits() { panic!() }\n\
        #[tokio::test]\n#[ignore]\nasync fn rests() {}\n\
        #[test_log::test(tokio::test)]\nasync fn logs() -> Result<(), u8> { Err(1) }\n\
        #[test_case::test_case(1; \"one\")]\nfn rows(_: u8) {}\n\
        #[rstest::rstest]\n#[case(1)]\n#[tokio::test]\nasync fn cases(#[case] _n: u8) {}\n\
        mod paths {\n#[::std::prelude::v1::test]\nfn a() {}\n#[core::prelude::rust_2024::test]\nfn b() {}\n}\n";
    append(&project, "tests/later.rs", later);
    let run = test(&project, &["--test", "later"], &[]).exits(101);
    project.write("tests/on_libtest.rs", format!("{first}{later}"));
    assert_eq!(run.passed(), test(&project, &["--test", "on_libtest"], &[]).passed());
    assert_eq!(run.passed().len(), 6);
    assert_eq!([run.failed(), run.ignored()], [["logs"], ["rests"]]);
    append(&project, "src/lib.rs", "#[cfg(test)]\n#[tokio::test]\nasync fn without_std() {}\n");
    assert_eq!(test(&project, &["--lib"], &[]).exits(0).passed(), ["without_std"]);

    append(&project, "tests/taken.rs", "#[tokio::test]\nasync fn second() {}\n");
    assert_eq!(test(&project, &["--test", "taken"], &[]).exits(101).failed(), ["second"]);
    init(&project, &["--test", "taken"]).exits(0);
    assert_eq!(test(&project, &["--test", "taken"], &[]).exits(0).passed(), ["first", "second"]);
}

#[test]
fn a_crate_from_the_first_release_names_each_dropped_test_until_it_is_upgraded() {
    let harness =
        format!("crosscheck = {{ path = {:?} }}\n[lib]\nharness = false\n", checkout().join("harness"));
    let project =
        plain("init-upgrade", &format!("edition = \"2018\"\n[features]\noff = []\n{TOKIO}{harness}"));
    let inner = "use tokio::test as waits;\n#[waits]\nasync fn imported() {}\n\
        #[cfg_attr(all(), tokio::test)]\nasync fn r#if() {}\n\
        macro_rules! make { ($name:ident) => { #[tokio::test] async fn $name() {} }; }\nmake!(made);\n\
        #[cfg(feature = \"off\")]\n#[tokio::test]\nasync fn off() {}\n\
        // #[tokio::test] async fn remark() {}\nconst _: &str = \"#[tokio::test] async fn text() {}\";\n\
        mod gated {\n#![cfg(any())]\n#[tokio::test]\nasync fn off() {}\n}\n";
    let root = "#[test]\nfn plain() {}\n#[cfg(test)] #[tokio::test]\nasync fn later() {}\n#[cfg(test)]\nmod a { mod b; }\n";
    let library = documented("one", "", "init_upgrade::one();") + root + RELEASED_LINES;
    project.write("src/lib.rs", &library).write("src/a/b.rs", inner);
    let run = test(&project, &["--lib"], &[]).exits(101).says("`#[tokio::test]` at src/lib.rs:7");
    assert_eq!(run.failed(), ["a::b::imported", "a::b::make!(made)", "a::b::r#if", "later"]);
    assert_eq!(run.passed(), ["plain"]);

    crosscheck(&project, &["init", "--offline"]).exits(0).says("converted src/lib.rs: 5 tests");
    assert!(project.read("src/lib.rs").starts_with(&library) && project.read("src/a/b.rs") == inner);
    for (flags, passing) in COMMANDS.into_iter().zip([0, 6, 6, 6]) {
        assert_eq!(test(&project, &[], flags).exits(0).passed().len(), passing);
    }
    crosscheck(&project, &["init", "--offline", "--check"]).exits(0);
}
