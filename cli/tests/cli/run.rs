//! `run`, in a workspace that mixes harnesses.

use test_support::{Project, Run, needs};

use crate::{crosscheck, prepare};

pub(crate) const HEAD: &str = "#[macro_use]\nextern crate crosscheck;\ncrosscheck::main!();\n";

/// Eight cases of ours pass and one is long. Three plain tests and a doc test pass, and one is ignored.
/// `BREAK` names what is to go wrong.
fn mixed(name: &str) -> Project {
    let project = Project::package(name, &[], "\n[[test]]\nname = \"ours\"\nharness = false\n");
    let library = "/// ```\n/// assert!(std::env::var(\"BREAK\").as_deref() != Ok(\"doc\"));\n/// ```\npub fn documented() {}\n\
        #[test]\nfn plain() { assert!(std::env::var(\"BREAK\").as_deref() != Ok(\"plain\"), \"a <plain> failure\") }\n\
        #[test]\n#[ignore = \"slow\"]\nfn idle() {}\n";
    let program = "fn main() {}\n#[test]\nfn plain() {}\n\
        #[test]\nfn survives() { if std::env::var(\"BREAK\").as_deref() == Ok(\"abort\") { std::process::abort() } }\n";
    let ours = "#[test]\nfn grid(#[values(1, 2, 3, 4, 5, 6, 7)] n: u8) { assert!(n != 2 || std::env::var(\"BREAK\").as_deref() != Ok(\"ours\")) }\n\
        #[test(tag)]\nfn salted() { println!(\"salt {:?}\", std::env::var(\"CROSSCHECK_SALT\")) }\n#[test(marks(long))]\nfn lengthy() {}\n";
    project
        .write("src/lib.rs", library)
        .write("src/main.rs", program)
        .write("tests/ours.rs", format!("{HEAD}{ours}"));
    project
}

fn broken(project: &Project, what: &str, args: &[&str]) -> Run {
    Run::of(prepare(project, args).env("BREAK", what))
}

fn count(project: &Project, file: &str, text: &str) -> usize {
    project.read(file).matches(text).count()
}

#[test]
fn every_harness_counts_in_one_summary_and_one_report() {
    let project = mixed("run-mixed");
    crosscheck(&project, &["run", "--salt", "7", "--long", "--show-output", "--junit", "out/junit.xml"])
        .exits(0)
        .says("salt Ok(\"7\")")
        .says("run-mixed::ours                9       0        0")
        .says("run-mixed::doc/run_mixed       1       0        0")
        .says("summary: ok. 13 passed; 0 failed; 1 ignored");
    assert_eq!(
        [count(&project, "out/junit.xml", "<testcase "), count(&project, "out/junit.xml", "<testsuite ")],
        [14, 4]
    );

    crosscheck(
        &project,
        &["run", "--test", "ours", "grid::1", "--junit", "out/junit.xml", "--", "grid::2", "--exact"],
    )
    .says("ok. 2 passed");
    assert_eq!(count(&project, "out/junit.xml", "<testcase "), 2, "the earlier run is still in the report");
    crosscheck(&project, &["run", "--html", "out/report.html"]).exits(0);
    assert_eq!(count(&project, "out/report.html", "data-binary=\"run-mixed"), 4);
    crosscheck(&project, &["run", "--test", "ours", "-1", "-q"])
        .exits(0)
        .says("ok. 1 passed")
        .never_says("... ok");
    assert_eq!(crosscheck(&project, &["run", "--test", "ours", "-0"]).exits(0).listed(), ["salted"]);
    let random = crosscheck(&project, &["run", "--tests", "--salt", "random", "--show-output"]).exits(0);
    let salt = random.stderr.strip_prefix("salt: ").unwrap()[..8].to_owned();
    random.says(&format!("salt Ok(\"{salt}\")"));

    for (what, line) in [
        ("ours", "run-mixed::ours: grid::2\n        cargo test -p run-mixed --test ours -- --exact grid::2"),
        ("plain", "run-mixed: plain\n        cargo test -p run-mixed --lib -- --exact plain"),
        (
            "doc",
            "run-mixed::doc/run_mixed: src/lib.rs - documented (line 1)\n        cargo test -p run-mixed --doc -- documented",
        ),
        ("abort", "run-mixed::bin/run-mixed: (whole target)"),
    ] {
        broken(&project, what, &["run", "--junit", "junit.xml"])
            .exits(1)
            .says(line)
            .says("summary: FAILED.")
            .says("; 1 failed; 2 ignored");
        assert_eq!(count(&project, "junit.xml", "<failure "), 1);
        assert_eq!(
            count(&project, "junit.xml", "message=\"a &lt;plain&gt; failure\""),
            usize::from(what == "plain")
        );
    }
    crosscheck(&project, &["run", "--test", "ours", "-m", "gpuu"]).exits(2).says("unknown marker `gpuu`");
    project.write("tests/ours.rs", "mistake");
    crosscheck(&project, &["run", "--junit", "junit.xml"]).exits(1).says("cargo: (build)");
    assert_eq!(
        [count(&project, "junit.xml", "<testcase "), count(&project, "junit.xml", "<failure ")],
        [1, 1]
    );
}

