//! `init`, on packages of each shape. The published crates are in `init_published`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

use test_support::{Project, Run, checkout, needs};

use crate::{crosscheck, prepare};

const PASSES: &str = "#[test]\nfn passes() {}\n";

/// A package that knows nothing of the harness. `rest` continues its `[package]`.
pub(crate) fn plain(name: &str, rest: &str) -> Project {
    let project = Project::empty();
    project
        .write("Cargo.toml", format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\n{rest}"))
        .pin_versions();
    project
}

/// Offline, cargo picks the versions that the other tests have built already.
pub(crate) fn init(project: &Project, flags: &[&str]) -> Run {
    crosscheck(project, &[&["init", "--offline", "--path", checkout().to_str().unwrap()], flags].concat())
}

/// A root file as the first release converted it.
fn without_aliases(text: &str) -> String {
    ["core", "std"].iter().fold(text.to_owned(), |text, name| {
        text.replace(&format!("extern crate crosscheck_std as {name};"), "const _: () = ();")
    })
}

fn files(dir: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(
            |path| {
                if path.is_dir() { files(&path) } else { [(path.clone(), fs::read(path).unwrap())].into() }
            },
        )
        .collect()
}

/// Runs `init`, and asserts that the names and verdicts stay and that a second `init` changes nothing.
#[track_caller]
pub(crate) fn switch(project: &Project, cargo_flags: &[&str]) -> Run {
    let test = || project.cargo(&[&["test", "--workspace", "--no-fail-fast"], cargo_flags].concat());
    let before = test();
    assert!(!before.passed().is_empty(), "{before}");
    let run = init(project, &[]).exits(0);
    let after = test();
    assert_eq!(
        (after.passed(), after.failed(), after.ignored()),
        (before.passed(), before.failed(), before.ignored()),
        "{run}\n{after}"
    );
    assert_eq!(after.status, before.status, "{after}");
    let warns =
        |run: &Run| run.stderr.lines().any(|line| line.contains(" test") && line.contains(") generated "));
    assert!(warns(&before) || !warns(&after), "{after}");
    let once = files(project.dir());
    init(project, &[]).exits(0).says("Nothing was changed.");
    assert!(files(project.dir()) == once, "a second run changed a file");
    run
}

#[test]
fn a_strict_no_std_package_converts_whole() {
    let project = plain(
        "init-strict",
        "edition = \"2021\" # Kept.\n\n[features]\nextra = []\n\n[[test]] # Mine.\nname = \"optional\"\nrequired-features = [\"extra\"]\n",
    );
    let lints = "#![deny(warnings, missing_docs, rust_2018_idioms, macro_use_extern_crate, unused_qualifications, unreachable_pub)]\n#![forbid(unsafe_code)]\n";
    let library = "/// ```\n/// assert_eq!(init_strict::two(), 2);\n/// ```\npub fn two() -> u8 { 2 }\n\
        #[cfg(test)]\nmod tests {\n#[test]\nfn r#match() {}\n#[test]\n#[should_panic(expected = \"no\")]\nfn größe() { panic!(\"no\") }\n\
        #[test]\n#[cfg_attr(all(), ignore = \"slow\")]\nfn ignored() {}\n#[test]\nfn fails() -> Result<(), u8> { Err(1) }\n}\n";
    let program = "fn helper() -> Result<(), u8> { Ok(()) }\nfn main() -> Result<(), u8> {\n    println!(\"the program\");\n    helper()\n}\n\
        #[test]\nfn calls_main() { main().unwrap() }\n";
    project
        .write("src/lib.rs", format!("//! Doc.\n#![no_std]\n{lints}{library}"))
        .write("src/main.rs", format!("//! Doc.\n{lints}{program}"));
    project.write("tests/gated.rs", "#![cfg(feature = \"extra\")]\n#![deny(warnings)]\nuse init_strict::two;\n#[test]\nfn gated() { two(); }\n");
    let clash = "mod own {\nmacro_rules! mine { () => {} }\npub(crate) use mine as skip;\n}\nuse own::*;\n#[test]\nfn clashes() { skip!(); }\n";
    project.write("tests/clash.rs", clash);
    project.write("tests/optional.rs", "#[test]\nfn optional() {}\n");
    project.write("tests/common.rs", "pub fn help() {}\n").write(
        "tests/nested/main.rs",
        "#[path = \"../common.rs\"]\nmod common;\n#[test]\nfn nested() { common::help() }\n",
    );
    switch(&project, &["--all-features"])
        .says("converted src/lib.rs: 4 tests before, 4 after")
        .says("converted src/main.rs: 1 test before, 1 after")
        .says("converted tests/gated.rs: 0 tests before, 0 after")
        .says("converted tests/optional.rs: 1 test before, 1 after")
        .says("converted tests/nested/main.rs")
        .says("converted tests/clash.rs")
        .says("left      tests/common.rs: it is also a module of tests/nested/main.rs")
        .says("cargo crosscheck run --salt 7");
    let manifest = project.read("Cargo.toml");
    assert!(manifest.contains("\"2021\" # Kept.\n") && manifest.contains("[[test]] # Mine.\n"), "{manifest}");
    project.cargo(&["test", "--test", "gated"]).exits(0).says("running 0 tests");
    project.cargo(&["run"]).exits(0).says("the program");
}

#[test]
fn tests_that_macros_make_are_converted_and_benchmarks_are_left() {
    let dependencies = "edition = \"2021\"\n[dev-dependencies]\nproptest = { version = \"1\", default-features = false, features = [\"std\"] }\n\
        tokio = { version = \"1\", features = [\"macros\", \"rt\"] }\n";
    let project = plain("init-macros", dependencies);
    let hidden =
        "macro_rules! make { ($a:meta) => { #[$a] fn hidden() {} } }\nmake!(::core::prelude::v1::test);\n";
    let bench = "#[cfg(any())]\n#[bench]\nfn speed(_: &mut test::Bencher) {}\n";
    project.write("src/lib.rs", "#[cfg(test)]\nproptest::proptest! {\n    #[test]\n    fn holds(n in 0..9_u8) { assert!(n < 9) }\n}\n");
    project.write("tests/waits.rs", "use tokio::runtime::*;\n#[tokio::test]\nasync fn waits() { assert_eq!(Handle::current().runtime_flavor(), RuntimeFlavor::CurrentThread) }\n");
    let taken = format!("mod core {{}}\n{hidden}");
    project.write("tests/hidden.rs", hidden).write("tests/speed.rs", bench).write("tests/taken.rs", &taken);
    switch(&project, &[])
        .says("converted src/lib.rs: 1 test before, 1 after")
        .says("converted tests/waits.rs: 1 test before, 1 after")
        .says("converted tests/hidden.rs: 1 test before, 1 after")
        .says(
            "left      tests/taken.rs: a macro names the built-in `#[test]`, so it would lose 1 test: hidden",
        )
        .says("Under `cargo test`, these will refuse Crosscheck's flags: tests/speed.rs, tests/taken.rs.")
        .says("left      tests/speed.rs: `#[bench]` at tests/speed.rs:2 needs the default harness");
    assert_eq!([project.read("tests/taken.rs"), project.read("tests/speed.rs")], [&taken, bench]);

    init(&project, &["--check"]).exits(0).says("Targets on Crosscheck: 3 of 5.");
    project.write(
        "tests/waits.rs",
        without_aliases(&project.read("tests/waits.rs")) + "#[tokio::test]\nasync fn later() {}\n",
    );
    project.write("tests/new.rs", "#[crosscheck::test]\nfn fresh() {}\n");
    project.write("src/lib.rs", without_aliases(&project.read("src/lib.rs")) + hidden);
    init(&project, &["--check"])
        .exits(1)
        .says("tests/waits.rs: `harness = false` drops the built-in `#[test]`, and so 2 tests: later, waits")
        .says("src/lib.rs: `harness = false` drops the built-in `#[test]`, and so 1 test: hidden")
        .says("tests/new.rs: for want of `harness = false`, it skips 1 test: fresh");
    init(&project, &["--test", "waits", "--test", "new"])
        .exits(0)
        .says("tests/waits.rs: 2 tests")
        .says("converted tests/new.rs");
    init(&project, &["--check", "--test", "waits", "--test", "new"]).exits(0);
    project.write("tests/typo.rs", "use crosscheck::prelude::*;\n#[test]\nfn a(sede: u64) {}\n");
    init(&project, &["--test", "typo"])
        .exits(1)
        .says("left      tests/typo.rs: it would not compile")
        .says("sede");
}

#[test]
fn a_workspace_converts_with_its_old_editions_and_procedural_macros() {
    let project = Project::empty();
    project
        .write("Cargo.toml", "[workspace]\nresolver = \"2\"\nmembers = [\"old\", \"derive\"]\n")
        .pin_versions();
    project.write("old/Cargo.toml", "[package]\r\nname = \"init-old\"\r\nversion = \"0.0.0\"\r\n");
    project.write(
        "old/src/lib.rs",
        "#![crate_type = \"lib\"]\r\nmod a { #[test] fn tries() -> Result<(), ()> { try!(Ok::<(), ()>(())); Ok(()) } }\r\n",
    );
    project.write("old/tests/first.rs", PASSES);
    project.write("derive/Cargo.toml", "[package]\nname = \"init-derive\"\nversion = \"0.0.0\"\nedition = \"2021\"\n[lib]\nproc-macro = true\n");
    project.write("derive/src/lib.rs", format!("#![deny(warnings)]\nuse proc_macro::TokenStream;\n#[proc_macro_derive(A, attributes(a))]\npub fn same(input: TokenStream) -> TokenStream {{ input }}\n{PASSES}"));
    switch(&project, &[])
        .says("converted old/src/lib.rs")
        .says("converted derive/src/lib.rs")
        .never_says("left ");
    assert!(!project.read("old/Cargo.toml").replace("\r\n", "").contains('\n'));
    project.write("old/tests/second.rs", "#[test]\nfn still_found() {}\n");
    assert_eq!(project.cargo(&["test", "--test", "second"]).passed(), ["still_found"]);
}

#[test]
fn actix_tests_keep_their_system() {
    let project = plain("init-actix", "edition = \"2021\"\n[dev-dependencies]\nactix-rt = \"2\"\n");
    let test = "#[actix_rt::test]\nasync fn waits() { assert!(actix_rt::System::is_registered()) }\n";
    project.write("src/lib.rs", "").write("tests/waits.rs", test);
    switch(&project, &[]).says("converted tests/waits.rs: 1 test before, 1 after");
}

#[test]
fn the_harness_makes_no_comparison_ambiguous() {
    let project = plain("init-inference", "edition = \"2024\"\n");
    let checks = "#[test]\nfn empty() {\n    let (bytes, sizes) = (Vec::<u8>::new(), Vec::<usize>::new());\n    \
        assert_eq!(bytes, []);\n    assert_eq!(sizes, vec![]);\n    assert_eq!(&bytes[..], &[]);\n}\n\
        #[test]\nfn parsed() { assert!(3_u32 == \"3\".parse().unwrap()) }\n";
    let forms = [
        "assert_eq!(3_u64, 3_u8.into(), \"why\");",
        "if 1_usize == 3_i32.try_into().unwrap() && cfg!(test) { panic!() }",
        "let empty = vec![]; assert_eq!(Vec::<u8>::new(), empty); drop(empty);",
        "assert_ne!(vec![vec![1_u8]], vec![vec![]]);",
        "let n = 3_u8.into(); assert_eq!(3_u64, n); assert_eq!(n.pow(2), 9);",
        "assert_eq!(0.0_f64, Default::default()); assert_ne!(true, Default::default());",
        "assert_eq!(vec![0_u8], [Default::default()]);",
        "macro_rules! same { ($a:expr, $b:expr) => { assert_eq!($a, $b) } } same!(1_u16, 1_u8.into());",
    ];
    let forms = forms.iter().enumerate().map(|(n, body)| format!("#[test]\nfn form_{n}() {{ {body} }}\n"));
    let forms: String = forms.collect();
    project.write("src/lib.rs", checks).write("tests/forms.rs", &forms);
    switch(&project, &[])
        .says("converted src/lib.rs: 2 tests before, 2 after")
        .says("converted tests/forms.rs: 8 tests before, 8 after");
    assert!(project.read("src/lib.rs").contains(checks) && project.read("tests/forms.rs").contains(&forms));
}

#[test]
fn tests_behind_a_feature_that_is_off_are_never_lost() {
    let rest = "edition = \"2021\"\n[features]\ndefault = [\"on\"]\non = []\noff = []\n\
        [dev-dependencies]\ntokio = { version = \"1\", features = [\"macros\", \"rt\"] }\n";
    let project = plain("init-gated", rest);
    let gated =
        |condition: &str, code: &str| format!("{PASSES}#[cfg({condition})]\nmod gated {{\n{code}\n}}\n");
    let off = "feature = \"off\"";
    let hidden =
        "macro_rules! make { ($a:meta) => { #[$a] fn hidden() {} } }\nmake!(::core::prelude::v1::test);";
    // No build shows the code under `any()`, as none shows that for another platform. With `mod core`, the
    // built-in attribute's path cannot be made ours.
    for (name, condition, code) in [
        ("import", off, "use tokio::test;\n#[test]\nasync fn waits() {}"),
        ("alias", "any()", "use tokio::{test as x};\n#[x]\nasync fn waits() {}"),
        ("unknown", "any()", "use other::test;\n#[test]\nfn logs() {}"),
        ("include", off, "include!(\"parts/near.rs\");"),
        ("concat", "any()", "include!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/tests/parts/far.rs\"));"),
        ("made", off, hidden),
        ("without", "not(feature = \"on\")", hidden),
    ] {
        project.write(&format!("tests/{name}.rs"), gated(condition, code) + "mod core {}\n");
    }
    let waits = "#[tokio::test]\nasync fn waits() {}\n";
    project
        .write("src/lib.rs", PASSES)
        .write("tests/parts/near.rs", waits)
        .write("tests/parts/far.rs", waits);
    project.write("tests/free.rs", gated("any()", "use tokio::test;\n#[test]\nasync fn waits() {}"));
    switch(&project, &["--all-features"])
        .says("converted tests/free.rs")
        .says("left      tests/import.rs: `#[tokio::test]` at tests/import.rs:6 needs the default harness; write it so")
        .says("left      tests/alias.rs: `#[tokio::test]` at tests/alias.rs:6 needs the default harness")
        .says("left      tests/unknown.rs: `#[other::test]` at tests/unknown.rs:6 may need the default harness")
        .says("converted tests/include.rs")
        .says("left      tests/made.rs: with `--all-features`, a macro names the built-in `#[test]`")
        .says("left      tests/without.rs: with `--no-default-features`, a macro names the built-in `#[test]`");
    assert!(project.read("tests/parts/far.rs").contains("#[tokio::main("));

    init(&project, &["--check"]).exits(0).says("Every test would run.");
    let library = without_aliases(&project.read("src/lib.rs"));
    let add = |condition: &str, code: &str| {
        project.write("src/lib.rs", library.clone() + &gated(condition, code)[PASSES.len()..])
    };
    add(off, hidden);
    init(&project, &["--check"]).exits(1).says("src/lib.rs: with `--all-features`, `harness = false` drops");
    add("any()", "use tokio::test as x;\n#[x]\nasync fn waits() {}");
    init(&project, &["--check"]).exits(1).says("src/lib.rs: `#[tokio::test]` at src/lib.rs:");
}

#[test]
fn features_that_do_not_build_together_are_named_as_untried() {
    let project = plain("init-exclusive", "edition = \"2024\"\n[features]\nnever = []\n");
    project.write("src/lib.rs", format!("#[cfg(feature = \"never\")]\ncompile_error!(\"no\");\n{PASSES}"));
    switch(&project, &[])
        .says("converted src/lib.rs")
        .says("note: with `--all-features`, not all tests build");
    init(&project, &["--check"])
        .exits(0)
        .says("note: with `--all-features`, src/lib.rs does not build")
        .says("Every test that was checked would run.");
}

#[test]
fn no_comparison_becomes_ambiguous_and_a_target_that_stops_compiling_is_named() {
    let project = plain("init-gated-types", "edition = \"2024\"\n[features]\noff = []\n");
    let test = |name: &str| {
        format!("#[cfg(feature = \"off\")]\n#[test]\nfn {name}() {{ assert_eq!(Vec::<u8>::new(), []) }}\n")
    };
    project.write("src/lib.rs", test("first"));
    switch(&project, &["--all-features"]);
    assert!(project.read("src/lib.rs").starts_with(&test("first")));
    project.write("src/lib.rs", project.read("src/lib.rs") + "#[test]\nfn typo() { missing() }\n");
    init(&project, &[]).exits(1).says("left      src/lib.rs: it would not compile");
}

#[test]
fn plain_tests_convert_whatever_the_prelude_and_wherever_main_comes_from() {
    for edition in ["2015", "2024"] {
        let name = format!("init-shapes-{edition}");
        let project = plain(&name, &format!("edition = \"{edition}\"\n"));
        let library = "pub fn run() { println!(\"the program\") }\n\
            #[macro_export]\nmacro_rules! program { () => { fn main() { $crate::run() } } }\n";
        project.write("src/lib.rs", library);
        let link = format!("#[macro_use]\nextern crate init_shapes_{edition};\n");
        let calls = "#[test]\nfn calls_main() { let _ = main(); }\n";
        let imp = "mod imp { pub fn main() { println!(\"the program\") } pub fn help() {} }\n";
        let local = "macro_rules! make { () => { fn main() { println!(\"the program\") } #[test] fn made() {} } }\nmake!();\n";
        let programs = [
            ("imported", format!("{imp}use imp::main;\n#[test]\nfn helps() {{ imp::help() }}\n{calls}")),
            ("listed", format!("{imp}use imp::{{main, help}};\n#[test]\nfn helps() {{ help() }}\n{calls}")),
            ("globbed", format!("{imp}use imp::*;\n#[test]\nfn helps() {{ help() }}\n{calls}")),
            ("local", format!("{local}{calls}")),
            ("foreign", format!("{link}program!();\n{calls}")),
            (
                "bare",
                format!("#![no_implicit_prelude]\nfn main() {{ ::std::println!(\"the program\") }}\n{calls}"),
            ),
        ];
        for (program, text) in &programs {
            project.write(&format!("src/bin/{program}_{edition}.rs"), text);
        }
        let glob = "#[allow(unused_imports)]\nuse std::prelude::v1::*;\n";
        let judged = "#[test]\n#[should_panic]\nfn panics() { ::std::panic!() }\n\
            #[test]\nfn fails() -> ::std::result::Result<(), u8> { ::std::result::Result::Err(1) }\n";
        project
            .write("tests/glob/main.rs", format!("mod inline {{\n{glob}{PASSES}}}\n{glob}mod child;\n"))
            .write("tests/off.rs", format!("#![cfg(any())]\n{imp}use imp::main;\n{PASSES}"))
            .write("tests/optional.rs", format!("#[cfg(any())]\nfn main() {{}}\n{PASSES}"))
            .write("tests/glob/child.rs", format!("#[allow(unused_imports)]\nuse super::*;\n{PASSES}"))
            .write(
                "tests/bare.rs",
                format!("#![no_implicit_prelude]\n#![deny(warnings)]\n{judged}mod inner {{\n{PASSES}}}\n"),
            )
            .write("tests/part.rs", format!("{PASSES}#[no_implicit_prelude]\nmod inner {{\n{PASSES}}}\n"));
        switch(&project, &[]).never_says("left ");
        for (program, _) in programs {
            let program = format!("{program}_{edition}");
            project.cargo(&["run", "--bin", &program]).exits(0).says("the program");
            project
                .cargo(&["test", "--bin", &program, "--", "calls_main", "--show-output"])
                .exits(0)
                .says("the program");
        }
    }
}

#[test]
fn tests_that_share_a_file_with_the_default_harness_keep_their_attribute() {
    let project = plain("init-shared", "edition = \"2024\"\n");
    let shared = format!("#![no_implicit_prelude]\n{PASSES}");
    project
        .write("tests/shared/mod.rs", &shared)
        .write("tests/a.rs", "mod shared;\n")
        .write("tests/b.rs", "mod shared;\n");
    init(&project, &["--test", "a"])
        .exits(0)
        .says("left      tests/a.rs")
        .says("shares some with tests/b.rs");
    assert_eq!(project.read("tests/shared/mod.rs"), shared);
    switch(&project, &[]).never_says("left ");
}

#[test]
fn code_that_counts_on_one_process_is_pointed_out() {
    let project = plain("init-hazards", "edition = \"2024\"\n");
    let hazards = "pub static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());\n\
        #[test]\nfn again() { std::env::current_exe().unwrap(); }\n";
    project.write("src/lib.rs", PASSES);
    init(&project, &["--dry-run"]).exits(0).never_says("note:");
    project.write("src/lib.rs", hazards);
    init(&project, &["--dry-run"])
        .exits(0)
        .says("note: src/lib.rs:1: each worker process has its own copy of a static")
        .says("note: src/lib.rs:3: a copy of the test binary starts workers of its own");
}

#[test]
fn a_dry_run_shows_the_changes_and_writes_nothing() {
    let project = plain(
        "init-dry",
        "edition = \"2024\"\n\n[dev-dependencies]\nanyhow = \"1\"\n# Why.\nglob = \"0.3\"\n",
    );
    project.write("src/lib.rs", PASSES);
    let before = files(project.dir());
    crosscheck(&project, &["init", "--dry-run"])
        .exits(0)
        .says(" anyhow = \"1\"\n+crosscheck = \"0.1\"\n+crosscheck-std = \"0.1\"\n # Why.\n")
        .says("+[lib]\n+harness = false\n+doctest = false\n")
        .says("+crosscheck::doctests!();")
        .says("+#[cfg(test)]\n+#[macro_use]\n+extern crate crosscheck;\n");
    crosscheck(&project, &["init", "--dry-run", "--git", "file:///a\"b"])
        .exits(0)
        .says("+crosscheck = { git = 'file:///a\"b' }");
    assert!(files(project.dir()) == before);
}

#[test]
fn a_failure_leaves_the_package_as_it_was() {
    let project = plain("init-fails", "edition = \"2024\"\n");
    fs::remove_file(project.path("Cargo.lock")).unwrap();
    project.write("src/lib.rs", PASSES);
    let before = files(project.dir());
    let nowhere = format!("file://{}", project.path("nowhere").display());
    crosscheck(&project, &["init", "--git", &nowhere]).exits(2).says("nothing was changed");
    crosscheck(&project, &["init", "--path", "src"])
        .exits(2)
        .says("src holds neither the package `crosscheck`");
    assert!(files(project.dir()) == before);

    project.write("tests/broken.rs", "fn a() -> u8 { missing }\n");
    let before = files(project.dir());
    init(&project, &[]).exits(2).says("do not build as they are").says("tests/broken.rs:1");
    assert!(files(project.dir()) == before);
    init(&Project::empty(), &[]).exits(2).says("could not find `Cargo.toml`");
}

#[needs(command = "sh")]
#[test]
fn an_interruption_takes_the_changes_back() {
    let project = plain("init-interrupted", "edition = \"2024\"\n");
    // It keeps the second build from ending before the signal has come.
    let waits = "fn main() {\n    let text = |file| std::fs::read_to_string(file).unwrap_or_default();\n    \
        while text(\"Cargo.toml\").contains(\"crosscheck\") && text(\"sent\").is_empty() {\n        \
        std::thread::sleep(std::time::Duration::from_millis(10));\n    }\n}\n";
    project.write("src/lib.rs", PASSES).write("build.rs", waits);
    let before = files(project.dir());
    let mut command = prepare(&project, &["init", "--offline", "--path", checkout().to_str().unwrap()]);
    let mut running = command.stderr(Stdio::null()).spawn().unwrap();
    while project.read("src/lib.rs") == PASSES && running.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(10));
    }
    Run::of(project.command("sh").args(["-c", &format!("kill {}; echo yes >sent", running.id())]));
    assert_eq!(running.wait().unwrap().code(), Some(2));
    fs::remove_file(project.path("sent")).unwrap();
    assert!(files(project.dir()) == before);
}

#[test]
fn the_check_finds_a_file_that_no_target_includes() {
    let project = plain("init-stray", "edition = \"2024\"\nautotests = false\n");
    project.write("src/lib.rs", PASSES).write("tests/forgotten.rs", PASSES);
    init(&project, &["--check"]).exits(1).says("tests/forgotten.rs: no target includes this file");
}

#[test]
fn a_ci_job_on_a_platform_with_limits_gets_a_warning() {
    let project = plain("with-ci", "");
    project.write("src/lib.rs", PASSES);
    init(&project, &["--dry-run"]).exits(0).never_says("warning:");
    project.write(
        ".github/workflows/ci.yml",
        "steps:\n  - run: cargo +nightly miri test\n  - run: cargo miri test\n",
    );
    project.write("justfile", "wasi:\n    cargo test --target wasm32-wasip1\n");
    let run = init(&project, &["--dry-run"]).exits(0).says("warning: justfile:2: tests on WASI need");
    let run = run.says(
        "warning: .github/workflows/ci.yml:2: tests under Miri need `MIRIFLAGS=-Zmiri-disable-isolation`",
    );
    assert_eq!(run.stdout.matches("warning:").count(), 2);
}
