//! Which failures count as having one cause. Every report that groups failures asks here.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::protocol::event::{CaseResult, Place, Verdict};
use crate::support::text::plain;

/// The most characters of a message that tell causes apart.
const LONGEST: usize = 1000;

/// The same for failures that are probably one fault.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct CauseKey {
    place: Option<Place>,
    headline: String,
}

/// Where the case first failed, and its headline without what such cases differ in: numbers, and the names of
/// their own values.
pub(crate) fn cause_of(result: &CaseResult) -> Option<CauseKey> {
    let Verdict::Failed(causes) = &result.verdict else { return None };
    let cause = causes.first()?;
    let mut names: Vec<&str> = result.id[result.test().len()..].split("::").collect();
    if let (Some(last), Some(target)) = (names.last_mut(), &result.target) {
        *last = last.strip_suffix(&format!("@{target}")).unwrap_or(last);
        names.push(target);
    }
    // One name may hold another.
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let names = names.into_iter().filter(|name| name.contains(char::is_alphabetic));
    let headline =
        without_numbers(&names.fold(headline(&cause.message), |line, name| without_name(&line, name)));
    Some(CauseKey { place: cause.place.clone(), headline })
}

/// The line of a message that says what is wrong: the first, unless the next names a property that is broken.
pub(crate) fn headline(message: &str) -> String {
    let mut lines = message.trim_start().lines();
    let first = lines.next().unwrap_or_default();
    let property = lines.next().filter(|line| line.starts_with("  property: "));
    let line = property.map_or_else(|| plain(first), |line| format!("broken {}", plain(line.trim_start())));
    line.chars().take(LONGEST).collect()
}

/// What breaks the property, if the message is of that form: the conformance kit names an estimator's instance so.
pub(crate) fn subject(message: &str) -> Option<String> {
    let (subject, _) = message.trim_start().lines().next()?.split_once(" breaks a property")?;
    Some(plain(subject))
}

/// A plain word inside a sentence stays, since a value may be named `left` or `a`.
fn without_name(line: &str, name: &str) -> String {
    let (mut kept, mut done) = (String::new(), 0);
    for (start, _) in line.match_indices(name) {
        let end = start + name.len();
        let (before, after) = (line[..start].chars().next_back().unwrap_or(' '), line[end..].chars().next());
        let is_whole = !before.is_alphanumeric() && !after.is_some_and(char::is_alphanumeric);
        let is_prose =
            name.chars().all(char::is_alphabetic) && after.is_some_and(|after| after == ' ' || before == ' ');
        if is_whole && !is_prose {
            kept.extend([&line[done..start], "*"]);
            done = end;
        }
    }
    kept + &line[done..]
}

/// Each number, with its sign, point and exponent, becomes `*`.
fn without_numbers(line: &str) -> String {
    let (mut kept, mut rest) = (String::new(), line);
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        let between = rest[..start].strip_suffix(['-', '+']).unwrap_or(&rest[..start]);
        if !(kept.ends_with('*') && ["", ".", "e", "E", ",", ", "].contains(&between)) {
            kept.extend([between, "*"]);
        }
        rest = rest[start..].trim_start_matches(|letter: char| letter.is_ascii_digit());
    }
    kept + rest
}

/// The same in all binaries of one build.
pub(crate) fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_one(cases: [(&'static str, &str); 2]) -> bool {
        let [one, other] = cases.map(|(id, message)| {
            cause_of(&CaseResult {
                id: id.into(),
                test_len: 1,
                verdict: Verdict::failed(message),
                ..CaseResult::default()
            })
        });
        one == other
    }

    #[test]
    fn numbers_and_the_names_of_a_cases_values_do_not_make_another_cause() {
        for cases in [
            [("t::1", "off by 3 in [1, 2]"), ("t::2", "off by -1.5e-7 in [1]")],
            [("t::pear", "differs from refdata/pear.txt"), ("t::fig", "differs from refdata/fig.txt")],
            [("t::Tree-deep", "Tree-deep is slow"), ("t::Svm-rbf2", "Svm-rbf2 is slow")],
            [("t::left", "`left == right` failed: left"), ("t::right", "`left == right` failed: right")],
            [
                ("t::a", "A breaks a property\n  property: is finite"),
                ("t::b", "B breaks a property\n  property: is finite"),
            ],
        ] {
            assert!(are_one(cases), "{cases:?}");
        }
    }

    #[test]
    fn other_words_and_other_properties_do() {
        assert!(!are_one([("t::a", "too slow"), ("t::b", "too large")]));
        assert!(!are_one([("t::a", "A\n  property: is finite"), ("t::a", "A\n  property: is sorted")]));
    }
}
