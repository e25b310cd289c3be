//! Turns a reference's name into a path that is valid, and distinct from the others, on every system.
//!
//! Users keep these paths in version control, so the spelling must never change.

use std::borrow::Cow;
use std::fmt::{self, Write};

use hmac_sha256::Hash;

/// Stands for `::`, and between a case's values.
const JOINT: &str = "__";
/// The longest file name in bytes. Most file systems allow 255, and encrypted ones 143.
const MAX_LENGTH: usize = 140;

/// What the placeholders of a name stand for.
pub(crate) struct Placeholders<'a> {
    pub(crate) test: &'a str,
    /// As the case's id spells them.
    pub(crate) values: &'a [&'a str],
    pub(crate) target: &'a str,
    /// Whether another test's path, or another case's values, differ from these only in letter case.
    pub(crate) test_differs_only_in_case: &'a dyn Fn() -> bool,
    pub(crate) values_differ_only_in_case: &'a dyn Fn() -> bool,
}

/// Why a name cannot be used.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum NameError {
    UnknownPlaceholder(String),
    Outside,
    NoFile,
}

/// The path of the reference `name` within its folder, with `/` between its parts.
pub(crate) fn fill(name: &str, with: &Placeholders<'_>) -> Result<String, NameError> {
    if name.starts_with('/') || std::path::Path::new(name).is_absolute() {
        return Err(NameError::Outside);
    }
    let mut path = String::with_capacity(name.len());
    for part in name.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." {
            return Err(NameError::Outside);
        }
        if !path.is_empty() {
            path.push('/');
        }
        path.push_str(&portable(fill_part(part, with)?));
    }
    if path.is_empty() { Err(NameError::NoFile) } else { Ok(path) }
}

/// How every name starts that `template` can give for `test`, and the extension that they share.
pub(crate) fn outline(template: &str, test: &str) -> (String, String) {
    let open =
        ["{case}", "{target}"].iter().filter_map(|word| template.find(word)).min().unwrap_or(template.len());
    let with = Placeholders {
        test,
        values: &[],
        target: "",
        test_differs_only_in_case: &|| false,
        values_differ_only_in_case: &|| false,
    };
    // The letter keeps the text before it from being taken for a whole name. A long name is cut.
    let start = fill(&format!("{}x", &template[..open]), &with).unwrap_or_default();
    let start = start.strip_suffix('x').filter(|start| start.len() < MAX_LENGTH / 2).unwrap_or_default();
    let extension = template.rfind('.').map(|at| &template[at..]);
    let is_plain = |extension: &&str| {
        extension.len() <= 12 && extension[1..].bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    (start.into(), extension.filter(|it| it.len() > 1).filter(is_plain).unwrap_or_default().into())
}

/// A folder's name that no other case has.
pub(crate) fn of_case(id: &str) -> String {
    let (stem, target) = id.split_at(id.find('@').unwrap_or(id.len()));
    let (names, mut part) = (Vec::from_iter(stem.split("::").map(unescape)), String::new());
    push_joined(&mut part, &Vec::from_iter(names.iter().map(AsRef::as_ref)), &|| true);
    portable(part + target)
}

fn fill_part(mut rest: &str, with: &Placeholders<'_>) -> Result<String, NameError> {
    let mut part = String::with_capacity(rest.len());
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match c {
            '{' | '}' if rest[1..].starts_with(c) => {
                part.push(c);
                length = 2;
            }
            '{' => {
                length = rest.find('}').map_or(rest.len(), |at| at + 1);
                let test = || with.test.split("::").collect::<Vec<_>>();
                match &rest[..length] {
                    "{case}" if !with.values.is_empty() => {
                        let values: Vec<_> = with.values.iter().map(|value| unescape(value)).collect();
                        push_joined(
                            &mut part,
                            &Vec::from_iter(values.iter().map(AsRef::as_ref)),
                            with.values_differ_only_in_case,
                        );
                    }
                    // A test without values is its own only case.
                    "{test}" | "{case}" => push_joined(&mut part, &test(), with.test_differs_only_in_case),
                    "{target}" => push_joined(&mut part, &[with.target], &|| false),
                    other => return Err(NameError::UnknownPlaceholder(other.into())),
                }
            }
            '<' | '>' | ':' | '"' | '|' | '?' | '*' | '\\' | '\0'..='\x1f' => push_escaped(&mut part, c),
            _ => part.push(c),
        }
        rest = &rest[length..];
    }
    Ok(part)
}

/// Different lists of names always give different text, even where letter case does not count.
fn push_joined(part: &mut String, names: &[&str], differs_only_in_case: &dyn Fn() -> bool) {
    let start = part.len();
    for (position, name) in names.iter().enumerate() {
        if position > 0 {
            part.push_str(JOINT);
        }
        if name.is_empty() {
            part.push('%');
        }
        for (at, c) in name.char_indices() {
            let is_plain = match c {
                '_' => at > 0 && at + 1 < name.len() && !name[..at].ends_with('_'),
                // A leading dot hides a file.
                '.' => !part.is_empty(),
                '-' | '+' | '=' | ',' | '@' => true,
                // macOS takes these for other letters.
                '\u{340}'..='\u{345}' | '\u{1100}'..='\u{11ff}' | '\u{f900}'..='\u{faff}' => false,
                _ => c.is_alphanumeric(),
            };
            if is_plain { part.push(c) } else { push_escaped(part, c) }
        }
    }
    let joined = &part[start..];
    if names.iter().any(|name| name.chars().any(char::is_uppercase)) && differs_only_in_case() {
        let mark = fingerprint(joined);
        let _ = write!(part, "~{}", &mark[..8]);
    }
}

