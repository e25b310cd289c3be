//! The byte that starts each value. Numbers follow theirs in little-endian order.
//!
//! A struct is a map. A variant is its name if it holds nothing, and else a map from that to what it holds.
//! Only one binary writes and reads these bytes, so they may change.

pub(super) use serde_core::de::value::Error;

pub(super) const UNIT: u8 = 0;
pub(super) const FALSE: u8 = 1;
pub(super) const TRUE: u8 = 2;
pub(super) const U8: u8 = 3;
pub(super) const U64: u8 = 4;
pub(super) const I64: u8 = 5;
pub(super) const U128: u8 = 6;
pub(super) const I128: u8 = 7;
pub(super) const F32: u8 = 8;
pub(super) const F64: u8 = 9;
/// These two have a length of eight bytes.
pub(super) const TEXT: u8 = 10;
pub(super) const BYTES: u8 = 11;
pub(super) const NONE: u8 = 12;
pub(super) const SOME: u8 = 13;
/// These two run up to an `END`.
pub(super) const LIST: u8 = 14;
pub(super) const MAP: u8 = 15;
pub(super) const END: u8 = 16;
