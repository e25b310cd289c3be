use std::fs;

use serde_json::{Map, json};
use test_support::{needs, shared_rows};

use super::*;

/// Runs every shared case of one kind through `verb`, then rewrites those that differ.
fn conforms(kind: &str, verb: &str) {
    let (suite, mut cases, mut passing) = (suite(json!({})), Map::new(), Vec::new());
    for (file, verdict) in [(kind.to_owned(), "matches"), (format!("{kind}-disputed"), "right")] {
        for row in shared_rows(&format!("conformance/references/{file}.jsonl")) {
            let (id, actual) = (row["id"].as_str().unwrap(), row["actual"].as_str().unwrap());
            suite.write(&format!("refdata/{id}"), row["reference"].as_str().unwrap()).write(id, actual);
            let actual = if verb == "string" { actual } else { id };
            cases.insert(id.into(), json!([with(row["options"].clone(), step(verb, actual, "{case}"))]));
            passing.extend((row[verdict] == true).then(|| format!("check::{id}")));
        }
    }
    passing.sort();
    let total = cases.len();
    script(&suite, cases.into());
    let run = suite.run(&[]).exits(101);
    assert_eq!(run.passed(), passing);
    assert_eq!(run.failed().len(), total - passing.len());

    let written = suite.run(&["--write-all"]);
    assert_eq!(suite.run(&[]).passed(), written.passed());
    for id in &passing {
        assert!(!written.stdout.contains(&format!("refdata/{}\n", &id["check::".len()..])), "{written}");
    }
    // Only a table can be malformed, or lack a column that an option names.
    assert!(kind == "table" || written.failed().is_empty(), "{written}");
}

#[needs(shared)]
#[test]
fn the_shared_text_cases_get_their_verdicts() {
    conforms("text", "string");
    conforms("text", "text_file");
}

#[needs(shared)]
#[test]
fn the_shared_table_cases_get_their_verdicts() {
    conforms("table", "csv_file");
}

#[test]
fn options_excuse_what_they_name_and_nothing_else() {
    let rows = [
        (json!({"lowercase": 1}), "string", "ab\n", json!("AB"), json!("AC")),
        (json!({"tolerance": [0, 0.1]}), "string", "x 10", json!("x 10.9"), json!("x NaN")),
        (json!({"tolerance": [0.1, 0]}), "json", "[1]", json!([1.05]), json!([1.2])),
        (json!({"ignore_orders": ["$"]}), "json", "[1, 2, 2]", json!([2, 1, 2]), json!([2, 1, 1])),
        (json!({"tolerance": [0.1, 0]}), "table", "x\n1.0\n", json!("x\n1.05\n"), json!("x\nNaN\n")),
        (
            json!({"ignore_paths": ["at"]}),
            "json",
            r#"{"n":1,"at":2}"#,
            json!({"at": 3, "n": 1}),
            json!({"at": 2, "n": 2}),
        ),
        (json!({"positive_id": 1}), "table", "id\n1\n", json!("id\n-4\n1\n"), json!("id\n4\n1\n")),
        (json!({"null": "-"}), "table", "a,b\n1,-\n", json!("a,b\n1,\n"), json!("a,b\n1,0\n")),
        (json!({"tildes": 1}), "table", "a~b\n1~2\n", json!("a,b\n1,2\n"), json!("a,b\n1,3\n")),
        (json!({}), "string", "a\\b", json!("a\\b\r\n"), json!("a/b")),
        (json!({}), "bytes", "a\n", json!("a\n"), json!("a\r\n")),
    ];
    let (suite, mut cases) = (suite(json!({})), Map::new());
    for (at, (options, verb, reference, same, other)) in rows.iter().enumerate() {
        suite.write(&format!("refdata/{at}"), reference);
        for (name, actual) in [("same", same), ("other", other)] {
            cases.insert(
                format!("{name}{at}"),
                json!([with(options.clone(), step(verb, actual.clone(), &at.to_string()))]),
            );
        }
    }
    script(&suite, cases.into());
    let run = suite.run(&[]);
    let mut same = Vec::from_iter((0..rows.len()).map(|at| format!("check::same{at}")));
    same.sort();
    assert_eq!(run.passed(), same, "{run}");
}

#[test]
fn kinds_and_locations_choose_the_folder() {
    let suite = suite(json!({"one": [
        string("a", "plain.txt"),
        with(json!({"kind": "graph"}), string("a", "graph.txt")),
        with(json!({"kind": "table"}), string("a", "deep/table.txt")),
        with(json!({"kind": "table", "location": "own"}), string("a", "own.txt")),
    ]}));
    write_all(&suite.configured("[references]\nlocation = 'refs'\nkinds = { table = 'tables' }")).says(
        "wrote 4 reference files:\n    created own/own.txt\n    created refs/graph.txt\n    \
         created refs/plain.txt\n    created tables/deep/table.txt\n",
    );
}

