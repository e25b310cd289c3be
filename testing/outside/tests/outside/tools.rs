//! Cargo, nextest, editors and coverage, and the guards that keep a test from vanishing.

use std::fs;

use test_support::{Project, Run, Suite, needs};

const HEAD: &str = "#[macro_use]\nextern crate crosscheck;\ncrosscheck::main!();\n";

fn package(name: &str, harness: bool, source: &str) -> Project {
    let project = Project::package(name, &[], &format!("[[test]]\nname = \"suite\"\nharness = {harness}\n"));
    project.write("tests/suite.rs", source);
    project
}

#[test]
fn a_suite_without_macro_use_does_not_compile() {
    let project = package("guard-macro-use", false, "crosscheck::main!();\n#[test]\nfn lost() {}\n");
    project
        .cargo(&["test"])
        .exits(101)
        .says("add `#[macro_use] extern crate crosscheck;` at the top of this crate");
}

#[test]
fn a_suite_on_the_default_harness_fails_with_advice() {
    for (name, head) in
        [("guard-with-main", HEAD), ("guard-without-main", "#[macro_use]\nextern crate crosscheck;\n")]
    {
        let project = package(name, true, &format!("{head}#[test]\nfn lost(#[values(1)] _n: u8) {{}}\n"));
        project.cargo(&["test"]).exits(101).says("Set `harness = false`");
    }
}

const FAR_AWAY: &str = "mod far { mod away { #[test] fn kept() {} } }";

/// Builds the suite with a flag for the compiler, which spares its dependencies a rebuild.
fn built_with(project: &Project, flag: &str) -> String {
    let built = project.cargo(&["rustc", "--test", "suite", "--message-format=json", "--", flag]).exits(0);
    let mut messages = built.stdout.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    messages.find_map(|message| message["executable"].as_str().map(str::to_owned)).unwrap()
}

#[test]
fn a_test_that_nothing_refers_to_survives_optimisation() {
    let project = package("optimised", false, &format!("{HEAD}{FAR_AWAY}"));
    let binary = built_with(&project, "-Copt-level=3");
    assert_eq!(Run::of(&mut project.command(binary)).exits(0).passed(), ["far::away::kept"]);
}

#[test]
fn a_test_that_nothing_refers_to_survives_link_time_optimisation() {
    let project = package("linked-whole", false, &format!("{HEAD}{FAR_AWAY}"));
    // Removing what looks unused is the pass that matters here, and the others would take minutes.
    let profile = "\n[profile.release]\nlto = true\nopt-level = 0\n";
    project.write("Cargo.toml", project.read("Cargo.toml") + profile);
    assert_eq!(project.cargo(&["test", "--release"]).exits(0).passed(), ["far::away::kept"]);
}

#[test]
fn the_commands_of_editors_are_accepted() {
    let suite = Suite::named("fixtures");
    let rust_analyzer = ["values::rows", "--exact", "--nocapture", "--include-ignored"];
    assert_eq!(
        suite.run(&rust_analyzer).exits(0).passed(),
        ["values::rows::negative", "values::rows::small"]
    );
    let intellij = [
        "values::rows",
        "--exact",
        "--format=json",
        "-Z",
        "unstable-options",
        "--show-output",
        "--report-time",
    ];
    suite.run(&intellij).exits(0).says(r#""name": "values::rows::small", "event": "ok", "exec_time": "#);
}

#[test]
fn rust_analyzer_is_shown_a_built_in_test_of_the_same_name() {
    let project = package(
        "in-editor",
        true,
        "#[macro_use]\nextern crate crosscheck;\n#[test]\nfn button(#[values(1)] _n: u8) {}\n",
    );
    let mut cargo = project.command(env!("CARGO"));
    let run = Run::of(
        cargo.args(["test", "--", "--list"]).env("RUST_ANALYZER_INTERNALS_DO_NOT_USE", "this is unstable"),
    );
    assert_eq!(run.exits(0).listed(), ["button"]);
}

#[test]
fn a_bare_binary_finds_the_package_that_built_it() {
    let project = package(
        "run-bare",
        false,
        &format!("{HEAD}#[test] fn finds(#[files(\"*.toml\")] _path: std::path::PathBuf) {{}}"),
    );
    let built = project.cargo(&["test", "--no-run"]).exits(0).stderr;
    let binary = built.rsplit_once('(').unwrap().1.trim_end().trim_end_matches(')');
    assert_eq!(Run::of(&mut Project::empty().command(binary)).exits(0).passed(), ["finds::Cargo.toml"]);
}

#[test]
fn coverage_includes_what_ran_in_workers() {
    let body = "#[test] fn counts() { for turn in 0..0x12_3457 { std::hint::black_box(turn); } }";
    let project = package("covered", false, &format!("{HEAD}{body}"));
    let binary = built_with(&project, "-Cinstrument-coverage");
    for (dir, name) in [("plain", "plain/all.profraw"), ("numbered", "numbered/%p.profraw")] {
        Run::of(project.command(&binary).env("LLVM_PROFILE_FILE", name)).exits(0);
        let mut profiles =
            fs::read_dir(project.path(dir)).unwrap().map(|file| fs::read(file.unwrap().path()).unwrap());
        let counts = [0x12_3457_u64.to_ne_bytes(), 0x12_3458_u64.to_ne_bytes()];
        assert!(
            profiles.any(|bytes| bytes.windows(8).any(|counter| counts.iter().any(|count| count == counter)))
        );
    }
}

/// The ids that nextest gave one of these verdicts, sorted.
fn by_nextest<'a>(run: &'a Run, verdicts: &[&str]) -> Vec<&'a str> {
    let lines = run
        .stderr
        .lines()
        .filter(|line| line.split_whitespace().next().is_some_and(|first| verdicts.contains(&first)));
    let mut ids: Vec<&str> = lines.filter_map(|line| line.split_whitespace().last()).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

