//! The arguments of `gentest`.

use crate::cargo::origin::OriginFlags;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck gentest 'python3 report.py --year 2020'
  cargo crosscheck gentest -n 3 './export.sh' tests/export.rs ../exports";

pub(super) const ITERATIONS: u32 = 2;
pub(super) const MAX_FILES: usize = 50_000;

/// Write a reference test for a shell command
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The command, as one argument for `sh -c` [default: ask for it and for the rest]
    pub(super) command: Option<String>,
    /// The test to write [default, also `-`: tests/ and a name made from the command]
    #[arg(value_name = "tests/NAME.rs")]
    pub(super) test: Option<String>,
    /// Where else the command writes, beyond the working folder and $TMPDIR; glob patterns work
    #[arg(value_name = "FILES AND DIRS")]
    pub(super) places: Vec<String>,
    /// Run the command N times, to see what varies
    #[arg(short = 'n', long, value_name = "N", default_value_t = ITERATIONS)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) iterations: u32,
    /// Track at most N files, old and new
    #[arg(short, long = "maxfiles", alias = "max-files", value_name = "N", default_value_t = MAX_FILES)]
    pub(super) max_files: usize,
    /// Print paths relative to the working folder
    #[arg(short, long)]
    pub(super) relative_paths: bool,
    /// Do not check standard output
    #[arg(short = 'O', long)]
    pub(super) no_stdout: bool,
    /// Do not check standard error
    #[arg(short = 'E', long)]
    pub(super) no_stderr: bool,
    /// Do not watch the working folder, but for the FILES AND DIRS in it
    #[arg(long)]
    pub(super) no_cwd: bool,
    /// Do not watch $TMPDIR, but for the FILES AND DIRS in it
    #[arg(long)]
    pub(super) no_tmpdir: bool,
    /// Accept a command that fails, and check its exit status
    #[arg(short = 'Z', long = "nonzeroexit", alias = "non-zero-exit")]
    pub(super) nonzero_exit: bool,
    /// Never overwrite a test or its references
    #[arg(short = 'C', long)]
    pub(super) no_clobber: bool,
    /// Accepted for tdda's sake: we read no `~/.tdda.toml`
    #[arg(short = 'N', long = "no-config", hide = true)]
    _no_config: bool,
    #[command(flatten)]
    pub(super) origin: OriginFlags,
}
