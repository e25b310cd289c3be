//! JSON that keeps the order of its keys and the exact value of its numbers, as Python reads and writes it.

use std::fmt::{self, Write};

use serde_core::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::value::number::{self, Style};
use crate::{Error, Result, Value};

/// The key under which serde_json passes the text of a number, if any crate in the build asks it to.
const NUMBER: &str = "$serde_json::private::Number";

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
        serde_json::from_str(&wrap_unusual_numbers(text)).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            Error::new(format!("not valid JSON: {cause}, at column {}", error.column()))
                .at_line(error.line() as u64)
        })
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
        Value::String(text) => write!(out, "{}", serde_json::Value::from(&**text)),
        _ => write!(out, "{value}"),
    }
    .expect("a String takes anything");
}

/// Spells Python's `Infinity` and `NaN`, and integers that serde_json would round, as objects that hold their text.
fn wrap_unusual_numbers(text: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let mut escaped = false;
        let closes = |c: char| {
            !std::mem::replace(&mut escaped, false) && {
                escaped = c == '\\';
                c == '"'
            }
        };
        let length = match first {
            '"' => rest[1..].find(closes).map_or(rest.len(), |end| end + 2),
            _ => rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).unwrap_or(rest.len()),
        };
        let token;
        (token, rest) = rest.split_at(length.max(first.len_utf8()));
        let digits = token.strip_prefix('-').unwrap_or(token);
        if matches!(digits, "Infinity" | "NaN")
            || (digits.len() > 18 && digits.bytes().all(|byte| byte.is_ascii_digit()))
        {
            out.extend(["{\"", NUMBER, "\":\"", token, "\"}"]);
        } else {
            out.push_str(token);
        }
    }
    out
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(f.alternate().then_some(0), &mut text);
        f.write_str(&text)
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Json, D::Error> {
        deserializer.deserialize_any(Builder)
    }
}

struct Builder;

macro_rules! scalars {
    ($($method:ident($plain:ty)),+) => {$(
        fn $method<E>(self, value: $plain) -> Result<Json, E> {
            Ok(Json::of(value))
        }
    )+};
}

impl<'de> Visitor<'de> for Builder {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Scalar(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Json::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Json, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), foldhash::HashSet::default());
        while let Some(key) = map.next_key::<String>()? {
            // One of the two would be dropped in silence.
            if !key.starts_with('#') && !seen.insert(key.clone()) {
                return Err(de::Error::custom(format!("the key {key:?} is given twice")));
            }
            entries.push((key, map.next_value()?));
        }
        Ok(match &entries[..] {
            [(key, Json::Scalar(Value::String(text)))] if key == NUMBER => {
                Json::of(number::value(text, Style::default()))
            }
            _ => Json::Object(entries),
        })
    }
}
