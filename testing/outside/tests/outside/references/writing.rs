use std::fs;

use serde_json::json;

use super::*;

const TARGETS: &str = "[targets.fast]\n[targets.exact]\n";

fn of_kind(kind: &str) -> Value {
    with(json!({"kind": kind}), string("new\n", &format!("{kind}.txt")))
}

#[test]
fn one_write_covers_every_reference_of_a_test() {
    let suite = suite(
        json!({"one": [string("a", "a.txt"), step("json", json!({"b": 1, "a": []}), "b.json"), step("bytes", "c", "c")]}),
    );
    suite.write("refdata/a.txt", "old");
    write_all(&suite)
        .says("wrote 3 reference files:\n    updated refdata/a.txt\n    created refdata/b.json\n");
    assert_eq!(suite.read("refdata/b.json"), "{\n  \"a\": [],\n  \"b\": 1\n}\n");
    suite.run(&["-W"]).exits(0).says("no reference was written");
}

#[test]
fn only_the_named_kinds_are_written_even_after_a_mismatch_of_another() {
    let suite = suite(json!({"one": [of_kind("graph"), of_kind("table"), of_kind("web page")]}));
    let run = suite
        .run(&["--write", "table,tabel", "web-page", "check"])
        .exits(101)
        .says("refdata/graph.txt is missing");
    run.says("the kind `tabel` matched no reference in `references`; did you mean `table`?")
        .says("the kind `check` matched no reference in `references`; filters go before `--write`");
    assert_eq!(files(&suite, "refdata"), ["table.txt", "web page.txt"]);
}

#[test]
fn what_is_within_tolerance_keeps_its_file_and_then_its_text() {
    let case = |text: &str| json!({"one": [with(json!({"tolerance": [1e-6, 0]}), string(text, "a.txt"))]});
    let suite = suite(case("mean 1.0000001\nsum 1.0000001\n"));
    suite.write("refdata/a.txt", "mean 1.0\nsum 1.0\n");
    let modified = || fs::metadata(suite.path("refdata/a.txt")).unwrap().modified().unwrap();
    let before = modified();
    write_all(&suite);
    assert_eq!(modified(), before);
    script(&suite, case("mean 1.0000001\nsum 1.01\n"));
    suite.run(&[]).exits(101).says("line 2: 1.01 is 1.00e-2 from 1.0");
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.txt"), "mean 1.0\nsum 1.01\n");
}

#[test]
fn a_table_keeps_the_cells_that_still_agree() {
    let suite = one(with(json!({"precision": 1}), step("table", "id,kg\n1,1.51\n2,7.0\n", "a.csv")));
    suite.write("refdata/a.csv", "id;kg\r\n1;1,50\r\n2;2,00\r\n");
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.csv"), "id;kg\r\n1;1,50\r\n2;7,0\r\n");
}

#[test]
fn a_filter_writes_the_same_files_from_any_folder() {
    for start in ["", "tests"] {
        let suite = suite(json!({"a": [string("a", "{case}.txt")], "b": [string("b", "{case}.txt")]}));
        suite.write("tests/cases.json", suite.read("cases.json"));
        Run::of(suite.prepare(&["check::b", "--write"]).current_dir(suite.path(start))).exits(0);
        assert_eq!(files(&suite, "refdata"), ["b.txt"]);
    }
}

#[test]
fn two_cases_that_want_different_content_both_fail_and_change_nothing() {
    let suite = suite(json!({"a": [string("a", "x.txt")], "b": [string("b", "x.txt")]}));
    for old in [None, Some("old"), Some("a"), Some("b")] {
        old.map(|old| suite.write("refdata/x.txt", old));
        for mode in ["--test-threads=1", "--test-threads=2", "--in-process"] {
            let run = suite.run(&["-W", mode, "--show-output"]).exits(101).never_says("wrote");
            assert_eq!(run.failed(), ["check::a", "check::b"]);
            assert!(
                run.section("check::a").contains("`check::b`")
                    && run.section("check::b").contains("`check::a`"),
                "{run}"
            );
            assert_eq!(fs::read_to_string(suite.path("refdata/x.txt")).ok().as_deref(), old);
        }
    }
}

#[test]
fn cases_that_agree_share_a_reference_and_one_case_cannot_disagree_with_itself() {
    let suite = suite(json!({"a": [string("same", "x.txt")], "b": [string("same\n", "./x.txt")]}));
    write_all(&suite).says("wrote 1 reference file:");
    script(&suite, json!({"a": [string("1", "x.txt"), string("2", "x.txt")]}));
    suite.run(&["-W"]).exits(101).says("`check::a` wants two different contents in refdata/x.txt");
}

#[test]
fn targets_share_a_reference_unless_its_name_tells_them_apart() {
    let suite = one(step("target", "", "{case}.txt")).configured(TARGETS);
    assert_eq!(suite.run(&["-W"]).exits(101).failed(), ["check::one@exact", "check::one@fast"]);
    script(&suite, json!({"one": [step("target", "", "{test}-{target}.txt")]}));
    write_all(&suite);
    assert_eq!(files(&suite, "refdata"), ["check-exact.txt", "check-fast.txt"]);
}

#[test]
fn a_case_that_is_expected_to_fail_writes_nothing() {
    let suite = suite(json!({"xfail": [string("wrong", "a.txt")]}));
    suite.write("refdata/a.txt", "right");
    assert!(suite.run(&["-W"]).exits(0).ignored().contains(&"check::xfail"));
    assert_eq!(suite.read("refdata/a.txt"), "right");
}

#[cfg(unix)]
#[test]
fn no_link_leads_a_write_out_of_the_folder() {
    let suite =
        suite(json!({"file": [string("new", "file.txt")], "folder": [string("new", "folder/a.txt")]}));
    suite.write("other/kept.txt", "old").write("refdata/.gitkeep", "");
    std::os::unix::fs::symlink("../other/kept.txt", suite.path("refdata/file.txt")).unwrap();
    std::os::unix::fs::symlink("../other", suite.path("refdata/folder")).unwrap();
    let run = suite.run(&["-W"]).exits(101).says("a link leads outside the reference folder");
    assert_eq!(run.failed().len(), 2);
    assert_eq!(
        (files(&suite, "other"), suite.read("other/kept.txt")),
        (vec!["kept.txt".into()], "old".into())
    );
}

#[test]
fn a_reader_sees_each_reference_whole_while_it_is_written_or_the_run_is_killed() {
    let cases = |letter: &str| {
        Value::Object(
            (0..40)
                .map(|n| (n.to_string(), json!([step("bytes", letter.repeat(100_000), "{case}")])))
                .collect(),
        )
    };
    let suite = suite(cases("a"));
    suite.run(&["-W"]).exits(0);
    script(&suite, cases("b"));
    let mut run = suite.prepare(&["-W", "--in-process"]).stdout(std::process::Stdio::null()).spawn().unwrap();
    let new_ones = || {
        let texts = (0..40).map(|n| suite.read(&format!("refdata/{n}")));
        texts.inspect(|text| assert_eq!(text.len(), 100_000)).filter(|text| text.starts_with('b')).count()
    };
    while new_ones() == 0 && run.try_wait().unwrap().is_none() {}
    run.kill().and_then(|()| run.wait()).unwrap();
    assert!(new_ones() > 0);
    write_all(&suite);
}
