//! What a failed case attaches besides its causes, for the reporters to show.

use std::path::PathBuf;

use crosscheck_common::json_struct;

use super::attachment::Attachment;
use super::difference::Difference;
use super::render::{Paint, render_as};

/// The name and text of each argument and fixture.
pub(crate) struct CaseValues {
    pub(crate) values: Vec<(String, String)>,
}
json_struct!(CaseValues { values });

impl CaseValues {
    /// A line for each, which starts with `indent`.
    pub(crate) fn text(&self, indent: &str) -> String {
        let line = |(name, text): &(String, String)| {
            let below = format!("\n{indent}{:1$}", "", name.chars().count() + " = ".len());
            format!("{indent}{name} = {}\n", text.replace('\n', &below))
        };
        self.values.iter().map(line).collect()
    }
}

impl Attachment for CaseValues {
    const NAME: &'static str = "CaseValues";
}

/// Where the case's `tmp_dir` still is.
pub(crate) struct KeptDir {
    pub(crate) path: PathBuf,
}
json_struct!(KeptDir { path });

impl Attachment for KeptDir {
    const NAME: &'static str = "KeptDir";
}

/// How the sides of a failed `assert_eq!` differ. The left one stands as `expected`.
pub(crate) struct Unequal {
    pub(crate) difference: Difference,
}
json_struct!(Unequal { difference });

impl Unequal {
    pub(crate) fn text(&self, paint: Paint) -> String {
        render_as(&self.difference, paint, ["left", "right"])
    }
}

impl Attachment for Unequal {
    const NAME: &'static str = "Unequal";
}
