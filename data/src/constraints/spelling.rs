//! Telling a misspelt key of a `.tdda` file, which fails, from a key of another tool, which is skipped.

use super::model::Constraints;

/// What other tools call our keys.
const OTHER_WORDS: [(&str, &str); 9] = [
    ("minimum", "min"),
    ("maximum", "max"),
    ("minvalue", "min"),
    ("maxvalue", "max"),
    ("regex", "rex"),
    ("regexp", "rex"),
    ("nodups", "no_duplicates"),
    ("le", "lte"),
    ("ge", "gte"),
];

/// The one of `known` that `key` is a near miss of, if any.
pub(super) fn meant(key: &str, known: &[&'static str]) -> Option<&'static str> {
    let bare = |text: &str| text.to_lowercase().replace(['_', '-', ' '], "");
    let key = bare(key);
    let renamed = OTHER_WORDS.iter().find(|(word, ours)| *word == key && known.contains(ours));
    let distances = known.iter().map(|name| (strsim::osa_distance(&key, &bare(name)), *name));
    let is_near = |(distance, name): &(usize, &str)| {
        *distance <= usize::from(name.len() > 2) + usize::from(name.len() > 7)
            // As in `max_len`.
            || (name.contains('_') && key.len() >= 6 && bare(name).starts_with(&key))
    };
    renamed
        .map(|(_, ours)| *ours)
        .or_else(|| Some(distances.filter(is_near).min_by_key(|(distance, _)| *distance)?.1))
}

/// What is misspelt in the file that `constraints` were read from, if anything is.
pub fn misspellings(constraints: &Constraints) -> Option<String> {
    let all: Vec<String> = constraints.misspelt.iter().map(ToString::to_string).collect();
    (!all.is_empty()).then(|| all.join("; "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_misses_are_corrected() {
        let known = ["type", "min", "max", "max_length", "max_nulls", "no_duplicates", "rex"];
        for (key, expected) in [
            ("max_null", Some("max_nulls")),
            ("maxNulls", Some("max_nulls")),
            ("Min", Some("min")),
            ("mni", Some("min")),
            ("max ", Some("max")),
            ("max_len", Some("max_length")),
            ("max_lenght", Some("max_length")),
            ("no-duplicate", Some("no_duplicates")),
            ("regex", Some("rex")),
            ("mean", None),
            ("transform", None),
            ("description", None),
        ] {
            assert_eq!(meant(key, &known), expected, "{key}");
        }
    }
}
