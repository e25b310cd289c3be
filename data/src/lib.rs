//! Tables, data constraints and regex inference.
