//! Writes a pattern in the syntax of one family of engines.

use std::collections::BTreeSet;

use super::class::{Class, Kinds};
use super::node::{Count, Node};

/// The syntax in which patterns are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// What `grep -E`, Rust, Python, JavaScript, Java and Perl all read alike: `[0-9]`.
    #[default]
    Portable,
    /// `java.util.regex`: `\p{Digit}`.
    Java,
    /// POSIX extended expressions: `[[:digit:]]`.
    Posix,
    /// Perl, PCRE and Rust: `\d`.
    Perl,
}

impl Dialect {
    pub(super) fn write(self, nodes: &[Node], group: bool) -> String {
        let write = |node: &Node| match node {
            Node::Run(class, Count::ONCE) if class.kinds.is_empty() && class.listed.len() == 1 => {
                self.node(node)
            }
            Node::Group(choices, Count::ONCE) if group => format!("({})", self.choices(choices)),
            Node::Run(..) | Node::Anything(..) | Node::Group(..) if group => format!("({})", self.node(node)),
            _ => self.node(node),
        };
        format!("^{}$", nodes.iter().map(write).collect::<String>())
    }

    /// Whether it has escapes inside brackets, Unicode properties and groups that do not capture.
    fn is_rich(self) -> bool {
        matches!(self, Dialect::Java | Dialect::Perl)
    }

    fn node(self, node: &Node) -> String {
        match node {
            Node::Literal(text) => text.chars().map(|c| self.character(c)).collect(),
            Node::Run(class, count) => self.one_of(self.class(class)) + &quantifier(*count),
            Node::Anything(ends, count) if self.is_rich() && !ends.is_empty() => {
                format!("(?s:.){}", quantifier(*count))
            }
            Node::Anything(ends, count) => {
                let choices = [".".to_owned()].into_iter().chain(ends.iter().map(|end| self.character(*end)));
                self.one_of(choices.collect()) + &quantifier(*count)
            }
            Node::Group(choices, count) => self.bracketed(&self.choices(choices)) + &quantifier(*count),
        }
    }

    fn choices(self, choices: &[Vec<Node>]) -> String {
        let write = |nodes: &Vec<Node>| nodes.iter().map(|node| self.node(node)).collect::<String>();
        choices.iter().map(write).collect::<Vec<_>>().join("|")
    }

    fn bracketed(self, inner: &str) -> String {
        format!("({}{inner})", if self.is_rich() { "?:" } else { "" })
    }

    fn one_of(self, mut atoms: Vec<String>) -> String {
        if atoms.len() == 1 { atoms.remove(0) } else { self.bracketed(&atoms.join("|")) }
    }

