//! The whole story of one case, as text.

use crate::protocol::event::{CaseResult, Verdict};
/// All that there is to say of a case: its output, each cause that the output lacks, and how to rerun it.
pub(crate) fn account(result: &CaseResult) -> String {
    let mut text = result.output.clone();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    let Verdict::Failed(causes) = &result.verdict else { return text };
    for cause in causes {
        match &cause.place {
            Some(place)
                if result.output.contains(&format!("panicked at {place}:"))
                    && result.output.contains(&cause.message) => {}
            Some(place) => text += &format!("error at {place}: {}\n", cause.message),
            None if cause.message.starts_with("Error: ") => text += &format!("{}\n", cause.message),
            None => text += &format!("error: {}\n", cause.message),
        }
    }
    result.rerun.iter().fold(text, |text, rerun| format!("{text}rerun: {rerun}\n"))
}
