//! The cargo features `tokio`, `console` and `inventory`, and the fixture that runs a shell command.

#[macro_use]
extern crate crosscheck;

use crosscheck::command::{Output, Shell, mask_column, shell};
use crosscheck::console::{Block, Console, blocks, console, examples};
use crosscheck::prelude::*;

crosscheck::main!();
crosscheck::register!(u8, 7);

#[fixture(once)]
async fn base() -> u8 {
    tokio::spawn(async { crosscheck::registered::<u8>()[0] }).await.unwrap()
}

#[fixture]
async fn doubled(base: &u8) -> u8 {
    2 * base
}

#[test]
async fn awaits(doubled: u8, #[values(14)] expected: u8) -> Result<(), tokio::task::JoinError> {
    assert_eq!(tokio::spawn(async move { doubled }).await?, expected);
    Ok(())
}

#[test]
async fn fails_asynchronously() {
    tokio::task::yield_now().await;
    panic!("as it should");
}

#[fixture(params)]
fn block() -> Params<Block> {
    blocks(["pages/*.md"])
}

#[test]
fn manual(block: Block, console: Console) {
    console.shell("sh").program("/bin/sh").env("FRUIT", "plum").setup("touch ready").assert_block(&block);
}

#[fixture(params)]
fn example() -> Params<Block> {
    examples("sh", ["pages/guide.md"])
}

#[test]
fn runs(example: Block, console: Console) {
    assert_eq!(console.env("PROGRAM", example.text()).run(&example, r#"sh -c "$PROGRAM""#).trim(), "42");
}

#[fixture]
fn output(shell: Shell) -> Output {
    let command = r#"echo "$PWD $TMPDIR"; echo oh >&2; printf 'job,pid\n7,%s\n' $$ > jobs.csv
        echo a > "$TMPDIR/log-1$$"; echo b > "$TMPDIR/log-2$$"; exit 3"#;
    shell
        .current_dir("pages")
        .creates("jobs.csv")
        .writes("$TMPDIR/log-*")
        .mask_user()
        .mask_host()
        .run(command)
}

#[test]
fn command(output: &Output, refs: Refs) {
    output.assert_status(3);
    let [first, second] = output.files("$TMPDIR/log-*");
    let files = [output.stdout(), output.stderr(), first, second];
    assert_eq!(
        files.map(|file| std::fs::read_to_string(file).unwrap()),
        ["<cwd> <tmp>\n", "oh\n", "a\n", "b\n"]
    );
    refs.preprocess(mask_column(',', "pid", "[0-9]+")).assert_text_file(output.file("jobs.csv"), "jobs.csv");
}

#[test]
fn fails_by_status(output: &Output) {
    output.assert_status(0);
}
