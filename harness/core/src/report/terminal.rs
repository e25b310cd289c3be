//! The `pretty` and `terse` formats: libtest's lines or, for a large run on a terminal, a progress bar.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use crosscheck_common::count;

use super::account::{Telling, account, coloured};
use super::by_cause::ByCause;
use super::failures::Failures;
use super::folded::Folded;
use super::output::StdoutError;
use super::progress_bar::{ERASE, ProgressBar};
use super::reporter::Reporter;
use super::spool::{Spool, Stored};
use super::summary::Summary;
use crate::protocol::event::{CaseResult, Event, RunEnd, Tally, Verdict};
use crate::settings::stages::ReportSettings;
use crate::settings::style::{Format, Style};
use crate::support::error::Result;
use crate::support::text::{only_colours, plain};

/// A run of more cases gets the bar.
const FEW: usize = 100;
/// On a terminal, how many failures with one cause are told in full.
const TOLD: usize = 3;
/// As many as libtest prints on a line.
const DOTS: usize = 87;
const BUFFER: usize = 64 << 10;

pub(crate) struct Terminal {
    style: Style,
    coloured: bool,
    /// Whether a person watches, and no case prints to the same screen.
    interactive: bool,
    unprinted: String,
    bar: Option<ProgressBar>,
    cases: usize,
    tally: Tally,
    dots: usize,
    /// Under the bar, how many cases each reason kept from running.
    reasons: BTreeMap<String, usize>,
    /// Whether cases print to the same terminal.
    shares_terminal: bool,
    successes: Vec<Stored>,
    spool: Spool,
    error: StdoutError,
    telling: Telling,
    /// Those that wait for the end. On a terminal, none does.
    failures: Failures,
    by_cause: ByCause,
    /// How many failures a terminal was not told in full.
    untold: usize,
    folded: Folded,
    summary: Summary,
}

impl Terminal {
    pub(crate) fn new(settings: &ReportSettings) -> Terminal {
        let (style, captured) = (settings.style, settings.is_captured);
        // nextest shows one case's stderr right beside this.
        let panics_are_seen = settings.run.nextest.is_some() && !captured;
        let telling = Telling { panics_are_seen, in_full: style.show_output };
        let choice =
            if style.color == ColorChoice::Auto { AutoStream::choice(&io::stdout()) } else { style.color };
        let interactive =
            captured && io::stdout().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb");
        Terminal {
            style,
            coloured: choice != ColorChoice::Never,
            interactive,
            unprinted: String::new(),
            bar: None,
            cases: 0,
            tally: Tally::default(),
            dots: 0,
            reasons: BTreeMap::new(),
            shares_terminal: !captured && io::stdout().is_terminal(),
            successes: Vec::new(),
            spool: Spool::default(),
            error: StdoutError::default(),
            telling,
            failures: Failures::new(telling),
            by_cause: ByCause::default(),
            untold: 0,
            folded: Folded::default(),
            summary: Summary::new(style.durations),
        }
    }

    fn start(&mut self, cases: usize) {
        self.cases = cases;
        self.unprinted += &format!("\nrunning {}", count(cases, "test"));
        self.unprinted.extend(self.style.shuffle_seed.map(|seed| format!(" (shuffle seed: {seed})")));
        self.unprinted.push('\n');
        if self.interactive && self.style.format == Format::Pretty && cases > FEW {
            self.flush();
            self.bar = Some(ProgressBar::new(cases));
        }
    }

    fn paint(&mut self, colour: AnsiColor, word: &str) {
        if self.coloured {
            let style = colour.on_default();
            self.unprinted += &format!("{style}{word}{style:#}");
        } else {
            self.unprinted.push_str(word);
        }
    }

    fn finished(&mut self, result: &CaseResult) {
        self.tally.add(&result.verdict);
        let is_usual = self.style.format == Format::Pretty && self.bar.is_none() && !self.coloured;
        if is_usual
            && matches!(result.verdict, Verdict::Passed)
            && !(result.should_panic || self.style.report_time || self.style.show_output)
        {
            // The short way, for what most lines of a long log are.
            self.unprinted.push_str("test ");
            self.unprinted.push_str(&result.id);
            return self.unprinted.push_str(" ... ok\n");
        }
        let (colour, word, dot, reason) = match &result.verdict {
            Verdict::Passed => (AnsiColor::Green, "ok", ".", String::new()),
            Verdict::Failed(_) => (AnsiColor::Red, "FAILED", "F", String::new()),
            Verdict::Ignored(reason) => (AnsiColor::Yellow, "ignored", "i", plain(reason).replace('\n', " ")),
            Verdict::FailedAsExpected(reason) => (
                AnsiColor::Yellow,
                "ignored",
                "i",
                format!("failed as expected: {}", plain(reason).replace('\n', " ")),
            ),
        };
        let mut is_told = false;
        if result.verdict.is_failure() {
            let alike = self.by_cause.add(result);
            if self.interactive {
                is_told = alike <= TOLD || self.telling.in_full;
                self.untold += usize::from(!is_told);
            } else {
                self.failures.add(result);
            }
        } else if self.style.show_output && !result.output.is_empty() {
            self.successes.push(self.spool.store(format!(
                "---- {} stdout ----\n{}\n",
                result.id,
                account(result)
            )));
        }
        if self.style.format == Format::Terse {
            self.paint(colour, dot);
            self.dots += 1;
            if self.dots.is_multiple_of(DOTS) {
                self.unprinted += &format!(" {}/{}\n", self.dots, self.cases);
            }
        } else if self.folds(result) {
            self.folded.add(result, reason);
        } else if self.bar.is_none() || is_told || (result.verdict.is_failure() && self.untold <= FEW / 10) {
            self.unprinted.push_str("test ");
            self.unprinted.push_str(&result.id);
            self.unprinted.push_str(if result.should_panic && dot != "i" {
                " - should panic ... "
            } else {
                " ... "
            });
            self.paint(colour, word);
            if !reason.is_empty() {
                self.unprinted += &format!(", {reason}");
            } else if self.style.report_time && dot != "i" {
                let time = format!(" <{:.3}s>", result.duration.as_secs_f64());
                match self.style.time_limits {
                    Some(limits) if result.duration >= limits.critical => self.paint(AnsiColor::Red, &time),
                    Some(limits) if result.duration >= limits.warn => self.paint(AnsiColor::Yellow, &time),
                    _ => self.unprinted += &time,
                }
            }
            self.unprinted.push('\n');
        } else if !reason.is_empty() {
            *self.reasons.entry(reason).or_default() += 1;
        }
        if is_told {
            let is_mid_line = !self.dots.is_multiple_of(DOTS);
            let account = coloured(result, self.telling);
            self.print(&format!(
                "{}---- {} stdout ----\n{account}\n",
                if is_mid_line { "\n\n" } else { "\n" },
                result.id
            ));
        }
    }

