//! A kind that is not machine learning. `MISTAKE` in the environment spoils one registration.

#[macro_use]
extern crate crosscheck;
use std::collections::BTreeMap;

use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Kind, Method, Result, Value};

crosscheck::main!();
conformance!();

#[derive(Default)]
struct Store {
    entries: BTreeMap<String, u64>,
    fault: &'static str,
}

impl Store {
    fn put(&mut self, key: &str, value: u64) -> Result<()> {
        match self.fault {
            "short" if key.len() > 8 => return Err("the key is too long".into()),
            "crashes" if key.len() > 8 => panic!("out of bounds"),
            "flaky" if value % 2 == 1 => panic!("an odd value"),
            "forgets" => {}
            _ => drop(self.entries.insert(key.to_owned(), value)),
        }
        Ok(())
    }
}

impl Kind for Store {
    const NAME: &str = "store";
    const TAGS: &[Tag] = &[Tag::ability("long_keys")];
    const DEFAULT_METHODS: &[&str] = &["put", "get"];
    const METHODS: &[Method<Self>] = &[
        ("put", |store, args| store.put(args.get::<String>("key")?, *args.get("value")?).map(Value::new)),
        ("get", |store, args| Ok(Value::new(store.entries.get(args.get::<String>("key")?).copied()))),
    ];
}

fn spoilt(mistake: &str, right: &'static str, wrong: &'static str) -> &'static str {
    if std::env::var("MISTAKE").is_ok_and(|name| name == mistake) { wrong } else { right }
}

fn store(fault: &'static str) -> impl Fn(u64) -> Box<Store> {
    move |_| {
        assert!(spoilt("constructor", "", "short") != fault || fault.is_empty(), "no room");
        Box::new(Store { fault, ..Store::default() })
    }
}

register_tag!(Tag::estimator("slow"));
register_tag!(Tag::estimator("tiny").refuses(spoilt("registered_tag", "long_keys", "long_key")));

register_estimator!(Estimator::of::<Store>("Tree").instance("small", store("short")).tagged_instance(
    "large",
    [spoilt("estimator_tag", "long_keys", "long_key")],
    store("")
));
register_estimator!(
    Estimator::of::<Store>(spoilt("twins", "Bad", "Tree"))
        .tags(["long_keys"])
        .instance("forgets", store("forgets"))
        .instance("crashes", store(spoilt("flaky", "crashes", "flaky")))
);
register_estimator!({
    let old = Estimator::of::<Store>("Old").tags(["slow"]).instance("one", store("forgets"));
    match std::env::var("MISTAKE").as_deref() {
        Ok("second_tag") => old.tags(["unseeded"]),
        Ok("peer") => old.agrees_with("one", "Tree-small"),
        Ok("parameter") => old.parameter("size", [0], [], |_, _| Err("too small".into())),
        _ => old,
    }
});

fn one_entry(key: String, value: u64) -> ArgSets {
    let get = Args::new().with("key", key);
    ArgSets::new().with("put", get.clone().with("value", value)).with("get", get)
}

register_scenario!(Scenario::of::<Store>("short_key", |rng| one_entry("k".into(), rng.next_u64())));
register_scenario!(
    Scenario::of::<Store>("long_key", |rng| one_entry("k".repeat(99), rng.next_u64())).tags([spoilt(
        "scenario_tag",
        "long_keys",
        "slow"
    )])
);

register_check!(
    Check::new("reads_its_writes", "`get` gives what `put` stored", |store, scenario| {
        match scenario.run(store)?.last::<Option<u64>>()? {
            Some(_) => Ok(()),
            None => Err("the key is gone".into()),
        }
    })
    .kind::<Store>()
    .unless(spoilt("check_tag", "slow", "slov"))
);

register_check!(
    Check::new("is_small", "it meets no instance", |_, _| Err("it ran".into()))
        .when(|estimator, _| estimator.name() == "Tree")
        .when(|estimator, _| estimator.name() == "Bad")
);

register_rule!(Rule::exclude("it is spared", {
    let spared = spoilt("spared", "", "valid_input::scenario_runs");
    move |test, _| test == spared
}));
register_rule!(Rule::exclude_estimator(spoilt("rule", "Old", "Olde"), "it is retired"));
register_rule!(Rule::exclude("it is bad", |test, estimator| test == "runs" && estimator.name() == "Bad"));
register_rule!(
    Rule::mark("tag", |case| case.test == "valid_input::scenario_runs" && case.instance == "Tree-large")
);

#[test]
fn is_named(estimator: Estimator) {
    assert_eq!(estimator.kind(), "store");
}

#[test]
fn belongs(estimator_instance: Instance, estimator: Estimator) {
    assert_eq!(estimator_instance.estimator().name(), estimator.name());
}

#[test]
fn runs(mut estimator_instance: Instance, scenario: Scenario) {
    println!("{:?}", scenario.run(&mut estimator_instance).unwrap().all());
}

#[test]
fn is_refused(mut estimator_instance: Instance, inapplicable_scenario: Scenario) {
    assert!(matches!(inapplicable_scenario.run(&mut estimator_instance), Err(CallError::Refused { .. })));
}
