//! Markers, targets, layers, expectations and shards, and the errors in their settings.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use test_support::{Run, Suite, needs, shared_rows};

use crate::seeds::rerun_flags;

const TARGETS: &str = "[targets.numpy]\n[targets.cython]\n[targets.cpp_standalone]\nstandalone = true\n";

/// `config` comes before the requirement that the suite names.
pub fn suite(config: &str) -> Suite {
    Suite::named("selection")
        .configured(&format!("{config}\n[requirements]\ntool = {{ command = \"no-such-tool\" }}\n"))
}

fn words(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}

/// Groups rows by `key`, and gives the suite one case for each row of a group, with that row's markers.
fn in_groups(suite: &Suite, rows: &[Value], key: &str, check: impl Fn(&[&Value])) {
    let mut groups: BTreeMap<String, Vec<&Value>> = BTreeMap::new();
    rows.iter().for_each(|row| groups.entry(row[key].to_string()).or_default().push(row));
    for group in groups.values() {
        suite.write(
            "markers",
            group.iter().map(|row| words(&row["markers"]).join(" ") + "\n").collect::<String>(),
        );
        check(group);
    }
}

#[needs(shared)]
#[test]
fn marker_expressions_select_as_in_pytest() {
    let rows = shared_rows("conformance/selection/marker-expressions.jsonl");
    let in_expressions = rows
        .iter()
        .flat_map(|row| row["expr"].as_str().unwrap().split(|c: char| !c.is_alphanumeric() && c != '_'));
    let names: BTreeSet<&str> =
        rows.iter().flat_map(|row| words(&row["markers"])).chain(in_expressions).collect();
    let declared = names
        .iter()
        .filter(|name| !["", "and", "or", "not"].contains(name))
        .map(|name| format!("{name:?} = \"\"\n"));
    let suite = suite(&format!("[markers]\n{}", declared.collect::<String>()));
    in_groups(&suite, &rows, "expr", |group| {
        let run = suite.run(&[
            "by_markers",
            "--list",
            &format!("--markers={}", group[0]["expr"].as_str().unwrap()),
        ]);
        for (line, row) in group.iter().enumerate() {
            let selected = run.listed().contains(&&*format!("by_markers::{line}"));
            assert_eq!(
                if run.status == Some(2) { Value::from("error") } else { selected.into() },
                row["result"],
                "{row}"
            );
        }
    });
}

#[needs(shared)]
#[test]
fn cases_run_on_the_targets_that_brian_would_use() {
    let suite = suite(&format!("{TARGETS}[targets.my_device]\nstandalone = true"));
    in_groups(&suite, &shared_rows("conformance/selection/targets.jsonl"), "config", |group| {
        let config = &group[0]["config"];
        let mut command =
            suite.prepare(&["by_markers", &format!("--targets={}", words(&config["targets"]).join(","))]);
        command.args(config["standalone"].as_str().map(|device| format!("--standalone={device}")));
        command.args((config["long"] == true).then_some("--long"));
        let run =
            Run::of(command.args((config["independent"] == false).then_some("--no-independent"))).exits(0);
        for (line, row) in group.iter().enumerate() {
            let places = run.passed().into_iter().map(|id| id.split_once('@').unwrap_or((id, "independent")));
            let ran: Vec<&str> = places
                .filter(|(stem, _)| *stem == format!("by_markers::{line}"))
                .map(|(_, place)| place)
                .collect();
            assert_eq!(ran, words(&row["runs"]), "{row}");
        }
    });
}

#[test]
fn a_case_knows_its_target_and_has_one_seed_on_all() {
    let suite = suite(TARGETS);
    suite.write("markers", "standalone_compatible multiple_runs\ncodegen_independent\n");
    let run = suite.run(&["by_markers", "--standalone", "cpp_standalone", "--show-output"]).exits(0);
    let seed = run
        .section("by_markers::0@numpy")
        .strip_prefix("numpy standalone=false build=true ")
        .unwrap()
        .lines()
        .next()
        .unwrap()
        .to_owned();
    run.says(&format!("cpp_standalone standalone=true build=false {seed}"))
        .says("independent standalone=false")
        .says("target          passed  failed  ignored\ncpp_standalone       1       0        0\ncython               1");
    assert_eq!(suite.run(&["by_markers", "-m", "cython", "--list"]).listed(), ["by_markers::0@cython"]);
}

