//! JSON that keeps the order of its keys and the exact value of its numbers, as Python reads and writes it.

use std::fmt::{self, Write};

use crosscheck_common::json::{Kind, Node};

use crate::error::{Error, Result};
use crate::value::cell::Value;
use crate::value::number::{self, Style};

#[derive(Clone, Debug)]
pub(super) enum Json {
    Scalar(Value<'static>),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub(super) fn of<'a>(value: impl Into<Value<'a>>) -> Json {
        Json::Scalar(value.into().into_owned())
    }

    pub(super) fn list<'a, V: Into<Value<'a>>>(values: impl IntoIterator<Item = V>) -> Json {
        Json::Array(values.into_iter().map(Json::of).collect())
    }

    pub(super) fn object<K: Into<String>>(entries: impl IntoIterator<Item = (K, Json)>) -> Json {
        Json::Object(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub(super) fn parse(text: &str) -> Result<Json> {
        let root = Node::parse_with_comments(text).map_err(|error| {
            Error::new(format!("not valid JSON: {}, at column {}", error.cause, error.column))
                .at_line(error.line as u64)
        })?;
        Ok(Json::from_node(root))
    }

    fn from_node(node: Node<'_>) -> Json {
        let items = node.items.into_iter();
        match node.kind {
            Kind::Word if node.text == "null" => Json::Scalar(Value::Null),
            Kind::Word => Json::of(node.text == "true"),
            // A limit may have more digits than a float holds.
            Kind::Number if node.text.contains(['.', 'e', 'E']) => {
                Json::of(Value::Decimal(node.text.into()).simplified())
            }
            Kind::Number | Kind::NonFinite => Json::of(number::value(node.text, Style::default())),
            Kind::String(text) => Json::of(&*text),
            Kind::Array => Json::Array(items.map(|item| Json::from_node(item.value)).collect()),
            Kind::Object(_) => Json::object(items.map(|item| (item.name, Json::from_node(item.value)))),
        }
    }

    /// Adds an entry to the object at `path`. A bare value on the way becomes `{"value": …}`.
    pub(super) fn insert(&mut self, path: &[String], key: &str, value: Json) {
        let Json::Object(entries) = self else {
            *self = Json::object([("value", self.clone())]);
            return self.insert(path, key, value);
        };
        let Some((first, rest)) = path.split_first() else { return entries.push((key.into(), value)) };
        let place = entries.iter().position(|(own, _)| own == first).unwrap_or(entries.len());
        entries.extend((place == entries.len()).then(|| (first.clone(), Json::Object(Vec::new()))));
        entries[place].1.insert(rest, key, value);
    }

    /// An object of objects, from an outer key, an inner key and a flag for each entry.
    pub(super) fn nested(entries: impl Iterator<Item = (String, &'static str, bool)>) -> Json {
        let (mut outer, mut places) =
            (Vec::<(String, Vec<(&str, bool)>)>::new(), foldhash::HashMap::default());
        for (key, name, flag) in entries {
            let place = *places.entry(key.clone()).or_insert(outer.len());
            outer.extend((place == outer.len()).then(|| (key, Vec::new())));
            // A field may have several misspelt keys, but an object has each key once.
            match outer[place].1.iter_mut().find(|(own, _)| *own == name) {
                Some((_, all)) => *all &= flag,
                None => outer[place].1.push((name, flag)),
            }
        }
        Json::object(outer.into_iter().map(|(key, inner)| {
            (key, Json::object(inner.into_iter().map(|(name, flag)| (name, Json::of(flag)))))
        }))
    }

    /// On one line, or with four spaces for each level from `depth`.
    pub(super) fn write(&self, depth: Option<usize>, out: &mut String) {
        let (brackets, items): (_, Vec<(Option<&String>, &Json)>) = match self {
            Json::Scalar(value) => return write_scalar(value, out),
            Json::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
            Json::Object(entries) => {
                (['{', '}'], entries.iter().map(|(key, value)| (Some(key), value)).collect())
            }
        };
        let line = |depth: Option<usize>| depth.map(|depth| format!("\n{}", "    ".repeat(depth)));
        let inner = depth.map(|depth| depth + 1);
        out.push(brackets[0]);
        for (place, (key, value)) in items.iter().enumerate() {
            out.extend((place > 0).then_some(if depth.is_some() { "," } else { ", " }));
            out.extend(line(inner));
            if let Some(key) = key {
                write_scalar(&Value::from(*key), out);
                out.push_str(": ");
            }
            value.write(inner, out);
        }
        out.extend(line(depth).filter(|_| !items.is_empty()));
        out.push(brackets[1]);
    }
}

fn write_scalar(value: &Value<'_>, out: &mut String) {
    match value {
        Value::Null => write!(out, "null"),
        Value::Real(real) if real.is_infinite() => {
            write!(out, "{}Infinity", if *real < 0.0 { "-" } else { "" })
        }
        Value::Date(date) => write!(out, "\"{}\"", date.with_time()),
        Value::String(text) => write!(out, "{}", crosscheck_common::json::quoted(text)),
        _ => write!(out, "{value}"),
    }
    .expect("a String takes anything");
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(f.alternate().then_some(0), &mut text);
        f.write_str(&text)
    }
}
