//! What `docs/numbers.md` describes.

mod chance;
mod generic;
#[cfg(target_os = "linux")]
mod hashing;
