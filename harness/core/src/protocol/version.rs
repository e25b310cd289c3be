//! Which release wrote a message, so that one of another release either reads it or says what to install.

use crosscheck_common::json_struct;

/// That of the protocol. A message that states none is from the first release, and has version 1.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub(crate) struct Sender {
    pub(crate) protocol: u32,
    /// The version of the crates.
    pub(crate) release: String,
    /// The flags that it knows. The command passes flags as variables, which an older harness would ignore.
    pub(crate) flags: Vec<String>,
}
json_struct!(Sender { protocol, release, flags });

impl Sender {
    pub(crate) fn this_release(flags: Vec<String>) -> Sender {
        Sender { protocol: VERSION, release: env!("CARGO_PKG_VERSION").to_owned(), flags }
    }
}
