//! The signatures and trait implementations of the items in `crosscheck::console`.

mod block_struct {
    fn text(this: &crosscheck::console::Block) -> &str {
        crosscheck::console::Block::text(this)
    }
    fn attributes(this: &crosscheck::console::Block) -> &[String] {
        crosscheck::console::Block::attributes(this)
    }
    fn file(this: &crosscheck::console::Block) -> Option<&str> {
        crosscheck::console::Block::file(this)
    }
    fn place(this: &crosscheck::console::Block) -> String {
        crosscheck::console::Block::place(this)
    }
    implements!(crosscheck::console::Block: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn blocks(
    patterns: impl IntoIterator<Item = impl AsRef<str>>,
) -> crosscheck::Params<crosscheck::console::Block> {
    crosscheck::console::blocks(patterns)
}
fn examples(
    language: &str,
    patterns: impl IntoIterator<Item = impl AsRef<str>>,
) -> crosscheck::Params<crosscheck::console::Block> {
    crosscheck::console::examples(language, patterns)
}
mod console_struct {
    fn program(
        this: &crosscheck::console::Console,
        program: impl AsRef<std::path::Path>,
    ) -> crosscheck::console::Console {
        crosscheck::console::Console::program(this, program)
    }
    fn env(
        this: &crosscheck::console::Console,
        name: impl AsRef<std::ffi::OsStr>,
        value: impl AsRef<std::ffi::OsStr>,
    ) -> crosscheck::console::Console {
        crosscheck::console::Console::env(this, name, value)
    }
    fn setup(
        this: &crosscheck::console::Console,
        commands: impl Into<String>,
    ) -> crosscheck::console::Console {
        crosscheck::console::Console::setup(this, commands)
    }
    fn shell(
        this: &crosscheck::console::Console,
        shell: impl AsRef<std::ffi::OsStr>,
    ) -> crosscheck::console::Console {
        crosscheck::console::Console::shell(this, shell)
    }
    fn assert_block(this: &crosscheck::console::Console, block: &crosscheck::console::Block) {
        crosscheck::console::Console::assert_block(this, block)
    }
    fn run(
        this: &crosscheck::console::Console,
        block: &crosscheck::console::Block,
        commands: &str,
    ) -> String {
        crosscheck::console::Console::run(this, block, commands)
    }
    implements!(crosscheck::console::Console: Clone, Send, Sync, Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}
