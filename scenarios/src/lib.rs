//! Estimators, scenarios and conformance checks.