#[test]
fn each_case_gets_a_file_that_is_valid_and_distinct_everywhere() {
    let names = ["en", "Ridge", "a/b", "a:b", "東京", "nul", "up", "UP", ".."];
    let suite =
        suite(Map::from_iter(names.map(|name| (name.into(), json!([string(name, "{case}.txt")])))).into());
    write_all(&suite);
    let expected = [
        "%2E..txt",
        "%6Eul.txt",
        "Ridge.txt",
        "UP~42cb4e6f.txt",
        "a%2Fb.txt",
        "a%3Ab.txt",
        "en.txt",
        "up.txt",
        "東京.txt",
    ];
    assert_eq!(files(&suite, "refdata"), expected);
}

#[test]
fn legacy_text_is_read_and_written_in_its_encoding() {
    let suite = one(step("text_file", "out.txt", "a.txt"));
    suite.write("out.txt", b"caf\xe9\nth\xe9\n").write("refdata/a.txt", b"caf\xe9\r\n");
    suite.run(&[]).exits(101).says("out.txt: line 1 is not valid UTF-8; name its encoding");
    script(
        &suite,
        json!({"one": [with(json!({"encoding": "latin-1"}), step("text_file", "out.txt", "a.txt"))]}),
    );
    suite.run(&[]).exits(101).says("+ 2 │ thé");
    write_all(&suite);
    assert_eq!(fs::read(suite.path("refdata/a.txt")).unwrap(), b"caf\xe9\r\nth\xe9\r\n");
}

#[test]
fn references_saved_another_way_still_match() {
    let utf16 =
        |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let suite = suite(json!({"one": [
        string("é\nb\n", "a.txt"),
        step("json", json!({"a": "é"}), "a.json"),
        step("json", json!([1]), "b.json"),
        step("table", "town,mm\nÉze,1.5\n", "a.csv"),
    ]}));
    suite.write("refdata/a.txt", utf16("é\r\nb")).write("refdata/a.json", utf16("{\"a\": \"é\"}"));
    suite
        .write("refdata/b.json", "\u{feff}[1.0]")
        .write("refdata/a.csv", b"Rain\r\n\r\ntown;mm\r\n\xc9ze;1,5\r\n");
    suite.run(&[]).exits(0);
}

#[test]
fn rows_are_written_so_that_they_read_back() {
    let rows = json!([{"code": "007", "x": 0.1 + 0.2, "y": 1.0}, {"code": "1", "x": 1e-300, "y": null}]);
    let suite = suite(json!({"one": [step("rows", rows.clone(), "a.csv"), step("rows", rows, "a.tsv")]}));
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.csv"), "code,x,y\n007,0.30000000000000004,1.0\n1,1e-300,\n");
    assert_eq!(suite.read("refdata/a.tsv"), suite.read("refdata/a.csv").replace(',', "\t"));
}

#[test]
fn a_tree_is_compared_and_written_file_by_file() {
    let suite = one(with(json!({"ignore_patterns": [r"\d+ ms"]}), step("dir", "out", "site")));
    suite.write("out/log.txt", "9 ms\n").write("out/a/new.bin", b"\0\xff").write("out/b", "now a file\n");
    suite.write("out/page.txt", "new\n").write("refdata/site/page.txt", "old\n");
    suite.write("refdata/site/log.txt", "1 ms\n").write("refdata/site/b/gone.txt", "x");
    let lists = "1 missing file: b/gone.txt\n2 extra files: a/new.bin, b\n1 changed file: page.txt\n";
    suite.run(&[]).exits(101).says(lists).says("- 1 │ old\n+ 1 │ new");
    let saved = files(&suite, "target/crosscheck/actual/suite-references/references/check__one/site");
    assert_eq!(saved, ["a/new.bin", "b", "page.txt"]);
    write_all(&suite).says("removed refdata/site/b/gone.txt");
    assert_eq!(files(&suite, "refdata/site"), ["a/new.bin", "b", "log.txt", "page.txt"]);
    assert_eq!(suite.read("refdata/site/log.txt"), "1 ms\n");
}

#[test]
fn an_empty_tree_needs_a_reference_and_an_absent_one_never_passes() {
    let suite = one(step("dir", "out", "site"));
    suite.run(&["--write-all"]).exits(101).says("cannot read the actual folder out");
    fs::create_dir(suite.path("out")).unwrap();
    suite.run(&[]).exits(101).says("the reference refdata/site is missing");
    write_all(&suite);
    assert_eq!(files(&suite, "refdata/site"), [".crosscheck-empty"]);
}

#[test]
fn constraints_are_discovered_once_and_then_only_loosened() {
    let suite = one(step("constraints", "kg\n1\n5\n", "a.tdda"));
    write_all(&suite);
    assert!(suite.read("refdata/a.tdda").contains("\"max\": 5"));
    let tuned = r##"{"#why": "scales", "fields": {"kg": {"min": -100, "max": 4, "sign": "negative"}}}"##;
    suite.write("refdata/a.tdda", tuned);
    suite.run(&[]).exits(101).says("kg: max 4: broken by 1 record");
    write_all(&suite);
    assert_eq!(suite.read("refdata/a.tdda"), tuned.replace('4', "5").replace("negative", "positive"));
}
