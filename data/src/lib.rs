//! Tables, data constraints and regex inference.

pub mod atomic;
pub mod encoding;
pub mod rexpy;
