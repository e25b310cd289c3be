//! NumPy's `.npz` format: a zip archive of `.npy` files, stored or deflated. It is only read.

use std::borrow::Cow;

use super::error::ArrayError;
use super::npy::guess;
use crate::protocol::difference::{clip, visible};
use crate::support::error::Result;

/// From this size on, Python writes the fields of zip64.
const LIMIT: usize = (2 << 30) - 1;

struct Member<'a> {
    /// Without `.npy`.
    name: Cow<'a, str>,
    /// Its entry in the archive's directory.
    entry: &'a [u8],
}

/// The content of the member `wanted`, or of the only one.
pub(crate) fn member<'a>(archive: &'a [u8], wanted: Option<&str>) -> Result<Cow<'a, [u8]>> {
    if !archive.starts_with(b"PK") {
        return Err(ArrayError::OtherFormat { extension: "npz", guess: guess(archive) }.into());
    }
    let members = members(archive).ok_or(ArrayError::DamagedArchive)?;
    let names = || visible(&clip(&Vec::from_iter(members.iter().map(|it| &*it.name)).join("`, `"), 300, 0));
    let member = match (wanted.map(|name| name.strip_suffix(".npy").unwrap_or(name)), &members[..]) {
        (_, []) => return Err(ArrayError::NoMembers.into()),
        (None, [only]) => only,
        (None, _) => return Err(ArrayError::WhichMember { names: names() }.into()),
        // As in Python, the last of two with one name counts.
        (Some(wanted), _) => members
            .iter()
            .rfind(|it| it.name == wanted)
            .ok_or_else(|| ArrayError::NoSuchMember { wanted: wanted.to_owned(), names: names() })?,
    };
    content(archive, member.entry)
}

/// The little-endian number of `size` bytes at `at`.
fn field(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..)?.get(..size)?.iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte)))
}

fn members(archive: &[u8]) -> Option<Vec<Member<'_>>> {
    // Only a comment, of up to 65,535 bytes, follows the last record.
    let tail = &archive[archive.len().saturating_sub(22 + 0xffff)..];
    let end = &tail[tail.windows(4).rposition(|it| it == b"PK\x05\x06")?..];
    let mut rest = archive.get(field(end, 16, 4)?..)?.get(..field(end, 12, 4)?)?;
    let mut members = Vec::new();
    while !rest.is_empty() {
        let name = rest.starts_with(b"PK\x01\x02").then_some(rest)?.get(46..46 + field(rest, 28, 2)?)?;
        let entry = rest.split_off(..46 + name.len() + field(rest, 30, 2)? + field(rest, 32, 2)?)?;
        members.push(Member {
            name: String::from_utf8_lossy(name.strip_suffix(b".npy").unwrap_or(name)),
            entry,
        });
    }
    Some(members)
}

fn content<'a>(archive: &'a [u8], entry: &[u8]) -> Result<Cow<'a, [u8]>> {
    let [flags, method, checksum, packed, size, start] =
        [(8, 2), (10, 2), (16, 4), (20, 4), (24, 4), (42, 4)]
            .map(|(at, size)| field(entry, at, size).expect("an entry has 46 bytes"));
    if packed.max(size).max(start) > LIMIT {
        return Err(ArrayError::LargeArchive.into());
    }
    let packed = || {
        let local = archive.get(start..).filter(|it| it.starts_with(b"PK\x03\x04"))?;
        local.get(30 + field(local, 26, 2)? + field(local, 28, 2)?..)?.get(..packed)
    };
    let packed = packed().ok_or(ArrayError::DamagedArchive)?;
    let content: Cow<'_, [u8]> = match method {
        _ if flags & 1 == 1 => return Err(ArrayError::Encrypted.into()),
        0 => packed.into(),
        8 => miniz_oxide::inflate::decompress_to_vec_with_limit(packed, size)
            .map_err(|_| ArrayError::DamagedArchive)?
            .into(),
        _ => return Err(ArrayError::UnknownMethod { method }.into()),
    };
    if content.len() != size || crc32(&content) as usize != checksum {
        return Err(ArrayError::DamagedArchive.into());
    }
    Ok(content)
}

fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xedb8_8320 } else { 0 };
    let table: [u32; 256] = std::array::from_fn(|byte| (0..8).fold(byte as u32, step));
    let (mut crc, mut at) = (!0, 0);
    while at < bytes.len() {
        (crc, at) = (table[(crc as u8 ^ bytes[at]) as usize] ^ crc >> 8, at + 1);
    }
    !crc
}
