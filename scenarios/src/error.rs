//! What can go wrong in a call, and the wording of unknown names.

use std::error::Error;
use std::fmt;

/// What an adapter's methods return. `?` accepts any error, and so does `Err("why".into())`.
pub type Result<T, E = Box<dyn Error>> = std::result::Result<T, E>;

/// A call that gave no output.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError {
    /// The estimator returned an error.
    #[non_exhaustive]
    Refused {
        /// The method that was called.
        method: String,
        /// The estimator's own words.
        message: String,
    },
    /// The estimator panicked.
    #[non_exhaustive]
    Panicked {
        /// The method that was called.
        method: String,
        /// The panic's message.
        message: String,
    },
    /// The adapter leaves this optional method out.
    #[non_exhaustive]
    Unimplemented {
        /// The method that was called.
        method: String,
    },
    /// The test's own mistake, such as an unknown method or key. It says nothing about the estimator.
    Misuse(String),
}

impl fmt::Display for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CallError::Refused { method, message } => write!(f, "`{method}` returned an error: {message}"),
            CallError::Panicked { method, message } => write!(f, "`{method}` panicked: {message}"),
            CallError::Unimplemented { method } => write!(f, "the adapter does not implement `{method}`"),
            CallError::Misuse(message) => f.write_str(message),
        }
    }
}

// `unwrap` and a test that returns `Result` both print this form.
impl fmt::Debug for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for CallError {}

/// What an optional method of a kind's trait returns by default.
///
/// The kit tells this from an estimator's own errors, so it never counts as a refusal of bad input.
pub fn unimplemented<T>() -> Result<T> {
    Err(Box::new(CallError::Unimplemented { method: String::new() }))
}

/// Says that `name` is not a known `what`, with the nearest name and all the valid ones.
pub(crate) fn unknown<'a>(what: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let mut valid: Vec<&str> = valid.into_iter().collect();
    valid.sort_unstable();
    valid.dedup();
    let nearest =
        valid.iter().map(|other| (strsim::jaro(name, other), other)).max_by(|a, b| a.0.total_cmp(&b.0));
    let hint = match nearest {
        Some((likeness, other)) if likeness > 0.8 => format!("did you mean `{other}`? "),
        _ => String::new(),
    };
    let valid = if valid.is_empty() { "none".to_owned() } else { valid.join(", ") };
    format!("unknown {what} `{name}`: {hint}(valid: {valid})")
}
