//! A regular expression whose matches are ignored.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::scanner::Scanner;
use crate::support::error::Result;
use crate::support::sync::lock;

/// The most memory that a compiled pattern may take.
const SIZE_LIMIT: usize = 10 << 20;
/// How many patterns a process keeps compiled.
const CACHED: usize = 64;
/// How long the regex may take for each byte of a line before a scanner takes over. Both find the same.
const PATIENCE: Duration = Duration::from_micros(1);

/// A valid pattern. It is compiled only once two lines differ.
pub(crate) struct Pattern {
    source: String,
    hir: Hir,
    is_lazy: bool,
    regex: OnceLock<Regex>,
    nfa: OnceLock<NFA>,
}

impl Pattern {
    /// Parses `source`. The cases of a test use the same few patterns, so they share them.
    pub(crate) fn new(source: &str) -> Result<Arc<Pattern>> {
        static RECENT: Mutex<Vec<Arc<Pattern>>> = Mutex::new(Vec::new());
        let mut recent = lock(&RECENT);
        if let Some(known) = recent.iter().find(|known| known.source == source) {
            return Ok(Arc::clone(known));
        }
        let hir = regex_syntax::parse(source)?;
        let (source, is_lazy) = (source.to_owned(), is_lazy(&hir));
        let pattern =
            Arc::new(Pattern { source, hir, is_lazy, regex: OnceLock::new(), nfa: OnceLock::new() });
        if recent.len() == CACHED {
            recent.remove(0);
        }
        recent.push(Arc::clone(&pattern));
        Ok(pattern)
    }

    fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| {
            let config =
                Regex::config().which_captures(WhichCaptures::Implicit).nfa_size_limit(Some(SIZE_LIMIT));
            let built = Regex::builder().configure(config).build_from_hir(&self.hir);
            built.unwrap_or_else(|_| self.too_large())
        })
    }

    fn nfa(&self) -> &NFA {
        self.nfa.get_or_init(|| {
            let config = NFA::config().which_captures(WhichCaptures::None).nfa_size_limit(Some(SIZE_LIMIT));
            let built = thompson::Compiler::new().configure(config).build_from_hir(&self.hir);
            built.unwrap_or_else(|_| self.too_large())
        })
    }

    fn too_large(&self) -> ! {
        panic!("ignore_pattern: `{}` needs more than {} MB once compiled", self.source, SIZE_LIMIT >> 20)
    }

    /// The matches that a search from the left finds, but for empty ones.
    pub(super) fn matches(&self, line: &str) -> Vec<Range<usize>> {
        // The regex is quicker, but for a pattern such as `a.*z|b` each match costs it the rest of the line.
        let deadline = Instant::now() + PATIENCE * line.len().clamp(10_000, u32::MAX as usize) as u32;
        let mut found = Vec::new();
        for range in self.regex().find_iter(line).map(|found| found.range()) {
            let end = range.end;
            found.extend((!range.is_empty()).then_some(range));
            if Instant::now() > deadline {
                found.extend(self.scanner(line).matches(end));
                break;
            }
        }
        found
    }

    pub(super) fn is_in(&self, line: &str) -> bool {
        self.regex().is_match(line)
    }

    pub(super) fn scanner<'a>(&'a self, line: &'a str) -> Scanner<'a> {
        Scanner::new(self.nfa(), self.is_lazy, line)
    }

    /// Marks every byte that a match may hold.
    pub(super) fn mark_bytes(&self, marks: &mut [bool; 256]) {
        mark_bytes(&self.hir, marks);
    }
}

fn mark_bytes(hir: &Hir, marks: &mut [bool; 256]) {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.iter().for_each(|&byte| marks[usize::from(byte)] = true),
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().for_each(|range| marks[range.start().into()..=range.end().into()].fill(true));
        }
        HirKind::Class(Class::Unicode(class)) => {
            for range in class.iter() {
                let last = if range.end().is_ascii() { range.end() as usize } else { 0xff };
                marks[(range.start() as usize).min(0x80)..=last].fill(true);
            }
        }
        kind => kind.subs().iter().for_each(|sub| mark_bytes(sub, marks)),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
