//! The right-hand side of a neuron's equation, and its interpreter.

use std::fmt;

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Voltage,
    Input,
    Number(f64),
    Difference(Box<Expr>, Box<Expr>),
    Quotient(Box<Expr>, Box<Expr>),
}

impl Expr {
    /// `(input - v) / tau`: the voltage leaks towards the input, with a time constant in milliseconds.
    pub(crate) fn leaky(tau: f64) -> Expr {
        let gap = Expr::Difference(Expr::Input.into(), Expr::Voltage.into());
        Expr::Quotient(gap.into(), Expr::Number(tau).into())
    }

    pub(crate) fn evaluate(&self, v: f64, input: f64) -> f64 {
        match self {
            Expr::Voltage => v,
            Expr::Input => input,
            Expr::Number(number) => *number,
            Expr::Difference(a, b) => a.evaluate(v, input) - b.evaluate(v, input),
            Expr::Quotient(a, b) => a.evaluate(v, input) / b.evaluate(v, input),
        }
    }
}

/// The expression as C.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Voltage => write!(f, "v"),
            Expr::Input => write!(f, "input"),
            Expr::Number(number) => write!(f, "{number:?}"),
            Expr::Difference(a, b) => write!(f, "({a} - {b})"),
            Expr::Quotient(a, b) => write!(f, "({a} / {b})"),
        }
    }
}
