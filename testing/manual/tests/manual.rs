//! Runs every `console` block and `rust` example of `README.md` and the pages in `docs`.
//!
//! One page: `cargo test -p manual tables.md`. Add `-- --write console` to fill in the output.
//!
//! # Writing blocks
//!
//! Each block runs in a new folder, `demo`, that holds only what the page set up above it.
//! `docs/writing/console.md` has the whole syntax; in short:
//!
//! - `<!-- console: file tests/sums.rs -->` before any fenced block saves it for all later blocks, and
//!   `<!-- console: setup COMMANDS -->` runs unseen before them. `$CHECKOUT` is this repository.
//!   `<!-- console: reset -->` forgets both.
//! - `<!-- console: continue -->` goes on where the last `console` block ended, and
//!   `<!-- console: skip REASON -->` skips one.
//! - In a `console` block, `$ ` starts a command and its output follows, with `...` for any text or any
//!   lines. A command that fails ends with a line such as `[exit status 1]`.
//! - `cargo crosscheck` works. So does `cargo test`, without cargo's own progress lines: unless the page
//!   gives a `Cargo.toml`, `demo` is a package whose `tests/*.rs` have `harness = false`, with our crates,
//!   `log`, `serde`, `serde_json` and `tokio` as they are needed. `crosscheck = "0.1"` means this checkout.
//!
//! A `rust` block is one of these:
//!
//! | it holds | what happens |
//! |---|---|
//! | `crosscheck::main!()` | built as a suite and run; a test must pass, and none fail |
//! | `#[test]` or `#[fixture]` alone | the same, with the `#[macro_use]` line, the prelude and `main!()` added |
//! | other code | run as the body of `main`, where `?` works, unless it has a `main` |
//! | the file `src/lib.rs` or `src/main.rs` | built |
//!
//! A suite that uses `Refs` is first run with `--write-all`, unless the page set up `refdata`. Fence a suite
//! that must fail as `rust,should_panic`, code that must not compile as `rust,compile_fail`, and code that
//! needs a server as `rust,no_run`. What is not to be checked is `text`.

#[macro_use]
extern crate crosscheck;

use std::env;
use std::path::Path;

use crosscheck::console::{Block, Console, blocks, console, examples};
use crosscheck::prelude::*;

crosscheck::main!();

const PAGES: [&str; 2] = ["../../README.md", "../../docs/**/*.md"];

const ENTER_DEMO: &str = r#"
mkdir .cargo demo
printf '[patch.crates-io]\n' >.cargo/config.toml
for crate in crosscheck:harness crosscheck-core:harness/core crosscheck-data:data crosscheck-scenarios:scenarios crosscheck-std:harness/std; do
    printf '%s = { path = "%s" }\n' "${crate%:*}" "$CHECKOUT/${crate#*:}" >>.cargo/config.toml
done
cd demo
export MANUAL_DEMO="$PWD" CARGO_TARGET_DIR="$PWD/target"
"#;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders deep")
}

#[fixture]
fn demo(console: Console) -> Console {
    console
        .program(checkout().join("testing/manual/bin/cargo"))
        .env("MANUAL_CARGO", env!("CARGO"))
        .env("MANUAL_TARGET", env::current_exe().unwrap().ancestors().nth(3).unwrap())
        .env("CHECKOUT", checkout())
        // The other tests' scratch packages build here too, so the harness is built once for all.
        .env("CARGO_BUILD_BUILD_DIR", checkout().join("target/scratch"))
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_NET_OFFLINE", "true")
        .env("CARGO_TERM_QUIET", "true")
        .env("RUST_BACKTRACE", "0")
        .setup(ENTER_DEMO)
}

#[fixture(params)]
fn block() -> Params<Block> {
    blocks(PAGES)
}

#[fixture(params)]
fn example() -> Params<Block> {
    examples("rust", PAGES)
}

// Every `demo` has the same place in the build folder, so they take turns.
#[test(exclusive = "demo")]
fn commands(block: Block, demo: Console) {
    let needs_scipy = block.place().contains("numerical-function.md");
    if needs_scipy && ["NUMPY_PYTHON", "REQUIRE_ALL_TESTS"].iter().all(|name| env::var_os(name).is_none()) {
        skip!("needs a python3 that has SciPy, and its path in NUMPY_PYTHON");
    }
    demo.assert_block(&block);
}

#[test(exclusive = "demo")]
fn rust(example: Block, demo: Console) {
    let (text, place) = (example.text(), example.place());
    if place.contains("/guides/") && example.file().is_some() {
        crosscheck::skip!("the guide's own commands build it");
    }
    let root = example.file().and_then(|file| file.strip_prefix("tests/")?.strip_suffix(".rs"));
    let root = root.map(|name| name.trim_end_matches("/main")).filter(|name| !name.contains('/'));
    let (mut script, target) = match (example.file(), root) {
        (Some("src/lib.rs" | "src/main.rs"), _) => (String::new(), None),
        (_, Some(name)) => (String::new(), Some(name)),
        _ => ("mkdir -p tests && printf %s \"$EXAMPLE\" >tests/example.rs\n".to_owned(), Some("example")),
    };
    let build = target.map_or("cargo build".to_owned(), |name| format!("cargo test --test {name} --no-run"));
    let run = build.trim_end_matches(" --no-run");
    let has_tests = target.is_some() && text.contains("#[test");
    let (commands, proof) = match example.attributes().join(",").as_str() {
        "" if text.contains("Refs") && has_tests => {
            (format!("[ -d refdata ] || {run} -- --write-all >/dev/null; {run}"), "... ok\n")
        }
        "" => (run.to_owned(), if has_tests { "... ok\n" } else { "" }),
        "no_run" => (build.clone(), ""),
        "should_panic" => {
            (format!("{build} && ! {run}"), if has_tests { "test result: FAILED" } else { "panicked" })
        }
        "compile_fail" => (format!("! {build}"), "could not compile `demo`"),
        other => panic!("{place}: `{other}` is none of `no_run`, `should_panic` and `compile_fail`"),
    };
    script += &commands;
    let output = demo.env("EXAMPLE", whole_program(text)).run(&example, &script);
    assert!(output.contains(proof), "{place}: the example should have printed {proof:?}:\n{output}");
}

/// The example with what it leaves unsaid, on the same lines.
fn whole_program(text: &str) -> String {
    let holds = |words: &[&str]| words.iter().any(|word| text.contains(word));
    if holds(&["crosscheck::main!", "fn main("]) {
        text.to_owned()
    } else if holds(&["#[test", "#[fixture", "#[crosscheck::"]) {
        let head =
            if holds(&["extern crate crosscheck"]) { "" } else { "#[macro_use] extern crate crosscheck; " };
        format!("{head}{text}#[allow(unused_imports)] use crosscheck::prelude::*; crosscheck::main!();")
    } else {
        format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{ {text}; Ok(()) }}")
    }
}
