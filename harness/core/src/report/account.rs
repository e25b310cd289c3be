//! The whole story of one case, as text.

use super::backtrace;
use crate::protocol::difference::clip;
use crate::protocol::event::{CaseResult, Cause, Verdict};
use crate::protocol::evidence::{CaseValues, KeptDir, Unequal};
use crate::protocol::mismatch::Mismatch;
use crate::protocol::render::Paint;

/// How many characters stay of each side of an `assert_eq!`, where a diff is shown and a person reads.
const SIDE: usize = 600;

/// How a person is told of a case.
#[derive(Clone, Copy)]
pub(super) struct Telling {
    /// Panics have printed themselves beside the account.
    pub(super) panics_are_seen: bool,
    /// No long value is cut.
    pub(super) in_full: bool,
}

/// All that there is to say of a case: its output, each cause that the output lacks, its values, and how to rerun it.
pub(crate) fn account(result: &CaseResult) -> String {
    story(result, false) + &evidence(result, Paint::Plain)
}

/// The same, with its diffs in colour.
pub(super) fn coloured(result: &CaseResult, telling: Telling) -> String {
    let story = story(result, telling.panics_are_seen);
    let mut story = result.attachments.all().fold(story, |text, mismatch: Mismatch| mismatch.colour(&text));
    if !telling.in_full && result.attachments.all::<Unequal>().next().is_some() {
        story = story.split_inclusive('\n').map(with_short_side).collect();
    }
    story + &evidence(result, Paint::Coloured)
}

fn with_short_side(line: &str) -> String {
    let is_side = line.starts_with("  left: ") || line.starts_with(" right: ");
    if is_side { clip(line, SIDE * 3 / 4, SIDE / 4) } else { line.to_owned() }
}

fn story(result: &CaseResult, panics_are_seen: bool) -> String {
    let mut text = result.output.clone();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    let Verdict::Failed(causes) = &result.verdict else { return text };
    for cause in causes {
        let message = if panics_are_seen { before_panic(cause) } else { &cause.message };
        match &cause.place {
            Some(_) if message.is_empty() && panics_are_seen => {}
            Some(place)
                if result.output.contains(&format!("panicked at {place}:"))
                    && result.output.contains(message) => {}
            Some(place) => text += &format!("error at {place}: {message}\n"),
            None if message.starts_with("Error: ") => text += &format!("{message}\n"),
            None => text += &format!("error: {message}\n"),
        }
    }
    backtrace::shorten(text)
}

/// What the message says besides the text of its panic.
fn before_panic(cause: &Cause) -> &str {
    let before =
        cause.printed.and_then(|length| cause.message.get(..cause.message.len().checked_sub(length)?));
    before.map_or(&cause.message, |before| before.trim_end_matches(": "))
}

/// What follows the causes of a failure.
fn evidence(result: &CaseResult, paint: Paint) -> String {
    if !result.verdict.is_failure() {
        return String::new();
    }
    let mut text: String = result.attachments.all().map(|unequal: Unequal| unequal.text(paint)).collect();
    for values in result.attachments.all::<CaseValues>().filter(|it| !it.values.is_empty()) {
        text += &format!("values:\n{}", values.text("  "));
    }
    for KeptDir { path } in result.attachments.all() {
        text += &format!("tmp_dir is kept: {}\n", path.display());
    }
    result.rerun.iter().fold(text, |text, rerun| format!("{text}rerun: {rerun}\n"))
}
