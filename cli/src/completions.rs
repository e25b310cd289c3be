//! `cargo crosscheck completions`: a completion script for a shell.

use std::io::Write;

use anyhow::Result;
use clap::Command;
use clap_complete::Shell;

use crate::outcome::Outcome;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  source <(cargo crosscheck completions bash)
  cargo crosscheck completions zsh > ~/.zfunc/_cargo-crosscheck
  cargo crosscheck completions fish > ~/.config/fish/conf.d/cargo-crosscheck.fish";

const NAME: &str = "cargo-crosscheck";

/// Bash allows a command one function, so ours stands in front of cargo's own.
const BASH: &str = r#"
_cargo_with_crosscheck() {
    if [[ ${COMP_WORDS[1]} == crosscheck && $COMP_CWORD -gt 1 ]]; then
        local COMP_WORDS=(crosscheck "${COMP_WORDS[@]:2}") COMP_CWORD=$((COMP_CWORD - 1))
        _crosscheck crosscheck "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
    elif declare -F _cargo >/dev/null; then
        _cargo "$@"
    fi
}
_cargo_crosscheck() {
    local COMP_WORDS=(cargo crosscheck "${COMP_WORDS[@]:1}") COMP_CWORD=$((COMP_CWORD + 1))
    _cargo_with_crosscheck
}
if ! declare -F _cargo >/dev/null && declare -F _completion_loader >/dev/null; then
    _completion_loader cargo || true
fi
complete -F _cargo_with_crosscheck -o bashdefault -o default cargo
complete -F _cargo_crosscheck -o bashdefault -o default cargo-crosscheck
"#;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(Args { shell }: Args, ours: Command) -> Result<Outcome> {
    let mut script = Vec::new();
    let mut generate =
        |mut command: Command, name: &str| clap_complete::generate(shell, &mut command, name, &mut script);
    match shell {
        Shell::Bash => {
            generate(ours.name("crosscheck"), "crosscheck");
            script.extend(BASH.as_bytes());
        }
        // Fish adds up the completions of a command, so cargo's own are kept.
        Shell::Fish => {
            generate(
                Command::new("cargo").disable_help_subcommand(true).subcommand(ours.name("crosscheck")),
                "cargo",
            );
            // The generator leaves these flags bare, which fish takes for a wildcard.
            script = String::from_utf8(script)?
                .replace(" -s ? ", " -s '?' ")
                .replace(" -l ?", " -l '?'")
                .into_bytes();
        }
        // Cargo's completion for zsh hands over to `_cargo-crosscheck`.
        _ => generate(ours, NAME),
    }
    output::stdout().write_all(&script)?;
    Ok(Outcome::Fine)
}
