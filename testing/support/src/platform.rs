//! The platform that a suite is built for, and how its programs are started from here.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::project::command_in;

/// `.ci/targets` provides those other than this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Platform {
    /// The one on which the test runs.
    Host,
    /// Windows, through Wine.
    Wine,
    /// `wasm32-wasip1`, through Node.js.
    Wasi,
}

impl Platform {
    /// This system if it is Windows, and otherwise Wine.
    pub const WINDOWS: Platform = if cfg!(windows) { Platform::Host } else { Platform::Wine };

    /// The one for suites that name none: Wine if `SUITES_UNDER_WINE` is set.
    pub fn usual() -> Platform {
        if env::var_os("SUITES_UNDER_WINE").is_some() { Platform::Wine } else { Platform::Host }
    }

    /// What makes cargo or rustc build for it.
    pub fn target_flag(self) -> Option<&'static str> {
        match self {
            Platform::Host => None,
            Platform::Wine => Some("--target=x86_64-pc-windows-gnu"),
            Platform::Wasi => Some("--target=wasm32-wasip1"),
        }
    }

    /// A full path as its programs see it.
    pub fn path(self, path: &Path) -> OsString {
        match self {
            Platform::Wine => format!("Z:{}", path.display()).replace('/', "\\").into(),
            Platform::Host | Platform::Wasi => path.into(),
        }
    }

    /// A command that runs one of its programs in `dir`.
    pub fn command(self, dir: &Path, program: &Path) -> Command {
        let mut command = match self {
            Platform::Host => return command_in(dir, program),
            Platform::Wine => command_in(dir, "wine"),
            Platform::Wasi => command_in(dir, "node"),
        };
        if self == Platform::Wasi {
            command.arg("--no-warnings").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("wasi.mjs"));
        }
        command.arg(self.path(program));
        command
    }
}