#[test]
fn a_missing_requirement_is_ignored_unless_asked_for() {
    suite("")
        .run(&["needs_a_tool"])
        .exits(0)
        .says("ignored, requires tool: the command `no-such-tool` is not installed");
    let suite = suite("[targets.a]\n[targets.b]\nrequires = [\"tool\"]");
    assert_eq!(suite.run(&["verdict::pass"]).exits(0).ignored(), ["verdict::pass@b"]);
    suite.run(&["--targets", "b"]).exits(2).says("the target `b` was asked for, but requires tool");
}

#[test]
fn the_target_that_is_out_of_line_fails() {
    let suite = suite(TARGETS);
    suite.write("numpy", "1 NaN 3").write("cython", "1 NaN 3").write("cpp_standalone", "1 NaN 3.001");
    let run = suite.run(&["agrees", "--ignored", "--standalone=cpp_standalone", "--shuffle"]).exits(101);
    let id = "agrees::exactly@cpp_standalone";
    assert_eq!((run.failed(), run.passed().len()), (vec![id], 5));
    assert_eq!(suite.run(&rerun_flags(&run, id)).failed(), [id]);
    run.says("the target `cpp_standalone` is out of line with `cython`, `numpy`").says("3.001");

    suite.write("cython", "1 inf 3");
    assert_eq!(
        suite.run(&["agrees::nearly", "--ignored"]).failed(),
        ["agrees::nearly@cython", "agrees::nearly@numpy"]
    );
    suite.run(&["agrees", "--ignored", "--targets=numpy"]).exits(0);
}

#[test]
fn a_layer_has_its_own_verdict_and_requirements() {
    let suite = suite("[layers.core]\nfiles = [\"tests/**\"]\n[layers.other]\nfiles = [\"Cargo.toml\"]");
    suite.run(&["--layer", "core"]).exits(101).says("layer  passed  failed  ignored\ncore        2       1");
    suite.run(&["--layer", "other"]).exits(0).says("running 0 tests");
    let suite = self::suite("[layers.core]\nfiles = [\"tests/*.rs\"]\nrequires = [\"tool\"]");
    suite.run(&[]).exits(0).says("verdict::fail ... ignored, requires tool");
}

fn expecting(cases: &str, outcome: &str) -> String {
    format!(
        "[[expect]]\nbinary = \"selection\"\ncases = \"{cases}\"\noutcome = \"{outcome}\"\nreason = \"known\"\n"
    )
}

#[test]
fn expectations_decide_verdicts() {
    let suite = suite(&expecting("*::fail", "fail"));
    suite.run(&[]).exits(0).says("verdict::fail ... ignored, failed as expected: known");
    suite.write("mended", "");
    suite.run(&[]).exits(101).says("the case passed, but is expected to fail: known");
    let run = self::suite(&expecting("verdict::*", "fail-sometimes")).run(&["verdict"]).exits(0);
    assert_eq!((run.passed(), run.ignored()), (vec!["verdict::pass"], vec!["verdict::fail"]));
    self::suite(&expecting("verdict::*", "skip")).run(&[]).exits(0).says("verdict::pass ... ignored, known");
    self::suite(&expecting("gone", "skip")).run(&["verdict::pass"]).exits(0);
    self::suite(&(expecting("*::fail@cpp_standalone", "fail") + TARGETS)).run(&["--targets="]).exits(0);
}

