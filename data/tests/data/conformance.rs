//! The answers that tdda gives, except where they are known to be defects.

use std::fs;
use std::path::{Path, PathBuf};

use crosscheck_data::constraints::{self, Constraint, Constraints, Detector, TypeChecking, Verifier};
use crosscheck_data::source::File;
use crosscheck_data::{Column, Table};
use serde_json::{Value as Json, json};
use test_support::{needs, shared, shared_rows};

fn cases() -> Vec<PathBuf> {
    let entries = fs::read_dir(shared("conformance/constraints")).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    assert!(cases.len() > 10);
    cases
}

fn read(path: &Path) -> Option<Json> {
    fs::read_to_string(path).ok().map(|text| serde_json::from_str(&text).unwrap())
}

/// Each run in `file`, with its case. There are some.
fn all_runs(file: &str) -> Vec<(PathBuf, Json)> {
    let of_case = |case: PathBuf| runs(&case, file).into_iter().map(move |run| (case.clone(), run));
    let all: Vec<_> = cases().into_iter().flat_map(of_case).collect();
    assert!(!all.is_empty(), "no case has a {file}");
    all
}

/// The default run in `file` and then each variant, with the right answers in place of defects.
fn runs(case: &Path, file: &str) -> Vec<Json> {
    let Some(first) = read(&case.join(file)) else { return Vec::new() };
    let mut runs = vec![first.clone()];
    runs.extend(first["variants"].as_array().into_iter().flatten().cloned());
    let disputes = read(&case.join("disputed.json")).unwrap_or(json!([]));
    for dispute in
        disputes.as_array().unwrap().iter().filter(|it| it["file"] == file && it["kind"] == "defect")
    {
        let run = &mut runs[dispute["variant"].as_u64().map_or(0, |variant| variant as usize + 1)];
        let holder = match dispute["field"].as_str() {
            Some(field) => &mut run["fields"][field],
            None => run,
        };
        let key = dispute["constraint"].as_str().unwrap();
        holder[key] = dispute["right"].clone();
        holder.as_object_mut().unwrap().retain(|name, value| name != key || !value.is_null());
    }
    runs
}

fn verifier(run: &Json) -> Verifier {
    let checking = if run["type_checking"] == "strict" { TypeChecking::Strict } else { TypeChecking::Sloppy };
    Verifier::new().epsilon(run["epsilon"].as_f64().unwrap_or(0.0)).type_checking(checking)
}

fn constraints_of(case: &Path) -> Constraints {
    let file = ["discovered.tdda", "written.tdda"]
        .map(|name| case.join(name))
        .into_iter()
        .find(|path| path.exists());
    Constraints::read(file.unwrap()).unwrap()
}

#[track_caller]
fn assert_same_fields(actual: &Json, expected: &Json, case: &Path) {
    for (name, field) in expected["fields"].as_object().unwrap() {
        assert_eq!(actual["fields"][name], *field, "{name} in {}", case.display());
    }
    assert_eq!(actual["fields"], expected["fields"], "{}", case.display());
}

#[needs(shared)]
#[test]
fn discovery_agrees_and_its_data_satisfies_it() {
    for (case, expected) in all_runs("discovered.tdda") {
        let data = || File::open(case.join("data.csv")).unwrap();
        let text = constraints::discover(data()).unwrap().to_json();
        let actual: Json = serde_json::from_str(&text).unwrap();
        assert_same_fields(&actual, &expected, &case);
        assert_eq!(actual["dataset"], expected["dataset"]);
        assert!(constraints::verify(data(), &Constraints::from_json(&text).unwrap()).unwrap().passed());
    }
}

#[needs(shared)]
#[test]
fn verification_agrees() {
    for (case, expected) in all_runs("verify.json") {
        let found =
            verifier(&expected).verify(File::open(case.join("other.csv")).unwrap(), &constraints_of(&case));
        let actual: Json = serde_json::from_str(&found.unwrap().to_json()).unwrap();
        assert_same_fields(&actual, &expected, &case);
        let mut verdicts = Vec::new();
        for field in expected["fields"].as_object().unwrap().values() {
            verdicts.extend(field.as_object().unwrap().values().map(|passed| *passed == true));
        }
        for key in ["extra_fields", "missing_fields"] {
            assert_eq!(actual[key], expected[key], "{}", case.display());
            verdicts.extend(expected[key].as_array().map(Vec::is_empty));
        }
        let passes = verdicts.iter().filter(|passed| **passed).count();
        assert_eq!([&actual["passes"], &actual["failures"]], [passes, verdicts.len() - passes]);
    }
}

#[needs(shared)]
#[test]
fn detection_agrees() {
    for (case, expected) in all_runs("detect.json") {
        let detector = Detector::new().verifier(verifier(&expected)).index(true);
        let found =
            detector.detect(File::open(case.join("other.csv")).unwrap(), &constraints_of(&case)).unwrap();
        let rows: Vec<_> = found.rows().map(|row| row.get("RowNumber").as_i64().unwrap() - 1).collect();
        assert_eq!(json!(rows), expected["failing_rows"], "{}", case.display());
    }
}

#[needs(shared)]
#[test]
fn the_regexes_that_tdda_infers_match_what_they_match_there() {
    let strings = |json: &Json| {
        Vec::from_iter(json.as_array().unwrap().iter().map(|text| text.as_str().unwrap().to_string()))
    };
    for family in shared_rows("conformance/rexpy.jsonl") {
        let rules = Constraints::new().field("x", [Constraint::Rex(strings(&family["tdda"]))]);
        for (list, share) in [("unseen", "tdda_recall"), ("others", "tdda_false_accept")] {
            let table = Table::new([Column::new("x", strings(&family[list]))]).unwrap();
            let offenders = constraints::verify(&table, &rules).unwrap().checks[0].offenders.count;
            let expected = (1.0 - family[share].as_f64().unwrap()) * table.len() as f64;
            assert_eq!(offenders as f64, expected.round(), "{list} of {}", family["id"]);
        }
    }
}
