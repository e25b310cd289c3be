//! Kinds of character, and sets of them.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, BitOrAssign};
use std::sync::LazyLock;

use regex_syntax::hir::{self, ClassUnicodeRange, HirKind};

/// A set of kinds of letter and digit. Any other character is a *symbol*, and has no kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Kinds(u16);

impl Kinds {
    pub(super) const NONE: Kinds = Kinds(0);
    pub(super) const DIGIT: Kinds = Kinds(1);
    pub(super) const A_TO_F_LOWER: Kinds = Kinds(2);
    pub(super) const G_TO_Z_LOWER: Kinds = Kinds(4);
    pub(super) const WIDE_LOWER: Kinds = Kinds(8);
    pub(super) const A_TO_F_UPPER: Kinds = Kinds(16);
    pub(super) const G_TO_Z_UPPER: Kinds = Kinds(32);
    pub(super) const WIDE_UPPER: Kinds = Kinds(64);
    pub(super) const CASELESS: Kinds = Kinds(128);
    /// Combining marks, and numerals beyond ASCII.
    pub(super) const MARK: Kinds = Kinds(256);

    pub(super) const ASCII_LOWER: Kinds = Kinds(2 | 4);
    pub(super) const ASCII_UPPER: Kinds = Kinds(16 | 32);
    pub(super) const LOWER: Kinds = Kinds(2 | 4 | 8);
    pub(super) const UPPER: Kinds = Kinds(16 | 32 | 64);
    /// All that lie beyond ASCII.
    pub(super) const WIDE: Kinds = Kinds(8 | 64 | 128 | 256);

    pub(super) fn of(text: &str) -> Kinds {
        text.chars().fold(Kinds::NONE, |kinds, c| kinds | kind(c))
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn within(self, other: Kinds) -> bool {
        self.0 & !other.0 == 0
    }

    /// Whether these are digits and the letters `a` to `f`, in one case.
    pub(super) fn is_hex(self) -> bool {
        self == Kinds::DIGIT | Kinds::A_TO_F_LOWER || self == Kinds::DIGIT | Kinds::A_TO_F_UPPER
    }

    /// With the whole ASCII alphabet for each case that occurs.
    pub(super) fn alphabets(self) -> Kinds {
        let whole = |case, ascii| if self.meets(case) { ascii } else { Kinds::NONE };
        self | whole(Kinds::LOWER, Kinds::ASCII_LOWER) | whole(Kinds::UPPER, Kinds::ASCII_UPPER)
    }

    /// With every letter, accented or not, of each case that occurs.
    pub(super) fn cases(self) -> Kinds {
        let whole = |case| if self.meets(case) { case } else { Kinds::NONE };
        self | whole(Kinds::LOWER) | whole(Kinds::UPPER)
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;

    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Kinds) {
        self.0 |= other.0;
    }
}

/// A table, because branches on random letters and digits are mispredicted.
static ASCII: [Kinds; 128] = {
    let mut table = [Kinds::NONE; 128];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = match byte as u8 {
            b'0'..=b'9' => Kinds::DIGIT,
            b'a'..=b'f' => Kinds::A_TO_F_LOWER,
            b'g'..=b'z' => Kinds::G_TO_Z_LOWER,
            b'A'..=b'F' => Kinds::A_TO_F_UPPER,
            b'G'..=b'Z' => Kinds::G_TO_Z_UPPER,
            _ => Kinds::NONE,
        };
        byte += 1;
    }
    table
};

/// Unicode's general categories, which are what `\p{…}` means to the engines.
static WIDE: LazyLock<Vec<(ClassUnicodeRange, Kinds)>> = LazyLock::new(|| {
    let categories = [
        (r"\p{Ll}", Kinds::WIDE_LOWER),
        (r"\p{Lu}", Kinds::WIDE_UPPER),
        (r"[\p{Lt}\p{Lm}\p{Lo}]", Kinds::CASELESS),
        (r"[\p{M}\p{N}]", Kinds::MARK),
    ];
    let mut ranges = Vec::new();
    for (category, kind) in categories {
        let parsed = regex_syntax::parse(category).expect("a valid class");
        let HirKind::Class(hir::Class::Unicode(class)) = parsed.kind() else { unreachable!("{category}") };
        ranges.extend(class.iter().map(|range| (*range, kind)));
    }
    ranges.sort_by_key(|(range, _)| range.start());
    ranges
});

#[inline]
pub(super) fn kind(c: char) -> Kinds {
    ASCII.get(c as usize).copied().unwrap_or_else(|| wide_kind(c))
}

fn wide_kind(c: char) -> Kinds {
    let next = WIDE.get(WIDE.partition_point(|(range, _)| range.end() < c));
    next.filter(|(range, _)| range.start() <= c).map_or(Kinds::NONE, |(_, kind)| *kind)
}

/// A set of characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) kinds: Kinds,
    /// Characters named one by one.
    pub(super) listed: BTreeSet<char>,
}

impl Class {
    /// The kinds and the symbols that occur in `values`.
    pub(super) fn seen_in(values: &[&str]) -> Class {
        let mut class = Class::default();
        let mut ascii_symbols = 0u128;
        for c in values.iter().flat_map(|value| value.chars()) {
            match kind(c) {
                Kinds::NONE if c.is_ascii() => ascii_symbols |= 1 << c as u32,
                Kinds::NONE => drop(class.listed.insert(c)),
                kind => class.kinds |= kind,
            }
        }
        class.listed.extend((0..128u8).filter(|byte| ascii_symbols >> byte & 1 == 1).map(char::from));
        class
    }
}

impl From<Kinds> for Class {
    fn from(kinds: Kinds) -> Class {
        Class { kinds, listed: BTreeSet::new() }
    }
}
