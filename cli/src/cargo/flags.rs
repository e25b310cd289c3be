//! The flags of `cargo test` that are passed on to it.

use std::path::PathBuf;

/// Which packages and targets to test.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "What to test", about = None, long_about = None)]
pub(crate) struct Selection {
    /// This package
    #[arg(short, long, value_name = "NAME")]
    pub(crate) package: Vec<String>,
    /// Every package
    #[arg(long, alias = "all")]
    pub(crate) workspace: bool,
    /// With --workspace, not this package
    #[arg(long, value_name = "NAME")]
    pub(crate) exclude: Vec<String>,
    /// The library's unit tests
    #[arg(long)]
    lib: bool,
    /// This binary's unit tests
    #[arg(long, value_name = "NAME")]
    bin: Vec<String>,
    /// The unit tests of all binaries
    #[arg(long)]
    bins: bool,
    /// This test target
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// All targets that are tested, without the doc tests
    #[arg(long)]
    tests: bool,
    /// This example
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// All examples
    #[arg(long)]
    examples: bool,
    /// This benchmark
    #[arg(long, value_name = "NAME")]
    bench: Vec<String>,
    /// All benchmarks
    #[arg(long)]
    benches: bool,
    /// All targets, without the doc tests
    #[arg(long)]
    all_targets: bool,
    /// Only the doc tests
    #[arg(long)]
    pub(crate) doc: bool,
}

/// How to build.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "How to build", about = None, long_about = None)]
pub(crate) struct BuildFlags {
    /// Switch these features on
    #[arg(short = 'F', long, value_name = "FEATURES")]
    pub(crate) features: Vec<String>,
    /// Switch all features on
    #[arg(long)]
    all_features: bool,
    /// Switch the default features off
    #[arg(long)]
    no_default_features: bool,
    /// Use the release profile
    #[arg(short, long)]
    release: bool,
    /// Use this cargo profile
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    /// Build for this platform
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
    /// Build in this folder
    #[arg(long, value_name = "DIR")]
    target_dir: Option<String>,
    /// The Cargo.toml to start from
    #[arg(long, value_name = "PATH")]
    pub(crate) manifest_path: Option<PathBuf>,
    /// Build N crates at a time
    #[arg(short, long, value_name = "N", allow_negative_numbers = true)]
    jobs: Option<String>,
    /// Override a setting of cargo
    #[arg(long, value_name = "KEY=VALUE")]
    config: Vec<String>,
    /// An unstable flag of cargo
    #[arg(short = 'Z', value_name = "FLAG")]
    unstable: Vec<String>,
    /// Leave Cargo.lock as it is
    #[arg(long)]
    locked: bool,
    /// Stay off the network
    #[arg(long)]
    offline: bool,
    /// Both --locked and --offline
    #[arg(long)]
    frozen: bool,
    /// Ignore each package's rust-version
    #[arg(long)]
    ignore_rust_version: bool,
    /// Have cargo write a report of its build times
    #[arg(long)]
    timings: bool,
    /// Have cargo report code that a later Rust will refuse
    #[arg(long)]
    future_incompat_report: bool,
    /// Have cargo say more
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbose: u8,
}

impl Selection {
    pub(crate) fn packages(&self) -> Vec<String> {
        let mut flags = switches(&[("--workspace", self.workspace)]);
        flags.extend(valued("--package", &self.package).chain(valued("--exclude", &self.exclude)));
        flags
    }

    /// Empty for the usual targets and the doc tests.
    pub(crate) fn targets(&self) -> Vec<String> {
        let mut flags = switches(&[
            ("--lib", self.lib),
            ("--bins", self.bins),
            ("--tests", self.tests),
            ("--examples", self.examples),
            ("--benches", self.benches),
            ("--all-targets", self.all_targets),
            ("--doc", self.doc),
        ]);
        let named = [
            ("--bin", &self.bin),
            ("--test", &self.test),
            ("--example", &self.example),
            ("--bench", &self.bench),
        ];
        flags.extend(named.into_iter().flat_map(|(flag, names)| valued(flag, names)));
        flags
    }
}

impl BuildFlags {
    pub(crate) fn for_cargo(&self) -> Vec<String> {
        self.spelled("--profile", "--jobs")
    }

    /// nextest has its own use for two of the names.
    pub(crate) fn for_nextest(&self) -> Vec<String> {
        self.spelled("--cargo-profile", "--build-jobs")
    }

    fn spelled(&self, profile: &str, jobs: &str) -> Vec<String> {
        let mut flags = switches(&[
            ("--all-features", self.all_features),
            ("--no-default-features", self.no_default_features),
            ("--release", self.release),
            ("--locked", self.locked),
            ("--offline", self.offline),
            ("--frozen", self.frozen),
            ("--ignore-rust-version", self.ignore_rust_version),
            ("--timings", self.timings),
            ("--future-incompat-report", self.future_incompat_report),
        ]);
        let lists = [
            ("--features", self.features.as_slice()),
            ("--target", &self.target),
            ("--config", &self.config),
            ("--target-dir", self.target_dir.as_slice()),
            (profile, self.profile.as_slice()),
            (jobs, self.jobs.as_slice()),
        ];
        flags.extend(lists.into_iter().flat_map(|(flag, values)| valued(flag, values)));
        flags.extend(self.manifest_path.iter().map(|path| format!("--manifest-path={}", path.display())));
        flags.extend(self.unstable.iter().map(|flag| format!("-Z{flag}")));
        flags.extend((0..self.verbose).map(|_| "--verbose".to_owned()));
        flags
    }
}

pub(crate) fn switches(all: &[(&str, bool)]) -> Vec<String> {
    all.iter().filter(|(_, on)| *on).map(|(flag, _)| (*flag).to_owned()).collect()
}

fn valued<'a>(flag: &'a str, values: &'a [String]) -> impl Iterator<Item = String> + 'a {
    values.iter().map(move |value| format!("{flag}={value}"))
}
