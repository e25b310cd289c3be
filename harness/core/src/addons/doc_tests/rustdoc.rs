//! Calls rustdoc as cargo would for the doc tests.
//!
//! Cargo gives an integration test the same libraries, features and platform as the doc tests, so the call
//! is made from the one that compiled this binary. A second cargo could not know them, and would build again.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crosscheck_common::system::Canonical;

use crate::define::registry::CompilerCall;
use crate::protocol::libtest::{Ending, Plain, Reader};
use crate::settings::cargo_config::CargoConfig;
use crate::settings::cfg::TRIPLE;
use crate::settings::filter::Ignored;
use crate::settings::stages::Settings;
use crate::support::error::{Result, error_type};

/// The case that fails if rustdoc does, outside any test.
pub(super) const WHOLE: &str = "(doc tests)";

error_type! {
    enum RustdocError {
        NotBuiltByCargo => (
            "cargo did not build this target, so it cannot find the library\n  \
             help: run the doc tests with `cargo test --doc`"
        ),
        CannotList { output: String } => ("rustdoc cannot list the doc tests\n{output}"),
        CannotStart { program: PathBuf, cause: io::Error } => ("cannot start {} for the doc tests: {cause}", program.display()),
    }
}

/// The compiler's flags that doc tests need too.
const SHARED: [&str; 6] = ["--cfg", "--check-cfg", "--extern", "--sysroot", "--target", "-L"];
const SHARED_CODEGEN: [&str; 7] =
    ["embed-bitcode", "link-arg", "link-args", "linker", "linker-plugin-lto", "lto", "panic"];

pub(super) struct Rustdoc<'a> {
    settings: &'a Settings,
    program: PathBuf,
    /// The workspace's root, from which doc tests are named.
    dir: PathBuf,
    crate_name: String,
    arguments: Vec<String>,
}

impl<'a> Rustdoc<'a> {
    pub(super) fn new(settings: &'a Settings, call: &CompilerCall) -> Result<Rustdoc<'a>> {
        let (package, (compiler, built_in, given)) = (settings.plan.package, call.command);
        let flags = pairs(given);
        let value = |name: &str| flags.iter().find(|(flag, _)| *flag == name).map(|(_, value)| *value);
        let Some(out_dir) = value("--out-dir") else {
            return Err(RustdocError::NotBuiltByCargo.into());
        };
        let below_root = Path::new(call.manifest_dir).strip_prefix(built_in).unwrap_or(Path::new(""));
        let dir = package.dir.ancestors().nth(below_root.iter().count()).unwrap_or(&package.dir).to_owned();
        let library = package.manifest().library(package.name);
        let mut arguments = vec![
            "--test".to_owned(),
            below_root.join(&library.path).to_string_lossy().into_owned(),
            format!("--crate-name={}", library.name),
            format!("--edition={}", library.edition.as_deref().or(value("--edition")).unwrap_or("2015")),
            format!("--test-run-directory={}", package.dir.display()),
        ];
        if library.is_proc_macro {
            arguments.extend(["--crate-type=proc-macro", "--extern=proc_macro"].map(String::from));
        }
        let moved = moved(Path::new(out_dir));
        for (flag, value) in flags.iter().filter(|(flag, value)| is_shared(flag, value)) {
            let now =
                moved.as_ref().map(|(old, new)| value.replacen(&format!("={old}"), &format!("={new}"), 1));
            arguments.extend([(*flag).to_owned(), now.unwrap_or_else(|| (*value).to_owned())]);
        }
        let config = CargoConfig::read(&package.dir);
        let beside = Path::new(compiler).with_file_name(format!("rustdoc{}", env::consts::EXE_SUFFIX));
        let program =
            named_rustdoc(&config).unwrap_or(if beside.is_file() { beside } else { "rustdoc".into() });
        arguments.extend(configured_arguments(&config, value("--target").is_some()));
        Ok(Rustdoc { settings, program, dir, crate_name: library.name, arguments })
    }

    pub(super) fn list(&self) -> Result<Vec<String>> {
        let output = self.call(&["--list".to_owned()])?;
        if !output.status.success() {
            return Err(RustdocError::CannotList { output: everything(&output) }.into());
        }
        let lines = String::from_utf8_lossy(&output.stdout);
        Ok(lines.lines().filter_map(|line| line.strip_suffix(": test")).map(str::to_owned).collect())
    }

    /// `filters` are for libtest.
    pub(super) fn run(&self, filters: &[String]) -> Result<Vec<Plain>> {
        if io::stderr().is_terminal() {
            eprintln!("waiting for rustdoc to run the doc tests");
        }
        let mut flags = vec![format!("--test-threads={}", self.settings.execute.threads)];
        flags.extend((!self.settings.execute.capture).then(|| "--nocapture".to_owned()));
        flags.extend(self.settings.report.style.show_output.then(|| "--show-output".to_owned()));
        let output = self.call(&[&flags, filters].concat())?;
        let (mut reader, printed) = (Reader::default(), String::from_utf8_lossy(&output.stdout));
        printed.lines().for_each(|line| reader.read(line));
        let (mut tests, unfinished) = reader.finish();
        if unfinished || !(output.status.success() || tests.iter().any(|test| test.ending == Ending::Failed))
        {
            let mut whole = Plain::new(WHOLE.to_owned(), Ending::Failed);
            whole.output = format!("rustdoc ended with {}\n{}", output.status, everything(&output));
            tests.push(whole);
        } else if self.settings.execute.capture {
            eprint!("{}", String::from_utf8_lossy(&output.stderr));
        } else {
            // Lines that start as libtest's do would be counted twice by tools that read this run.
            everything(&output).lines().for_each(|line| eprintln!("rustdoc: {line}"));
        }
        Ok(tests)
    }

    fn call(&self, for_libtest: &[String]) -> Result<Output> {
        let ignored = match self.settings.plan.filter.ignored {
            Ignored::Leave => None,
            Ignored::Include => Some("--include-ignored"),
            Ignored::Only => Some("--ignored"),
        };
        let for_libtest = for_libtest.iter().map(String::as_str).chain(ignored);
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).args(for_libtest.map(|flag| format!("--test-args={flag}")));
        command
            .env("CARGO_CRATE_NAME", &self.crate_name)
            .env("CARGO_MANIFEST_DIR", &self.settings.plan.package.dir);
        command
            .current_dir(&self.dir)
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| RustdocError::CannotStart { program: self.program.clone(), cause }.into())
    }
}

