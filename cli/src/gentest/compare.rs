//! Chooses how one output is compared, from its content in each run.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use crosscheck::__private::gentest::{hosts, users};
use crosscheck_data::__private::encoding::{self, Encoding};

use super::csv::{self, Csv};
use super::text::{self, Rules, Today};

/// Names of users and hosts that are also words, which a command may print without meaning them.
const COMMON_NAMES: [&str; 10] =
    ["admin", "app", "build", "dev", "localhost", "node", "root", "runner", "test", "user"];

/// More varying fields than this in a binary file are noise.
const MAX_FIELDS: usize = 100;

pub(super) enum Comparison {
    Text {
        encoding: Option<&'static str>,
        csv: Option<Csv>,
        rules: Rules,
    },
    /// The `varying` bytes are set to zero first.
    Binary {
        varying: Vec<Range<usize>>,
    },
    /// Nothing was the same in each run.
    Impossible,
}

pub(super) fn choose(name: &str, contents: &[Vec<u8>], today: &Today) -> Comparison {
    let is_utf8 = contents.iter().all(|content| str::from_utf8(content).is_ok());
    let texts: Option<Vec<Cow<'_, str>>> = contents.iter().map(|content| as_text(content, is_utf8)).collect();
    let Some(texts) = texts else {
        return varying_bytes(contents)
            .map_or(Comparison::Impossible, |varying| Comparison::Binary { varying });
    };
    let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
    let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
    let csv = (extension == "csv" || extension == "tsv").then(|| csv::rules(&texts, today)).flatten();
    let rules = if csv.is_some() { Some(Rules::default()) } else { text::rules(&texts, today) };
    let Some(mut rules) = rules else { return Comparison::Impossible };
    for (placeholder, names) in [("<user>", users as fn() -> Vec<String>), ("<host>", hosts)] {
        let names = texts[0].contains(placeholder).then(names).unwrap_or_default();
        let common = names.into_iter().filter(|name| COMMON_NAMES.contains(&name.as_str()));
        rules.patterns.extend(common.map(|name| format!("{placeholder}|{name}")));
    }
    Comparison::Text { encoding: (!is_utf8).then_some("windows-1252"), csv, rules }
}

/// The fields that differ, such as the times in an archive, unless they are most of the content.
fn varying_bytes(contents: &[Vec<u8>]) -> Option<Vec<Range<usize>>> {
    let (first, mut ranges) = (&contents[0], Vec::<Range<usize>>::new());
    contents.iter().all(|content| content.len() == first.len()).then_some(())?;
    for at in (0..first.len()).filter(|&at| contents.iter().any(|content| content[at] != first[at])) {
        // The other digits or bytes of a number change later.
        let digits = first[..at].iter().rev().take(32).take_while(|byte| byte.is_ascii_digit()).count();
        let field = at.saturating_sub(digits.max(3))..first.len().min(at + 4);
        match ranges.last_mut().filter(|last| last.end >= field.start) {
            Some(last) => *last = last.start.min(field.start)..field.end,
            None => ranges.push(field),
        }
    }
    (ranges.len() <= MAX_FIELDS && ranges.iter().map(Range::len).sum::<usize>() * 3 <= first.len())
        .then_some(ranges)
}

fn as_text(content: &[u8], is_utf8: bool) -> Option<Cow<'_, str>> {
    if is_utf8 {
        return str::from_utf8(content).ok().filter(|text| !text.contains('\0')).map(Cow::Borrowed);
    }
    let is_mostly_ascii = content.iter().filter(|byte| !byte.is_ascii()).count() * 3 <= content.len();
    let text = encoding::decode(content, Some(Encoding::WINDOWS_1252)).ok()?.text;
    (is_mostly_ascii && !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace())).then_some(text)
}
