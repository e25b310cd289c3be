//! What no write may destroy.

use serde_json::json;

use super::*;

#[test]
fn constraints_that_make_no_sense_fail_and_are_kept() {
    let suite = one(step("constraints", "mm\n1.5\n", "a.tdda"));
    for (old, cause) in [
        (r##"{"fields": {"mm": {"#why": "the record",}}}"##, "trailing comma"),
        ("<<<<<<< ours\n{}", "expected value"),
        (r#"{"fields": {"mm": {"type": "float"}}}"#, "expected one of"),
    ] {
        suite.write("refdata/a.tdda", old);
        for flags in [&[][..], &["-W"]] {
            suite.run(flags).exits(101).says(cause).says("mend the file by hand").never_says("to accept it");
            assert_eq!(suite.read("refdata/a.tdda"), old);
        }
    }
    suite.write("refdata/a.tdda", "\n");
    write_all(&suite).never_says("warning");
}

#[test]
fn constraints_that_check_nothing_are_named() {
    let suite = one(step("constraints", "mm\n1.5\n", "a.tdda"));
    suite.write("refdata/a.tdda", r#"{"fields": {}}"#);
    suite.run(&[]).says("a.tdda: it holds no constraint, so this check could never fail");
}

#[test]
fn a_write_keeps_all_that_is_not_broken_in_constraints() {
    let suite = one(step("constraints", "a,b,new\n5,2,x\n", "a.tdda"));
    let file = |max: &str, gone: &str, relations: &str, required: &str| {
        format!(
            r##"{{"#": "one", "#": "two", "field_groups": {{"a, b": {{{relations}}}}},
            "dataset": {{"required_fields": [{required}]}},
            "fields": {{"a": {{"min": -Infinity, "max": {max}}}, {gone}"b": {{"max": 1.10e2}}}}}}"##
        )
    };
    let old = file("4", r#""gone": {"min": 0}, "#, r#""lt": true, "gte": true"#, r#""a", "gone""#);
    suite.write("refdata/a.tdda", old);
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.tdda"), file("5", "", r#""gte": true"#, r#""a""#));

    suite.write("refdata/a.tdda", r##"{"#": "mine", "dataset": {"allowed_fields": ["a", "b"]}}"##);
    write_all(&suite);
    assert!(
        suite.read("refdata/a.tdda").contains("\"new\": {") && suite.read("refdata/a.tdda").contains("mine")
    );
}

#[test]
fn a_write_loosens_counts_keys_shares_and_patterns() {
    let suite = one(step("constraints", "day;t1;t2;dataset\n1;5;7;1.234\n1;6;9;1\n", "a.tdda"));
    let file = |[most, key, max, share, sign, pattern, own]: [&str; 7]| {
        format!(
            r##"{{"#reading": {{"decimal": ","}}, "fields": {{"dataset": {{"max": {own}}}}},
            "dataset": {{"min_records": 1, "max_records": {most}, "unique": [{key}["day", "t1"]]}},
            "field_patterns": {{{pattern}"t?": {{{sign}"max": {max}, "mostly": {{{share}"max": 0.9}}}}}}}}"##
        )
    };
    let (share, sign) = (r#""sign": 0.5, "#, r#""sign": "negative", "#);
    suite
        .write("refdata/a.tdda", file(["1", r#"["day"], "#, "4", share, sign, r#""x*": {"min": 0}, "#, "2"]));
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.tdda"), file(["2", "", "9", "", "", "", "1234"]));
}

#[test]
fn new_constraints_ask_for_a_record_and_keep_the_reading() {
    let suite = one(step("constraints", "item;price\nnail;0,5\ndesk;900,25\n", "a.tdda"));
    write_all(&suite);
    for (later, cause) in
        [("item;price\n", "min_records"), ("item;price\nnail;1\ndesk;1.234\n", "max 900.25")]
    {
        suite.write("cases.json", json!({"one": [step("constraints", later, "a.tdda")]}).to_string());
        suite.run(&[]).exits(101).says(cause);
    }
}

/// A project with the actual folders `out` and `inner`, whose tree `site` holds a stale file and another check's.
fn site(cases: Value) -> Suite {
    let suite = suite(cases);
    suite.write("out/index.txt", "home").write("inner/extra.txt", "kept");
    suite.write("refdata/site/more/extra.txt", "kept").write("refdata/site/stale.txt", "");
    suite
}

#[test]
fn a_tree_deletes_no_file_that_another_check_uses_whichever_comes_first() {
    let tree = json!([step("dir", "out", "site")]);
    for other in [json!([string("kept", "site/more/extra.txt")]), json!([step("dir", "inner", "site/more")])]
    {
        for (cases, threads) in [
            (json!({"a": other, "tree": tree}), "1"),
            (json!({"tree": tree, "z": other}), "1"),
            (json!({"tree": tree, "xfail": other}), "1"),
            (json!({"tree": tree, "z": other}), "2"),
        ] {
            let suite = site(cases);
            let run = suite.run(&["-W", "--test-threads", threads]).exits(101);
            assert!(run.failed().contains(&"check::tree"), "{run}");
            run.says("refdata/site/more/extra.txt is kept: the actual folder for refdata/site lacks it, but `check::")
                .never_says("removed refdata/site/more");
            assert_eq!(suite.read("refdata/site/more/extra.txt"), "kept");
        }
    }
}

#[test]
fn a_tree_deletes_no_file_that_a_test_outside_the_run_names() {
    let suite = site(json!({"tree": [step("dir", "out", "site")]}));
    suite.write("tests/other.rs", "fn other() {\n    refs.assert_string(text, \"site/more/{case}.txt\");\n}");
    for flags in [&[][..], &["--exact", "check::tree", "-W"]] {
        suite
            .run(flags)
            .exits(101)
            .says("but the check at tests/other.rs:2 uses it")
            .never_says("to accept it");
    }
    assert_eq!(files(&suite, "refdata/site"), ["more/extra.txt", "stale.txt"]);
    suite.write("tests/other.rs", "");
    write_all(&suite);
    assert_eq!(files(&suite, "refdata/site"), ["index.txt"]);
}

#[test]
fn an_actual_folder_cannot_be_part_of_its_reference() {
    let suite = site(json!({"tree": [step("dir", "refdata/site/more", "site")]}));
    suite.run(&["-W"]).exits(101).says("is inside its own reference");
    #[cfg(unix)]
    {
        script(&suite, json!({"tree": [step("dir", "linked", "site/more")]}));
        std::fs::create_dir(suite.path("linked")).unwrap();
        std::os::unix::fs::symlink("../refdata/site/more/extra.txt", suite.path("linked/extra.txt")).unwrap();
        suite.run(&[]).exits(101).says("is its own reference, so this check could never fail");
    }
}

#[test]
fn a_value_that_must_differ_is_not_written() {
    let suite = one(step("must_differ", "wrong", "a.txt"));
    suite.write("refdata/a.txt", "right");
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.txt"), "right");
}

#[test]
fn accepting_what_another_salt_gave_comes_with_a_warning() {
    const WARNING: &str = "is not the suite's, so writing what it gives would break the default run";
    let suite = Suite::named("salted_references");
    let warned = |flags: &[&str]| {
        let run = suite.run(flags).exits(101);
        Vec::from_iter(
            ["pinned", "plain", "seeded"].into_iter().filter(|id| run.section(id).contains(WARNING)),
        )
    };
    assert_eq!(warned(&[]), [""; 0]);
    assert_eq!(warned(&["--salt", "plum"]), ["seeded"]);
    assert_eq!(warned(&["--salts", "2"]), ["seeded"]);
    suite.write("crosscheck.toml", "salt = \"plum\"");
    assert_eq!(warned(&["--salt", "plum"]), [""; 0]);
    assert_eq!(warned(&["--salt="]), ["seeded"]);
}