/// A value's name as the user gave it, from its spelling in a case id.
pub(crate) fn unescape(name: &str) -> Cow<'_, str> {
    let Some((plain, escaped)) = name.split_once('%') else { return name.into() };
    let mut bytes = plain.as_bytes().to_vec();
    for (code, plain) in escaped.split('%').filter_map(|piece| piece.split_at_checked(2)) {
        bytes.extend(u8::from_str_radix(code, 16).into_iter().chain(plain.bytes()));
    }
    String::from_utf8_lossy(&bytes).into_owned().into()
}

fn push_escaped(part: &mut String, c: char) {
    for byte in c.encode_utf8(&mut [0; 4]).bytes() {
        let _ = write!(part, "%{byte:02X}");
    }
}

/// Mends what Windows refuses in a whole file name, and what is too long anywhere.
fn portable(mut part: String) -> String {
    if is_device(part.split('.').next().unwrap_or_default().trim_end()) {
        part = format!("%{:02X}{}", part.as_bytes()[0], &part[1..]);
    }
    if let Some(last) = part.chars().next_back().filter(|last| matches!(last, '.' | ' ')) {
        part.pop();
        push_escaped(&mut part, last);
    }
    if part.len() > MAX_LENGTH {
        let extension = part.rfind('.').map(|at| &part[at..]).filter(|it| it.len() <= 12).unwrap_or("");
        let kept = part.floor_char_boundary(MAX_LENGTH - extension.len() - 17);
        part = format!("{}~{}{extension}", &part[..kept], &fingerprint(&part)[..16]);
    }
    part
}

fn is_device(stem: &str) -> bool {
    let Some((word, number)) = stem.split_at_checked(3) else { return false };
    let is = |words: &[&str]| words.iter().any(|device| device.eq_ignore_ascii_case(word));
    match number.as_bytes() {
        [] => is(&["con", "prn", "aux", "nul"]),
        [b'0'..=b'9'] | [0xc2, 0xb2 | 0xb3 | 0xb9] => is(&["com", "lpt"]),
        _ => false,
    }
}

/// 32 hex digits that stand for `text`.
pub(crate) fn fingerprint(text: impl AsRef<[u8]>) -> String {
    let digest = Hash::hash(text.as_ref());
    format!("{:032x}", digest[..16].iter().fold(0, |sum: u128, &byte| sum << 8 | u128::from(byte)))
}

impl std::error::Error for NameError {}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NameError::UnknownPlaceholder(found) => write!(
                f,
                "`{found}` is not a placeholder: use {{test}}, {{case}} or {{target}}, or write a brace twice"
            ),
            NameError::Outside => {
                f.write_str("it leads outside the reference folder; choose another folder with `location`")
            }
            NameError::NoFile => f.write_str("it names no file"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::define::params::values::escape;

    fn filled(name: &str, values: &[&str], differs_only_in_case: bool) -> Result<String, NameError> {
        let values: Vec<String> = values.iter().map(|value| escape((*value).into())).collect();
        let values = &Vec::from_iter(values.iter().map(String::as_str));
        fill(
            name,
            &Placeholders {
                test: "sums::of_two",
                values,
                target: "c",
                test_differs_only_in_case: &|| false,
                values_differ_only_in_case: &|| differs_only_in_case,
            },
        )
    }

    #[test]
    fn the_spelling_is_pinned() {
        for (name, values, path) in [
            ("report-{case}.txt", &["en"][..], "report-en.txt"),
            ("{test}/{case}@{target}.csv", &["Ridge-weak", "0.5"], "sums__of_two/Ridge-weak__0.5@c.csv"),
            ("{case}.txt", &[], "sums__of_two.txt"),
            ("{case}.txt", &["a/b", "x__y", "東京"], "a%2Fb__x_%5Fy__東京.txt"),
            ("{case}/x", &[".."], "%2E%2E/x"),
            ("{case}.txt", &["nul"], "%6Eul.txt"),
            ("./a//b::c {{1}}", &[], "a/b%3A%3Ac {1}"),
        ] {
            assert_eq!(filled(name, values, false).unwrap(), path);
        }
        assert_eq!(filled("{case}.txt", &["A"], true).unwrap(), "A~559aead0.txt");
        assert_eq!(filled("{case}.txt", &["a"], true).unwrap(), "a.txt");
    }

    #[test]
    fn a_long_name_is_cut_but_stays_distinct() {
        let path = |end: &str| filled("{case}.txt", &[&"é".repeat(200), end], false).unwrap();
        assert!(path("a").len() <= MAX_LENGTH && path("a").ends_with(".txt"));
        assert_ne!(path("a"), path("b"));
    }

    #[test]
    fn a_bad_name_is_refused() {
        assert_eq!(filled("a/../../b", &[], false), Err(NameError::Outside));
        assert_eq!(filled("/b", &[], false), Err(NameError::Outside));
        assert_eq!(filled("./", &[], false), Err(NameError::NoFile));
        assert_eq!(filled("{cases}.txt", &[], false), Err(NameError::UnknownPlaceholder("{cases}".into())));
    }

    proptest! {
        #![proptest_config(test_support::seeded(100))]

        #[test]
        fn cases_get_distinct_portable_names(
            cases in prop::collection::btree_set(prop::collection::vec("[aA_.%/: ]{0,2}|con", 1..3), 0..40),
        ) {
            let mut seen = BTreeSet::new();
            for values in &cases {
                let values: Vec<&str> = values.iter().map(String::as_str).collect();
                let path = filled("{case}", &values, true).unwrap();
                prop_assert!(!path.contains(['/', ':', ' ']) && !path.ends_with('.') && !is_device(&path));
                prop_assert!(seen.insert(path.to_lowercase()), "{}", path);
            }
        }
    }
}