const NEXTEST: [&str; 5] = ["nextest", "run", "--no-fail-fast", "--status-level=all", "--test-threads=4"];

#[needs(command = "cargo-nextest")]
#[test]
fn nextest_finds_the_same_cases_and_failures() {
    for (name, filters) in [
        ("fixtures", &["forms::", "values::", "misuse::", "design::"][..]),
        ("running", &["crash::", "exclusive::"]),
    ] {
        let suite = Suite::named(name);
        suite.write("Cargo.toml", suite.read("Cargo.toml").replace("suite-", "nextest-"));
        let (ours, theirs) = (suite.run(filters), suite.cargo(&[&NEXTEST[..], filters].concat()).exits(100));
        assert_eq!(by_nextest(&theirs, &["FAIL"]), ours.failed());
        // nextest sees only an exit status, so an expected failure shows as a pass.
        let as_expected = |id: &&str| ours.stdout.contains(&format!("{id} ... ignored, failed as expected"));
        let (mut passed, skipped): (Vec<&str>, Vec<&str>) = ours.ignored().into_iter().partition(as_expected);
        passed.extend(ours.passed());
        passed.sort_unstable();
        assert_eq!(by_nextest(&theirs, &["PASS"]), passed);
        assert!(skipped.iter().all(|id| by_nextest(&theirs, &["SKIP"]).contains(id)), "{theirs}");
    }
}

#[needs(command = "cargo-nextest")]
#[test]
fn a_nextest_archive_runs_elsewhere_and_compares_targets() {
    let [here, there] = [(); 2].map(|()| crate::selection::suite("[targets.a]\n[targets.b]"));
    for suite in [&here, &there] {
        suite.write("Cargo.toml", suite.read("Cargo.toml").replace("suite-", "nextest-"));
    }
    let archive = there.path("tests.tar.zst");
    here.cargo(&["nextest", "archive", "--archive-file", archive.to_str().unwrap()]).exits(0);
    drop(here);
    there.write("a", "1").write("b", "1.001");
    let from_archive =
        ["--archive-file=tests.tar.zst", "--workspace-remap=.", "--run-ignored=only", "agrees"];
    let run = there.cargo(&[&NEXTEST[..], &from_archive].concat()).exits(100).says("`numbers` on `");
    assert_eq!((by_nextest(&run, &["FAIL"]).len(), by_nextest(&run, &["PASS"]).len()), (1, 3));
}

#[test]
fn a_name_that_nextest_listed_but_is_gone_fails() {
    let mut command = Suite::named("fixtures").prepare(&["--exact", "values::rows::gone", "--nocapture"]);
    Run::of(command.current_dir("/").env("NEXTEST_RUN_ID", "1"))
        .exits(2)
        .says("no case is named `values::rows::gone`");
}

#[test]
fn the_rerun_command_names_an_example_or_a_benchmark_as_such() {
    let targets =
        "[[example]]\nname = 'de-mo'\nharness = false\n[[bench]]\nname = 'speed'\nharness = false\n";
    let project = Project::package("other-targets", &[], targets);
    let suite =
        "#[macro_use]\nextern crate crosscheck;\ncrosscheck::main!();\n#[test]\nfn fails() { panic!() }\n";
    project.write("examples/de-mo.rs", suite).write("benches/speed.rs", suite);
    for [flag, name] in [["--example", "de-mo"], ["--bench", "speed"]] {
        let rerun = format!("rerun: cargo test -p other-targets {flag} {name} -- --exact fails");
        project.cargo(&["test", flag, name]).exits(101).says(&rerun);
    }
}
