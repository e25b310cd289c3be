//! Marker expressions: names joined by `and`, `or`, `not` and parentheses.

use crate::error::{Error, Result};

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
            return Err(Error::new(format!(
                "the marker expression nests deeper than the limit of {MOST_DEPTH}"
            )));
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

    fn expected(&mut self, wanted: &str) -> Error {
        let found = match self.peek() {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        };
        let column = self.text[..self.at].chars().count() + 1;
        Error::new(format!("in `{}` at column {column}: expected {wanted}, found {found}", self.text))
    }
}
