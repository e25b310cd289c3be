//! The command that installs this program again with a feature that it was built without.

use std::path::Path;

use crosscheck::__private::gentest::quote;
use crosscheck_data::{Error, ErrorKind};

/// Each cargo feature of the command, and whether this build has it.
const FEATURES: [(&str, bool); 6] = [
    ("arrow", cfg!(feature = "arrow")),
    ("mongodb", cfg!(feature = "mongodb")),
    ("mysql", cfg!(feature = "mysql")),
    ("postgres", cfg!(feature = "postgres")),
    ("sqlite", cfg!(feature = "sqlite")),
    ("zstd", cfg!(feature = "zstd")),
];

/// Prints `error`, and the `cargo install` command that cures it, if one does.
pub(crate) fn print_error(error: &anyhow::Error) {
    note!("error: {error:#}");
    let kind = error.chain().find_map(|cause| cause.downcast_ref()).map(Error::kind);
    if let Some(ErrorKind::MissingFeature { feature, .. }) = kind {
        let command = command(feature, &FEATURES, Path::new(env!("CARGO_MANIFEST_DIR")));
        note!("help: this build lacks it; to add it: {command}");
    }
}

/// It keeps the features that this build has, and takes the source from where this build did.
fn command(missing: &str, features: &[(&str, bool)], built_in: &Path) -> String {
    let missing = if matches!(missing, "parquet" | "feather") { "arrow" } else { missing };
    let wanted = features.iter().filter(|(name, is_built)| *is_built || *name == missing);
    let wanted: Vec<&str> = wanted.map(|(name, _)| *name).collect();
    // A published package has no workspace around it.
    let source = if built_in.join("../data/Cargo.toml").is_file() {
        format!("--path {}", quote(&built_in.to_string_lossy()))
    } else {
        concat!(env!("CARGO_PKG_NAME"), "@", env!("CARGO_PKG_VERSION")).to_owned()
    };
    format!("cargo install {source} --no-default-features --features {}", wanted.join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_adds_one_feature_and_keeps_the_others() {
        let features = [("arrow", false), ("mysql", false), ("sqlite", true)];
        let published = command("parquet", &features, Path::new("gone"));
        assert!(published.starts_with("cargo install cargo-crosscheck@0."), "{published}");
        assert!(published.ends_with(" --no-default-features --features arrow,sqlite"), "{published}");
        let checkout = command("mysql", &features, Path::new(env!("CARGO_MANIFEST_DIR")));
        assert!(
            checkout.starts_with("cargo install --path ") && checkout.ends_with(" mysql,sqlite"),
            "{checkout}"
        );
    }
}
