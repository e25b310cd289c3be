//! The back ends that compute in this process.

use super::{DT, Expr, RESET, Run, State, THRESHOLD};

/// Euler's method, with a spike and a reset at the threshold.
pub(super) fn advance(state: &mut State, run: &Run, slope: impl Fn(f64, f64) -> f64) {
    for _ in 0..run.steps {
        state.step += 1;
        for ((v, train), &input) in state.voltages.iter_mut().zip(&mut state.trains).zip(&run.inputs) {
            *v += DT * slope(*v, input);
            if *v >= THRESHOLD {
                *v = RESET;
                train.push(state.step);
            }
        }
    }
}

/// Walks the expression once, and leaves closures that call each other.
pub(super) fn compile(expr: &Expr) -> Box<dyn Fn(f64, f64) -> f64> {
    match expr {
        Expr::Voltage => Box::new(|v, _| v),
        Expr::Input => Box::new(|_, input| input),
        &Expr::Number(number) => Box::new(move |_, _| number),
        Expr::Difference(a, b) => {
            let (a, b) = (compile(a), compile(b));
            Box::new(move |v, input| a(v, input) - b(v, input))
        }
        Expr::Quotient(a, b) => {
            let (a, b) = (compile(a), compile(b));
            Box::new(move |v, input| a(v, input) / b(v, input))
        }
    }
}
