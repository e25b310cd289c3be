//! A kind of the user's own, with each macro and fixture of the kit.

#[macro_use]
extern crate crosscheck;

use std::collections::BTreeMap;

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Kind, Method, Tier, Value};

crosscheck::main!();
conformance!(valid_input, invalid_input,);

#[derive(Default)]
struct Store {
    entries: BTreeMap<String, u64>,
    longest_key: usize,
    forgets: bool,
}

impl Kind for Store {
    const NAME: &str = "store";
    const TAGS: &[Tag] = &[Tag::ability("long_keys")];
    const DEFAULT_METHODS: &[&str] = &["put", "get"];
    const METHODS: &[Method<Self>] = &[
        ("put", |store, args| {
            let key = args.get::<String>("key")?;
            if key.len() > store.longest_key {
                return Err("the key is too long".into());
            }
            if !store.forgets {
                store.entries.insert(key.clone(), *args.get("value")?);
            }
            Ok(Value::new(()))
        }),
        ("get", |store, args| Ok(Value::new(store.entries.get(args.get::<String>("key")?).copied()))),
    ];
}

fn store(longest_key: usize, forgets: bool) -> impl Fn(u64) -> Box<Store> {
    move |_| Box::new(Store { longest_key, forgets, ..Store::default() })
}

register_tag!(Tag::estimator("retired"));
register_estimator!(Estimator::of::<Store>("Tree").instance("small", store(8, false)).tagged_instance(
    "large",
    ["long_keys"],
    store(999, false)
));
register_estimator!(Estimator::of::<Store>("Sieve").instance("fails", store(8, true)));
register_estimator!(Estimator::of::<Store>("Old").tags(["retired"]).instance("one", store(8, true)),);

fn one_entry(key: String, value: u64) -> ArgSets {
    let get = Args::new().with("key", key);
    ArgSets::new().with("put", get.clone().with("value", value)).with("get", get)
}

register_scenario!(Scenario::of::<Store>("short_key", |rng| one_entry("k".into(), rng.next_u64())));
register_scenario!(
    Scenario::of::<Store>("long_key", |rng| one_entry("k".repeat(99), rng.next_u64())).tags(["long_keys"])
);

register_check!(
    Check::new("reads_its_writes", "`get` gives what `put` stored", |store, scenario| {
        let stored = *scenario.args("put", store.estimator())?.get::<u64>("value")?;
        if *scenario.run(store)?.last::<Option<u64>>()? == Some(stored) {
            Ok(())
        } else {
            Err("it is gone".into())
        }
    })
    .kind::<Store>()
    .unless("retired")
    .in_tier(Tier::ValidInput)
);

register_rule!(Rule::exclude_estimator("Old", "it is retired"));
register_rule!(Rule::exclude("it is known", |test, estimator| test == "runs" && estimator.name() == "Sieve"));
register_rule!(
    Rule::mark("tag", |case| case.test == "valid_input::scenario_runs" && case.instance == "Tree-large")
);

#[test]
fn is_named(estimator: Estimator) {
    assert_eq!(estimator.kind(), "store");
}

#[test]
fn runs(mut estimator_instance: Instance, scenario: Scenario) {
    scenario.methods(["put", "get"]).keys(["put", "put"]).run(&mut estimator_instance).unwrap();
}

#[test]
fn is_refused(mut estimator_instance: Instance, inapplicable_scenario: Scenario) {
    assert!(matches!(inapplicable_scenario.run(&mut estimator_instance), Err(CallError::Refused { .. })));
}
