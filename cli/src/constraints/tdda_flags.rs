//! tdda's flags that change nothing here, and its spellings that clap cannot read, so that its scripts still run.

use std::ffi::OsString;

/// The options that tdda also takes after one dash.
const ONE_DASH: [&str; 8] = ["epsilon", "conn", "dbtype", "db", "host", "port", "user", "password"];

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct TddaFlags {
    /// We read no `~/.tdda.toml`, write no metadata, and print densely without colour.
    #[arg(short = 'N', long, aliases = ["no-md", "dense", "colour", "no-colour"], hide = true, action = clap::ArgAction::Count)]
    no_config: u8,
    #[arg(short = '?', long = "?", hide = true, action = clap::ArgAction::Help)]
    other_help: Option<bool>,
}

/// Rewrites the flags that clap would take for several short ones.
pub(crate) fn respell(arguments: &mut [OsString]) {
    let mut is_value = false;
    for argument in arguments.iter_mut().take_while(|argument| *argument != "--") {
        let name = argument.to_str().and_then(|text| text.strip_prefix('-')?.split('=').next());
        if !is_value && name.is_some_and(|name| ONE_DASH.contains(&name)) {
            *argument = format!("-{}", argument.to_string_lossy()).into();
        }
        // These take values that start with a dash.
        is_value = !is_value && (*argument == "--password" || *argument == "--null");
    }
}
