//! An array, and the files that can hold one.

use std::borrow::Cow;
use std::path::Path;

use crosscheck_common::unicode;

use super::value::Actual;
use crate::addons::compare::array::picture::Drawing;
use crate::addons::compare::array::stored::Stored;
use crate::addons::compare::array::{npy, npz, txt};
use crate::addons::references::error::ReferenceError;
use crate::assert::difference::{Compared, compare};
use crate::assert::flat::Numbers;
use crate::protocol::difference::Difference;
use crate::protocol::margin::Allowance;
use crate::support::error::Result;

#[derive(PartialEq)]
pub(in crate::addons::references) enum ArrayFormat {
    Npy,
    /// With the member's name.
    Npz(Option<String>),
    Txt,
}

impl ArrayFormat {
    /// The file that a reference's name means, and its format.
    pub(in crate::addons::references) fn of(name: &str) -> Result<(&str, ArrayFormat)> {
        let lower = name.to_ascii_lowercase();
        match lower.find(".npz/").map(|at| name.split_at(at + ".npz".len())) {
            Some((file, member)) => Ok((file, ArrayFormat::Npz(Some(member[1..].to_owned())))),
            None if lower.ends_with(".npz") => Ok((name, ArrayFormat::Npz(None))),
            None if lower.ends_with(".npy") => Ok((name, ArrayFormat::Npy)),
            None if lower.ends_with(".txt") => Ok((name, ArrayFormat::Txt)),
            None => Err(ReferenceError::NoArrayName { name: name.to_owned() }.into()),
        }
    }

    /// `axes` settles what a text with one row or column leaves open.
    pub(in crate::addons::references) fn read<'c>(
        &self,
        content: &'c [u8],
        axes: Option<usize>,
    ) -> Result<Stored<'c>> {
        match self {
            ArrayFormat::Npy => npy::read(content),
            ArrayFormat::Npz(member) => match npz::member(content, member.as_deref())? {
                Cow::Borrowed(member) => npy::read(member),
                Cow::Owned(member) => npy::read(&member).map(Stored::into_owned),
            },
            ArrayFormat::Txt => txt::read(&unicode::decode(content)?, axes),
        }
    }
}

pub(in crate::addons::references) struct ArrayValue<'a> {
    numbers: Numbers<'a>,
    lengths: Vec<usize>,
    format: ArrayFormat,
    allowance: Allowance,
}

impl<'a> ArrayValue<'a> {
    pub(in crate::addons::references) fn new(
        numbers: Numbers<'a>,
        format: ArrayFormat,
        allowance: Allowance,
    ) -> Result<ArrayValue<'a>> {
        let ragged = || ReferenceError::Ragged { shape: numbers.shape.to_string() };
        Ok(ArrayValue { lengths: numbers.shape.lengths().ok_or_else(ragged)?, numbers, format, allowance })
    }

    fn read<'c>(&self, expected: &'c [u8]) -> Result<Stored<'c>> {
        self.format.read(expected, Some(self.lengths.len()))
    }

    /// The share of the tolerance that it uses beside a reference of its shape.
    pub(in crate::addons::references) fn share(&self, expected: &[u8]) -> Option<f64> {
        compare(&self.numbers, &self.read(expected).ok()?.numbers(), self.allowance, &mut |_, _| {}).share
    }
}

impl Actual for ArrayValue<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        let (stored, mut drawing) = (self.read(expected)?, Drawing::new(&self.lengths));
        let expected = stored.numbers();
        let Compared { difference, share } =
            compare(&self.numbers, &expected, self.allowance, &mut |index, gap| {
                drawing.iter_mut().for_each(|drawing| drawing.mark(index, gap.distance));
            });
        let Some(text) = difference else { return Ok(None) };
        let summary = text.lines().map(str::to_owned).collect();
        let mut difference =
            Difference { summary, picture: drawing.and_then(Drawing::finish), ..Difference::default() };
        if self.numbers.of_type != expected.of_type && self.format != ArrayFormat::Txt {
            difference.hint(format!(
                "the value is {}, and the reference is read as {}",
                self.numbers.of_type, expected.of_type
            ));
        }
        match share {
            Some(_) if !self.allowance.is_exact() => {
                difference.hint(format!("the tolerance is {}", self.allowance))
            }
            Some(_) if !self.numbers.of_type.is_whole() => {
                difference.hint("without `tolerance(abs, rel)`, the numbers must be equal")
            }
            _ => {}
        }
        Ok(Some(difference))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>> {
        match self.format {
            ArrayFormat::Txt => Ok(txt::write(&self.numbers, &self.lengths).into_bytes().into()),
            ArrayFormat::Npy | ArrayFormat::Npz(_) => {
                npy::write(&self.numbers, &self.lengths).map(Cow::Owned)
            }
        }
    }

    /// A text keeps its comments, and the numbers that are within tolerance.
    fn rewrite(&self, _: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let text = str::from_utf8(expected)
            .ok()
            .filter(|text| self.format == ArrayFormat::Txt && !text.starts_with('\u{feff}'))?;
        let mut differs = vec![false; self.numbers.len()];
        compare(&self.numbers, &self.read(expected).ok()?.numbers(), self.allowance, &mut |index, _| {
            differs[index] = true
        })
        .share?;
        Some(
            txt::rewrite(text, self.numbers.iter().enumerate().filter(|(index, _)| differs[*index]))
                .into_bytes(),
        )
    }

    fn why_never_written(&self) -> Option<&'static str> {
        matches!(self.format, ArrayFormat::Npz(_))
            .then_some("A .npz file is only read. Write it with NumPy, or use a .npy reference.")
    }

    fn outline(&self) -> Option<String> {
        const SHOWN: usize = 8;
        let Numbers { shape, of_type, .. } = self.numbers;
        let first =
            Vec::from_iter(self.numbers.iter().take(SHOWN).map(|number| number.show(of_type.is_single())));
        let more = if self.numbers.len() > SHOWN { ", …" } else { "" };
        (self.format != ArrayFormat::Txt)
            .then(|| format!("{of_type} in shape {shape}: {}{more}", first.join(", ")))
    }
}
