//! `discover`, `verify` and `detect`.

use std::fs::File;

use test_support::{Project, Run};

use crate::{crosscheck, prepare};

const KNOWN: &str = "id,price,code\n1,2.50,AB-1\n2,10.00,CD-2\n3,4.25,EF-3\n";
const NEW: &str = "id,price,code\n1,3.00,=A+1\n2,10.50,CD-2\n3,,EF-3\n";

/// A folder with `known.csv`, its `known.tdda`, and `new.csv`, which breaks that.
fn project() -> Project {
    let project = Project::empty();
    project.write("known.csv", KNOWN).write("new.csv", NEW);
    run(&project, "discover known.csv known.tdda").exits(0);
    project
}

fn run(project: &Project, line: &str) -> Run {
    crosscheck(project, &line.split(' ').collect::<Vec<_>>())
}

fn piped(project: &Project, line: &str, input: &str) -> Run {
    let input = File::open(project.path(input)).unwrap();
    Run::of(prepare(project, &line.split(' ').collect::<Vec<_>>()).stdin(input))
}

#[test]
fn discover_prints_unless_a_file_is_named() {
    let project = project();
    for line in ["discover known.csv", "discover known.csv -", "discover -r -R known.csv"] {
        assert_eq!(run(&project, line).exits(0).stdout, project.read("known.tdda"));
    }
    assert_eq!(piped(&project, "discover -", "known.csv").stdout, project.read("known.tdda"));
    run(&project, "discover --rex known.csv").says("\"rex\": [");
}

