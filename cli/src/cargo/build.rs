//! Builds test binaries, and reads what the compiler said about each.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use serde::Deserialize;

use super::workspace::{Package, Target};

/// What one or more calls of cargo built.
#[derive(Default)]
pub(crate) struct Build {
    pub(crate) binaries: Vec<Binary>,
    diagnostics: Vec<(String, Target, Diagnostic)>,
    /// Where build scripts put the libraries that the binaries load.
    pub(crate) library_dirs: Vec<PathBuf>,
    pub(crate) failed: bool,
    /// Whether cargo got as far as building, which it does not if it refuses its flags or cannot get a dependency.
    pub(crate) began: bool,
}

pub(crate) struct Binary {
    pub(crate) package_id: String,
    pub(crate) target: Target,
    pub(crate) path: PathBuf,
}

#[derive(Deserialize)]
pub(crate) struct Diagnostic {
    level: String,
    code: Option<Code>,
    pub(crate) rendered: Option<String>,
    pub(crate) message: String,
    spans: Vec<Span>,
}

#[derive(Deserialize)]
pub(crate) struct Span {
    /// From the workspace's root.
    pub(crate) file_name: PathBuf,
    pub(crate) byte_start: usize,
    is_primary: bool,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum Line {
    CompilerArtifact { package_id: String, target: Target, profile: Profile, executable: Option<PathBuf> },
    CompilerMessage { package_id: String, target: Target, message: Diagnostic },
    BuildScriptExecuted { linked_paths: Vec<String> },
    BuildFinished {},
}

#[derive(Deserialize)]
struct Profile {
    test: bool,
}

impl Build {
    /// Runs a cargo command that was given a JSON `--message-format`, and adds what it built.
    pub(crate) fn add(&mut self, command: &mut Command) -> Result<()> {
        let mut cargo = command.stdout(Stdio::piped()).spawn().context("cannot start cargo")?;
        for line in BufReader::new(cargo.stdout.take().expect("it is piped")).split(b'\n') {
            self.read(&line?);
        }
        self.failed |= !cargo.wait()?.success();
        Ok(())
    }

    /// Takes in one of cargo's messages.
    pub(crate) fn read(&mut self, line: &[u8]) {
        // Procedural macros may print here too.
        match serde_json::from_slice(line) {
            Ok(Line::CompilerArtifact { package_id, target, profile, executable: Some(path) })
                if profile.test =>
            {
                self.binaries.push(Binary { package_id, target, path });
            }
            Ok(Line::CompilerMessage { package_id, target, message }) => {
                self.diagnostics.push((package_id, target, message));
            }
            Ok(Line::BuildScriptExecuted { linked_paths }) => {
                let dirs =
                    linked_paths.iter().map(|path| path.split_once('=').map_or(&**path, |(_, dir)| dir));
                self.library_dirs.extend(dirs.map(PathBuf::from));
            }
            Ok(Line::BuildFinished {}) => self.began = true,
            _ => {}
        }
    }

    pub(crate) fn binary(&self, package: &Package, target: &Target) -> Option<&Binary> {
        self.binaries.iter().find(|binary| binary.package_id == package.id && binary.target.is(target))
    }

    pub(crate) fn diagnostics(&self, package: &Package, target: &Target) -> Vec<&Diagnostic> {
        let own = self.diagnostics.iter().filter(|(id, about, _)| *id == package.id && about.is(target));
        own.map(|(.., diagnostic)| diagnostic).collect()
    }

    /// That of the test target of this name.
    pub(crate) fn first_error(&self, package: &Package, test: &str) -> Option<&Diagnostic> {
        let own = self.diagnostics.iter().filter(|(id, about, _)| *id == package.id && about.name == test);
        own.map(|(.., diagnostic)| diagnostic).find(|diagnostic| diagnostic.is_error())
    }

    /// Each error once, as the compiler words it.
    pub(crate) fn errors(&self) -> String {
        let errors =
            self.diagnostics.iter().map(|(.., diagnostic)| diagnostic).filter(|found| found.is_error());
        let mut texts: Vec<&str> = Vec::new();
        for text in errors.filter_map(|error| error.rendered.as_deref()) {
            if !texts.contains(&text) {
                texts.push(text);
            }
        }
        texts.concat().trim_end().to_owned()
    }
}

impl Diagnostic {
    pub(crate) fn is_error(&self) -> bool {
        self.level.starts_with("error")
    }

    /// Where it points in the workspace, the primary place first. Inside a macro, that is each call too.
    pub(crate) fn places(&self) -> Vec<&Span> {
        let spans = [true, false]
            .into_iter()
            .flat_map(|primary| self.spans.iter().filter(move |span| span.is_primary == primary));
        let calls = spans
            .flat_map(|span| std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span)));
        calls.filter(|span| span.file_name.is_relative()).collect()
    }

    /// The name of the lint, or the number of the error.
    pub(crate) fn code(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }
}
