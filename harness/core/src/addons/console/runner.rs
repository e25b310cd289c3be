//! Runs a block in a folder of its own, and judges or updates it.

use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::{env, fs};

use crosscheck_common::system::Canonical;

use super::block::Block;
use super::error::{ConsoleError, Mistake, Problem};
use super::page::{CONSOLE, Preparation};
use super::shell::{self, Outcome};
use super::transcript::{Step, status_line, writable};
use super::update;
use super::wildcard::{Edit, WILDCARD, edits, matches};
use crate::addons::references::settings::{References, Write};
use crate::addons::references::usage;
use crate::assert::failure::wants_panic;
use crate::define::context::CaseContext;
use crate::define::fixture::builtin::built_in;
use crate::define::tmp_dir::TmpDir;
use crate::support::error::Result;

/// The most lines of one command's difference that a failure shows.
const SHOWN_LINES: usize = 60;

/// Runs blocks, and is the type of the `console` fixture. Options return a new one.
#[derive(Clone)]
pub struct Console {
    context: Arc<CaseContext>,
    shell: OsString,
    program_folders: Vec<PathBuf>,
    variables: Vec<(OsString, OsString)>,
    setup: Vec<Preparation>,
}

impl std::fmt::Debug for Console {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").field("shell", &self.shell).finish_non_exhaustive()
    }
}

built_in! {
    /// The fixture `console: Console`: runs the `console` blocks of Markdown pages.
    FIXTURE, console: Console, Copied, Copied(|args| Console::new(args.context().clone()))
}

impl Console {
    fn new(context: Arc<CaseContext>) -> Console {
        Console {
            context,
            shell: "sh".into(),
            program_folders: Vec::new(),
            variables: Vec::new(),
            setup: Vec::new(),
        }
    }

    /// Puts the folder of `program` first on `PATH`, as in `program(env!("CARGO_BIN_EXE_app"))`.
    ///
    /// # Panics
    /// If there is no such file, as an installed program of that name would be tested in its place.
    #[must_use]
    #[track_caller]
    pub fn program(&self, program: impl AsRef<Path>) -> Console {
        let program = program.as_ref();
        let Some(mut folder) = std::path::absolute(program).ok().filter(|program| program.is_file()) else {
            panic!("there is no program {}", program.display());
        };
        folder.pop();
        self.with(|console| console.program_folders.insert(0, folder))
    }

