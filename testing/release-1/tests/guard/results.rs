//! Reads case ids and verdicts, and nothing else, from the forms that other programs rely on.

use std::collections::BTreeMap;

/// From libtest's lines, its list, and its JSON events.
pub fn of_libtest(stdout: &str) -> Vec<String> {
    grouped(stdout.lines().filter_map(|line| pretty(line).or_else(|| listed(line)).or_else(|| event(line))))
}

pub fn of_junit(xml: &str) -> Vec<String> {
    grouped(xml.split("<testcase").skip(1).map(|case| {
        let name = case.split(" name=\"").nth(1).and_then(|rest| rest.split('"').next()).expect(case);
        let verdicts = [("<failure", "failed"), ("<error", "failed"), ("<skipped", "ignored")];
        let verdict = verdicts.iter().find(|(tag, _)| case.contains(tag)).map_or("ok", |found| found.1);
        (verdict, name.to_owned())
    }))
}

fn pretty(line: &str) -> Option<(&'static str, String)> {
    let (id, rest) = line.strip_prefix("test ")?.split_once(" ... ")?;
    Some((verdict(rest)?, id.trim_end_matches(" - should panic").to_owned()))
}

fn listed(line: &str) -> Option<(&'static str, String)> {
    Some(("listed", line.strip_suffix(": test")?.to_owned()))
}

fn event(line: &str) -> Option<(&'static str, String)> {
    let event = line.parse::<serde_json::Value>().ok().filter(|event| event["type"] == "test")?;
    Some((verdict(event["event"].as_str()?)?, event["name"].as_str()?.to_owned()))
}

fn verdict(text: &str) -> Option<&'static str> {
    ["ok", "failed", "ignored"].into_iter().find(|verdict| text.to_lowercase().starts_with(verdict))
}

/// One line for the ids that share a verdict and all but their last part, as in `ok sums:: 1 2`.
fn grouped(cases: impl Iterator<Item = (&'static str, String)>) -> Vec<String> {
    let mut groups: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (verdict, id) in cases {
        let (start, last) = id.split_at(id.rfind("::").map_or(0, |place| place + 2));
        groups.entry(format!("{verdict} {start}").trim_end().to_owned()).or_default().push(last.to_owned());
    }
    let line = |(start, mut ends): (String, Vec<String>)| {
        ends.sort();
        format!("{start} {}", ends.join(" "))
    };
    groups.into_iter().map(line).collect()
}
