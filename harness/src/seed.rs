//! Seeds from a salt and a case id. Users keep them in bug reports, so nothing here may ever change.

use sha2::{Digest, Sha256};

/// The first 8 bytes, little-endian, of SHA-256 of `"{purpose}\0{salt}\0{id}"`.
pub(crate) fn derive(purpose: &str, salt: &str, id: &str) -> u64 {
    let digest = Sha256::digest([purpose, salt, id].join("\0"));
    u64::from_le_bytes(digest[..8].try_into().expect("a digest has 32 bytes"))
}
