//! What the estimators answer on real data, kept as references. The samples are random, so the salt is pinned.

use std::fmt::Write;

use crosscheck::prelude::*;
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Result, estimators, scenarios};

/// They break ties by the order of a hash map, or do not fit at all: see `crosscheck.toml`.
const UNSTEADY: [&str; 5] = [
    "linfa.AdaBoost-",
    "linfa.DecisionTree-",
    "linfa.RandomForest-",
    "linfa.BernoulliNb-",
    "augurs.AutoETS-ANN",
];

/// Each steady instance of a kind that the scenario applies to, with the scenario.
fn subjects(kind: &str, scenario: &str, seed: u64) -> (Vec<Instance>, Scenario) {
    let recipe =
        scenarios().iter().find(|one| one.kind() == kind && one.name() == scenario).expect("a scenario");
    let instances = estimators().iter().flat_map(|estimator| estimator.instances(seed));
    let steady = instances.filter(|one| !UNSTEADY.iter().any(|name| one.name().starts_with(name)));
    (steady.filter(|one| recipe.is_applicable(one.estimator())).collect(), recipe.build(seed))
}

#[test(tag, salt = "references")]
fn iris_labels(seed: u64, refs: Refs) -> Result<()> {
    let (instances, scenario) = subjects("classifier", "iris", seed);
    let mut text = String::new();
    for mut instance in instances {
        let labels: String =
            scenario.run(&mut instance)?.last::<Vec<i64>>()?.iter().map(i64::to_string).collect();
        writeln!(text, "{labels} {}", instance.name())?;
    }
    refs.kind("text").assert_string(text, "estimators/iris_labels.txt");
    Ok(())
}

#[test(tag, salt = "references")]
fn errors(
    #[values("diabetes", "iris", "airline")] data: &str,
    seed: u64,
    tmp_dir: TmpDir,
    refs: Refs,
) -> Result<()> {
    let (instances, scenario) =
        subjects(if data == "airline" { "forecaster" } else { "regressor" }, data, seed);
    let mut table = String::from("instance,first_prediction,mean_absolute_error\n");
    for mut instance in instances {
        let truth = scenario.args("predict", instance.estimator())?.get::<Vec<f64>>("truth")?;
        let outputs = scenario.run(&mut instance)?;
        let predictions = outputs.last::<Vec<f64>>()?;
        let error =
            truth.iter().zip(predictions).map(|(a, b)| (a - b).abs()).sum::<f64>() / truth.len() as f64;
        writeln!(table, "{},{:.4},{error:.4}", instance.name(), predictions[0])?;
    }
    let path = tmp_dir.join("errors.csv");
    std::fs::write(&path, table)?;
    // Iterative solvers stop a little earlier or later on another processor.
    refs.kind("table").tolerance(1e-2, 1e-2).assert_csv_file(path, "estimators/{case}_errors.csv");
    Ok(())
}
