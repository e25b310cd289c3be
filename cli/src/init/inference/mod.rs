//! Names the types that the compiler can no longer infer once the harness is linked.
//!
//! The harness brings `serde_json`, which lets numbers be compared with its values, so
//! `assert_eq!(bytes, [])` becomes ambiguous. The compiler's message says which type was meant. It goes
//! into one of the `holes` that are made for a type, or else around one of the `operands`.

mod holes;
mod operands;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use self::holes::holes;
use self::operands::operands;
use crate::cargo::build::Diagnostic;
use crate::source::Source;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Types(BTreeMap<PathBuf, Named>);

/// The types for one file, by the place of each hole or operand in the file as it was at first.
#[derive(Clone, Default, PartialEq)]
struct Named {
    holes: BTreeMap<usize, String>,
    operands: BTreeMap<usize, String>,
}

impl Types {
    /// Learns from an error about the files as they are now, which is with `applied`.
    pub(super) fn learn(
        &mut self,
        applied: &Types,
        root: &Path,
        files: &[Source],
        error: &Diagnostic,
    ) -> Option<()> {
        let meant = meant(error)?;
        let spans = error.places();
        let path = root.join(&spans.first()?.file_name).canonicalize().ok()?;
        // No other file is edited, so its error would come back for ever.
        files.iter().find(|file| file.path == path)?;
        let source = Source::read(&path).ok()?;
        let here = spans.iter().filter(|span| span.file_name == spans[0].file_name);
        let ranges: Vec<Range<usize>> = here.map(|span| span.byte_start..span.byte_end).collect();
        let done = applied.0.get(&path).cloned().unwrap_or_default();

        let operands = operands(&source);
        let operand = operands::compared(&operands, &ranges);
        let within = operand.map_or(&ranges[0], |index| &operands[index].range);
        let fits = |hole: &holes::Hole| {
            let is_blamed = hole.range.start < ranges[0].end && ranges[0].start < hole.range.end;
            is_blamed && hole.range.start < within.end && within.start < hole.range.end
        };
        let whole = whole_type(error).map_or(meant.to_owned(), |shape| fill(shape, meant));
        // A hole may stand for a list of lists, or for a list where the error names its element.
        let is_plain = whole.matches(['<', '[']).count() <= 1;
        let holes = holes(&source);
        let hole = holes
            .iter()
            .rposition(fits)
            .filter(|at| is_plain && holes[*at].is_list == whole.contains(['<', '[']));
        if let Some(among_open) = hole {
            let index = (0..).filter(|index| !done.holes.contains_key(index)).nth(among_open)?;
            self.0.entry(path).or_default().holes.insert(index, meant.to_owned());
        } else {
            let index = operand.filter(|index| !done.operands.contains_key(index))?;
            self.0.entry(path).or_default().operands.insert(index, whole);
        }
        Some(())
    }

    /// The replacements in a file as it was at first.
    pub(super) fn edits(&self, source: &Source) -> Vec<(Range<usize>, String)> {
        let Some(named) = self.0.get(&source.path) else { return Vec::new() };
        let (holes, operands) = (holes(source), operands(source));
        let filled = named.holes.iter().filter_map(|(at, name)| Some((holes.get(*at)?, name)));
        let wrapped = named.operands.iter().filter_map(|(at, name)| Some((operands.get(*at)?, name)));
        let filled = filled.map(|(hole, name)| (hole.range.clone(), hole.typed.replace('T', name)));
        filled
            .chain(wrapped.map(|(operand, name)| (operand.range.clone(), operand.typed(source, name))))
            .collect()
    }
}

/// The type on the left, if the error is about an ambiguous comparison.
pub(super) fn meant(error: &Diagnostic) -> Option<&str> {
    let bound = error
        .notes()
        .find_map(|note| note.strip_prefix("multiple `impl`s satisfying `")?.split('`').next())?;
    bound.strip_suffix(": PartialEq<_>")
}

/// The type of the right operand, such as `Vec<_>`, unless all of it is unknown.
fn whole_type(error: &Diagnostic) -> Option<&str> {
    error
        .notes()
        .filter_map(|note| note.split_once("` to implement `PartialEq<")?.1.strip_suffix(">`"))
        .last()
}

fn fill(shape: &str, name: &str) -> String {
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let words = shape.split_inclusive(|c| !in_name(c));
    words
        .map(|word| {
            if word.trim_end_matches(|c| !in_name(c)) == "_" { word.replace('_', name) } else { word.into() }
        })
        .collect()
}
