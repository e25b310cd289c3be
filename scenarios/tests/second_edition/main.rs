//! Edition 2, judged by plain libtest tests. An edition holds for a whole binary, so it has one of its own.

mod measures;
mod proofs;
mod rows;
mod series;

crosscheck_scenarios::__edition!(2);

fn mean(values: &[f64]) -> f64 {
    values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}
