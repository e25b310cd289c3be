//! Checks nalgebra, rustfft and statrs against values from NumPy and SciPy, which `oracles/` writes.
//!
//! Each tolerance is about what `--margins --salts 200` suggests. `docs/kit/faults.md` explains each `xfail`.

#[macro_use]
extern crate crosscheck;

mod arrays;
mod decompositions;
mod functions;
mod precision;
mod sampling;
mod transforms;

crosscheck::main!();
