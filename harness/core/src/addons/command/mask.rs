//! Replaces what names this machine and this run by placeholders, so that references hold everywhere.

use std::cmp::Reverse;
use std::env;
use std::path::Path;
use std::process::Command;

use crosscheck_common::system::Canonical;

use crate::support::bytes::find_all;

/// Texts, each with its placeholder.
#[derive(Clone)]
pub struct Masks(Vec<(Vec<u8>, &'static str)>);

impl Masks {
    /// Masks the working and temporary folders.
    pub fn new(dir: &Path, tmp: &Path) -> Masks {
        Masks(Vec::new()).folder(dir, "<cwd>").folder(tmp, "<tmp>")
    }

    /// Also masks the user and the home folder.
    pub fn user(self) -> Masks {
        let home = env::var_os("HOME").unwrap_or_default();
        self.folder(Path::new(&home), "<home>").names(users(), "<user>")
    }

    /// Also masks the host.
    pub fn host(self) -> Masks {
        self.names(hosts(), "<host>")
    }

    fn folder(mut self, path: &Path, placeholder: &'static str) -> Masks {
        let spellings = [Some(path.components().collect()), path.canonical().ok()].into_iter().flatten();
        let below_root = spellings.filter(|path| path.parent().is_some());
        self.0.extend(below_root.map(|path| (path.into_os_string().into_encoded_bytes(), placeholder)));
        self
    }

    fn names(mut self, names: Vec<String>, placeholder: &'static str) -> Masks {
        self.0.extend(names.into_iter().map(|name| (name.into_bytes(), placeholder)));
        self
    }

    /// `content` with its placeholders. A zero byte marks binary content, which stays as it is.
    pub fn apply(&self, content: &[u8]) -> Vec<u8> {
        if content.contains(&0) {
            return content.to_vec();
        }
        let in_word =
            |at: Option<usize>| at.and_then(|at| content.get(at)).is_some_and(u8::is_ascii_alphanumeric);
        let mut found = Vec::new();
        for (text, placeholder) in &self.0 {
            let places = find_all(content, text).map(|start| (start, start + text.len()));
            let whole = places.filter(|&(start, end)| {
                !in_word(Some(end)) && (!in_word(Some(start)) || !in_word(start.checked_sub(1)))
            });
            found.extend(whole.map(|(start, end)| (start, end, placeholder)));
        }
        found.sort_by_key(|&(start, end, _)| (start, Reverse(end)));
        let (mut masked, mut done) = (Vec::with_capacity(content.len()), 0);
        for (start, end, placeholder) in found {
            if start >= done {
                masked.extend_from_slice(&content[done..start]);
                masked.extend_from_slice(placeholder.as_bytes());
                done = end;
            }
        }
        masked.extend_from_slice(&content[done..]);
        masked
    }
}

/// The names by which a command may know the user.
pub fn users() -> Vec<String> {
    names(&["USER", "LOGNAME"], ["id", "-un"])
}

/// The names by which a command may know the machine, with and without the domain.
pub fn hosts() -> Vec<String> {
    let mut hosts = names(&["HOSTNAME"], ["uname", "-n"]);
    let short = hosts.iter().filter_map(|host| Some(host.split_once('.')?.0.to_owned()));
    hosts.extend(short.filter(|short| short.contains(char::is_alphabetic)).collect::<Vec<_>>());
    hosts
}

fn names(variables: &[&str], [program, flag]: [&str; 2]) -> Vec<String> {
    let output = Command::new(program).arg(flag).output().ok().filter(|output| output.status.success());
    let printed = output.map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
    let mut names: Vec<String> =
        variables.iter().filter_map(|name| env::var(name).ok()).chain(printed).collect();
    names.retain(|name| !name.is_empty());
    names.sort();
    names.dedup();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_whole_name_is_masked() {
        let masks =
            Masks::new(Path::new("/no/ann/"), Path::new("/no/ann/t")).names(vec!["ann".into()], "<user>");
        for (text, expected) in [
            ("/no/ann/x /no/ann/t/y /no/ann/two", "<cwd>/x <tmp>/y <cwd>/two"),
            ("ann's annual graph, Joann, ann_1", "<user>'s annual graph, Joann, <user>_1"),
            ("-I/no/ann /no/anna", "-I<cwd> /no/anna"),
            ("\0ann", "\0ann"),
        ] {
            assert_eq!(String::from_utf8(masks.apply(text.as_bytes())).unwrap(), expected);
        }
        assert_eq!(Masks::new(Path::new("/"), Path::new("")).apply(b"1 / 2"), b"1 / 2");
    }
}