#[test]
fn verify_says_what_it_found_and_exits_with_1() {
    let project = project();
    run(&project, "verify known.csv").exits(0).says("id: type ✓").says("19 constraints passed and 0 failed");
    let expected = "price: type OK  min OK  max X  sign OK  max_nulls X\n    \
        max 10.0: broken by 1 record: \"10.50\" in record 2\n    max_nulls 0: broken by 1 record: record 3\n\
        17 constraints passed and 2 failed, on 3 records\n";
    assert_eq!(run(&project, "verify -f -7 new.csv known.tdda").exits(1).stdout, expected);
    run(&project, "verify new.csv known.tdda --epsilon 0.05 --format json")
        .says(r#"{"passes": 18, "failures": 1, "fields": {"id": {"type": true, "#);
    piped(&project, "verify new.csv -", "known.tdda").exits(1);
}

#[test]
fn types_are_sloppy_unless_strict() {
    let project = project();
    project.write("whole.csv", "id,price,code\n1,3,AB-1\n");
    run(&project, "verify whole.csv known.tdda").exits(0);
    run(&project, "verify whole.csv known.tdda --type_checking strict").exits(1).says("the field is int");
}

#[test]
fn detect_writes_failing_records_as_they_were_read() {
    let project = project();
    run(&project, "detect new.csv known.tdda bad.csv").exits(1).says("2 records fail; see bad.csv");
    let expected = "id,price,code,price_max_ok,price_nonnull_ok,n_failures\n2,10.50,CD-2,false,true,1\n3,,EF-3,,false,1\n";
    assert_eq!(project.read("bad.csv"), expected);
    assert_eq!(
        piped(&project, "detect - known.tdda - --per-constraint --output-fields", "new.csv").stdout,
        expected
    );
    let line = "detect new.csv known.tdda - --write-all --index --interleave --int --spreadsheet-safe --output-fields price code";
    let expected = "RowNumber,price,price_max_ok,price_nonnull_ok,code,n_failures\n\
        1,3.00,1,1,'=A+1,0\n2,10.50,0,1,CD-2,1\n3,,,0,EF-3,1\n";
    assert_eq!(run(&project, line).stdout, expected);
}

#[test]
fn detect_removes_an_old_file_when_nothing_fails() {
    let project = project();
    project.write("bad.csv", "old");
    run(&project, "detect known.csv known.tdda bad.csv").exits(0).says("no record fails");
    assert_eq!(std::fs::read_dir(project.dir()).unwrap().count(), 3);
}

#[test]
fn no_input_is_overwritten() {
    let project = project();
    for line in [
        "detect new.csv known.tdda ./new.csv",
        "detect new.csv known.tdda known.tdda",
        "discover new.csv new.csv",
    ] {
        run(&project, line).exits(2).says("is an input");
    }
    piped(&project, "detect - known.tdda new.csv", "new.csv").exits(2);
    run(&project, "discover known.csv new.csv").exits(2).says("ends in .tdda");
    assert_eq!(project.read("new.csv"), NEW);
}

#[test]
fn bad_input_gives_status_2_and_leaves_the_output_alone() {
    const OLD: &str = r#"{"fields": {}}"#;
    let project = project();
    project.write("out", OLD).write("ragged.csv", "id,price\n1,2\n3").write("broken.tdda", "{\"fields\":\n");
    project.write("rex.tdda", r#"{"fields": {"code": {"rex": ["[a"]}}}"#);
    for (line, message) in [
        ("discover ragged.csv out", "ragged.csv, line 3: this row has 1 cell"),
        ("detect ragged.csv known.tdda out", "ragged.csv, line 3"),
        ("detect new.csv broken.tdda out", "broken.tdda, line 2: not valid JSON"),
        ("detect new.csv rex.tdda out", "rex.tdda: field \"code\", rex: the regex [a is not valid"),
        ("detect absent.csv known.tdda out", "absent.csv: No such file"),
        ("detect new.csv known.tdda out --output-fields prise", "no field \"prise\""),
        ("detect new.csv known.tdda out --epsilon -1", "epsilon must be"),
        ("verify new.csv", "new.tdda: No such file"),
    ] {
        run(&project, line).exits(2).says(message);
        assert_eq!(project.read("out"), OLD);
    }
}

#[test]
fn options_say_what_a_file_cannot() {
    let project = Project::empty();
    project.write("odd.csv", b"a:b\nday:n\n01/02/2020:1.000\n03/02/2020:\xed\xe5\xf2\n");
    let line = "discover odd.csv --separator : --skip-rows 1 --encoding cp1251 --null нет --decimal comma";
    run(&project, line).says("\"max\": 1000,").says("the day or the month first");
    run(&project, &format!("{line} --day-first")).says("\"max\": \"2020-02-03 00:00:00\"");
}

#[cfg(feature = "arrow")]
#[test]
fn parquet_and_feather_go_out_and_come_in() {
    let project = project();
    for file in ["bad.parquet", "bad.feather"] {
        run(&project, &format!("detect new.csv known.tdda {file} --no-per-constraint")).exits(1);
        let again = piped(&project, "detect - known.tdda - --no-per-constraint", file).exits(1);
        assert_eq!(again.stdout, "id,price,code,n_failures,n_failures_\n2,10.5,CD-2,1,1\n3,,EF-3,1,1\n");
    }
}

#[test]
fn a_misspelt_constraint_fails_with_the_right_spelling() {
    let project = project();
    project.write("typo.tdda", r#"{"fields": {"price": {"max_null": 0}}}"#);
    run(&project, "verify known.csv typo.tdda").exits(1).says("write \"max_nulls\"");
    run(&project, "detect known.csv typo.tdda bad.csv").exits(1).says("write \"max_nulls\"");
}

#[test]
fn discover_replaces_only_constraints_and_detect_writes_only_what_a_name_says() {
    let project = project();
    project.write("b.psv", "id|town\n2|Mull\n").write("data.json", "{\"a\": 1}").write("blank", "\n");
    for kept in ["b.psv", "data.json"] {
        let before = project.read(kept);
        run(&project, &format!("discover known.csv {kept}")).exits(2).says("will not be overwritten");
        assert_eq!(project.read(kept), before);
    }
    for replaced in ["blank", "known.tdda", "new.json"] {
        run(&project, &format!("discover new.csv {replaced}")).exits(0);
        assert!(project.read(replaced).contains("10.5"));
    }
    for name in ["bad.XLSX", "bad.csv.gz", "bad.jsonl"] {
        run(&project, &format!("detect known.csv known.tdda {name}")).exits(2).says("cannot be written");
    }
    run(&project, "detect known.csv known.tdda bad.txt").exits(1);
    assert!(project.read("bad.txt").starts_with("id,price,code,"));
}

#[test]
fn discover_asks_for_a_record_and_keeps_the_reading() {
    let project = project();
    project.write("empty.csv", "id,price,code\n").write("commas.csv", "id;price;code\n1;3,5;AB-1\n");
    run(&project, "verify empty.csv known.tdda").exits(1).says("min_records 1: the data has 0 records");
    run(&project, "verify commas.csv known.tdda").exits(1).says("--decimal overrides it");
    run(&project, "verify commas.csv known.tdda --decimal comma").exits(0);
    project.write("nulls.csv", "1.5,a\nn/a,b\nNULL,c\nNaN,d\n");
    run(&project, "discover nulls.csv --null n/a --no-header")
        .says("\"0\": {\n            \"type\": \"real\"");
}

#[test]
fn several_inputs_are_all_checked_and_reported() {
    let project = project();
    let line = "verify --constraints known.tdda known.csv new.csv --junit out/r.xml --html out/r.html";
    run(&project, line).exits(1).says("new.csv:\n  id: type ✓").says("1 input passed and 1 failed");
    let junit = project.read("out/r.xml");
    assert_eq!((junit.matches("<testsuite ").count(), junit.matches("<failure").count()), (2, 2), "{junit}");
    assert!(
        junit.contains("name=\"price::max\" classname=\"new.csv\"")
            && project.read("out/r.html").contains("10.50")
    );
    run(&project, &line.replace("known.csv", "absent.csv"))
        .exits(2)
        .says("absent.csv: No such")
        .says("new.csv:");
    assert_eq!(project.read("out/r.xml").matches("<failure").count(), 3);
    run(&project, "verify known.csv absent.tdda --junit out/r.xml").exits(2);
    assert_eq!(project.read("out/r.xml").matches("<testcase").count(), 1);

    let json = run(&project, "verify --constraints known.tdda known.csv new.csv --format json").stdout;
    let lines = json.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    let results: Vec<_> = lines.map(|line| format!("{} {}", line["input"], line["failures"])).collect();
    assert_eq!(results, ["\"known.csv\" 0", "\"new.csv\" 2"]);
    run(&project, "verify known.csv new.csv known.tdda").exits(2).says("--constraints");
    run(&project, "verify known.csv --junit known.csv").exits(2).says("is an input");
    run(&project, "verify known.csv --junit new.csv").exits(2).says("name of a data file");
}

#[test]
fn tddas_spellings_are_accepted() {
    let project = project();
    run(&project, "verify new.csv known.tdda -epsilon 0.05 -t loose --dense --no-colour -N")
        .says("and 1 failed");
    run(&project, "detect new.csv known.tdda - --interleave --no-interleave")
        .says("id,price,code,price_max_ok");
    run(&project, "discover known.csv --no-md -G --no-ar").exits(0).never_says("_fields");
    run(&project, "discover known.csv --no-allowed").says("required_fields").never_says("allowed_fields");
    run(&project, "discover t -dbtype sqlite -db=absent.db").exits(2).says("cannot open absent.db");
    run(&project, "verify -?").exits(0).says("Usage:");
}
