//! How checks word what they have seen.

use crate::error::{CallError, Result};
use crate::value::Value;

/// Ends a check with evidence, worded as for `format!`, unless a condition holds.
macro_rules! ensure {
    ($holds:expr, $($evidence:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($evidence)+).into());
        }
    };
}
pub(crate) use ensure;

/// Succeeds if the outcome of giving `input` is the estimator's own error, and that error says something.
pub(crate) fn refusal(input: &str, outcome: Result<Value, CallError>) -> Result<()> {
    let evidence = match outcome {
        Err(CallError::Refused { message, .. }) if is_informative(&message) => return Ok(()),
        Err(CallError::Refused { method, message }) => {
            format!("the error of `{method}` says only {message:?}")
        }
        Err(other) => other.to_string(),
        Ok(output) if output.get::<()>().is_ok() => "there was no error".to_owned(),
        Ok(output) => format!("there was no error, but the answer {}", brief(&output)),
    };
    Err(format!("given {input}, {evidence}").into())
}

fn is_informative(message: &str) -> bool {
    const EMPTY_WORDS: [&str; 9] =
        ["an", "err", "error", "fail", "failed", "failure", "none", "occurred", "unknown"];
    let mut words = message.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| word.chars().count() > 1 && !EMPTY_WORDS.contains(&word.to_lowercase().as_str()))
}

/// The start of a value, short enough for one line.
pub(crate) fn brief(value: &impl std::fmt::Debug) -> String {
    let text = format!("{value:?}");
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
