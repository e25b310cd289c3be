//! statrs beside `scipy.special` and `scipy.stats`. It computes only in `f64`.

use crosscheck::prelude::*;
use statrs::distribution::{
    Beta, Binomial, Continuous, ContinuousCDF, Discrete, DiscreteCDF, Gamma, Normal, Poisson, StudentsT,
    Weibull,
};
use statrs::function::{beta, erf, gamma};

#[track_caller]
fn agrees(refs: &Refs, name: &str, function: impl Fn(f64) -> f64, rel: f64) {
    let x = refs.read_array::<f64>(format!("scipy/functions.npz/{name}_x"));
    let y = Vec::from_iter(x.elements().iter().copied().map(function));
    refs.tolerance(0.0, rel).assert_array(y, format!("scipy/functions.npz/{name}"));
}

#[test]
fn gamma_functions(refs: Refs) {
    agrees(&refs, "gamma", gamma::gamma, 8e-13);
    agrees(&refs, "ln_gamma", gamma::ln_gamma, 7e-14);
    agrees(&refs, "digamma", gamma::digamma, 5e-14);
    agrees(&refs, "gamma_lr", |x| gamma::gamma_lr(2.5, x), 2e-14);
    agrees(&refs, "beta_reg", |x| beta::beta_reg(2.5, 4.0, x), 2e-13);
}

#[test]
fn error_functions(refs: Refs) {
    agrees(&refs, "erf", erf::erf, 4e-10);
    agrees(&refs, "erfc", erf::erfc, 5e-10);
    agrees(&refs, "erf_inv", erf::erf_inv, 4e-15);
}

#[test(xfail = "statrs's erf and erfc have ten correct digits", fails_with = "elements differ")]
#[case::erf("erf", erf::erf)]
#[case::erfc("erfc", erf::erfc)]
fn error_functions_have_twelve_digits(#[case] name: &str, #[case] function: fn(f64) -> f64, refs: Refs) {
    agrees(&refs, name, function, 1e-12);
}

#[test]
fn normal(refs: Refs) {
    let distribution = Normal::new(1.0, 2.0).unwrap();
    agrees(&refs, "normal_pdf", |x| distribution.pdf(x), 4e-15);
    agrees(&refs, "normal_cdf", |x| distribution.cdf(x), 4e-10);
    agrees(&refs, "normal_quantile", |p| distribution.inverse_cdf(p), 4e-15);
}

#[test]
fn students_t(refs: Refs) {
    let distribution = StudentsT::new(0.0, 1.0, 5.0).unwrap();
    agrees(&refs, "students_t_pdf", |x| distribution.pdf(x), 8e-15);
    agrees(&refs, "students_t_cdf", |x| distribution.cdf(x), 8e-15);
    agrees(&refs, "students_t_quantile", |p| distribution.inverse_cdf(p), 8e-15);
}

#[test]
fn gamma(refs: Refs) {
    let distribution = Gamma::new(2.5, 2.0).unwrap();
    agrees(&refs, "gamma_pdf", |x| distribution.pdf(x), 3e-14);
    agrees(&refs, "gamma_cdf", |x| distribution.cdf(x), 2e-14);
    agrees(&refs, "gamma_quantile", |p| distribution.inverse_cdf(p), 4e-10);
}

#[test]
fn beta(refs: Refs) {
    let distribution = Beta::new(2.0, 5.0).unwrap();
    agrees(&refs, "beta_pdf", |x| distribution.pdf(x), 2e-14);
    agrees(&refs, "beta_cdf", |x| distribution.cdf(x), 2e-14);
    agrees(&refs, "beta_quantile", |p| distribution.inverse_cdf(p), 4e-14);
}

#[test]
fn weibull(refs: Refs) {
    let distribution = Weibull::new(1.5, 2.0).unwrap();
    agrees(&refs, "weibull_pdf", |x| distribution.pdf(x), 8e-15);
    agrees(&refs, "weibull_cdf", |x| distribution.cdf(x), 4e-15);
    agrees(&refs, "weibull_quantile", |p| distribution.inverse_cdf(p), 4e-15);
}

#[test]
fn poisson(refs: Refs) {
    let distribution = Poisson::new(4.5).unwrap();
    agrees(&refs, "poisson_pmf", |k| distribution.pmf(k as u64), 2e-14);
    agrees(&refs, "poisson_cdf", |k| distribution.cdf(k as u64), 2e-14);
}

#[test]
fn binomial(refs: Refs) {
    let distribution = Binomial::new(0.3, 20).unwrap();
    agrees(&refs, "binomial_pmf", |k| distribution.pmf(k as u64), 3e-14);
    agrees(&refs, "binomial_cdf", |k| distribution.cdf(k as u64), 5e-13);
}
