//! NumPy's `.npy` format, versions 1 to 3.

use std::borrow::Cow;

use super::error::ArrayError;
use super::floats::widen;
use super::header::{Header, MOST_AXES};
use super::stored::{Stored, size_of_shape, tuple};
use crate::assert::flat::Numbers;
use crate::assert::number::{Family, NumberType};
use crate::support::error::Result;

const MAGIC: &[u8] = b"\x93NUMPY";
/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;

pub(crate) fn read(file: &[u8]) -> Result<Stored<'_>> {
    let (header, data) = split(file)?;
    let Header { of_type, is_big_endian, is_fortran, lengths } =
        Header::parse(&String::from_utf8_lossy(header))?;
    let needed = size_of_shape(&lengths).and_then(|count| count.checked_mul(of_type.size));
    if needed != Some(data.len()) {
        return Err(ArrayError::WrongSize { lengths, of_type, needed, found: data.len() }.into());
    }
    let mut data = Cow::Borrowed(data);
    if is_fortran && lengths.len() > 1 {
        data = in_row_order(&data, &lengths, of_type.size).into();
    }
    let (part, parts) = (part_size(of_type), of_type.size / part_size(of_type));
    let is_foreign = !of_type.is_whole() && ![4, 8].contains(&part);
    if is_big_endian != (cfg!(target_endian = "big") && !is_foreign) {
        data.to_mut().chunks_mut(part).for_each(<[u8]>::reverse);
    }
    if is_foreign {
        let wide = data.chunks(part).flat_map(|float| widen(float).to_ne_bytes()).collect();
        return Ok(Stored::new(lengths, NumberType { size: 8 * parts, ..of_type }, wide));
    }
    Ok(Stored::new(lengths, of_type, data))
}

