use serde_json::json;

use super::*;

#[test]
fn a_mismatch_gives_the_callers_line_a_diff_and_commands_that_work() {
    let suite = one(with(json!({"kind": "report"}), string("a\n", "a b.txt")));
    suite.write("refdata/a b.txt", "a\n\n");
    let run = suite.run(&[]).exits(101).says("panicked at tests/references.rs:").says(
        "the actual value differs from the reference refdata/a b.txt\n1 line removed\n\
         the reference has 2 lines to compare, the actual 1\n- reference  + actual\n  1 │ a\n- 2 │ (empty line)\n",
    );
    let run = run.says("to accept it: cargo test -p suite-references --test references -- --exact check::one --write=report\n");
    assert_eq!(suite.read("refdata/a b.txt"), "a\n\n");
    assert_eq!(suite.read("target/crosscheck/actual/suite-references/references/check__one/a b.txt"), "a\n");
    let diff = run.stdout.lines().find_map(|line| line.strip_prefix("to compare: ")).unwrap();
    Run::of(suite.command("sh").args(["-c", diff])).exits(1).says("2d1");
}

#[test]
fn both_sides_are_saved_as_they_were_compared() {
    let options = json!({"lowercase": true, "remove_lines": ["took"], "rstrip": true});
    let suite = one(with(options, string("TOTAL \nTook 3s\nNew\n", "a.txt")));
    suite.write("refdata/a.txt", "Total\r\nOld");
    let run = suite.run(&[]).exits(101);
    let saved = |path| suite.read(&format!("target/crosscheck/actual/suite-references/references/{path}"));
    assert_eq!(saved("check__one/a.txt"), "TOTAL \nTook 3s\nNew\n");
    assert_eq!(saved("check__one.compared/actual/a.txt"), "total\nnew\n");
    assert_eq!(saved("check__one.compared/expected/a.txt"), "total\nold\n");
    let diff = run.stdout.lines().find_map(|line| line.strip_prefix("as compared: ")).unwrap();
    Run::of(suite.command("sh").args(["-c", diff])).exits(1).says("2c2\n< old\n---\n> new\n");

    suite.write("cases.json", json!({"one": [string("New", "a.txt")]}).to_string());
    suite.run(&[]).exits(101).never_says("as compared");
}

#[test]
fn the_diff_is_coloured_only_on_request() {
    let suite = one(string("new", "a.txt"));
    suite.write("refdata/a.txt", "old");
    suite.run(&["--color", "always"]).says("\x1b[32m+ 1 │");
    suite.run(&[]).never_says("\x1b");
    suite.run(&["--color", "always", "--format", "json"]).never_says("u001b");
}

#[test]
fn a_missing_reference_fails_and_is_not_written() {
    let suite = one(string("", "a.txt"));
    suite.write("refdata/A.txt", "");
    let run = Run::of(suite.prepare(&[]).env("CROSSCHECK_FAIL_DIR", "failed")).exits(101);
    run.says("the reference refdata/a.txt is missing\nnote: A.txt differs from it only in letter case")
        .says("--write-all");
    assert_eq!(files(&suite, "refdata"), ["A.txt"]);
    assert_eq!(files(&suite, "failed"), ["suite-references/references/check__one/a.txt"]);
}

