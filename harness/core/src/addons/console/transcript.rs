//! The inside of a `console` block: commands, each with the output and exit status that it should give.

use std::ops::Range;

use super::error::Mistake;
use super::wildcard::WILDCARD;

/// A command and what follows it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Step {
    pub(super) command: String,
    /// The command's line in the page, from 1.
    pub(super) line: usize,
    pub(super) output: Vec<String>,
    pub(super) status: i32,
    /// The lines of the page that hold the output and status, without blank lines around them.
    pub(super) written_at: Range<usize>,
}

/// Reads a block whose first line is line `first` of its page.
pub(super) fn parse(text: &str, first: usize) -> Result<Vec<Step>, Mistake> {
    let mut lines = (first..).zip(text.lines().map(str::trim_end)).peekable();
    let mut steps = Vec::new();
    while let Some((line, text)) = lines.next() {
        if text.is_empty() {
            continue;
        }
        let Some(mut command) = after_prompt(text, '$').map(str::to_owned) else { break };
        let mut end = line + 1;
        while let Some((_, text)) =
            lines.next_if(|(_, text)| command.ends_with('\\') || after_prompt(text, '>').is_some())
        {
            command.extend(["\n", after_prompt(text, '>').unwrap_or(text)]);
            end += 1;
        }
        let mut output = Vec::new();
        while let Some((_, text)) = lines.next_if(|(_, text)| after_prompt(text, '$').is_none()) {
            output.push(text.to_owned());
        }
        let filled = filled(&output);
        let mut output = output[filled.clone()].to_vec();
        let status = output.last().and_then(|last| stated_status(last)).inspect(|_| drop(output.pop()));
        let written_at = end + filled.start..end + filled.end;
        steps.push(Step { command, line, output: trimmed(&output), status: status.unwrap_or(0), written_at });
    }
    if steps.is_empty() {
        return Err(Mistake::NoCommand);
    }
    Ok(steps)
}

fn after_prompt(line: &str, prompt: char) -> Option<&str> {
    let rest = line.strip_prefix(prompt)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(' ') }
}

fn stated_status(line: &str) -> Option<i32> {
    line.strip_prefix("[exit status ")?.strip_suffix(']')?.parse().ok()
}

pub(super) fn status_line(status: i32) -> Option<String> {
    (status != 0).then(|| format!("[exit status {status}]"))
}

fn filled(lines: &[String]) -> Range<usize> {
    let start = lines.iter().position(|line| !line.is_empty()).unwrap_or(0);
    start..lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1)
}

fn trimmed(lines: &[String]) -> Vec<String> {
    lines[filled(lines)].to_vec()
}

/// The lines that a terminal would show for `output`, without the white space that a page cannot show.
pub(super) fn shown_lines(output: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(output);
    let line = |line: &str| {
        let last_drawn = line.trim_end().rsplit('\r').next().unwrap_or_default();
        anstream::adapter::strip_str(last_drawn).to_string().trim_end().to_owned()
    };
    trimmed(&text.lines().map(line).collect::<Vec<_>>())
}

/// A line of output as a block can hold it: a wildcard goes before what would read as a prompt, status or fence.
pub(super) fn writable(line: &str) -> String {
    let fence = ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
    let prompt = after_prompt(line, '$').or(after_prompt(line, '>')).is_some();
    if fence || prompt || stated_status(line).is_some() {
        format!("{WILDCARD}{line}")
    } else {
        line.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::addons::console::wildcard::matches;

    #[test]
    fn commands_continue_and_statuses_are_read() {
        let steps =
            parse("$ cat <<E\n> a\n> E\na\n\n$ ls \\\n  -l\n\nno\n[exit status 2]\n$ true\n", 10).unwrap();
        let summary: Vec<_> = steps
            .iter()
            .map(|s| (&*s.command, s.line, s.output.join("|"), s.status, s.written_at.clone()))
            .collect();
        assert_eq!(
            summary,
            [
                ("cat <<E\na\nE", 10, "a".into(), 0, 13..14),
                ("ls \\\n  -l", 15, "no".into(), 2, 18..20),
                ("true", 20, String::new(), 0, 21..21),
            ]
        );
    }

    #[test]
    fn a_block_that_runs_nothing_is_an_error() {
        for text in ["", "ls\n", "$ls\n", "output first\n$ ls\n"] {
            assert!(parse(text, 1).unwrap_err().to_string().contains("starts with a command"), "{text:?}");
        }
    }

    #[test]
    fn output_is_read_as_a_terminal_shows_it() {
        assert_eq!(
            shown_lines(b"\n\x1b[1mbold\x1b[0m \r\n10%\r99%\n\n\xff\n\n"),
            ["bold", "99%", "", "\u{fffd}"]
        );
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn any_output_can_be_written_and_read_back(output in vec(r"(\$|>| |a|```|\[exit status 1\]){0,3}", 0..5)) {
            let actual = shown_lines(output.join("\n").as_bytes());
            let written: String = actual.iter().map(|line| writable(line) + "\n").collect();
            let steps = parse(&format!("$ run\n{written}"), 1).unwrap();
            prop_assert_eq!((steps.len(), &*steps[0].command, steps[0].status), (1, "run", 0));
            prop_assert!(matches(&actual, &steps[0].output));
        }
    }
}
