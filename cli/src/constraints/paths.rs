//! What a path on the command line stands for, and which files no output may replace.

use std::path::Path;

use anyhow::{Result, ensure};
use crosscheck_data::Format;

/// The endings of formats that hold data, and that we cannot write.
const UNWRITABLE: [&str; 35] = [
    "7z", "avro", "bz2", "db", "dta", "duckdb", "gz", "h5", "hdf5", "html", "json", "jsonl", "lz4", "ndjson",
    "npy", "npz", "ods", "orc", "pdf", "pickle", "pkl", "rds", "sas7bdat", "sav", "sqlite", "sqlite3", "tar",
    "xls", "xlsb", "xlsm", "xlsx", "xml", "xz", "zip", "zst",
];

/// Whether a path is `-`, which stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn names_unwritable(path: &Path) -> bool {
    UNWRITABLE.contains(&extension(path).as_str())
}

/// Whether the name is that of a table. A `.json` file may as well hold constraints.
pub(super) fn names_data(path: &Path) -> bool {
    Format::of(path) != Format::Csv
        || extension(path) == "csv"
        || (names_unwritable(path) && extension(path) != "json")
}

pub(super) fn may_name_report(path: &Path) -> bool {
    !names_data(path) || ["html", "xml"].contains(&extension(path).as_str())
}

/// Refuses to write `output` over `input`, by whatever path or redirection it is named.
pub(super) fn refuse_overwriting(output: &Path, input: &Path) -> Result<()> {
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    let Some(input) = input.canonicalize().ok().filter(|_| !is_standard(output)) else { return Ok(()) };
    let is_same = output.is_file() && output.canonicalize().is_ok_and(|output| output == input);
    ensure!(!is_same, "{} is an input, so it will not be overwritten", output.display());
    let folder = std::path::absolute(output).ok().and_then(|output| output.parent()?.canonicalize().ok());
    let joins_input =
        Format::of(output) == Format::Parquet && folder.is_some_and(|folder| folder.starts_with(&input));
    ensure!(!joins_input, "{} would be part of the input; write it outside that folder", output.display());
    Ok(())
}
