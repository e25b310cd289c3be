#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

/// One value for each line of the file `markers`, which bears the markers on that line.
#[fixture(params)]
fn marked() -> Params<()> {
    let lines = std::fs::read_to_string("markers").unwrap_or_default();
    lines
        .lines()
        .enumerate()
        .map(|(line, markers)| Param::new(line.to_string(), ()).marks(markers.split_whitespace()))
        .collect()
}

#[test]
fn by_markers(_marked: (), target: Target, rng_seed: u64) {
    println!(
        "{} standalone={} build={} seed={rng_seed}",
        target.name(),
        target.is_standalone(),
        target.build_on_run()
    );
}

/// Each target hands over the numbers in the file of its name.
#[test(marks(standalone_compatible))]
#[ignore]
fn agrees(#[values("exactly", "nearly")] how: &str, target: &Target) {
    let text = std::fs::read_to_string(target.name()).unwrap();
    let numbers: Vec<f64> = text.split_whitespace().map(|number| number.parse().unwrap()).collect();
    match how {
        "exactly" => target.assert_consistent("numbers", &numbers),
        _ => target.assert_consistent_within("numbers", &numbers, 0.01, 0.0),
    }
}

#[test(requires(tool))]
fn needs_a_tool() {}

#[test]
fn verdict(#[values("pass", "fail")] verdict: &str) {
    assert!(verdict == "pass" || std::fs::exists("mended").unwrap());
}

#[fixture(params)]
fn clash() -> Params<String> {
    Params::of(std::env::var("CLASH"))
}

#[test]
fn outer(_clash: String) {}

mod outer {
    #[test]
    fn inner() {}
}
