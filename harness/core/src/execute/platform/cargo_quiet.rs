//! Whether cargo was told to be quiet. It passes that on to the default harness only, so we read its command line.

use std::env;
use std::ffi::OsString;

use super::starter::Starter;

/// Cargo's short flags whose value may follow at once, as in `-pquery`.
const TAKE_A_VALUE: [char; 5] = ['p', 'j', 'F', 'Z', 'C'];

pub(super) fn is_quiet(starter: fn() -> Option<Starter>) -> bool {
    if env::var_os("CARGO").is_none() || env::var_os("NEXTEST").is_some() {
        return false;
    }
    starter().and_then(|starter| starter.cargo).is_some_and(|call| has_quiet_flag(&call.arguments))
}

fn has_quiet_flag(arguments: &[OsString]) -> bool {
    let own = arguments.iter().filter_map(|argument| argument.to_str()).take_while(|word| *word != "--");
    own.filter_map(|word| word.strip_prefix('-')).any(|flag| match flag.strip_prefix('-') {
        Some(long) => long == "quiet",
        None => flag.chars().take_while(|letter| !TAKE_A_VALUE.contains(letter)).any(|letter| letter == 'q'),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cargos_own_flag_counts() {
        let is_quiet = |line: &str| has_quiet_flag(&Vec::from_iter(line.split(' ').map(OsString::from)));
        for line in ["cargo test -q", "cargo --quiet t", "cargo test -rqp a -- b"] {
            assert!(is_quiet(line), "{line}");
        }
        for line in ["cargo test q", "cargo test -pquery --features=q", "cargo test -- --skip -q"] {
            assert!(!is_quiet(line), "{line}");
        }
    }
}
