//! A regular expression whose matches are ignored.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, HirKind};

use crate::sync::lock;

/// The most memory that a compiled pattern may take.
const SIZE_LIMIT: usize = 10 << 20;
/// How many patterns a process keeps compiled.
const CACHED: usize = 64;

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
    pub(crate) fn new(source: &str) -> Result<Arc<Pattern>, String> {
        static RECENT: Mutex<Vec<Arc<Pattern>>> = Mutex::new(Vec::new());
        let mut recent = lock(&RECENT);
        if let Some(known) = recent.iter().find(|known| known.source == source) {
            return Ok(Arc::clone(known));
        }
        let hir = regex_syntax::parse(source).map_err(|error| error.to_string())?;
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
        self.regex().find_iter(line).map(|found| found.range()).filter(|range| !range.is_empty()).collect()
    }

    pub(super) fn is_in(&self, line: &str) -> bool {
        self.regex().is_match(line)
    }

    /// Every place where a match from `start` can end. Adds the steps taken to `work`.
    pub(super) fn ends(&self, line: &str, start: usize, work: &mut usize) -> Vec<usize> {
        let input = Input::new(line).range(start..).anchored(Anchored::Yes);
        let Some(preferred) = self.regex().search_half(&input).map(|found| found.offset()) else {
            return Vec::new();
        };
        // Whoever writes `<.*?>` means the nearest `>`: a longer match would hide a real difference.
        if self.is_lazy {
            *work += preferred - start;
            return vec![preferred];
        }
        let (nfa, bytes) = (self.nfa(), line.as_bytes());
        let mut ends = Vec::new();
        let mut pending = vec![nfa.start_anchored()];
        for at in start..=bytes.len() {
            let byte = bytes.get(at).copied();
            let (mut seen, mut next) = (Vec::<StateID>::new(), Vec::new());
            while let Some(id) = pending.pop() {
                let Err(place) = seen.binary_search(&id) else { continue };
                seen.insert(place, id);
                match nfa.state(id) {
                    State::ByteRange { trans } => {
                        next.extend(byte.filter(|&byte| trans.matches_byte(byte)).map(|_| trans.next));
                    }
                    State::Sparse(sparse) => next.extend(byte.and_then(|byte| sparse.matches_byte(byte))),
                    State::Dense(dense) => next.extend(byte.and_then(|byte| dense.matches_byte(byte))),
                    State::Look { look, next } if nfa.look_matcher().matches(*look, bytes, at) => {
                        pending.push(*next);
                    }
                    State::Union { alternates } => pending.extend_from_slice(alternates),
                    State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                    State::Capture { next, .. } => pending.push(*next),
                    State::Match { .. } => ends.push(at),
                    State::Look { .. } | State::Fail => {}
                }
            }
            *work += seen.len();
            if next.is_empty() {
                break;
            }
            pending = next;
        }
        ends
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
