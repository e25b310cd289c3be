//! What the estimators say about themselves.

use std::collections::BTreeMap;

use crosscheck::prelude::*;
use crosscheck_scenarios::prelude::*;

crosscheck::marks!(codegen_independent);
conformance!(edition = 2, declaration);

#[test]
fn is_named_after_its_library(estimator: Estimator) {
    let library = estimator.name().split_once('.').map(|(library, _)| library);
    assert!(matches!(library, Some("augurs" | "linfa" | "smartcore")), "{estimator:?}");
}

/// A tag decides which checks run, so a change to one should be seen in review.
#[test(tag)]
fn catalogue(refs: Refs) {
    let instances = crosscheck_scenarios::estimators().iter().flat_map(|estimator| estimator.instances(0));
    let entry = |instance: Instance| {
        let mut tags = instance.estimator().tags().to_vec();
        tags.sort_unstable();
        (instance.name().to_owned(), format!("{}: {}", instance.estimator().kind(), tags.join(" ")))
    };
    refs.kind("json")
        .assert_json(instances.map(entry).collect::<BTreeMap<_, _>>(), "estimators/catalogue.json");
}

/// Users keep salts in bug reports, so a seed must give the same bits on every platform and in every release.
#[test(tag)]
fn seeded_data_never_change(refs: Refs) -> Result<(), CallError> {
    let estimator = crosscheck_scenarios::estimators().iter().find(|one| one.kind() == "classifier").unwrap();
    let scenario = crosscheck_scenarios::scenarios()[0].build(2027);
    let x = scenario.args("fit", estimator)?.get::<Matrix>("x")?;
    let bytes: Vec<u8> = x.values().iter().flat_map(|value| value.to_le_bytes()).collect();
    refs.kind("binary").assert_bytes(bytes, format!("estimators/{}.f64", scenario.name()));
    Ok(())
}