#[test]
fn what_cargo_refuses_is_bad_usage_and_what_does_not_compile_is_a_failure() {
    let project = Project::empty();
    project.write("Cargo.toml", "[package]\nname = \"run-usage\"\nversion = \"0.0.0\"\nedition = \"2024\"\n");
    project.write("src/lib.rs", "#[test]\nfn fails() { panic!() }\n");
    crosscheck(&project, &["run", "--no-run", "--timings"])
        .exits(0)
        .says("Executable unittests src/lib.rs")
        .says("Timing report saved")
        .never_says("running 1 test");
    crosscheck(&project, &["run", "--timings"]).exits(1).says("Timing report saved").says("1 failed");
    project.write("src/lib.rs", "#[test]\nfn typo() { missing() }\n");
    for mode in ["--no-fail-fast", "--no-run", "--list"] {
        crosscheck(&project, &["run", mode]).exits(1).says("cannot find function `missing`");
        for flag in ["--test", "--bin", "--package", "--features", "--profile"] {
            crosscheck(&project, &["run", mode, flag, "nosuch"])
                .exits(2)
                .says("nosuch")
                .never_says("summary:");
        }
    }
}

#[needs(command = "cargo-nextest")]
#[test]
fn nextest_gives_the_same_summary() {
    let project = mixed("run-nextest");
    crosscheck(&project, &["run", "--nextest", "--long", "--junit", "junit.xml"])
        .exits(0)
        .says("summary: ok. 13 passed; 0 failed; 1 ignored");
    assert_eq!(
        [count(&project, "junit.xml", "<testcase "), count(&project, "junit.xml", "<testsuite ")],
        [14, 4]
    );
    crosscheck(&project, &["run", "--nextest", "--tests", "grid", "--skip", "grid::1"])
        .exits(0)
        .says("summary: ok. 6 passed; 0 failed; 0 ignored");
    broken(&project, "ours", &["run", "--nextest", "--tests"])
        .exits(1)
        .says("run-nextest::ours: grid::2")
        .says("10 passed; 1 failed; 2 ignored");
    broken(&project, "abort", &["run", "--nextest", "--tests"])
        .exits(1)
        .says("run-nextest::bin/run-nextest: survives");
    crosscheck(&project, &["run", "--nextest", "--test", "nosuch"]).exits(2).says("nosuch");
}

#[test]
fn shards_merge_into_the_whole_and_a_missing_one_fails() {
    let project = mixed("run-shards");
    for shard in ["1", "2"] {
        crosscheck(
            &project,
            &["run", "--tests", "--shard", &format!("{shard}/2"), "--save", &format!("results/{shard}.json")],
        )
        .exits(0)
        .never_says("ok. 11 passed");
    }
    crosscheck(&project, &["run", "--merge", "results", "--junit", "junit.xml"])
        .exits(0)
        .says("summary: ok. 11 passed; 0 failed; 2 ignored");
    assert_eq!(count(&project, "junit.xml", "<testcase "), 13);
    crosscheck(&project, &["run", "--merge", "results", "--html", "report.html"]).exits(0);
    assert_eq!(
        count(&project, "report.html", "<script type=\"application/json\" data-binary=\"run-shards"),
        3
    );
    assert!(project.read("report.html").contains("survives") && project.read("report.html").contains("::7"));
    crosscheck(&project, &["run", "--merge", "results/1.json"]).exits(1).says("shard 2/2 is missing");
    project.write("other.json", project.read("results/2.json").replace("run-shards", "other-package"));
    crosscheck(&project, &["run", "--merge", "results/1.json", "other.json"])
        .exits(1)
        .says("shard 2/2 is missing");
    broken(&project, "plain", &["run", "--tests", "--shard", "2/2", "--save", "results/2.json"]).exits(1);
    crosscheck(&project, &["run", "--merge", "results"]).exits(1).says("10 passed; 1 failed");

    project.write("results/2.json", &project.read("results/2.json")[..100]);
    crosscheck(&project, &["run", "--merge", "results"])
        .exits(2)
        .says("results/2.json: these are not results");
    crosscheck(&project, &["run", "--merge", "src"]).exits(2).says("src: it holds no `.json` file");
}
