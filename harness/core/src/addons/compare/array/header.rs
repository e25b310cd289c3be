//! The header of a `.npy` file: a Python dictionary with three keys.

use super::error::ArrayError;
use super::stored::read_tuple;
use crate::assert::number::{Family, NumberType};
use crate::protocol::difference::{clip, visible};
use crate::support::error::Result;

/// NumPy's own limit.
pub(super) const MOST_AXES: usize = 64;

pub(super) struct Header {
    pub(super) of_type: NumberType,
    pub(super) is_big_endian: bool,
    pub(super) is_fortran: bool,
    pub(super) lengths: Vec<usize>,
}

impl Header {
    pub(super) fn parse(text: &str) -> Result<Header> {
        let malformed = || ArrayError::MalformedHeader { header: visible(&clip(text.trim_end(), 100, 20)) };
        let mut rest =
            text.trim().strip_prefix('{').and_then(|it| it.strip_suffix('}')).ok_or_else(malformed)?;
        let (mut descr, mut order, mut lengths) = (None, None, None);
        while !rest.trim().is_empty() {
            let key = quoted(&mut rest).ok_or_else(malformed)?;
            rest = rest.trim_start().strip_prefix(':').ok_or_else(malformed)?.trim_start();
            let is_new = match key {
                "descr" if rest.starts_with(['[', '(', '{']) => {
                    return Err(ArrayError::Records.into());
                }
                "descr" => descr.replace(quoted(&mut rest).ok_or_else(malformed)?).is_none(),
                "fortran_order" => order.replace(boolean(&mut rest).ok_or_else(malformed)?).is_none(),
                "shape" => lengths.replace(shape(&mut rest).ok_or_else(malformed)?).is_none(),
                _ => false,
            };
            rest = rest.trim_start();
            rest = rest
                .strip_prefix(',')
                .or(rest.is_empty().then_some(rest))
                .filter(|_| is_new)
                .ok_or_else(malformed)?;
        }
        let ((descr, is_fortran), lengths) = descr.zip(order).zip(lengths).ok_or_else(malformed)?;
        if lengths.len() > MOST_AXES {
            return Err(ArrayError::TooManyAxes { axes: lengths.len(), most: MOST_AXES }.into());
        }
        let is_big_endian =
            descr.starts_with('>') || (cfg!(target_endian = "big") && !descr.starts_with('<'));
        Ok(Header { of_type: number_type(descr)?, is_big_endian, is_fortran, lengths })
    }
}

fn quoted<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let quote = text.chars().next().filter(|it| ['\'', '"'].contains(it))?;
    let (inside, after) = text[1..].split_once(quote)?;
    *rest = after;
    Some(inside)
}

fn boolean(rest: &mut &str) -> Option<bool> {
    let value = rest.starts_with("True");
    *rest = rest.strip_prefix(if value { "True" } else { "False" })?;
    Some(value)
}

fn shape(rest: &mut &str) -> Option<Vec<usize>> {
    let (inside, after) = rest.strip_prefix('(')?.split_once(')')?;
    *rest = after;
    read_tuple(inside)
}

fn number_type(descr: &str) -> Result<NumberType> {
    let code = descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr);
    let (letter, size) = code.split_at_checked(1).unwrap_or_default();
    let refuse = |what| Err(ArrayError::NoNumbers { what, dtype: visible(&clip(descr, 30, 0)) }.into());
    let (family, size) = match (letter, size.parse()) {
        ("b", Ok(size @ 1)) => (Family::Bool, size),
        ("i", Ok(size @ (1 | 2 | 4 | 8))) => (Family::Signed, size),
        ("u", Ok(size @ (1 | 2 | 4 | 8))) => (Family::Unsigned, size),
        ("f", Ok(size @ (2 | 4 | 8 | 12 | 16))) => (Family::Real, size),
        ("c", Ok(size @ (8 | 16 | 24 | 32))) => (Family::Complex, size),
        ("O", _) => return refuse("pickled Python objects, which are never read; save an array of numbers"),
        ("S" | "U" | "T", _) => return refuse("text, not numbers"),
        ("M" | "m", _) => return refuse("times, not numbers; save them with `.astype(\"int64\")`"),
        _ => return refuse("no numbers of a known type"),
    };
    Ok(NumberType { family, size })
}
