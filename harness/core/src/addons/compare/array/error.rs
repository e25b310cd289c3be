//! Why an array cannot be read from a file, or written to one. Text from the file is already fit to be shown.

use crate::assert::number::NumberType;
use crate::support::error::error_type;

error_type! {
    pub(super) enum ArrayError {
        /// With what it is instead, if that shows.
        OtherFormat { extension: &'static str, guess: &'static str } => ("it is not a .{extension} file{guess}"),
        UnknownVersion { major: u8, minor: u8 } => ("it has version {major}.{minor} of the format, and only 1.0 to 3.0 are known"),
        CutHeader { size: usize } => ("it ends inside its header, after {size} bytes"),
        MalformedHeader { header: String } => ("its header is malformed: {header}"),
        Records => ("it holds records, not numbers; save each field as an array of its own"),
        NoNumbers { what: &'static str, dtype: String } => ("it holds {what} (dtype `{dtype}`)"),
        TooManyAxes { axes: usize, most: usize } => ("it has {axes} axes, and the limit is {most}"),
        WrongSize { lengths: Vec<usize>, of_type: NumberType, needed: Option<usize>, found: usize } => (
            "its header claims the shape {lengths:?} of {of_type}, which takes {}, but the file holds {found}",
            needed.map_or("more bytes than memory has".to_owned(), |needed| format!("{needed} bytes"))
        ),
        WideIntegers => ("NumPy has no integers of 128 bits; convert them, or use a .txt reference"),
        DamagedArchive => ("the archive is damaged or cut short"),
        LargeArchive => ("the archive or the array is larger than the limit of 2 GiB; save it as a .npy file"),
        Encrypted => ("the archive is encrypted"),
        UnknownMethod { method: usize } => ("it is compressed by the zip method {method}; write it with `numpy.savez_compressed`"),
        NoMembers => ("it holds no array"),
        WhichMember { names: String } => ("it holds `{names}`; choose one, as in \"file.npz/name\""),
        NoSuchMember { wanted: String, names: String } => ("it holds no array `{wanted}`, only `{names}`"),
        NotANumber { line: usize, word: String } => (
            "line {line}: `{word}` is not a number{}",
            if word.contains([',', ';']) { "; put spaces between numbers, and a point before decimals" } else { "" }
        ),
        UnevenLine { line: usize, found: usize, columns: usize } => (
            "line {line} has {found} number(s), but the lines above it have {columns}"
        ),
        WrongComment { lengths: Vec<usize>, rows: usize, columns: usize } => (
            "its comment gives the shape {lengths:?}, but it has {rows} line(s) of {columns} number(s)"
        ),
        NoCommonType => ("no type of 128 bits holds all its integers"),
    }
}