    fn folds(&self, result: &CaseResult) -> bool {
        matches!(result.verdict, Verdict::Ignored(_))
            && !self.style.is_format_given
            && self.bar.is_none()
            && result.id.len() > result.test_len
    }

    fn slow(&mut self, id: &str, elapsed: Duration) {
        let fresh_line = if self.dots.is_multiple_of(DOTS) { "" } else { "\n" };
        self.unprinted +=
            &format!("{fresh_line}test {id} has been running for over {} seconds\n", elapsed.as_secs());
    }

    /// For text that may hold what a case printed.
    fn print(&mut self, text: &str) {
        self.unprinted += &if self.coloured { only_colours(text) } else { plain(text) };
        if self.unprinted.len() > BUFFER {
            self.flush();
        }
    }

    fn finish(&mut self, RunEnd { tally, filtered_out, duration }: &RunEnd) {
        if self.bar.take().is_some() {
            self.unprinted.insert_str(0, ERASE);
        }
        if self.shares_terminal && self.coloured {
            // This ends any escape that a case left unfinished, which would swallow the rest.
            self.unprinted += "\x1b\\";
        }
        for (name, rest) in std::mem::take(&mut self.folded).lines() {
            self.unprinted += &format!("test {name} ... ");
            self.paint(AnsiColor::Yellow, "ignored");
            self.unprinted += &format!("{rest}\n");
        }
        let mut text = String::new();
        let mut reasons: Vec<(String, usize)> = std::mem::take(&mut self.reasons).into_iter().collect();
        reasons.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        for (reason, count) in reasons.iter().take(FEW / 10) {
            text += &format!("{count} ignored, {reason}\n");
        }
        if reasons.len() > FEW / 10 {
            text += &format!(
                "and others, for {} more; pipe the output to see every case\n",
                count(reasons.len() - FEW / 10, "reason")
            );
        }
        if !self.successes.is_empty() {
            text += "\nsuccesses:\n\n";
        }
        self.print(&text);
        for success in std::mem::take(&mut self.successes) {
            self.print(&self.spool.load(success));
        }
        let failures = std::mem::replace(&mut self.failures, Failures::new(self.telling));
        failures.print(|text| self.print(text));
        let summary = self.summary.text();
        self.print(&summary);
        // A log has just told of its only failure.
        if self.interactive || tally.failed > 1 {
            self.print(&self.by_cause.text());
        }
        if self.untold > 0 {
            let untold = count(self.untold, "failure");
            self.print(&format!(
                "{untold} with these causes not shown; `--last-failed --show-output` shows each\n"
            ));
        }
        self.unprinted += "\ntest result: ";
        let (colour, word) =
            if tally.failed == 0 { (AnsiColor::Green, "ok") } else { (AnsiColor::Red, "FAILED") };
        self.paint(colour, word);
        self.unprinted += &format!(
            ". {} passed; {} failed; {} ignored; 0 measured; {filtered_out} filtered out; finished in {:.2}s\n\n",
            tally.passed,
            tally.failed,
            tally.ignored,
            duration.as_secs_f64()
        );
    }
}

impl Reporter for Terminal {
    fn tell(&mut self, event: &Event) {
        self.summary.note(event);
        match event {
            Event::RunStarted(start) => self.start(start.cases),
            Event::CaseSlow { id, elapsed } => self.slow(id, *elapsed),
            Event::CaseFinished(result) => self.finished(result),
            Event::RunFinished(end) => self.finish(end),
            Event::CaseStarted { .. } | Event::Remark(_) => {}
        }
    }

    fn close(&mut self) -> Result<()> {
        self.error.take()
    }

    fn flush(&mut self) {
        if let Some(bar) = self.bar.as_mut().filter(|bar| bar.is_due() || !self.unprinted.is_empty()) {
            self.unprinted = [ERASE, &self.unprinted, &bar.draw(self.tally)].concat();
        }
        if !self.unprinted.is_empty() {
            self.error
                .note(io::stdout().write_all(self.unprinted.as_bytes()).and_then(|()| io::stdout().flush()));
            self.unprinted.clear();
        }
    }
}