    /// Sets an environment variable.
    #[must_use]
    pub fn env(&self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Console {
        self.with(|console| console.variables.push((name.as_ref().into(), value.as_ref().into())))
    }

    /// Adds commands that run unseen before the page's own set-up.
    #[must_use]
    pub fn setup(&self, commands: impl Into<String>) -> Console {
        self.with(|console| console.setup.push(Preparation::Script { text: commands.into(), line: 1 }))
    }

    /// Uses another POSIX shell than `sh`, such as `bash`.
    #[must_use]
    pub fn shell(&self, shell: impl AsRef<OsStr>) -> Console {
        self.with(|console| console.shell = shell.as_ref().into())
    }

    /// Asserts that each command of `block` gives the output and exit status that the block shows.
    /// Under `--write console` it updates the block instead.
    #[track_caller]
    pub fn assert_block(&self, block: &Block) {
        if let Err(message) = self.check(block) {
            panic!("{message}");
        }
    }

    /// Runs `commands` where `block` would run, after its page's set-up, and returns what they printed.
    ///
    /// # Panics
    /// If the last of them fails. Start with `set -e` to make each one count.
    #[track_caller]
    pub fn run(&self, block: &Block, commands: &str) -> String {
        let step = Step { command: commands.to_owned(), line: block.fenced.line, ..Step::default() };
        let Outcome { output, status } = match self.outcomes(block, &[step]) {
            Ok((mut outcomes, _)) => outcomes.remove(0),
            Err(message) => panic!("{message}"),
        };
        let output: String = output.iter().flat_map(|line| [line, "\n"]).collect();
        assert!(status == 0, "{}: exit status {status} from\n{commands}\n\n{output}", block.place());
        output
    }

    fn with(&self, change: impl FnOnce(&mut Console)) -> Console {
        let mut console = self.clone();
        change(&mut console);
        console
    }

    fn check(&self, block: &Block) -> Result<()> {
        let steps = block.fenced.steps().map_err(|problem| problem.on(&block.page))?;
        let (outcomes, folder) = self.outcomes(block, &steps)?;
        let changes: Vec<_> =
            steps.iter().zip(&outcomes).map(|(step, outcome)| change(step, outcome, &folder)).collect();
        if changes.iter().all(Option::is_none) {
            self.note(block, |_| usage::Outcome::Matched);
            return Ok(());
        }
        if self.writes() {
            return self
                .write(block, changes)
                .map_err(|cause| ConsoleError::CannotUpdate { place: block.place(), cause }.into());
        }
        self.note(block, |_| usage::Outcome::Differed);
        let mut message = String::new();
        for (step, edits) in steps.iter().zip(changes).filter_map(|(step, edits)| Some((step, edits?))) {
            let _ = writeln!(message, "{}:{}: the output differs (- page, + actual)", block.page, step.line);
            let _ = writeln!(message, "  $ {}\n{}", step.command.replace('\n', "\n  > "), shown(&edits));
        }
        Err(ConsoleError::Differs {
            differences: message,
            command: self.context.rerun_to_write("--write=console"),
        }
        .into())
    }

    fn writes(&self) -> bool {
        // The output of a case that is known to fail is known to be wrong.
        !(self.context.expects_failure() || self.context.should_panic() || wants_panic())
            && match &References::of(&self.context).write {
                Write::Nothing => false,
                Write::Kinds(kinds) => kinds.iter().any(|kind| kind == CONSOLE),
                Write::All => true,
            }
    }

    fn write(&self, block: &Block, changes: Vec<Option<Vec<Edit>>>) -> Result<()> {
        let kept = |edit| if let Edit::Keep(line) | Edit::Add(line) = edit { Some(line) } else { None };
        let lines = |edits: Vec<Edit>| edits.into_iter().filter_map(kept).collect();
        let outputs: Vec<_> = changes.into_iter().map(|edits| edits.map(lines)).collect();
        let run_dir = self.context.settings().run.binary_dir()?;
        update::write(block, &outputs, &run_dir.join("console.lock"))?;
        self.note(block, |page| usage::Outcome::Written(page, usage::Change::Updated));
        Ok(())
    }

    /// A run that writes lists the page among its references, under the kind `console`.
    fn note(&self, block: &Block, outcome: impl FnOnce(PathBuf) -> usage::Outcome) {
        if References::of(&self.context).write == Write::Nothing {
            return;
        }
        let path = block.path.canonical().unwrap_or_else(|_| block.path.clone());
        let (template, kind, outcome) = (block.page.clone(), Some(CONSOLE.to_owned()), outcome(path.clone()));
        // The page stands for its own folder, so that no file beside it can be taken for an orphan.
        self.context.attach(&usage::Use { folder: path.clone(), template, path, kind, outcome });
    }

    /// What each step gave, and the folder in which they ran, which is gone by then.
    fn outcomes(&self, block: &Block, steps: &[Step]) -> Result<(Vec<Outcome>, String)> {
        let failed = |cause| {
            Problem { line: block.fenced.line, cause: Mistake::CannotPrepare { cause } }.on(&block.page)
        };
        let root = TmpDir::extra(&self.context);
        let (work, records) = (root.join("work"), root.join("records"));
        fs::create_dir(&work)
            .and_then(|()| fs::create_dir(&records))
            .map_err(|error| failed(error.into()))?;

        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths(self.program_folders.iter().cloned().chain(env::split_paths(&inherited)));
        let mut command = Command::new(&self.shell);
        command.current_dir(&work).env("PATH", path.map_err(|error| failed(error.into()))?);
        // A block may run tests of its own, and a reader would run them without this run's settings.
        for (name, _) in env::vars_os() {
            if ["CROSSCHECK_", "NEXTEST", "RUST_TEST_"]
                .iter()
                .any(|ours| name.to_string_lossy().starts_with(ours))
            {
                command.env_remove(name);
            }
        }
        command.env("PACKAGE_DIR", &self.context.settings().package.dir).envs(self.variables.iter().cloned());

        let preparations = [&self.setup[..], &block.fenced.preparations].concat();
        let outcomes = shell::run(&mut command, &records, &preparations, steps);
        Ok((outcomes.map_err(|problem| problem.on(&block.page))?, work.to_string_lossy().into_owned()))
    }
}

/// The edit that the lines after a command need, if they need one.
fn change(step: &Step, outcome: &Outcome, folder: &str) -> Option<Vec<Edit>> {
    if step.status == outcome.status && matches(&outcome.output, &step.output) {
        return None;
    }
    let mut edits = edits(&outcome.output, &step.output);
    for edit in &mut edits {
        if let Edit::Add(line) = edit {
            // The folder is another in each run.
            *line = writable(&line.replace(folder, WILDCARD));
        }
    }
    if step.status == outcome.status {
        edits.extend(status_line(step.status).map(Edit::Keep));
    } else {
        edits.extend(status_line(step.status).map(Edit::Remove));
        edits.extend(status_line(outcome.status).map(Edit::Add));
    }
    Some(edits)
}

fn shown(edits: &[Edit]) -> String {
    let first_change = edits.iter().position(|edit| !matches!(edit, Edit::Keep(_))).unwrap_or(0);
    let edits = &edits[first_change.saturating_sub(3)..];
    let line = |edit: &Edit| match edit {
        Edit::Keep(line) => format!("  {line}\n"),
        Edit::Remove(line) => format!("- {line}\n"),
        Edit::Add(line) => format!("+ {line}\n"),
    };
    let rest = edits.len().checked_sub(SHOWN_LINES).filter(|&rest| rest > 0);
    edits
        .iter()
        .take(SHOWN_LINES)
        .map(line)
        .chain(rest.map(|rest| format!("  and {rest} more lines\n")))
        .collect()
}
