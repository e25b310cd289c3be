//! Finds the backtraces in what a case printed, to shorten them or to set them apart.

/// How the standard library and `anyhow` start one.
const HEADINGS: [&str; 2] = ["stack backtrace:", "Stack backtrace:"];
const CLOSING_NOTE: &str = "note: Some details are omitted, run with `RUST_BACKTRACE=full`";

/// Whole names, since a user's crate may start with `crosscheck` too.
const OUR_CRATES: [&str; 5] =
    ["crosscheck", "crosscheck_core", "crosscheck_data", "crosscheck_scenarios", "libtest_mimic"];
const STANDARD_CRATES: [&str; 4] = ["std", "core", "alloc", "__rustc"];
const SYSTEM_FUNCTIONS: [&str; 5] = ["<unknown>", "start_thread", "clone", "clone3", "_start"];
const NUMBER_WIDTH: usize = 4;

enum Piece<'a> {
    Text(&'a str),
    Backtrace { heading: &'a str, frames: Vec<Frame<'a>> },
}

struct Frame<'a> {
    /// With its number.
    line: &'a str,
    function: &'a str,
    /// The next line, if that gives a place.
    place: &'a str,
}

/// `text`, whose backtraces keep only the frames that concern the user.
pub(super) fn shorten(text: String) -> String {
    if !text.contains(&HEADINGS[0][1..]) {
        return text;
    }
    let piece = |piece: Piece<'_>| match piece {
        Piece::Text(line) => line.to_owned(),
        Piece::Backtrace { heading, frames } => shown(heading, &frames),
    };
    pieces(&text).into_iter().map(piece).collect()
}

/// `text` without its backtraces, and those apart, with only the frames that concern the user.
#[cfg(any(feature = "html", test))]
pub(crate) fn split(text: &str) -> (String, String) {
    let (mut rest, mut backtraces) = (String::new(), String::new());
    for piece in pieces(text) {
        match piece {
            Piece::Text(line) => rest += line,
            Piece::Backtrace { heading, frames } => backtraces += &shown(heading, &frames),
        }
    }
    (rest, backtraces)
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut lines) = (Vec::new(), text.split_inclusive('\n').peekable());
    while let Some(line) = lines.next() {
        let mut frames = Vec::new();
        if HEADINGS.contains(&line.trim_end()) {
            while let Some(function) = lines.peek().and_then(|line| function_of(line)) {
                let line = lines.next().unwrap_or_default();
                let place =
                    lines.next_if(|line| line.starts_with("      ") && line.trim_start().starts_with("at "));
                frames.push(Frame { line, function, place: place.unwrap_or_default() });
            }
        }
        if frames.is_empty() {
            pieces.push(Piece::Text(line));
        } else {
            lines.next_if(|line| line.starts_with(CLOSING_NOTE));
            pieces.push(Piece::Backtrace { heading: line, frames });
        }
    }
    pieces
}

/// What follows the number in `  12: name`.
fn function_of(line: &str) -> Option<&str> {
    let (number, function) = line.split_once(": ")?;
    (number.len() == NUMBER_WIDTH && number.trim_start().parse::<u16>().is_ok()).then(|| function.trim())
}

