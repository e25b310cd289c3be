//! Judges today's Crosscheck by what its first release offered and stored. See `README.md`.

#![allow(warnings, reason = "a new lint must not force an edit")]

mod checksums;
mod folder;
mod results;
mod script;

use folder::{cargo, checkout, output};

macro_rules! scripts {
    ($($(#[$attribute:meta])* $script:ident in $folder:literal;)*) => {$(
        #[test]
        $(#[$attribute])*
        fn $script() {
            script::check(stringify!($script), $folder);
        }
    )*};
}

scripts! {
    api in "api";
    attributes in "suite";
    flags in "suite";
    seeds in "suite";
    run_command in "suite";
    references in "references";
    formats in "formats";
    kit in "kit";
    data_commands in "data";
    command_flags in "data";
    #[cfg_attr(not(unix), ignore = "it needs a POSIX shell")]
    features in "features";
    #[cfg_attr(not(unix), ignore = "it needs a POSIX shell")]
    converted in "converted";
}

#[test]
fn cargo_features() {
    let released = [
        ("crosscheck", "arrow console feather inventory parquet tokio"),
        ("crosscheck-data", "arrow feather mongodb mysql parquet postgres sqlite"),
        ("cargo-crosscheck", "arrow databases default mongodb mysql postgres sqlite"),
    ];
    let metadata = output(cargo(&checkout()).args(["metadata", "--no-deps", "--format-version=1"]));
    let metadata: serde_json::Value = serde_json::from_slice(&metadata.stdout).expect("cargo's metadata");
    let features_of = |name: &str| {
        let mut packages = metadata["packages"].as_array().expect("packages").iter();
        &packages.find(|package| package["name"] == name).expect(name)["features"]
    };
    for (package, features) in released {
        for feature in features.split(' ') {
            assert!(features_of(package)[feature].is_array(), "{package} lacks the feature {feature}");
        }
    }

    let mut on = vec!["default"];
    let mut next = 0;
    while let Some(feature) = on.get(next) {
        let implied = features_of("cargo-crosscheck")[feature].as_array().into_iter().flatten();
        on.extend(implied.filter_map(|name| name.as_str()));
        next += 1;
    }
    for feature in ["arrow", "mongodb", "mysql", "postgres", "sqlite"] {
        assert!(on.contains(&feature), "the command no longer has {feature} by default");
    }
}
