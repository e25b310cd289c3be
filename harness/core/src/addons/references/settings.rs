//! Where references are, and whether this run writes them.

use std::path::{Path, PathBuf};

use crosscheck_common::json::ToJson;
use crosscheck_common::json_enum;

use super::oracle::Oracle;
use crate::define::context::CaseContext;
use crate::settings::child;
use crate::settings::config::Config;
use crate::settings::flags::Flags;
use crate::settings::package::Package;
use crate::settings::run::Run;
use crate::settings::sources::Sources;
use crate::settings::toml_value::{Value, each_entry, find};
use crate::settings::values::words;
use crate::support::error::{Result, error_type};

/// The folder of references in a package that names none.
const DEFAULT_FOLDER: &str = "refdata";
/// Tells a child of the run which references to write.
const WRITE_FOR_CHILDREN: &str = "CROSSCHECK_INTERNAL_WRITE";

error_type! {
    enum WriteError {
        WithSalts => ("`--salts` cannot go with `--write`: each salt would write its own reference"),
        WithRepeat => ("`--repeat` cannot go with `--write`: each run would write its own reference"),
    }
}

pub(crate) struct References {
    pub(crate) package: &'static Package,
    pub(crate) config: &'static Config,
    pub(crate) run: &'static Run,
    pub(crate) folders: Folders,
    pub(super) oracles: Vec<Oracle>,
    pub(crate) write: Write,
    pub(crate) orphans: bool,
    /// Says that a variable makes this run write.
    pub(super) notice: Option<String>,
}

/// `[references]` in `crosscheck.toml`.
pub(crate) struct Folders {
    pub(crate) location: Option<PathBuf>,
    /// The kinds that have their own.
    pub(crate) kinds: Vec<(String, PathBuf)>,
}

/// Which references are rewritten.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Write {
    Nothing,
    Kinds(Vec<String>),
    All,
}

impl Write {
    fn read(flags: &Flags) -> Result<Write> {
        // `--write KIND` beats the variable of `--write-all` too.
        if flags.given("write-all") || (flags.values("write").is_none() && flags.switch("write-all")?) {
            return Ok(Write::All);
        }
        Ok(match flags.value("write", |text| Ok(words(text)))? {
            None => Write::Nothing,
            Some(kinds) if kinds.is_empty() => Write::All,
            Some(kinds) => Write::Kinds(kinds),
        })
    }
}

json_enum!(Write { Nothing, Kinds(kinds), All });

impl References {
    pub(crate) fn load(Sources { flags, package, config, run, .. }: &'static Sources) -> Result<References> {
        let mut write = Write::read(flags)?;
        if write != Write::Nothing && flags.value("salts", |_| Ok(()))?.is_some() {
            return Err(WriteError::WithSalts.into());
        }
        if write != Write::Nothing && flags.value("repeat", |_| Ok(()))?.is_some() {
            return Err(WriteError::WithRepeat.into());
        }
        let by_all = write == Write::All && flags.switch("write-all")? && flags.values("write").is_none();
        let notice = flags
            .notice(
                if by_all { "write-all" } else { "write" },
                "makes this run rewrite references instead of checking them",
            )
            .filter(|_| write != Write::Nothing);
        if write == Write::Nothing && run.child.is_some() {
            write = child::read(WRITE_FOR_CHILDREN).unwrap_or(write);
        }
        child::set(WRITE_FOR_CHILDREN, write.to_json());
        let (folders, orphans) = (Folders::read(config)?, flags.switch("orphans")?);
        Ok(References {
            package,
            config,
            run,
            folders,
            oracles: Oracle::read_all(config)?,
            write,
            orphans,
            notice,
        })
    }

    /// Those of the run to which this case belongs.
    pub(crate) fn of(case: &CaseContext) -> &'static References {
        case.settings().addon()
    }
}

impl Folders {
    pub(crate) fn read(config: &Config) -> Result<Folders> {
        let table = find(&config.for_addons, "references");
        let [location, kinds] =
            table.map(|table| table.fields(["location", "kinds"])).transpose()?.unwrap_or_default();
        Ok(Folders {
            location: location.map(Value::text).transpose()?.map(|folder| config.dir.join(folder)),
            kinds: each_entry(kinds, |kind| Ok((kind.key.to_owned(), config.dir.join(kind.text()?))))?,
        })
    }

    /// That for references of no particular kind, given the package's folder.
    pub(crate) fn usual(&self, package: &Path) -> PathBuf {
        self.location.clone().unwrap_or_else(|| package.join(DEFAULT_FOLDER))
    }
}

/// A kind as `--write` spells it, where spaces and commas separate kinds.
pub(super) fn flag_word(kind: &str) -> String {
    kind.replace([' ', ','], "-")
}
