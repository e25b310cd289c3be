//! The verbs for arrays.

use std::cell::Cell;

use super::actual::{ArrayFormat, ArrayValue};
use super::error::{ReferenceError, unreadable};
use super::files;
use super::finding::Site;
use super::fixture::Refs;
use crate::addons::compare::number::Tolerance;
use crate::assert::array::flatten;
use crate::assert::{Array, Element, Shaped};
use crate::define::margins;
use crate::protocol::margin::Allowance;
use crate::support::error::Result;

/// # Arrays
///
/// A name ends in `.npy`, in `.txt` for text as `numpy.loadtxt` reads it, or in `.npz/MEMBER`.
impl Refs {
    /// Compares `array` with the reference `name`: its shape, and its values under [`tolerance`](Self::tolerance).
    /// The types of number may differ.
    ///
    /// ```
    /// # use crosscheck::prelude::*;
    /// #[crosscheck::test]
    /// fn roots(refs: Refs) {
    ///     refs.tolerance(0.0, 1e-12).assert_array([2.0, 3.0].map(f64::sqrt), "roots.npy");
    /// }
    /// ```
    #[track_caller]
    pub fn assert_array(&self, array: impl Array, name: impl AsRef<str>) {
        let Tolerance { abs, rel } = self.options.text.tolerance.unwrap_or_default();
        let (flat, allowance) = (flatten(&array), Allowance::Tolerance { abs, rel });
        let (file, format) = self.array_file(name.as_ref());
        let actual = flat
            .numbers()
            .map_err(Into::into)
            .and_then(|numbers| ArrayValue::new(numbers, format, allowance));
        if let Some((site, actual)) = self.site_to_measure(file).zip(actual.as_ref().ok())
            && let Some(share) =
                files::read(&site.path).ok().flatten().and_then(|content| actual.share(&content))
        {
            margins::record(allowance, share);
        }
        self.conclude(self.check_one(file, actual));
    }

    /// Reads the array `name` from the reference folder, such as the input that an oracle used.
    ///
    /// Floats are rounded to `T`. Panics if the file cannot be read, or if `T` cannot hold one of its numbers.
    #[track_caller]
    pub fn read_array<T: Element>(&self, name: impl AsRef<str>) -> Shaped<T> {
        let ((file, format), array) = (self.array_file(name.as_ref()), Cell::new(None));
        self.conclude(self.check(file, &|site| {
            array.set(Some(self.read_at(site, &format)?));
            Ok(Vec::new())
        }));
        array.take().expect("a check that cannot read fails at once")
    }

    fn read_at<T: Element>(&self, site: &Site<'_>, format: &ArrayFormat) -> Result<Shaped<T>> {
        let Some(content) =
            files::read(&site.path).map_err(|cause| unreadable("the array", &site.path, cause))?
        else {
            let file = files::shown(&site.path, &self.context.settings().package.root);
            let missing = ReferenceError::NoArray { file, advice: self.oracle_advice(site, &site.path) };
            self.context.note_missing_reference(&missing.to_string());
            return Err(missing.into());
        };
        let stored =
            format.read(&content, None).map_err(|cause| unreadable("the array", &site.path, cause))?;
        let convert = |(index, number)| {
            T::from_number(number).ok_or_else(|| {
                let unfit = ReferenceError::Unfit {
                    index,
                    number: number.show(false),
                    wanted: std::any::type_name::<T>(),
                };
                unreadable("the array", &site.path, unfit)
            })
        };
        let elements: Vec<T> = stored.numbers().iter().enumerate().map(convert).collect::<Result<_>>()?;
        Ok(Shaped::new(&stored.lengths, elements))
    }

    /// The part of `name` that names a file, and the format, in whose member the placeholders are filled in.
    #[track_caller]
    fn array_file<'a>(&self, name: &'a str) -> (&'a str, ArrayFormat) {
        let both = ArrayFormat::of(name).and_then(|(file, format)| match format {
            ArrayFormat::Npz(Some(member)) if member.contains('{') => {
                Ok((file, ArrayFormat::Npz(Some(self.site(&member)?.name))))
            }
            format => Ok((file, format)),
        });
        match both {
            Ok(both) => both,
            Err(error) => panic!("{error}"),
        }
    }
}
