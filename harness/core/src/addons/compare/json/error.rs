//! What can be wrong with a JSON document, or with a path into one.

use crate::support::error::error_type;

error_type! {
    pub(crate) enum JsonError {
        /// `near` is the text around the place, which may be empty.
        Syntax { cause: String, line: usize, column: usize, near: String } => (
            "{cause} at line {line} column {column}{}{near}", if near.is_empty() { "" } else { ": " }
        ),
        Path { path: String, rest: String } => (
            r#"cannot read the path `{path}` at {}; write it like $.runs[*].id, $..id or $["a b"]"#,
            if rest.is_empty() { "its end".to_owned() } else { format!("`{rest}`") }
        ),
    }
}
