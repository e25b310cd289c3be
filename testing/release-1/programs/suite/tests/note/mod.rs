//! Hands a value to the judge, which compares it outside the harness.

use std::io::Write;

pub fn note(text: impl std::fmt::Display) {
    let path = std::env::var_os("GUARD_NOTES").unwrap();
    let mut file = std::fs::File::options().create(true).append(true).open(path).unwrap();
    file.write_all(format!("{text}\n").as_bytes()).unwrap();
}
