//! Marker expressions: names joined by `and`, `or`, `not` and parentheses.

use crate::support::error::{Error, Result, error_type};

error_type! {
    enum MarkerError {
        TooDeep => ("the marker expression nests deeper than the limit of {MOST_DEPTH}"),
        Unexpected { text: String, column: usize, wanted: &'static str, found: String } => (
            "in `{text}` at column {column}: expected {wanted}, found {found}"
        ),
    }
}

pub(crate) const BUILT_IN: [&str; 6] =
    ["long", "tag", "codegen_independent", "standalone_compatible", "multiple_runs", "standalone_only"];

/// How deep parentheses and `not` may nest.
const MOST_DEPTH: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    Name(String),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
}

impl Expression {
    /// A blank text selects everything.
    pub(crate) fn parse(text: &str) -> Result<Expression> {
        let mut parser = Parser { text, at: 0 };
        if parser.peek().is_empty() {
            return Ok(Expression::All(Vec::new()));
        }
        let expression = parser.any(0)?;
        if parser.peek().is_empty() { Ok(expression) } else { Err(parser.expected("`and`, `or` or the end")) }
    }

    pub(crate) fn holds(&self, has: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Expression::Name(name) => has(name),
            Expression::Not(inner) => !inner.holds(has),
            Expression::All(parts) => parts.iter().all(|part| part.holds(has)),
            Expression::Any(parts) => parts.iter().any(|part| part.holds(has)),
        }
    }

    /// Whether it would hold if any markers were added to those that the case `has`. `None` if that depends on which.
    pub(crate) fn holds_with_more(&self, has: &dyn Fn(&str) -> bool) -> Option<bool> {
        let (parts, decisive) = match self {
            Expression::Name(name) => return has(name).then_some(true),
            Expression::Not(inner) => return inner.holds_with_more(has).map(|holds| !holds),
            Expression::All(parts) => (parts, false),
            Expression::Any(parts) => (parts, true),
        };
        let values: Vec<Option<bool>> = parts.iter().map(|part| part.holds_with_more(has)).collect();
        if values.contains(&Some(decisive)) {
            Some(decisive)
        } else {
            (!values.contains(&None)).then_some(!decisive)
        }
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Expression::Name(name) => vec![name],
            Expression::Not(inner) => inner.names(),
            Expression::All(parts) | Expression::Any(parts) => {
                parts.iter().flat_map(Expression::names).collect()
            }
        }
    }
}

/// Whether an expression can name this marker.
pub(crate) fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(is_letter) && !["and", "or", "not"].contains(&word)
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '-' | '.')
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Result<Expression> {
        let mut parts = vec![self.all(depth)?];
        while self.take("or") {
            parts.push(self.all(depth)?);
        }
        Ok(Expression::Any(parts))
    }

    fn all(&mut self, depth: usize) -> Result<Expression> {
        let mut parts = vec![self.unary(depth)?];
        while self.take("and") {
            parts.push(self.unary(depth)?);
        }
        Ok(Expression::All(parts))
    }

    fn unary(&mut self, depth: usize) -> Result<Expression> {
        if depth > MOST_DEPTH {
            return Err(MarkerError::TooDeep.into());
        }
        if self.take("not") {
            return Ok(Expression::Not(Box::new(self.unary(depth + 1)?)));
        }
        if self.take("(") {
            let inner = self.any(depth + 1)?;
            return if self.take(")") { Ok(inner) } else { Err(self.expected("`and`, `or` or `)`")) };
        }
        let name = self.peek();
        if !is_name(name) {
            return Err(self.expected("a marker, `not` or `(`"));
        }
        self.at += name.len();
        Ok(Expression::Name(name.to_owned()))
    }

    /// The next word or sign; empty at the end.
    fn peek(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        match rest.char_indices().find(|(_, letter)| !is_letter(*letter)) {
            Some((0, sign)) => &rest[..sign.len_utf8()],
            Some((end, _)) => &rest[..end],
            None => rest,
        }
    }

    fn take(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn expected(&mut self, wanted: &'static str) -> Error {
        let found = match self.peek() {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        };
        let column = self.text[..self.at].chars().count() + 1;
        MarkerError::Unexpected { text: self.text.to_owned(), column, wanted, found }.into()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A text with its value where only `android` and `b` hold, and how loosely it binds.
    fn expression() -> impl Strategy<Value = (String, bool, u8)> {
        let name =
            prop::sample::select(vec![("android", true), ("b", true), ("notable", false), ("order", false)]);
        let within = |(text, _, looseness): &(String, bool, u8), most: u8| {
            if *looseness > most { format!("({text})") } else { text.clone() }
        };
        name.prop_map(|(name, value)| (name.to_owned(), value, 0)).prop_recursive(5, 24, 2, move |inner| {
            (inner.clone(), inner, 0..3_u8).prop_map(move |(a, b, operator)| match operator {
                0 => (format!("not {}", within(&a, 0)), !a.1, 0),
                1 => (format!("{} and {}", within(&a, 1), within(&b, 1)), a.1 && b.1, 1),
                _ => (format!("{} or {}", a.0, b.0), a.1 || b.1, 2),
            })
        })
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn an_expression_means_what_it_says((text, value, _) in expression()) {
            prop_assert_eq!(Expression::parse(&text).unwrap().holds(&|name| ["android", "b"].contains(&name)), value);
        }

        #[test]
        fn what_is_certain_stays_so_when_markers_are_added((text, value, _) in expression()) {
            let certain = Expression::parse(&text).unwrap().holds_with_more(&|name| name == "b");
            prop_assert_ne!(certain, Some(!value));
        }

        #[test]
        fn no_word_of_an_accepted_text_is_lost(text in "(a|é|not|and|or|[() \\t!&])*") {
            if let Ok(expression) = Expression::parse(&text) {
                let words = text.split(['(', ')', ' ', '\t']).filter(|word| !["", "and", "or", "not"].contains(word));
                prop_assert_eq!(expression.names(), words.collect::<Vec<_>>());
            }
        }
    }
}