fn everything(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).trim().to_owned()
}

/// Each flag with what follows it, however the two are joined.
fn pairs(arguments: &[&'static str]) -> Vec<(&'static str, &'static str)> {
    let pair = |(at, argument): (usize, &&'static str)| match argument.split_once('=') {
        Some(pair) if argument.starts_with("--") => Some(pair),
        _ if !argument.starts_with('-') => None,
        _ if argument.starts_with("--") || argument.len() == 2 => Some((*argument, *arguments.get(at + 1)?)),
        _ => argument.split_at_checked(2),
    };
    arguments.iter().enumerate().filter_map(pair).collect()
}

fn is_shared(flag: &str, value: &str) -> bool {
    match (flag, value) {
        ("--cfg", "test") => false,
        ("-Z", _) => value == "unstable-options" || value.starts_with("sanitizer"),
        ("-C", _) => SHARED_CODEGEN.contains(&value.split('=').next().unwrap_or(value)),
        _ => SHARED.contains(&flag),
    }
}

/// The old and the new start of the build folder's path, if it was moved. Cargo then builds nothing again.
fn moved(out_dir: &Path) -> Option<(String, String)> {
    let binary = env::current_exe().ok()?;
    let now = binary.parent().filter(|now| out_dir.canonical().ok().as_deref() != Some(now))?;
    let shared = out_dir.iter().rev().zip(now.iter().rev()).take_while(|(old, new)| old == new).count();
    let start = |dir: &Path| Some(dir.ancestors().nth(shared)?.join("").to_string_lossy().into_owned());
    start(out_dir).zip(start(now)).filter(|_| shared >= 2)
}

/// The program, if the user named one.
fn named_rustdoc(config: &CargoConfig) -> Option<PathBuf> {
    let configured = || Some(config.lists(&["build", "rustdoc"]).first()?.join(" ").into());
    env::var_os("RUSTDOC").or_else(configured).map(PathBuf::from)
}

/// The user's own flags, and the runner if cargo was given a `--target`.
fn configured_arguments(config: &CargoConfig, has_target: bool) -> Vec<String> {
    let mut arguments: Vec<String> = if let Ok(encoded) = env::var("CARGO_ENCODED_RUSTDOCFLAGS") {
        encoded.split('\x1f').filter(|flag| !flag.is_empty()).map(str::to_owned).collect()
    } else if let Ok(flags) = env::var("RUSTDOCFLAGS") {
        flags.split_whitespace().map(str::to_owned).collect()
    } else {
        let own = config.lists(&["target", TRIPLE, "rustdocflags"]);
        let lists = if own.is_empty() { config.lists(&["build", "rustdocflags"]) } else { own };
        lists.into_iter().rev().flatten().collect()
    };
    if let Some(runner) = config.runner().filter(|_| has_target) {
        arguments.push(format!("--test-runtool={}", runner.program.display()));
        arguments.extend(runner.arguments.iter().map(|word| format!("--test-runtool-arg={word}")));
    }
    arguments
}
