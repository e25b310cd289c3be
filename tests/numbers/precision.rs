//! What the tests need of `f32` and `f64`.

use crosscheck::assert::{Array, Element};

pub(crate) trait Real: nalgebra::RealField + rustfft::FftNum + Array + Element {
    /// The gap between 1 and the next number. Tolerances are multiples of it.
    const EPSILON: f64;
}

impl Real for f32 {
    const EPSILON: f64 = f32::EPSILON as f64;
}

impl Real for f64 {
    const EPSILON: f64 = f64::EPSILON;
}