/// The header and the data.
fn split(file: &[u8]) -> Result<(&[u8], &[u8])> {
    let cut_short = || ArrayError::CutHeader { size: file.len() }.into();
    let (length, rest) = match file.strip_prefix(MAGIC) {
        Some([1, 0, a, b, rest @ ..]) => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        Some([2 | 3, 0, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        Some([1..=3, 0, ..] | [] | [_]) => return Err(cut_short()),
        Some(&[major, minor, ..]) => return Err(ArrayError::UnknownVersion { major, minor }.into()),
        None => return Err(ArrayError::OtherFormat { extension: "npy", guess: guess(file) }.into()),
    };
    rest.split_at_checked(length as usize).ok_or_else(cut_short)
}

/// What a file is that lacks the signature of its format.
pub(super) fn guess(file: &[u8]) -> &'static str {
    match file {
        [] => ": it is empty",
        [b'P', b'K', ..] => ", but a zip archive; end its name with .npz",
        [0x80, 2..=5, ..] => ", but a Python pickle, which is never read; write it with `numpy.save`",
        _ if file.starts_with(MAGIC) => ", but one array; end its name with .npy",
        _ if file.starts_with(b"version https://git-lfs") => ", but a Git LFS pointer; run `git lfs pull`",
        _ => "",
    }
}

/// The bytes that are in one byte order.
fn part_size(of_type: NumberType) -> usize {
    if of_type.family == Family::Complex { of_type.size / 2 } else { of_type.size }
}

/// From the order in which the first index changes fastest.
fn in_row_order(data: &[u8], lengths: &[usize], size: usize) -> Vec<u8> {
    let strides = Vec::from_iter((0..lengths.len()).map(|axis| lengths[..axis].iter().product::<usize>()));
    let (mut ordered, mut index, mut at) = (Vec::with_capacity(data.len()), vec![0; lengths.len()], 0);
    while ordered.len() < data.len() {
        ordered.extend_from_slice(&data[at * size..(at + 1) * size]);
        for axis in (0..lengths.len()).rev() {
            (index[axis], at) = (index[axis] + 1, at + strides[axis]);
            if index[axis] < lengths[axis] {
                break;
            }
            (index[axis], at) = (0, at - strides[axis] * lengths[axis]);
        }
    }
    ordered
}

/// Little-endian and in row order on every machine.
pub(crate) fn write(numbers: &Numbers<'_>, lengths: &[usize]) -> Result<Vec<u8>> {
    let of_type @ NumberType { family, size } = numbers.of_type;
    let letter = match family {
        _ if of_type.is_whole() && size > 8 => return Err(ArrayError::WideIntegers.into()),
        Family::Bool => 'b',
        Family::Signed => 'i',
        Family::Unsigned => 'u',
        Family::Real => 'f',
        Family::Complex => 'c',
    };
    let order = if size == 1 { '|' } else { '<' };
    let mut header = format!(
        "{{'descr': '{order}{letter}{size}', 'fortran_order': False, 'shape': {}, }}",
        tuple(lengths)
    );
    let start = MAGIC.len() + 4;
    header += &" ".repeat((start + header.len() + 1).next_multiple_of(ALIGNMENT) - start - header.len() - 1);
    header.push('\n');
    let length = u16::try_from(header.len())
        .map_err(|_| ArrayError::TooManyAxes { axes: lengths.len(), most: MOST_AXES })?;
    let mut file = [MAGIC, &[1, 0], &length.to_le_bytes(), header.as_bytes()].concat();
    numbers.pieces.iter().for_each(|piece| file.extend_from_slice(piece));
    if cfg!(target_endian = "big") {
        file[start + header.len()..].chunks_mut(part_size(of_type)).for_each(<[u8]>::reverse);
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::assert::Shaped;
    use crate::assert::array::flatten;
    use crate::assert::number::Number;

    fn file(header: &str, data: &[u8]) -> Vec<u8> {
        [MAGIC, &[1, 0], &(header.len() as u16).to_le_bytes(), header.as_bytes(), data].concat()
    }

    fn of(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
        file(&format!("{{'descr': {descr}, 'fortran_order': False, 'shape': {shape}}}\n"), data)
    }

    #[test]
    fn each_refusal_names_its_cause() {
        for (content, cause) in [
            (of("'|O'", "(1,)", b"\x80\x04"), "pickled Python objects"),
            (of("'<U3'", "(1,)", &[0; 12]), "text, not numbers (dtype `<U3`)"),
            (of("[('a', '<f8')]", "(1,)", &[0; 8]), "records"),
            (of("'<f8'", "(1000000000,)", &[0; 8]), "takes 8000000000 bytes, but the file holds 8"),
            (of("'<f8'", "(1,)", &[0; 9]), "takes 8 bytes, but the file holds 9"),
            (of("'<f8'", "(0, 4294967295, 4294967295, 4294967295)", &[]), "more bytes than memory has"),
            (of("'<f8'", "(-1,)", &[]), "malformed"),
            (of("'<f8', 'descr': '<i8'", "()", &[0; 8]), "malformed"),
            (file("{'descr': '<f8', 'shape': ()}", &[0; 8]), "malformed"),
            (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(), "ends inside its header"),
            (b"\x93NUMPY\x04\x00".to_vec(), "version 4.0"),
            (b"version https://git-lfs.github.com/spec/v1".to_vec(), "git lfs pull"),
            (Vec::new(), "it is empty"),
        ] {
            let refusal = read(&content).err().expect(cause).to_string();
            assert!(refusal.contains(cause), "{refusal}");
        }
    }

    #[test]
    fn other_writers_spell_the_header_otherwise() {
        let content =
            file("{\"shape\":(2L,1L),\"fortran_order\":True,\"descr\":\">i2\"}", &[0xff, 0xfe, 1, 0]);
        let stored = read(&content).unwrap();
        assert_eq!(stored.lengths, [2, 1]);
        assert_eq!(Vec::from_iter(stored.numbers().iter()), [Number::whole(-2), Number::whole(256)]);
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn what_is_written_reads_back_and_no_damage_panics(lengths in vec(0..4_usize, 0..4), at in any::<usize>(), byte in any::<u8>()) {
            let array = Shaped::new(&lengths, (0..lengths.iter().product()).map(|n: usize| n as f32 - 2.5));
            let flat = flatten(&array);
            let mut content = write(&flat.numbers().unwrap(), &lengths).unwrap();
            let stored = read(&content).unwrap();
            prop_assert_eq!(&stored.lengths, &lengths);
            prop_assert!(stored.numbers().iter().eq(flat.numbers().unwrap().iter()));
            let at = at % content.len();
            prop_assert!(read(&content[..at]).is_err());
            content[at] = byte;
            let _ = read(&content);
        }
    }
}
