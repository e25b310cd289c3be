//! Calls the verbs of `Refs` as `cases.json` says, so that one build serves many tests.
//!
//! The file maps each case's name to its steps: `{"verb", "actual", "name", "options"}`.

#[macro_use]
extern crate crosscheck;
use crosscheck::data::{Table, csv::Reader};
use crosscheck::prelude::*;
use serde_json::Value;

crosscheck::main!();

#[fixture(params)]
fn steps() -> Params<Vec<Value>> {
    let cases: serde_json::Map<String, Value> =
        serde_json::from_slice(&std::fs::read("cases.json").unwrap()).unwrap();
    let param = |(name, steps): (String, Value)| {
        let param = Param::new(&name, steps.as_array().unwrap().clone());
        match name.as_str() {
            "xfail" => param.xfail("known"),
            "skipped" => param.skip("not today"),
            _ => param,
        }
    };
    cases.into_iter().map(param).collect()
}

#[test]
fn check(steps: Vec<Value>, refs: Refs, target: Target) {
    for step in &steps {
        let options = step["options"].as_object().into_iter().flatten();
        call(&options.fold(refs.clone(), |refs, (option, value)| with(&refs, option, value)), step, &target);
    }
}

#[test]
#[ignore = "uses no reference, so it hides no orphan"]
fn resting() {}

fn call(refs: &Refs, step: &Value, target: &Target) {
    let (actual, name) = (&step["actual"], step["name"].as_str().unwrap_or_default());
    let text = actual.as_str().unwrap_or_default();
    let pairs = || strings(actual).into_iter().map(|file| (file, file));
    match step["verb"].as_str().unwrap() {
        "string" => refs.assert_string(text, name),
        "target" => refs.assert_string(target.name(), name),
        "numbered" => {
            refs.assert_string((0..200_000).map(|n| format!("{text} {n}\n")).collect::<String>(), name)
        }
        "text_file" => refs.assert_text_file(text, name),
        "text_files" => refs.assert_text_files(pairs()),
        "bytes" => refs.assert_bytes(text, name),
        "binary_file" => refs.assert_binary_file(text, name),
        "json" => refs.assert_json(actual, name),
        "table" => refs.assert_table(&Table::from_csv(text).unwrap(), name),
        "rows" => refs.assert_table(&Table::from_rows(actual.as_array().unwrap()).unwrap(), name),
        "csv_file" => refs.assert_csv_file(text, name),
        "csv_files" => refs.assert_csv_files(pairs()),
        "tables_equal" => {
            refs.assert_tables_equal(&Table::from_csv(text).unwrap(), &Table::from_csv(name).unwrap())
        }
        "constraints" => refs.assert_constraints(&Table::from_csv(text).unwrap(), name),
        "dir" => refs.assert_dir(text, name),
        "must_differ" => drop(crosscheck::assert::assert_panics(|| refs.assert_string(text, name), "differs")),
        "panic" => panic!("on purpose"),
        other => unreachable!("{other}"),
    }
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn with(refs: &Refs, option: &str, value: &Value) -> Refs {
    let each = |add: fn(&Refs, &str) -> Refs| {
        strings(value).into_iter().fold(refs.clone(), |refs, item| add(&refs, item))
    };
    let columns = || match value.as_bool() {
        Some(true) => Columns::All,
        Some(false) => Columns::None,
        None => Columns::only(strings(value)),
    };
    let text = || value.as_str().unwrap();
    match option {
        "lstrip" | "rstrip" if value == false => refs.clone(),
        "lstrip" => refs.lstrip(),
        "rstrip" => refs.rstrip(),
        "kind" => refs.kind(text()),
        "location" => refs.location(text()),
        "encoding" => refs.encoding(text()),
        "ignore_substrings" => each(|refs, item| refs.ignore_substring(item)),
        "ignore_patterns" => each(|refs, item| refs.ignore_pattern(item)),
        "remove_lines" => each(|refs, item| refs.remove_lines(item)),
        "ignore_paths" => each(|refs, item| refs.ignore_path(item)),
        "ignore_orders" => each(|refs, item| refs.ignore_order(item)),
        "max_permutation_cases" => refs.max_permutation_cases(value.as_u64().unwrap() as usize),
        "lowercase" => refs.preprocess(|lines| lines.iter().map(|line| line.to_lowercase()).collect()),
        "tolerance" => refs.tolerance(value[0].as_f64().unwrap(), value[1].as_f64().unwrap()),
        "check_data" => refs.check_data(columns()),
        "check_types" => refs.check_types(columns()),
        "check_order" => refs.check_order(columns()),
        "check_extra_cols" => refs.check_extra_cols(columns()),
        "sortby" => refs.sort_by(columns()),
        "precision" => refs.precision(value.as_u64().unwrap() as u32),
        "positive_id" => refs.condition(|row| row.get("id").as_i64() > Some(0)),
        "null" => refs.csv_reader(Reader::new().nulls([text()])),
        "tildes" => {
            refs.table_reader(|content| Table::from_csv(String::from_utf8_lossy(content).replace('~', ",")))
        }
        other => unreachable!("{other}"),
    }
}
