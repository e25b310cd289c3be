//! Reads our own data back from JSON. Fields that a type lacks are passed over, so a later release may add some.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;
use std::hash::Hash;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use super::node::{Kind, Node};
use super::parse::SyntaxError;
use super::write::Raw;

pub trait FromJson: Sized {
    fn from_node(node: &Node<'_>) -> Result<Self, ReadError>;

    /// The value of a field that is not there, if it may be absent.
    fn when_absent() -> Option<Self> {
        None
    }

    fn from_json(text: &str) -> Result<Self, ReadError> {
        Self::from_node(&Node::parse(text).map_err(ReadError::Syntax)?)
    }

    fn from_json_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::from_json(str::from_utf8(bytes).map_err(|_| ReadError::NotUtf8)?)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum ReadError {
    NotUtf8,
    Syntax(SyntaxError),
    MissingField(&'static str),
    Unexpected { expected: &'static str, found: String },
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::NotUtf8 => f.write_str("it is not UTF-8"),
            ReadError::Syntax(error) => error.fmt(f),
            ReadError::MissingField(name) => write!(f, "missing field `{name}`"),
            ReadError::Unexpected { expected, found } => write!(f, "expected {expected}, found {found}"),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<ReadError> for std::io::Error {
    fn from(error: ReadError) -> std::io::Error {
        std::io::Error::new(std::io::ErrorKind::InvalidData, error)
    }
}

impl<'a> Node<'a> {
    /// The value of one of an object's fields.
    pub fn field<T: FromJson>(&self, name: &'static str) -> Result<T, ReadError> {
        match (self.get(name), &self.kind) {
            (Some(value), _) => T::from_node(value),
            (None, Kind::Object(_)) => T::when_absent().ok_or(ReadError::MissingField(name)),
            (None, _) => Err(self.unexpected("an object")),
        }
    }

    /// The name of an enum's variant, and what it holds. One that holds nothing is just its name.
    pub fn variant(&self) -> Result<(&str, &Node<'a>), ReadError> {
        match (&self.kind, &self.items[..]) {
            (Kind::String(name), _) => Ok((name, self)),
            (Kind::Object(_), [item]) => Ok((&item.name, &item.value)),
            _ => Err(self.unexpected("a variant")),
        }
    }

    pub fn unexpected(&self, expected: &'static str) -> ReadError {
        ReadError::Unexpected { expected, found: self.text.chars().take(40).collect() }
    }

    fn array<T: FromJson, C: FromIterator<T>>(&self) -> Result<C, ReadError> {
        match self.kind {
            Kind::Array => self.items.iter().map(|item| T::from_node(&item.value)).collect(),
            _ => Err(self.unexpected("an array")),
        }
    }
}

macro_rules! reads {
    ($([$($generics:tt)*] $type:ty, |$node:ident| $read:expr;)+) => {$(
        impl<$($generics)*> FromJson for $type {
            fn from_node($node: &Node<'_>) -> Result<Self, ReadError> {
                $read
            }
        }
    )+};
}

reads! {
    [] Raw, |node| Ok(Raw(node.text.to_owned()));
    [] bool, |node| node.text.parse().map_err(|_| node.unexpected("true or false"));
    [] u8, |node| node.text.parse().map_err(|_| node.unexpected("a byte"));
    [] i32, |node| node.text.parse().map_err(|_| node.unexpected("a whole number"));
    [] u32, |node| node.text.parse().map_err(|_| node.unexpected("a whole number"));
    [] u64, |node| node.text.parse().map_err(|_| node.unexpected("a whole number"));
    [] usize, |node| node.text.parse().map_err(|_| node.unexpected("a whole number"));
    [] f64, |node| node.text.parse().map_err(|_| node.unexpected("a number"));
    [] String, |node| match &node.kind {
        Kind::String(text) => Ok(String::from(&**text)),
        _ => Err(node.unexpected("a string")),
    };
    [] PathBuf, |node| match node.kind {
        #[cfg(unix)]
        Kind::Array => Ok(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(node.array()?).into()),
        _ => String::from_node(node).map(PathBuf::from),
    };
    [] Duration, |node| {
        let nanos = Duration::from_nanos(node.field("nanos")?);
        Ok(Duration::from_secs(node.field("secs")?).saturating_add(nanos))
    };
    [] SystemTime, |node| {
        SystemTime::UNIX_EPOCH.checked_add(Duration::from_node(node)?).ok_or_else(|| node.unexpected("a time"))
    };
    [T: ToOwned<Owned: FromJson> + ?Sized] Cow<'_, T>, |node| FromJson::from_node(node).map(Cow::Owned);
    [T: FromJson, E: FromJson] Result<T, E>, |node| match node.variant()? {
        ("Ok", value) => T::from_node(value).map(Ok),
        ("Err", error) => E::from_node(error).map(Err),
        _ => Err(node.unexpected("a result")),
    };
    [T: FromJson] Vec<T>, |node| node.array();
    [T: FromJson + Ord] BTreeSet<T>, |node| node.array();
    [T: FromJson + Eq + Hash] HashSet<T>, |node| node.array();
    [T: FromJson] BTreeMap<String, T>, |node| match node.kind {
        Kind::Object(_) => node.items.iter().map(|item| Ok((String::from(&*item.name), T::from_node(&item.value)?))).collect(),
        _ => Err(node.unexpected("an object")),
    };
    [A: FromJson, B: FromJson] (A, B), |node| match &node.items[..] {
        [a, b] => Ok((A::from_node(&a.value)?, B::from_node(&b.value)?)),
        _ => Err(node.unexpected("two values")),
    };
    [A: FromJson, B: FromJson, C: FromJson] (A, B, C), |node| match &node.items[..] {
        [a, b, c] => Ok((A::from_node(&a.value)?, B::from_node(&b.value)?, C::from_node(&c.value)?)),
        _ => Err(node.unexpected("three values")),
    };
}

impl<T: FromJson> FromJson for Option<T> {
    fn from_node(node: &Node<'_>) -> Result<Self, ReadError> {
        if node.text == "null" { Ok(None) } else { T::from_node(node).map(Some) }
    }

    fn when_absent() -> Option<Self> {
        Some(None)
    }
}
