//! The command line of the compiler that loaded these macros.

use std::{env, fs};

/// Without the program's name, and with each `@file` read. Empty in an editor.
pub(crate) fn arguments() -> Vec<String> {
    let given = env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let expand = |argument: String| match argument.strip_prefix('@').map(fs::read_to_string) {
        Some(Ok(text)) => text.lines().map(str::to_owned).collect(),
        _ => vec![argument],
    };
    given.flat_map(expand).collect()
}

/// The crate's root file, if this is a test build.
pub(crate) fn test_root() -> Option<String> {
    let arguments = arguments();
    let is_test = arguments.windows(2).any(|pair| pair == ["--cfg", "test"]);
    arguments.into_iter().find(|argument| is_test && !argument.starts_with('-') && argument.ends_with(".rs"))
}

/// The expression `(program, working folder, &[arguments])`.
pub(crate) fn call() -> String {
    let [program, dir] = [env::current_exe(), env::current_dir()].map(Result::unwrap_or_default);
    format!("({:?}, {:?}, &{:?})", program.to_string_lossy(), dir.to_string_lossy(), arguments())
}
