//! Finds a check in the package's source that names a file inside a tree. A run cannot learn of that check by
//! itself if a filter, `#[ignore]` or `#[cfg]` left its test out.

use std::fs;
use std::path::{Path, PathBuf};

use crosscheck_common::system::with_slashes;

use super::files::{self, Links};
use super::finding::Site;

/// Where a package keeps code.
const SOURCE_FOLDERS: [&str; 4] = ["tests", "src", "benches", "examples"];

/// The first of `files`, which lie in the tree at `site`, that a check names, and the place of that check.
pub(super) fn find<'f>(site: &Site<'_>, files: &[&'f Path], package: &Path) -> Option<(&'f Path, String)> {
    let start = format!("\"{}/", site.name);
    sources(package).find_map(|source| {
        let text = fs::read_to_string(package.join(&source)).ok()?;
        names_after(&text, &start).find_map(|(at, template)| {
            let fits = |file: &&&Path| file.strip_prefix(&site.path).is_ok_and(|inner| fits(template, inner));
            Some((
                *files.iter().find(fits)?,
                format!("{}:{}", with_slashes(&source), text[..at].lines().count()),
            ))
        })
    })
}

fn sources(package: &Path) -> impl Iterator<Item = PathBuf> {
    let below = move |folder: &'static str| {
        let found = files::below(&package.join(folder), Links::Skip).unwrap_or_default();
        found.into_iter().map(move |file| Path::new(folder).join(file))
    };
    SOURCE_FOLDERS.into_iter().flat_map(below).filter(|file| file.extension().is_some_and(|it| it == "rs"))
}

/// The rest of each string that opens with `start` in a statement with a verb, and where that rest begins.
fn names_after<'t>(text: &'t str, start: &'t str) -> impl Iterator<Item = (usize, &'t str)> {
    text.match_indices(start).filter_map(move |(at, _)| {
        let statement = text[..at].rsplit(";\n").next()?.rsplit(";\r\n").next()?.rsplit("fn ").next()?;
        let is_comment = statement.rsplit('\n').next()?.trim_start().starts_with("//");
        let (rest, _) = text[at + start.len()..].split_once('"')?;
        (statement.contains(".assert_") && !is_comment).then_some((at + start.len(), rest))
    })
}

/// Whether `template`, in which anything in braces is filled in, can name `file`.
fn fits(template: &str, file: &Path) -> bool {
    let mut pattern = String::new();
    for (place, part) in template.split(['{', '}']).enumerate() {
        match place % 2 {
            0 => pattern += &glob::Pattern::escape(part),
            _ if !pattern.ends_with('*') => pattern.push('*'),
            _ => {}
        }
    }
    let options = glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
    glob::Pattern::new(&pattern).is_ok_and(|pattern| pattern.matches_path_with(file, options))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_beside_a_verb_counts() {
        let text = "fn a() { refs.assert_string(\"x;y\",\n \"site/a.txt\") }\nfn b() { write(\"site/b.txt\");\n\
                    refs.assert_dir(out, \"site\");\n// refs.assert_bytes(x, \"site/c\")\n}";
        assert_eq!(Vec::from_iter(names_after(text, "\"site/").map(|(_, name)| name)), ["a.txt"]);
    }

    #[test]
    fn braces_stand_for_any_text_in_one_name() {
        assert!(fits("a[1].txt", Path::new("a[1].txt")) && fits("{test}{}-x.txt", Path::new("sums-x.txt")));
        assert!(!fits("{case}.txt", Path::new("a.csv")) && !fits("{case}.txt", Path::new("old/a.txt")));
    }
}
