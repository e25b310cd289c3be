//! Writes our own data as JSON, in the shapes that serde gives it, which stored files have.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::string::push_quoted;

pub trait ToJson {
    fn write_json(&self, out: &mut String);

    fn to_json(&self) -> String {
        let mut out = String::new();
        self.write_json(&mut out);
        out
    }
}

/// Text that is JSON already.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raw(pub String);

/// An object that is built field by field.
#[derive(Debug, Default)]
pub struct Object(String);

impl Object {
    pub fn put(&mut self, name: &str, value: &dyn ToJson) -> &mut Object {
        if !self.is_empty() {
            self.0.push(',');
        }
        push_quoted(&mut self.0, name);
        self.0.push(':');
        value.write_json(&mut self.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(fields: &[(&str, &dyn ToJson)]) -> Object {
        let mut object = Object::default();
        for (name, value) in fields {
            object.put(name, *value);
        }
        object
    }
}

fn write_array(out: &mut String, items: &mut dyn Iterator<Item = &dyn ToJson>) {
    out.push('[');
    for (place, item) in items.enumerate() {
        if place > 0 {
            out.push(',');
        }
        item.write_json(out);
    }
    out.push(']');
}

fn erased<T: ToJson>(value: &T) -> &dyn ToJson {
    value
}

macro_rules! writes {
    ($([$($generics:tt)*] $type:ty, |$value:pat_param, $out:ident| $write:expr;)+) => {$(
        impl<$($generics)*> ToJson for $type {
            fn write_json(&self, $out: &mut String) {
                let $value = self;
                $write
            }
        }
    )+};
}

writes! {
    [] Raw, |raw, out| out.push_str(&raw.0);
    [] Object, |object, out| out.extend(["{", &object.0, "}"]);
    [] bool, |value, out| _ = write!(out, "{value}");
    [] u8, |value, out| _ = write!(out, "{value}");
    [] i32, |value, out| _ = write!(out, "{value}");
    [] u32, |value, out| _ = write!(out, "{value}");
    [] u64, |value, out| _ = write!(out, "{value}");
    [] usize, |value, out| _ = write!(out, "{value}");
    [] f64, |value, out| out.push_str(&format!("{value:?}").replace("inf", "Infinity"));
    [] str, |text, out| push_quoted(out, text);
    [] String, |text, out| push_quoted(out, text);
    [] Path, |path, out| match path.to_str() {
        Some(text) => push_quoted(out, text),
        None => path.as_os_str().as_encoded_bytes().write_json(out),
    };
    [] PathBuf, |path, out| path.as_path().write_json(out);
    [] Duration, |time, out| {
        Object::of(&[("secs", &time.as_secs()), ("nanos", &time.subsec_nanos())]).write_json(out)
    };
    [] SystemTime, |time, out| time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().write_json(out);
    [T: ToJson + ?Sized] &T, |value, out| T::write_json(value, out);
    [T: ToJson + ToOwned + ?Sized] Cow<'_, T>, |value, out| T::write_json(value, out);
    [T: ToJson] Option<T>, |option, out| match option {
        Some(value) => value.write_json(out),
        None => out.push_str("null"),
    };
    [T: ToJson, E: ToJson] Result<T, E>, |result, out| match result {
        Ok(value) => Object::of(&[("Ok", value)]).write_json(out),
        Err(error) => Object::of(&[("Err", error)]).write_json(out),
    };
    [T: ToJson] [T], |items, out| write_array(out, &mut items.iter().map(erased));
    [T: ToJson] Vec<T>, |items, out| items[..].write_json(out);
    [T: ToJson] BTreeSet<T>, |items, out| write_array(out, &mut items.iter().map(erased));
    [T: ToJson] HashSet<T>, |items, out| write_array(out, &mut items.iter().map(erased));
    [T: ToJson] BTreeMap<String, T>, |map, out| {
        Object::of(&Vec::from_iter(map.iter().map(|(name, value)| (&**name, erased(value))))).write_json(out)
    };
    [A: ToJson, B: ToJson] (A, B), |(a, b), out| [erased(a), b].write_json(out);
    [A: ToJson, B: ToJson, C: ToJson] (A, B, C), |(a, b, c), out| [erased(a), b, c].write_json(out);
}