#[test]
fn shards_hold_every_case_once_and_stay_as_they_are() {
    let suite = suite(TARGETS);
    suite.write("markers", "\n".repeat(300));
    let list = |flags: &[&str]| {
        suite.run(&[&["--list"], flags].concat()).listed().into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    let shards = ["1/3", "2/3", "3/3"].map(|shard| list(&["--shard", shard]));
    let (mut whole, mut union) = (list(&[]), shards.concat());
    whole.sort();
    union.sort();
    assert_eq!(union, whole);
    assert_eq!(shards.map(|shard| shard.len()), [206, 226, 182]);
}

#[test]
fn a_value_and_a_test_cannot_share_an_id() {
    let suite = suite("");
    Run::of(suite.prepare(&[]).env("CLASH", "inner")).exits(2).says("two cases have the id `outer::inner`");
    assert_eq!(
        Run::of(suite.prepare(&["outer"]).env("CLASH", "other")).passed(),
        ["outer::inner", "outer::other"]
    );
}

#[test]
fn a_mistake_in_the_flags_is_named() {
    let (suite, deep) = (suite(TARGETS), "(".repeat(5000));
    let mistakes: [(&[&str], &str); 12] = [
        (&["--taged"], "--tagged"),
        (&["-m", "lnog"], "unknown marker `lnog`\n  help: did you mean `long`?"),
        (&["-m", "long and"], "the end"),
        (&["-m", &deep], "100"),
        (&["--targets", "nunpy"], "did you mean `numpy`?"),
        (&["--standalone", "numpy"], "`numpy` is not a device"),
        (&["--layer", "core"], "unknown layer `core`"),
        (&["--shard", "0/2"], "K from 1"),
        (&["--timeout", "soon"], "--timeout"),
        (&["--format", "jsn"], "did you mean `json`?"),
        (&["--test-threads", "0"], "a whole number from 1"),
        (&["--junit", "Cargo.toml/report.xml"], "cannot write the report"),
    ];
    for (flags, words) in mistakes {
        suite.run(flags).exits(2).says(words).never_says("running");
    }
    Run::of(suite.prepare(&[]).env("CROSSCHECK_LONG", "maybe"))
        .exits(2)
        .says("CROSSCHECK_LONG: expected 1 or 0");
}

#[test]
fn a_mistake_in_the_configuration_is_named_with_its_place() {
    let stale = expecting("gone::*", "fail");
    let mistakes = [
        ("slat = \"x\"", "crosscheck.toml:1:8: unknown key `slat`\n  help: did you mean `salt`?"),
        ("\nsalt = ", "crosscheck.toml:2:"),
        ("timeout = 5", "crosscheck.toml:1:"),
        ("[targets.a]\nrequires = [\"tol\"]", "did you mean `tool`?"),
        ("[targets.a]\nbinaries = [\"selectoin\"]", "did you mean `selection`?"),
        ("[layers.a]\nfiles = [\"nowhere/**\"]", "the pattern `nowhere/**` of the layer `a` matches no file"),
        ("[layers.a]\nfiles = [\"tests/[\"]", "malformed pattern"),
        (
            "[layers.a]\nfiles = [\"tests\"]\n[layers.b]\nfiles = [\"**/*.rs\"]",
            "is in two layers, `a` and `b`",
        ),
        (&stale, "the [[expect]] entry for `gone::*` matches no case of `selection`"),
    ];
    for (config, words) in mistakes {
        suite(config).run(&[]).exits(2).says(words);
    }
}

#[test]
fn contradictory_and_undeclared_markers_explain_themselves() {
    let mistakes = [
        ("codegen_independent standalone_only", "contradict each other: the first runs on no target"),
        ("multiple_runs", "add `standalone_compatible`"),
        ("standalone_only", "add the device's name"),
        ("gpu", "test `by_markers`: unknown marker `gpu`"),
    ];
    let suite = suite(TARGETS);
    for (markers, words) in mistakes {
        suite.write("markers", markers);
        suite.run(&[]).exits(2).says(words);
    }
}

#[test]
fn the_configuration_reads_as_editors_save_it() {
    let text = "# réglages\r\n[requirements]\r\ntool = { env = \"PATH\" }\r\n";
    let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|letter| letter as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        let suite = suite("");
        suite.write("crosscheck.toml", bytes);
        assert_eq!(suite.run(&["needs_a_tool"]).exits(0).passed(), ["needs_a_tool"]);
    }
}

#[test]
fn last_failed_runs_what_failed_until_it_passes() {
    let suite = suite("");
    suite.run(&["--last-failed"]).exits(101).says("no failure is recorded").says("2 passed");
    suite.run(&["verdict::pass"]).exits(0);
    suite.write("mended", "");
    assert_eq!(suite.run(&["--last-failed"]).exits(0).passed(), ["verdict::fail"]);
    assert_eq!(suite.run(&["--last-failed"]).passed().len(), 3);
}

#[test]
fn fail_fast_starts_nothing_after_a_failure() {
    let run = Suite::named("running")
        .run(&["slow::alike", "--ignored", "--fail-fast", "--test-threads=1"])
        .exits(101);
    run.says("100 passed; 1 failed").says("--fail-fast left 499 case(s) not run");
}

#[test]
fn each_filter_keeps_just_its_own_cases() {
    let suite = suite("");
    suite.write("markers", "tag\nlong\n\n");
    let listed = |flags: &[&str]| suite.run(&[&["--list"], flags].concat()).exits(0).listed().join(" ");
    assert_eq!(listed(&["--tagged"]), "by_markers::0");
    assert_eq!(listed(&["--exact", "verdict"]), "verdict::pass verdict::fail");
    assert_eq!(listed(&["--exact", "verdict::pass", "by_markers::1"]), "by_markers::1 verdict::pass");
    assert_eq!(listed(&["--exact", "verdict", "--skip", "verdict::fail"]), "verdict::pass");
    assert_eq!(listed(&["--exact", "verdict", "--skip", "outer"]), "verdict::pass verdict::fail");
    assert_eq!(listed(&["--exclude-should-panic"]), listed(&[]));
}
