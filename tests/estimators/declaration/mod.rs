//! What the estimators say about themselves.

crosscheck_scenarios::conformance!(declaration);
