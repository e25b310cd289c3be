//! What needs a whole suite of edition 2: peers, parameters, tags that excuse, and tests of one kind.

#[macro_use]
extern crate crosscheck;
use crosscheck_scenarios::only::{distances, regressors};
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Classifier, Regressor, Result};

crosscheck::main!();
conformance!(edition = 2, valid_input);

mod other_tier {
    // It names no edition, and so gets the suite's.
    crosscheck_scenarios::conformance!(invalid_input);
}

crosscheck::register!(
    crosscheck_scenarios::__private::Call,
    crosscheck_scenarios::__private::Call {
        edition: if mistake("editions") { 1 } else { 2 },
        place: "old.rs:7"
    }
);

fn mistake(name: &str) -> bool {
    std::env::var("MISTAKE").is_ok_and(|mistake| mistake == name)
}

/// The tag, unless the mistake is to leave such tags out.
fn excuse(tag: &'static str) -> Option<&'static str> {
    (!mistake("untagged")).then_some(tag)
}

fn mean(of: impl Fn(&Matrix, &[f64]) -> Result<f64> + 'static) -> Box<dyn Regressor> {
    Adapter::regressor(of, |mean, x| Ok(vec![*mean; x.rows()]))
}

fn summed(y: &[f64]) -> f64 {
    y.iter().sum::<f64>() / y.len() as f64
}

fn trimmed(count: i32) -> Result<Box<dyn Regressor>> {
    if count == -1 {
        return Err("the count must not be negative".into());
    }
    Ok(mean(move |_, y| Ok(summed(&y[count.max(0) as usize..]))))
}

register_estimator!({
    let peer = ["Mean-runing", "Mean-summed", "Gap-plain"].into_iter().find(|name| mistake(name));
    Estimator::regressor("Mean")
        .tags(["poor_score"])
        .instance("summed", |_| mean(|_, y| Ok(summed(y))))
        .instance("running", |_| {
            mean(|_, y| Ok((1..).zip(y).fold(0.0, |so_far, (n, y)| so_far + (y - so_far) / f64::from(n))))
        })
        .instance("odd", |_| mean(|x, y| Ok(summed(y) + f64::from(x.columns() > x.rows()))))
        .tagged_instance("single", excuse("single_precision"), |_| {
            mean(|_, y| Ok(f64::from(y.iter().map(|y| *y as f32).sum::<f32>() / y.len() as f32)))
        })
        .tagged_instance("unseeded", excuse("unseeded"), |_| {
            let noise = || std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0) as f64 * 1e-21;
            mean(move |_, y| Ok(summed(y) + noise()))
        })
        .agrees_with(if mistake("instance") { "sumed" } else { "summed" }, peer.unwrap_or("Mean-running"))
        .agrees_with("odd", "Mean-summed")
        .agrees_with("single", "Mean-summed")
        .parameter("trim", [1, 24, 25], [-1, -2], |count, _| trimmed(count))
});

fn second_label() -> Box<dyn Classifier> {
    Adapter::classifier(
        |_, y| {
            if y.iter().all(|label| [0, 1].contains(label)) {
                Ok(y.iter().max().copied())
            } else {
                Err("labels must be 0 and 1".into())
            }
        },
        |label, x| Ok(vec![label.ok_or("there were no rows")?; x.rows()]),
    )
}

register_estimator!(
    Estimator::classifier("Binary")
        .tags(["poor_score"])
        .tags(excuse("labels_from_zero"))
        .instance("plain", |_| second_label())
);

register_estimator!(Estimator::distance("Gap").instance("plain", |_| {
    Adapter::distance(|a, b| Ok(a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()))
}));

#[test]
fn of_distances(_distances: (), estimator_instance: Instance, scenario: Scenario) {
    assert!(scenario.is_applicable(estimator_instance.estimator()));
}

#[test]
fn of_regressors(_regressors: (), estimator: Estimator) {
    assert_eq!(estimator.kind(), "regressor");
}
