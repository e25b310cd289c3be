//! Mistakes in flags, variables and `crosscheck.toml`.

use crate::support::error::{Unknown, error_type};

error_type! {
    pub(crate) enum SettingsError {
        Incompatible { flag: &'static str, other: &'static str } => ("`--{flag}` cannot go with `--{other}`"),
        NeedsFeature { feature: &'static str } => (
            "this needs the cargo feature `{feature}` of crosscheck-core\n  \
             help: add `features = [\"{feature}\"]` to that dependency in Cargo.toml"
        ),
        NotUtf8 => ("the value is not UTF-8"),
        NotASwitch { found: String } => ("expected 1 or 0, found `{found}`"),
        NotACount { least: usize, found: String } => ("expected a whole number from {least}, found `{found}`"),
        AboveLimit { count: usize, most: usize } => ("{count} is above the limit of {most}"),
        NotAShard { found: String } => ("expected K/N with K from 1 to N, found `{found}`"),
        NotADuration { found: String } => (
            "`{found}` is not a duration\n  help: give a number above zero and a unit, as in 500ms, 1.5s, 2m or 1h"
        ),
        NotTimeLimits { example: &'static str, found: String } => (
            "expected two times in milliseconds, the smaller first, as in `{example}`, found `{found}`"
        ),
        NotADevice { name: String } => ("`{name}` is not a device\n  help: use `--targets {name}`"),
        IsADevice { name: String } => ("`{name}` is a device\n  help: use `--standalone {name}`"),
        UnknownMarker { unknown: Unknown } => ("{unknown}\n  help: declare markers under `[markers]` in crosscheck.toml"),
        MalformedPattern { pattern: String, cause: &'static str } => ("malformed pattern `{pattern}`: {cause}"),
        NotToml { cause: String } => ("{cause}"),
        WrongType { key: String, wanted: &'static str, found: &'static str } => (
            "`{key}` must be {wanted}, but its type is {found}"
        ),
        MissingKey { table: String, key: &'static str } => ("`{table}` lacks the key `{key}`"),
        BadMarkerName { name: String } => (
            "`{name}` cannot be named in a marker expression\n  \
             help: use letters, digits, `_`, `-` and `.`, and none of the words `and`, `or`, `not`"
        ),
        BuiltInName { name: String } => ("the name `{name}` is built in; choose another"),
        EmptyRequirement { name: String } => ("the requirement `{name}` needs a `command` or an `env`"),
        EmptyLayerPattern { layer: String, pattern: String } => (
            "the pattern `{pattern}` of the layer `{layer}` matches no file\n  \
             help: patterns start at the folder of crosscheck.toml"
        ),
        EmptyReason => ("`reason` is empty; say why the cases do not pass"),
        EmptyFailsWith => ("`fails_with` is empty; give a part of the failure's message"),
        FailsWithOnSkip => ("`fails_with` cannot go with the outcome `skip`, whose cases do not run"),
    }
}
