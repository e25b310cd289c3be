//! Cargo unites the features of a user's dependencies with ours. Neither side's results may change by that.

use std::collections::BTreeSet;

use serde_json::Value;
use test_support::{Project, Run, Suite, checkout};

/// The same dependencies for each suite that has the feature `tracing`, so that they share one build.
pub const WITH_FEATURES: &str = r#"log = "0.4"
serde_json = { version = "1", features = ["arbitrary_precision", "preserve_order"] }
tracing = { version = "0.1", default-features = false, features = ["std"] }
tracing-subscriber = { version = "=0.3.20", default-features = false, features = ["fmt"] }"#;

/// Each feature that linking us switches on beyond its crate's defaults. Read what a new one does before you add it:
/// it may only add items or speed. `docs/setup/dependencies.md` names the exceptions.
const AUDITED: &str = include_str!("audited-features.txt");

/// The features in a package's graph that no `default` would switch on, as `crate/feature`.
fn beyond_defaults(project: &Project) -> BTreeSet<String> {
    let host = Run::of(project.command("rustc").args(["--print", "host-tuple"])).exits(0).stdout;
    let metadata =
        project.cargo(&["metadata", "--format-version=1", "--filter-platform", host.trim()]).exits(0);
    let metadata: Value = metadata.stdout.parse().unwrap();
    let tree = project
        .cargo(&["tree", "--edges=no-build,no-proc-macro", "--prefix=none", "--format={f} {p}"])
        .exits(0);
    let mut found = BTreeSet::new();
    for line in tree.stdout.lines() {
        let [features, name, version, ..] = line.split(' ').collect::<Vec<_>>()[..] else { continue };
        let mut packages = metadata["packages"].as_array().unwrap().iter();
        let package = packages.find(|it| it["name"] == name && it["version"] == version[1..]).expect(line);
        let (mut defaults, mut pending) = (BTreeSet::from([""]), vec!["default"]);
        while let Some(feature) = pending.pop() {
            if defaults.insert(feature) {
                let implied = package["features"][feature].as_array().into_iter().flatten();
                pending.extend(implied.map(|it| it.as_str().unwrap().split('/').next().unwrap()));
            }
        }
        let own = features.split(',').filter(|it| !defaults.contains(it) && !package["source"].is_null());
        found.extend(own.map(|feature| format!("{name}/{feature}")));
    }
    found
}

#[test]
fn every_feature_that_we_switch_on_is_audited() {
    let ours = Run::of(Project::empty().command(env!("CARGO")).current_dir(checkout()).args([
        "metadata",
        "--format-version=1",
        "--no-deps",
    ]));
    let ours: Value = ours.exits(0).stdout.parse().unwrap();
    let mut dependencies = String::new();
    for package in ours["packages"].as_array().unwrap() {
        let (name, folder) = (package["name"].as_str().unwrap(), package["manifest_path"].as_str().unwrap());
        if name.starts_with("crosscheck") && package["publish"].is_null() {
            let features = Vec::from_iter(package["features"].as_object().unwrap().keys());
            let folder = folder.trim_end_matches("Cargo.toml");
            dependencies += &format!("{name} = {{ path = {folder:?}, features = {features:?} }}\n");
        }
    }
    let project = Project::empty();
    let manifest =
        format!("[package]\nname = 'audit'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}");
    project.write("Cargo.toml", manifest).write("src/lib.rs", "").pin_versions();

    let lines = AUDITED.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
    let audited: BTreeSet<String> =
        lines.flat_map(|(name, all)| all.split_whitespace().map(move |it| format!("{name}/{it}"))).collect();
    let found = beyond_defaults(&project);
    assert!(found.contains("serde/derive"), "{found:?}");
    let new = Vec::from_iter(found.difference(&audited));
    assert!(new.is_empty(), "not in audited-features.txt: {new:?}");
}

#[test]
fn floats_are_exact_whichever_features_serde_json_has() {
    let plain = Suite::with("json_features", &[], "serde_json = \"1\"");
    let written = [plain, Suite::with("json_features", &["tracing"], WITH_FEATURES)].map(|suite| {
        let suite = suite.configured("[targets.a]\n[targets.b]");
        for case in ["same", "next"] {
            let (value, limit) = (format!("refdata/{case}.json"), format!("refdata/{case}.tdda"));
            suite.write(&value, r#"{"a": [1.0, 18446744073709551615], "z": 0.9762551055929201}"#);
            suite.write(
                &limit,
                r#"{"fields": {"x": {"max": 0.9762551055929201, "min": 0.9762551055929201}}}"#,
            );
        }
        let run = suite.run(&["--html", "report.html"]).exits(101);
        assert_eq!(run.failed(), ["apart::next@a", "apart::next@b", "json::next", "limit::next"], "{run}");
        assert_eq!(run.passed().len(), 5);
        std::fs::remove_file(suite.path("refdata/same.json")).unwrap();
        suite.run(&["--skip", "apart", "-W"]).exits(0);
        ["same.json", "next.json", "next.tdda"].map(|name| suite.read(&format!("refdata/{name}")))
    });
    assert_eq!(written[0], written[1]);
    assert_eq!(written[0][2], r#"{"fields": {"x": {"max": 0.9762551055929202, "min": 0.9762551055929201}}}"#);
}