#[test]
fn each_kind_of_value_says_where_it_differs() {
    let suite = suite(json!({
        "bytes": [step("bytes", "0123456789abcdefX", "a.bin")],
        "files": [step("text_files", ["x.txt", "y.txt"], "")],
        "json": [step("json", json!({"runs": [{"id": 2}]}), "a.json")],
        "table": [step("table", "id,kg,new\n1,1.5,x\n9,9.0,x\n2,2.0,x\n3,3.25,x\n", "a.csv")],
        "tables": [step("tables_equal", "a\n1\n", "a\n1.0\n")],
    }));
    suite.write("refdata/a.bin", "0123456789abcdefY").write("refdata/a.json", r#"{"runs": [{"id": 1}]}"#);
    suite.write("x.txt", "x").write("y.txt", "y").write("refdata/x.txt", "?");
    suite.write("refdata/a.csv", "id,kg\n1,1.5\n2,2.0\n3,3.0\n");
    let run = suite.run(&[]).exits(101);
    for (case, text) in [
        ("bytes", "first difference at offset 0x10"),
        ("files", "differs from the reference refdata/x.txt"),
        ("files", "refdata/y.txt is missing"),
        ("json", "- $.runs[0].id │ 1\n+ $.runs[0].id │ 2"),
        ("table", "extra columns: new\n1 row inserted (4 rows, expected 3)\n1 cell differs: 1 in kg\n"),
        ("table", "+ 2 │  9   9.0\n- 3 │  3  *3.0\n+ 4 │  3  *3.25\n"),
        ("tables", "the tables differ\nretyped columns: a"),
    ] {
        assert!(run.section(&format!("check::{case}")).contains(text), "{text}\n{run}");
    }
}

#[test]
fn a_mistake_is_named_and_never_written() {
    let option = |options| with(options, string("a", "a.txt"));
    let mistakes = [
        (option(json!({"ignore_patterns": ["(a"]})), "unclosed group"),
        (option(json!({"ignore_substrings": [""]})), "nothing would be compared"),
        (option(json!({"ignore_paths": ["a["]})), "cannot read the path `a[`"),
        (option(json!({"tolerance": [-1, 0]})), "not negative"),
        (option(json!({"encoding": "klingon"})), "unknown encoding \"klingon\""),
        (with(json!({"encoding": "latin1"}), string("東", "a.txt")), "cannot hold '東'"),
        (with(json!({"check_data": ["kilos"]}), step("table", "kg\n1\n", "a.csv")), "kilos"),
        (string("a", "../a.txt"), "leads outside the reference folder"),
        (string("a", "{cases}.txt"), "`{cases}` is not a placeholder"),
        (step("binary_file", "absent.png", "a.png"), "cannot read the actual file absent.png"),
        (
            with(json!({"location": "."}), step("csv_file", "ragged.csv", "ragged.csv")),
            "is its own reference",
        ),
        (step("table", "a\n1\n", "a.parquet"), "need the cargo feature `parquet`"),
        (step("dir", ".", "tree"), "holds its own reference"),
        (step("csv_files", json!([]), ""), "no files to compare"),
        (step("csv_file", "ragged.csv", "a.csv"), "ragged.csv: line 3"),
    ];
    let cases = mistakes.iter().enumerate().map(|(at, (step, _))| (at.to_string(), json!([step])));
    let suite = suite(Value::Object(cases.collect()));
    suite.write("ragged.csv", "a,b\n1,2\n1,2,3\n");
    let run = suite.run(&["--write-all"]).exits(101);
    for (at, (_, text)) in mistakes.iter().enumerate() {
        let section = run.section(&format!("check::{at}"));
        assert!(section.contains(text) && section.contains("at tests/references.rs:"), "{text}\n{section}");
    }
    assert_eq!(files(&suite, "refdata"), [""; 0]);
}

#[test]
fn a_damaged_reference_fails_with_its_cause_and_can_be_rewritten() {
    let suite = one(step("json", json!([1]), "a.json"));
    suite.write("refdata/a.json", "[\n<<<<<<< HEAD\n");
    suite
        .run(&[])
        .exits(101)
        .says("the reference cannot be read: it is not valid JSON: expected value at line 2");
    write_all(&suite);
}

#[test]
fn wholly_different_long_texts_give_a_short_message() {
    let suite = one(step("numbered", "old", "a.txt"));
    suite.run(&["--write-all"]).exits(0);
    script(&suite, json!({"one": [step("numbered", "new", "a.txt")]}));
    let run = suite.run(&[]).exits(101);
    assert!(run.stdout.len() < 3_000, "{run}");
}

#[test]
fn what_is_hard_to_see_is_named_in_json_and_tables_too() {
    let suite = suite(json!({
        "json": [step("json", json!({"town": "Éze"}), "a.json")],
        "table": [step("table", "town,mm\nOban ,1\n", "a.csv")],
    }));
    suite.write("refdata/a.json", "{\"town\": \"E\u{301}ze\"}").write("refdata/a.csv", "town,MM\nOban,1\n");
    let run = suite.run(&[]).exits(101).says("$.town differs only in its accents");
    run.says(r#"the name "mm" differs from "MM" only in letter case"#)
        .says("in row 1, town differs only in white space at its end");
}

#[test]
fn a_large_csv_file_that_differs_is_told_saved_and_written() {
    let expected =
        (0..100_000).fold("id,square\n".to_owned(), |csv, n: u64| csv + &format!("{n},{}\n", n * n));
    let actual = expected.replace("\n90000,8100000000\n", "\n90000,7\n");
    let suite = one(step("csv_file", "actual.csv", "large.csv"));
    suite.write("actual.csv", &actual).write("refdata/large.csv", &expected);
    let run = suite.run(&[]).exits(101).says("1 cell differs: 1 in square").says("90001").says("--write-all");
    let compare = run.stdout.lines().find(|line| line.starts_with("to compare: diff ")).unwrap();
    assert!(std::fs::read_to_string(compare.rsplit(' ').next().unwrap()).unwrap() == actual);
    assert!(suite.read("refdata/large.csv") == expected);
    write_all(&suite);
    assert!(suite.read("refdata/large.csv") == actual);
}
