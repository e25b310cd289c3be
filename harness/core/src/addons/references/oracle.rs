//! `[[oracle]]`: references that another program writes, and that no test may replace.

use std::path::{Component, Path};

use super::files::resolve;
use crate::settings::config::{Config, file_pattern};
use crate::settings::file_pattern::FilePattern;
use crate::settings::toml_value::{Value, each, find};
use crate::support::error::{Result, error_type};

error_type! {
    enum OracleError {
        NoReferences => ("`references` is empty; say which files the oracle writes"),
        NoCommand => ("`command` is empty; say how to run the oracle"),
        OutsideFolder { pattern: String } => (
            "the pattern `{pattern}` leaves the reference folder\n  help: start it inside that folder, as in \"scipy/**\""
        ),
    }
}

pub(crate) struct Oracle {
    /// From the reference folder.
    pub(crate) references: Vec<FilePattern>,
    pub(crate) command: String,
}

impl Oracle {
    pub(crate) fn read_all(config: &Config) -> Result<Vec<Oracle>> {
        each(find(&config.for_addons, "oracle"), Oracle::read)
    }

    fn read(entry: Value<'_>) -> Result<Oracle> {
        let [references, command] = entry.fields(["references", "command"])?;
        let (references, command) =
            (entry.required("references", references)?, entry.required("command", command)?);
        if references.items().is_empty() {
            return Err(references.error(OracleError::NoReferences));
        }
        if command.text()?.trim().is_empty() {
            return Err(command.error(OracleError::NoCommand));
        }
        let pattern = |value: Value<'_>| match value.text()? {
            "" => Err(value.error(OracleError::NoReferences)),
            text if Path::new(text)
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) =>
            {
                file_pattern(value)
            }
            text => Err(value.error(OracleError::OutsideFolder { pattern: text.to_owned() })),
        };
        Ok(Oracle { references: each(Some(references), pattern)?, command: command.text()?.to_owned() })
    }

    /// Whether it writes `file`, or what that links to, seen from the reference folder `folder`.
    pub(super) fn writes(&self, folder: &Path, file: &Path) -> bool {
        let (real_folder, real_file) = (resolve(folder), resolve(file));
        self.references.iter().any(|it| it.matches(folder, file) || it.matches(&real_folder, &real_file))
    }
}
