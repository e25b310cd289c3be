//! A metric of numbers, one of labels, and a distance. With the fault `""` they are correct.

use crosscheck_scenarios::{Adapter, Estimator, Result};

use crate::squared_distance;

fn euclidean(a: &[f64], b: &[f64], fault: &str) -> Result<f64> {
    if a.len() != b.len() && fault != "any lengths" {
        return Err("the lists differ in length".into());
    }
    let squares = squared_distance(a, b);
    Ok(match fault {
        "squared" => squares,
        "last feature" => squared_distance(&a[..a.len() - 1], b).sqrt(),
        "raised" => squares.sqrt() + 1.0,
        "lopsided" => squares.sqrt() * a[0].abs(),
        "negated" => -squares,
        "by spread" => squares / squared_distance(a, &vec![a[0]; a.len()]),
        "infinite" => squares / 0.0,
        _ => squares.sqrt(),
    })
}

pub(crate) fn all(fault: &'static str) -> Vec<Estimator> {
    let share = move |truth: &[f64], answers: &[f64]| {
        euclidean(truth, answers, "")?;
        let right = truth.iter().zip(answers).filter(|(a, b)| a == b).count() as f64;
        Ok(right / truth.len() as f64)
    };
    vec![
        Estimator::distance("Euclidean")
            .tags(["shift_invariant"])
            .tags((fault == "squared").then_some("scale_invariant"))
            .instance("plain", move |_| Adapter::distance(move |a, b| euclidean(a, b, fault)))
            .into(),
        Estimator::metric("Error")
            .tags(["symmetric", "shift_invariant"])
            .instance("root", move |_| Adapter::metric(move |a, b| euclidean(a, b, fault)))
            .into(),
        Estimator::metric("Relative")
            .tags(["scale_invariant", "positive_only"])
            .instance("root", move |_| {
                Adapter::metric(|a, b| Ok(euclidean(a, b, "")? / a.iter().sum::<f64>()))
            })
            .into(),
        Estimator::metric("Accuracy")
            .tags(["labels", "multiclass", "symmetric", "greater_is_better"])
            .instance("plain", move |_| Adapter::metric(share))
            .into(),
    ]
}
