//! `console` blocks as cases.

use test_support::Suite;

fn suite(page: impl AsRef<[u8]>) -> Suite {
    let suite = Suite::with("console", &["console"], "");
    suite.write("a.md", page);
    suite
}

/// A page with each block under its heading.
fn page(blocks: &[(&str, &str)]) -> String {
    blocks.iter().map(|(heading, text)| format!("# {heading}\n```console\n{text}\n```\n")).collect()
}

fn headings(ids: Vec<&str>) -> Vec<&str> {
    ids.into_iter().map(|id| id.rsplit('/').next().unwrap()).collect()
}

#[test]
fn output_and_exit_status_are_both_checked() {
    let run = suite(page(&[
        ("same", "$ echo $GREETING; echo oops >&2\nhello\noops"),
        ("state", "$ mkdir d; cd d; x=1\n$ false\n[exit status 1]\n$ echo $? $x ${PWD##*/}\n1 1 d"),
        ("fresh", "$ ls\n$ cat"),
        ("wild", "$ seq 10 15\n10\n...\n...5"),
        ("other", "$ echo a\nb"),
        ("extra", "$ echo a"),
        ("status", "$ false\n..."),
        ("exit", "$ exit 0\n$ false"),
        ("prose", "no command"),
    ]))
    .run(&[])
    .exits(101);
    assert_eq!(headings(run.passed()), ["fresh", "same", "state", "wild"]);
    assert_eq!(headings(run.failed()), ["exit", "extra", "other", "prose", "status"]);
    run.says("a.md:29: the output differs (- page, + actual)\n  $ echo a\n- b\n+ a\n")
        .says("+ [exit status 1]")
        .says("--write=console");
}

#[test]
fn set_up_is_hidden_and_a_skipped_block_never_runs() {
    let page = "<!-- console: setup echo noise; echo 1 >n -->\n<!-- console: file in/t.txt -->\n```\n2\n```\n\
                ```console\n$ cat n in/t.txt; echo 3 >n\n1\n2\n```\n\
                <!-- console: skip needs a server -->\n```console\n$ touch \"$PACKAGE_DIR/ran\"\n```\n\
                <!-- console: continue -->\n```console\n$ cat n\n3\n```\n\
                <!-- console: reset -->\n```console\n$ ls\n```\n";
    let suite = suite(page);
    let run = suite.run(&[]).exits(0).says("needs a server");
    assert_eq!((run.passed().len(), headings(run.ignored())), (3, vec!["top.2"]));
    assert!(!suite.path("ran").exists());
}

#[test]
fn a_mistake_in_a_page_fails_the_run_with_its_line() {
    for (page, message) in [
        ("\n<!-- console: setup false; true -->\n```console\n$ true\n```\n", "a.md:2: the set-up failed"),
        ("\n<!-- console: skp why -->\n```console\n$ true\n```\n", "a.md:2: `console: skp why` is none of"),
    ] {
        assert_ne!(suite(page).run(&[]).says(message).status, Some(0));
    }
    assert_ne!(
        Suite::with("console", &["console"], "").run(&[]).says("`*.md` matches no file").status,
        Some(0)
    );
}

#[test]
fn writing_updates_many_blocks_of_one_page_at_once() {
    let page = |output: fn(usize) -> String| -> String {
        (1..=12).map(|n| format!("Text.\n```console\n$ date; seq {n}\n...:...\n{}```\n", output(n))).collect()
    };
    let (old, new) = (page(|_| "stale\n".into()), page(|n| (1..=n).map(|i| format!("{i}\n")).collect()));
    let suite = suite(&old);
    suite.run(&["--write", "table"]).exits(101);
    assert_eq!(suite.read("a.md"), old);
    suite.run(&["--test-threads", "4", "--write", "console"]).exits(0).says("a.md").never_says("matched no");
    assert_eq!(suite.read("a.md"), new);
    suite.run(&[]).exits(0);
}

#[test]
fn a_page_keeps_its_encoding_and_line_ends() {
    let saved = |output: &str| -> Vec<u8> {
        let page = format!("\u{feff}```console\r\n$ echo é; pwd\r\n{output}\r\n```\r\n");
        page.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let suite = suite(saved("old"));
    suite.run(&["-W"]).exits(0);
    assert_eq!(std::fs::read(suite.path("a.md")).unwrap(), saved("é\r\n..."));
}
