//! Seeds from a salt and a case id. Users keep them in bug reports, so nothing here may ever change.

use hmac_sha256::Hash;

/// The first 8 bytes, little-endian, of SHA-256 of `"{purpose}\0{salt}\0{id}"`.
pub(crate) fn derive(purpose: &str, salt: &str, id: &str) -> u64 {
    let digest = Hash::hash([purpose, salt, id].join("\0").as_bytes());
    u64::from_le_bytes(digest[..8].try_into().expect("a digest has 32 bytes"))
}
