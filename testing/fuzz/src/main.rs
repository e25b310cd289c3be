//! One property for each subject, which must hold for any bytes.

#![no_main]
#![allow(dead_code, reason = "the harness's private files are used only in part")]

#[path = "../../../harness/core/src/protocol/frame.rs"]
mod frame;
#[path = "../../../harness/core/src/settings/marker.rs"]
mod marker;
#[path = "../../../harness/core/src/support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::sync::LazyLock;

use crosscheck_data::__private::{Streamed, stream as compare_streamed};
use crosscheck_data::constraints::{self, Constraints};
use crosscheck_data::{Comparison, Table, rexpy};
use regex_automata::meta::Regex;

use self::frame::{Piece, Splitter};
use self::marker::Expression;

static SUBJECT: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("SUBJECT").as_deref() {
    Ok("markers") => markers,
    Ok("frames") => frames,
    Ok("csv") => csv,
    Ok("comparison") => comparison,
    Ok("tdda") => tdda,
    Ok("rexpy") => regexes,
    other => panic!("SUBJECT is {other:?}"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| SUBJECT(bytes));

/// `not (…)` is the opposite of any expression that has a name.
fn markers(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if let (Ok(plain), Ok(negated)) = (Expression::parse(&text), Expression::parse(&format!("not ({text})")))
    {
        let has = |name: &str| name.len().is_multiple_of(2);
        assert_ne!(plain.holds(&has), negated.holds(&has));
    }
}

/// Where a stream is cut makes no difference.
fn frames(bytes: &[u8]) {
    let split = |step: usize| {
        let (mut splitter, mut output, mut replies) =
            (Splitter::new(&frame::mark("k")), Vec::new(), Vec::new());
        for chunk in bytes.chunks(step) {
            splitter.feed(chunk, &mut |piece| match piece {
                Piece::Output(bytes) => output.extend_from_slice(bytes),
                Piece::Reply(reply) => replies.push((output.len(), reply.to_vec())),
            });
        }
        (output, replies)
    };
    assert_eq!(split(usize::MAX), split(1 + bytes.len() % 7));
}

/// A table equals itself once written and read, and meets the constraints discovered from it.
fn csv(bytes: &[u8]) {
    let Ok(table) = Table::from_csv(bytes) else { return };
    let written = table.to_csv();
    // With enough zero bytes, text cannot be told from UTF-16.
    if written.contains('\0') {
        return;
    }
    let again = Table::from_csv(written).expect("what is written can be read");
    assert!(Comparison::new().difference(&table, &again).is_none());
    if let Ok(found) = constraints::discover(&table) {
        let saved = Constraints::from_json(&found.to_json()).expect("what is saved can be read");
        assert_eq!(constraints::verify(&table, &saved).expect("a table").failures(), 0);
    }
}

/// Two files have the same verdict, whether streamed or read whole. `|` marks where they part and meet again.
fn comparison(bytes: &[u8]) {
    static FOLDER: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::var_os("SCRATCH").expect("a folder").into());
    let [before, actual, expected, after] = Vec::from_iter(bytes.splitn(4, |byte| *byte == b'|'))[..] else {
        return;
    };
    let texts = [actual, expected].map(|middle| [before, middle, after].concat());
    let paths = ["actual", "expected"].map(|name| FOLDER.join(name));
    paths.iter().zip(&texts).for_each(|(path, text)| std::fs::write(path, text).expect("a file"));
    let options = Comparison::new();
    let whole = || {
        let [actual, expected] =
            texts.each_ref().map(|text| Table::from_csv(text).expect("what streams can be read"));
        options.difference(&actual, &expected)
    };
    match compare_streamed(&options, &paths[0], &paths[1], &Default::default()) {
        Streamed::Match => assert_eq!(whole(), None),
        Streamed::Differ(found, _) => assert_eq!(whole(), Some(*found)),
        Streamed::Unknown => {}
    }
}

/// Constraints read back as they were saved, and can be applied.
fn tdda(bytes: &[u8]) {
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        Table::from_csv("id,price,day,name\n1,2.5,2027-01-02,ab\n2,,2027-01-03,c\n").expect("a table")
    });
    let Ok(read) = Constraints::from_json(&String::from_utf8_lossy(bytes)) else { return };
    let saved = read.to_json();
    assert_eq!(Constraints::from_json(&saved).expect("what is saved can be read").to_json(), saved);
    let _ = (constraints::verify(&*TABLE, &read), constraints::detect(&*TABLE, &read));
}

/// Every example matches.
fn regexes(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let patterns = Regex::new_many(&rexpy::infer(text.lines())).expect("valid regexes");
    text.lines().for_each(|example| assert!(patterns.is_match(example), "{example:?}"));
}
