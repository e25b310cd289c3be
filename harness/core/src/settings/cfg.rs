//! The platform that this binary was built for, and `cfg(…)` expressions about it.

/// The build script gives both. Each line of the second is `name` or `name="value"`.
pub(crate) const TRIPLE: &str = env!("CROSSCHECK_TARGET_TRIPLE");
const CFG: &str = include_str!(concat!(env!("OUT_DIR"), "/cfg.txt"));

/// Whether `key` is a `cfg(…)` that holds on this platform.
pub(super) fn matches(mut key: &str) -> bool {
    key.starts_with("cfg(") && holds(&mut key, CFG) == Some(true)
}

/// Reads one `cfg` expression from the start of `text`, and says whether it holds. `None` if it is malformed.
fn holds(text: &mut &str, cfg: &str) -> Option<bool> {
    fn take(text: &mut &str, sign: char) -> bool {
        text.trim_start().strip_prefix(sign).map(|rest| *text = rest).is_some()
    }
    let rest = text.trim_start();
    let (name, rest) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()));
    *text = rest;
    if name.is_empty() {
        return None;
    }
    if take(text, '=') {
        let (value, rest) = text.trim_start().strip_prefix('"')?.split_once('"')?;
        *text = rest;
        return Some(cfg.lines().any(|line| line == format!("{name}=\"{value}\"")));
    }
    if !take(text, '(') {
        return Some(name == "true" || cfg.lines().any(|line| line == name));
    }
    let mut parts = Vec::new();
    while !take(text, ')') {
        parts.push(holds(text, cfg)?);
        take(text, ',');
    }
    match (name, &parts[..]) {
        ("all", _) => Some(!parts.contains(&false)),
        ("any", _) => Some(parts.contains(&true)),
        ("not", [part]) => Some(!part),
        ("cfg", [part]) => Some(*part),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const LINUX: &str = "unix\ntarget_os=\"linux\"\n";

    /// An expression, and whether it holds on Linux.
    fn expression() -> impl Strategy<Value = (String, bool)> {
        let leaves = [
            ("unix", true),
            ("windows", false),
            ("true", true),
            ("false", false),
            ("target_os = \"linux\"", true),
            ("target_os=\"a,(b\"", false),
            ("target_os", false),
        ];
        let leaf = prop::sample::select(leaves.to_vec()).prop_map(|(text, value)| (text.to_owned(), value));
        leaf.prop_recursive(3, 12, 3, |inner| {
            let list =
                (prop::collection::vec(inner.clone(), 0..3), any::<bool>()).prop_map(|(parts, all)| {
                    let (texts, values): (Vec<String>, Vec<bool>) = parts.into_iter().unzip();
                    let (name, value) =
                        if all { ("all", !values.contains(&false)) } else { ("any", values.contains(&true)) };
                    (format!("{name}( {})", texts.join(" , ")), value)
                });
            prop_oneof![list, inner.prop_map(|(text, value)| (format!("not({text})"), !value))]
        })
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn cfg_expressions_are_read_whole_or_not_at_all((text, value) in expression(), cut in any::<prop::sample::Index>()) {
            let text = format!("cfg({text})");
            prop_assert_eq!(holds(&mut &text[..], LINUX), Some(value));
            prop_assert_eq!(holds(&mut &text[..4 + cut.index(text.len() - 4)], LINUX), None);
        }
    }
}
