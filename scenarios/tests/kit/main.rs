//! The kit, judged by plain libtest tests through its public interface.

mod calls;
mod editions;
mod proofs;
mod row_model;
mod scenario_data;
mod series_model;
mod suite;
