//! The `#[needs]` attribute. libtest cannot skip at run time, so the decision is made at build time.

use std::env;
use std::path::Path;

use proc_macro::{TokenStream, TokenTree};

/// `.ci/run` sets this, so that a test whose needs are unmet fails there instead of being ignored.
const REQUIRE_ALL: &str = "REQUIRE_ALL_TESTS";

/// It sets this too if there is no `../shared` folder.
const WITHOUT_SHARED: &str = "WITHOUT_SHARED";

/// Ignores a test where something is absent: `#[needs(shared)]` for the `../shared` folder, `#[needs(windows)]`,
/// `#[needs(command = "chromium")]` or `#[needs(env = "POSTGRES_PORT")]`. It stands above `#[test]`.
#[proc_macro_attribute]
pub fn needs(need: TokenStream, test: TokenStream) -> TokenStream {
    let is_test =
        |token| matches!(token, TokenTree::Group(attribute) if attribute.stream().to_string() == "test");
    assert!(
        test.clone().into_iter().any(is_test),
        "put this above `#[test]`, which would not see its `#[ignore]`"
    );
    let words: Vec<String> = need
        .into_iter()
        .filter(|token| !matches!(token, TokenTree::Punct(_)))
        .map(|token| token.to_string().trim_matches('"').to_owned())
        .collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let mut watched = vec![REQUIRE_ALL, WITHOUT_SHARED];
    let (present, reason) = match words[..] {
        ["shared"] => (
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared").is_dir(),
            "needs the folder ../shared".to_owned(),
        ),
        ["windows"] => {
            watched.push("TEST_WINE");
            (
                cfg!(windows) || env::var_os("TEST_WINE").is_some(),
                "needs Windows, or Wine and the variable TEST_WINE".to_owned(),
            )
        }
        ["command", name] => (on_path(name), format!("needs the command {name}")),
        ["env", name] => {
            watched.push(name);
            (env::var_os(name).is_some(), format!("needs the environment variable {name}"))
        }
        _ => panic!("expected `shared`, `windows`, `command = \"…\"` or `env = \"…\"`"),
    };
    // `option_env!` makes cargo rebuild the test when one of these variables changes.
    let mut source: String =
        watched.iter().map(|name| format!("const _: Option<&str> = option_env!({name:?});")).collect();
    let is_excused = words == ["shared"] && env::var_os(WITHOUT_SHARED).is_some();
    if !present && (is_excused || env::var_os(REQUIRE_ALL).is_none()) {
        source += &format!("#[ignore = {reason:?}]");
    }
    let mut tokens: TokenStream = source.parse().expect("the text above is Rust");
    tokens.extend(test);
    tokens
}

fn on_path(name: &str) -> bool {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|dir| dir.join(&file).is_file())
}