/// Nothing, if no frame is the user's.
fn shown(heading: &str, frames: &[Frame<'_>]) -> String {
    let mut text = String::new();
    // `RUST_BACKTRACE=full` gives addresses, and asks for everything.
    if frames.iter().any(|frame| frame.function.starts_with("0x")) {
        frames.iter().for_each(|frame| text.extend([frame.line, frame.place]));
        return format!("{heading}{text}");
    }
    let kept: Vec<&Frame<'_>> = frames.iter().filter(|frame| frame.is_users()).collect();
    for alike in kept.chunk_by(|one, next| (one.function, one.place) == (next.function, next.place)) {
        let Frame { line, function, place } = alike[0];
        let times = if alike.len() > 1 { format!(" ({} times)", alike.len()) } else { String::new() };
        text += &format!("{}: {}{times}\n{place}", &line[..NUMBER_WIDTH], as_written(function));
    }
    if text.is_empty() { text } else { format!("{heading}{text}") }
}

/// A test's or fixture's own name, in place of those of the items that its attribute makes.
fn as_written(function: &str) -> String {
    if let Some((module, rest)) = function.split_once("::_::__ENTRY::__Test") {
        let name = rest.trim_start_matches('>').split("::{").next().unwrap_or(rest);
        return format!("{}{name}", module.trim_start_matches('<'));
    }
    match function.rsplit_once("::__") {
        Some((fixture, name)) if fixture.rsplit("::").next() == Some(name) => fixture.to_owned(),
        _ => function.to_owned(),
    }
}

impl Frame<'_> {
    /// Whether it is code of the user's or of their dependencies. Ours and the standard library's only pass a
    /// call or a panic on.
    fn is_users(&self) -> bool {
        let is_known = |name: &str| OUR_CRATES.contains(&name) || STANDARD_CRATES.contains(&name);
        // An inlined function has a bare name, so only its place tells whose it is.
        let in_our_folder = self.place.split(['/', '\\']).any(|folder| {
            let versioned = folder.rsplit_once('-').filter(|(_, version)| version.contains('.'));
            ["rustc", "rustlib"].contains(&folder)
                || versioned.is_some_and(|(name, _)| OUR_CRATES.contains(&&*name.replace('-', "_")))
        });
        // `<Type as Trait>::method` is the user's if either is.
        let path = self.function.trim_start_matches(['<', '&']).trim_start_matches("dyn ");
        let crates: Vec<&str> =
            path.splitn(2, " as ").filter_map(|path| Some(path.split_once("::")?.0)).collect();
        let is_system = SYSTEM_FUNCTIONS.contains(&self.function) || self.function.starts_with("__");
        let is_system = is_system || self.function.contains("::__FIXTURE::");
        !(in_our_folder || is_system || (!crates.is_empty() && crates.into_iter().all(is_known)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn is_kept(function: &str, place: &str) -> bool {
        let (rest, backtrace) =
            split(&format!("a\nstack backtrace:\n   0: {function}\n             at {place}\nb\n"));
        assert_eq!(rest, "a\nb\n");
        !backtrace.is_empty()
    }

    #[test]
    fn only_frames_of_the_user_and_their_dependencies_stay() {
        for function in [
            "sums::adds",
            "crosscheck_suites::fits",
            "ndarray::Array<A>::dot",
            "<sums::Model as crosscheck_scenarios::Estimator>::fit",
            "<alloc::vec::Vec<f64> as sums::Mean>::mean",
            "adds",
        ] {
            assert!(is_kept(function, "./tests/sums.rs:4:5"), "{function}");
        }
        for function in [
            "crosscheck::stop::catch::<(), sums::adds>",
            "<crosscheck::fixture::args::Args>::body",
            "<crosscheck::Refs as core::ops::drop::Drop>::drop",
            "core::panicking::panic_fmt",
            "__rustc::rust_begin_unwind",
        ] {
            assert!(!is_kept(function, "./src/lib.rs:4:5"), "{function}");
        }
        assert!(!is_kept(
            "<sums::adds as core::ops::function::FnOnce<()>>::call_once",
            "/rustc/abc/library/a.rs:1:1"
        ));
    }

    #[test]
    fn a_test_has_its_own_name_and_a_repeated_frame_is_counted() {
        let text = "stack backtrace:\n   0: a::f\n   1: a::f\n   2: a::_::__ENTRY::__Test::adds::{{closure}}::{{closure}}\n";
        assert_eq!(split(text).1, "stack backtrace:\n   0: a::f (2 times)\n   2: a::adds\n");
        assert_eq!(
            ["<a::_::__ENTRY::__Test>::adds::{closure#0}", "a::adds::__adds"].map(as_written),
            ["a::adds"; 2]
        );
        assert!(!is_kept("fit_refuses", "/registry/crosscheck-scenarios-0.1.0/src/check.rs:1:1"));
    }

    #[test]
    fn a_full_backtrace_stays_whole_and_other_text_is_not_taken_for_one() {
        let full = "stack backtrace:\n   0:     0x55d1 - crosscheck::stop::catch\n";
        assert_eq!(split(full), (String::new(), full.to_owned()));
        for text in ["stack backtrace:\nnone\n", "   0: step one\n   1: step two"] {
            assert_eq!(split(text), (text.to_owned(), String::new()));
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn text_around_a_backtrace_is_kept(before in "([a-zé:0-9]{0,9}\n){0,3}", after in "([a-zé:0-9]{0,9}\n){0,3}") {
            let backtrace = "stack backtrace:\n   0: sums::adds\n             at ./a.rs:1:1\n";
            let text = format!("{before}{backtrace}   1: std::rt::start\n{CLOSING_NOTE} for more.\n{after}");
            prop_assert_eq!(split(&text), (before + &after, backtrace.to_owned()));
        }
    }
}
