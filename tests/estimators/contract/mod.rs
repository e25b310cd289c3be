//! What every estimator must do, whichever library it comes from.

crosscheck_scenarios::conformance!(valid_input, invalid_input);
