//! Asks for a decision: one key on a terminal, or else one word or letter of standard input.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};

use anyhow::Result;
use console::{Key, Term};

const PROMPT: &str = "a accept, r reject, s skip, A accept the rest, q skip the rest";

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Accept,
    Reject,
    Skip,
}

pub(super) struct Keys {
    terminal: Option<Term>,
    typed: VecDeque<char>,
    /// The answer to all further questions.
    standing: Option<Answer>,
    /// Standard input has ended, so the rest are shown without a question.
    is_closed: bool,
}

impl Keys {
    pub(super) fn new() -> Keys {
        let terminal = [Term::stdout(), Term::stderr()].into_iter().find(Term::is_term);
        let terminal = terminal.filter(|_| io::stdin().is_terminal());
        Keys { terminal, typed: VecDeque::new(), standing: None, is_closed: false }
    }

    /// Calls `show` first, unless the answer is settled.
    pub(super) fn ask(&mut self, show: impl FnOnce()) -> Result<Answer> {
        if self.standing.is_none() {
            show();
        }
        while self.standing.is_none() && !self.is_closed {
            say!("{PROMPT}");
            match self.read()? {
                Some('a') => return Ok(Answer::Accept),
                Some('r') => return Ok(Answer::Reject),
                Some('s') => return Ok(Answer::Skip),
                Some('A') => self.standing = Some(Answer::Accept),
                Some('q') => self.standing = Some(Answer::Skip),
                Some(_) => {}
                None => self.is_closed = true,
            }
        }
        Ok(self.standing.unwrap_or(Answer::Skip))
    }

    fn read(&mut self) -> Result<Option<char>> {
        if let Some(terminal) = &self.terminal {
            return Ok(Some(match terminal.read_key_raw()? {
                Key::Char('\u{4}') | Key::CtrlC | Key::Escape => 'q',
                Key::Char(key) => key,
                _ => '?',
            }));
        }
        while self.typed.is_empty() {
            let mut line = String::new();
            if io::stdin().read_line(&mut line)? == 0 {
                return Ok(None);
            }
            self.typed.extend(line.split_whitespace().flat_map(keys_in).collect::<Vec<_>>());
        }
        Ok(self.typed.pop_front())
    }
}

/// A stray word must not accept anything through one of its letters.
fn keys_in(word: &str) -> std::str::Chars<'_> {
    match word {
        "accept" | "reject" | "skip" | "quit" => word[..1].chars(),
        _ if word.chars().all(|key| "arsAq".contains(key)) => word.chars(),
        _ => "?".chars(),
    }
}
