//! The signatures and trait implementations of the items in `crosscheck::command`.

fn mask_column(
    delimiter: char,
    name: &str,
    regex: &str,
) -> impl Fn(Vec<String>) -> Vec<String> + Send + Sync + use<> {
    crosscheck::command::mask_column(delimiter, name, regex)
}
mod shell_struct {
    fn current_dir(this: crosscheck::command::Shell, dir: &str) -> crosscheck::command::Shell {
        crosscheck::command::Shell::current_dir(this, dir)
    }
    fn creates(this: crosscheck::command::Shell, path: &str) -> crosscheck::command::Shell {
        crosscheck::command::Shell::creates(this, path)
    }
    fn writes(this: crosscheck::command::Shell, pattern: &str) -> crosscheck::command::Shell {
        crosscheck::command::Shell::writes(this, pattern)
    }
    fn mask_user(this: crosscheck::command::Shell) -> crosscheck::command::Shell {
        crosscheck::command::Shell::mask_user(this)
    }
    fn mask_host(this: crosscheck::command::Shell) -> crosscheck::command::Shell {
        crosscheck::command::Shell::mask_host(this)
    }
    fn run(this: crosscheck::command::Shell, command: &str) -> crosscheck::command::Output {
        crosscheck::command::Shell::run(this, command)
    }
    implements!(crosscheck::command::Shell: Send, Sync, Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod output_struct {
    fn assert_status(this: &crosscheck::command::Output, expected: i32) {
        crosscheck::command::Output::assert_status(this, expected)
    }
    fn stdout(this: &crosscheck::command::Output) -> std::path::PathBuf {
        crosscheck::command::Output::stdout(this)
    }
    fn stderr(this: &crosscheck::command::Output) -> std::path::PathBuf {
        crosscheck::command::Output::stderr(this)
    }
    fn file(this: &crosscheck::command::Output, name: &str) -> std::path::PathBuf {
        crosscheck::command::Output::file(this, name)
    }
    fn files<const N: usize>(this: &crosscheck::command::Output, pattern: &str) -> [std::path::PathBuf; N] {
        crosscheck::command::Output::files::<N>(this, pattern)
    }
    implements!(crosscheck::command::Output: Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}
