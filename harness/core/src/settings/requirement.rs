//! Things that a test, target or layer needs from the machine.

use std::env;
use std::path::Path;
use std::sync::OnceLock;

pub(crate) struct Requirement {
    pub(crate) name: String,
    commands: Vec<String>,
    variables: Vec<String>,
    unmet: OnceLock<Option<String>>,
}

impl Requirement {
    pub(super) fn new(name: &str, commands: Vec<String>, variables: Vec<String>) -> Requirement {
        Requirement { name: name.to_owned(), commands, variables, unmet: OnceLock::new() }
    }

    /// Why it is not met, if that is so.
    pub(crate) fn unmet(&self) -> Option<&str> {
        let look = || {
            let command = self.commands.iter().find(|command| !is_installed(command));
            let variable =
                self.variables.iter().find(|name| env::var_os(name).is_none_or(|value| value.is_empty()));
            let lack = command.map(|command| format!("the command `{command}` is not installed"));
            let lack = lack.or_else(|| variable.map(|name| format!("the variable {name} is not set")))?;
            Some(format!("requires {}: {lack}", self.name))
        };
        self.unmet.get_or_init(look).as_deref()
    }
}

fn is_installed(command: &str) -> bool {
    if Path::new(command).components().count() > 1 {
        return is_program(Path::new(command));
    }
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|dir| is_program(&dir.join(command)))
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(path: &Path) -> bool {
    path.is_file()
        || ["exe", "cmd", "bat"].iter().any(|extension| path.with_added_extension(extension).is_file())
}
