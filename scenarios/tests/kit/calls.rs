//! Scenarios, tags and calls, on a kind of the tests' own.

use crosscheck_scenarios::{
    ArgSets, Args, Estimator, Instance, Kind, Method, Scenario, ScenarioRecipe, Tag, Value,
};

struct Counter(i32);

impl Kind for Counter {
    const NAME: &str = "counter";
    const TAGS: &[Tag] =
        &[Tag::ability("signed"), Tag::scenario("small"), Tag::estimator("narrow").needs("small")];
    const METHODS: &[Method<Self>] = &[
        ("add", |counter, args| Ok(counter.set(counter.0 + args.get::<i32>("n")?))),
        ("times", |counter, args| Ok(counter.set(counter.0 * args.get::<i32>("n")?))),
        ("divide", |counter, args| Ok(counter.set(counter.0 / (args.get::<i32>("n")? - 2)))),
        ("refuse", |_, _| Err("not today".into())),
        ("misread", |_, args| Ok(Value::new(args.get::<String>("n")?.len()))),
    ];
}

impl Counter {
    fn set(&mut self, value: i32) -> Value {
        self.0 = value;
        Value::new(value)
    }
}

fn counter(tags: &[&'static str]) -> Instance {
    let builder = Estimator::of::<Counter>("Counter").tags(tags.iter().copied());
    Estimator::from(builder.instance("one", |_| Box::new(Counter(1)))).instances(0).remove(0)
}

fn recipe() -> ScenarioRecipe {
    let data = |_: &mut _| {
        ArgSets::new().with("add", Args::new().with("n", 2)).with("times", Args::new().with("n", 10))
    };
    Scenario::of::<Counter>("sums", data)
}

fn outcome(scenario: &Scenario) -> String {
    scenario
        .run(&mut counter(&[]))
        .map_or_else(|error| error.to_string(), |outputs| format!("{:?}", outputs.all()))
}

#[test]
fn each_sequence_defaults_to_the_other_and_then_to_the_scenarios_own() {
    let scenario = recipe().methods(["add", "times"]).keys(["times", "add"]).build(0);
    assert_eq!(outcome(&scenario), "[11, 22]");
    assert_eq!(outcome(&scenario.methods(["times", "add"])), "[10, 12]");
    assert_eq!(outcome(&scenario.keys(["add", "add"])), "[3, 5]");
    assert_eq!(outcome(&scenario.methods(["times"]).keys(["add"])), "[2]");
    assert_eq!(outcome(&recipe().keys(["add", "times"]).build(0)), "[3, 30]");
}

#[test]
fn a_scenario_can_override_the_look_up() {
    assert_eq!(outcome(&recipe().methods(["add", "times"]).look_up(|_, _| "add").build(0)), "[3, 6]");
}

#[test]
fn a_mistake_in_a_sequence_is_named() {
    let scenario = recipe().build(0);
    assert_eq!(outcome(&scenario), "scenario `sums`: it makes no calls: give it `methods` or `keys`");
    assert!(
        outcome(&scenario.methods(["tines"]))
            .contains("unknown counter method `tines`: did you mean `times`?")
    );
    assert!(
        outcome(&scenario.methods(["add"]).keys(["z"]))
            .ends_with("unknown argument key `z`: (valid: add, times)")
    );
    assert!(outcome(&scenario.methods(["add"]).keys(["add", "add"])).contains("need one key each"));
    assert!(
        outcome(&scenario.methods(["misread"]).keys(["add"])).contains("argument `n`: the value is a `i32`")
    );
}

#[test]
fn no_call_is_made_if_a_later_one_is_unknown() {
    let mut instance = counter(&[]);
    assert!(recipe().methods(["add", "nothing"]).build(0).run(&mut instance).is_err());
    assert_eq!(instance.model::<Counter>().unwrap().0, 1);
}

#[test]
fn errors_and_panics_are_told_apart() {
    let scenario = recipe().build(0).keys(["add"]);
    assert_eq!(outcome(&scenario.methods(["refuse"])), "`refuse` returned an error: not today");
    assert_eq!(outcome(&scenario.methods(["divide"])), "`divide` panicked: attempt to divide by zero");
}

#[test]
fn tags_decide_what_applies_unless_the_scenario_does() {
    let applies = |recipe: ScenarioRecipe, tags| recipe.is_applicable(counter(tags).estimator());
    assert!(applies(recipe(), &["signed"]));
    assert!(applies(recipe().tags(["signed"]), &["signed"]) && !applies(recipe().tags(["signed"]), &[]));
    assert!(applies(recipe().tags(["small"]), &["narrow"]) && !applies(recipe(), &["narrow"]));
    assert!(
        applies(recipe().applies_to(|_| true), &["narrow"]) && !applies(recipe().applies_to(|_| false), &[])
    );
    assert!(!applies(crosscheck_scenarios::scenarios()[0].clone().applies_to(|_| true), &[]));
}

#[test]
#[should_panic(expected = "unknown estimator tag `singed`: did you mean `signed`?")]
fn asking_for_an_unknown_tag_is_an_error() {
    counter(&[]).estimator().has("singed");
}