    fn character(self, c: char) -> String {
        match c {
            '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | ']' | '{' | '}' | '^' | '$' => {
                format!("\\{c}")
            }
            // So that the pattern can stand between slashes in a program.
            '@' | '/' if self == Dialect::Perl => format!("\\{c}"),
            '\n' => r"\n".to_owned(),
            '\t' if self.is_rich() => r"\t".to_owned(),
            _ if self.is_rich() && c.is_control() => format!(r"\x{:02x}", c as u32),
            _ => c.to_string(),
        }
    }

    /// Atoms that together match the class. Only the rich dialects can always do with one.
    fn class(self, class: &Class) -> Vec<String> {
        let mut listed = class.listed.clone();
        if class.kinds.is_empty() && listed.len() == 1 {
            return listed.iter().map(|c| self.character(*c)).collect();
        }
        if self.is_rich() {
            let names = self.names(class.kinds);
            if let ([name], true) = (&names[..], listed.is_empty())
                && name.starts_with('\\')
            {
                return vec![(*name).to_owned()];
            }
            let escape = |c: &char| if *c == '-' { r"\-".to_owned() } else { self.character(*c) };
            return vec![format!("[{}{}]", names.concat(), listed.iter().map(escape).collect::<String>())];
        }

        let mut atoms = Vec::new();
        let mut names = self.names(class.kinds).concat();
        // Which marks and numerals a locale counts as letters varies.
        if class.kinds.meets(if self == Dialect::Posix { Kinds::MARK } else { Kinds::WIDE }) {
            atoms.push(beyond_ascii(class.kinds));
            names.clear();
            listed.retain(|c| matches!(c, ' '..='~'));
        }
        // Inside brackets, engines disagree on how to write these.
        atoms.extend(['[', ']', '\n'].into_iter().filter(|c| listed.remove(c)).map(|c| self.character(c)));
        match listed.first() {
            None if names.is_empty() => {}
            Some(only) if names.is_empty() && listed.len() == 1 => atoms.push(self.character(*only)),
            _ => atoms.push(plain_brackets(names, listed)),
        }
        atoms
    }

    /// What stands for `kinds` inside brackets.
    fn names(self, kinds: Kinds) -> Vec<&'static str> {
        let [digit, upper, lower, letter] = match self {
            Dialect::Posix => ["[:digit:]", "[:upper:]", "[:lower:]", "[:alpha:]"],
            Dialect::Java if kinds.meets(Kinds::WIDE) => [r"\p{Digit}", r"\p{Lu}", r"\p{Ll}", r"\p{L}"],
            Dialect::Java => [r"\p{Digit}", r"\p{Upper}", r"\p{Lower}", r"\p{Alpha}"],
            Dialect::Perl if kinds.meets(Kinds::WIDE) => [r"\d", r"\p{Lu}", r"\p{Ll}", r"\p{L}"],
            Dialect::Perl => [r"\d", "A-Z", "a-z", "A-Za-z"],
            Dialect::Portable => ["0-9", "A-Z", "a-z", "A-Za-z"],
        };
        let has = |some| kinds.meets(some);
        let (any_upper, any_lower) = (has(Kinds::G_TO_Z_UPPER), has(Kinds::G_TO_Z_LOWER));
        let letters = match () {
            () if has(Kinds::CASELESS) || has(Kinds::UPPER) && has(Kinds::LOWER) => Some(letter),
            () if has(Kinds::UPPER) => Some(if any_upper { upper } else { "A-F" }),
            () if has(Kinds::LOWER) => Some(if any_lower { lower } else { "a-f" }),
            () => None,
        };
        let marks = [r"\p{M}", r"\p{N}"].into_iter().filter(|_| has(Kinds::MARK) && self.is_rich());
        has(Kinds::DIGIT).then_some(digit).into_iter().chain(letters).chain(marks).collect()
    }
}

/// All but the printable ASCII that `kinds` lacks: the only way to say "a letter" that all engines share.
fn beyond_ascii(kinds: Kinds) -> String {
    let below = if kinds.meets(Kinds::DIGIT) { " -/:-" } else { " -" };
    // To POSIX the backslash in `\[` is a member, which the range that follows holds anyway.
    let above = match (kinds.meets(Kinds::UPPER), kinds.meets(Kinds::LOWER)) {
        (true, true) => r"@\[-`{-~",
        (true, false) => r"@\[-~",
        (false, true) => "`{-~",
        (false, false) => "~",
    };
    format!("[^{below}{above}]")
}

/// Brackets without escapes: each awkward character goes where it means itself.
fn plain_brackets(mut members: String, mut listed: BTreeSet<char>) -> String {
    let (caret, dash) = (listed.remove(&'^'), listed.remove(&'-'));
    members.extend(listed.iter().map(|c| if *c == '\\' { r"\\".to_owned() } else { c.to_string() }));
    if members.is_empty() {
        return "[-^]".to_owned();
    }
    format!("[{members}{}{}]", if caret { "^" } else { "" }, if dash { "-" } else { "" })
}

fn quantifier(count: Count) -> String {
    match (count.min, count.max) {
        (1, Some(1)) => String::new(),
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}
