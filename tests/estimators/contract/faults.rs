//! The minimal inputs of docs/kit/faults.md, and what each gives. A library that mends one fails its case here.

use std::collections::BTreeSet;

use crosscheck::prelude::*;
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Attributes, Interval, Layout, Result, Value, estimators};
use serde_json::{Value as Json, from_value};

fn faults(wanted: fn(&Json) -> bool) -> Params<Json> {
    let faults = std::fs::read_to_string(super::FAULTS).expect(super::FAULTS);
    let faults = faults.lines().map(|line| line.parse::<Json>().expect(line)).filter(wanted);
    Params::named(faults.map(|fault| (fault["name"].as_str().expect("a name").to_owned(), fault)))
}

#[fixture(params)]
fn fault() -> Params<Json> {
    faults(|fault| fault["endless"] != true)
}

#[fixture(params)]
fn endless_fault() -> Params<Json> {
    faults(|fault| fault["endless"] == true).if_empty("no known fault is an endless call")
}

fn instance(fault: &Json) -> Instance {
    let name = fault["instance"].as_str().expect("a name");
    estimators().iter().find_map(|estimator| estimator.instance_named(name, 0)).expect(name)
}

fn matrix(fault: &Json, rows: &Json) -> Result<Matrix> {
    let layout = if fault["column_major"] == true { Layout::ColumnMajor } else { Layout::RowMajor };
    Ok(Matrix::from_rows(&from_value::<Vec<Vec<f64>>>(rows.clone())?).with_layout(layout))
}

fn words(answer: &Value, attribute: &Json) -> String {
    let number = |value: &f64| if value.abs() < 1e6 { format!("{value:.2}") } else { format!("{value:.0e}") };
    let numbers = |values: &[f64]| values.iter().map(number).collect::<Vec<_>>().join(" ");
    if let Ok(values) = answer.get::<Vec<f64>>() {
        numbers(values)
    } else if let Ok(values) = answer.get::<Matrix>() {
        numbers(&values.to_rows().concat())
    } else if let Ok(value) = answer.get::<f64>() {
        number(value)
    } else if let Ok(Interval { lower, upper, .. }) = answer.get() {
        match lower.len() {
            ..10 => format!("{} to {}", numbers(lower), numbers(upper)),
            _ => format!("{} lower and {} upper bounds", lower.len(), upper.len()),
        }
    } else if let Ok(attributes) = answer.get::<Attributes>() {
        attributes.iter().filter(|(name, _)| attribute == name).map(|(_, values)| numbers(values)).collect()
    } else {
        format!("{answer:?}")
    }
}

fn outcome(fault: &Json, mut model: Instance) -> Result<String> {
    let list = |key: &str| from_value::<Vec<f64>>(fault[key].clone());
    let count = |key: &str, default| fault[key].as_u64().unwrap_or(default) as usize;
    let method = fault["ask"].as_str().unwrap_or("predict");
    if fault.get("a").is_some() {
        return Ok(words(
            &model.call(method, &Args::new().with("a", list("a")?).with("b", list("b")?))?,
            &Json::Null,
        ));
    }
    let mut fit = Args::new().with("period", count("period", 1));
    let mut query = Args::new()
        .with("horizon", count("horizon", 3))
        .with("level", fault["level"].as_f64().unwrap_or(0.9));
    if let Some(x) = fault.get("x") {
        fit = fit.with("x", matrix(fault, x)?);
        query = query.with("x", matrix(fault, fault.get("query").unwrap_or(x))?);
    }
    fit = match model.estimator().kind() {
        "regressor" | "forecaster" => {
            let y = from_value::<Vec<Option<f64>>>(fault["y"].clone())?;
            fit.with("y", Vec::from_iter(y.into_iter().map(|value| value.unwrap_or(f64::NAN))))
        }
        _ => fit.with("y", from_value::<Option<Vec<i64>>>(fault["y"].clone())?.unwrap_or_default()),
    };
    match (list("weights"), fault.get("second_x")) {
        (Ok(weights), _) => model.call("fit_weighted", &fit.clone().with("weights", weights))?,
        (_, Some(x)) => {
            model.call("partial_fit", &fit)?;
            model.call("partial_fit", &fit.clone().with("x", matrix(fault, x)?))?
        }
        _ => model.call("fit", &fit)?,
    };
    if fault["reload"] == true {
        let bytes = model.call("save", &fit)?.get::<Vec<u8>>()?.clone();
        model.call("load", &Args::new().with("bytes", bytes))?;
    }
    Ok(words(&model.call(method, &query)?, &fault["attribute"]))
}

#[test(marks(codegen_independent))]
fn is_as_documented(fault: Json) {
    let expected: BTreeSet<String> = from_value(fault["gives"].clone()).expect("a list of outcomes");
    // Several outcomes mean a coin's toss, which 40 tries show both sides of.
    let tries = if expected.len() > 1 { 40 } else { 1 };
    let actual =
        (0..tries).map(|_| outcome(&fault, instance(&fault)).unwrap_or_else(|error| error.to_string()));
    assert_eq!(actual.collect::<BTreeSet<_>>(), expected);
}

/// A sound fit of these few rows takes a millisecond.
#[test(marks(codegen_independent), timeout = "1s", xfail = "`fit` does not return", fails_with = "timed out")]
fn returns(endless_fault: Json) {
    let _ = outcome(&endless_fault, instance(&endless_fault));
}
