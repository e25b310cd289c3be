//! Follows `mod` and `include!` from the root of a crate, whatever `cfg` says.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use crosscheck_common::system::Canonical;
use proc_macro2::{Delimiter, TokenTree};

use super::attribute::Attribute;
use super::file::Source;
use super::tokens::{group, inside, is, starts_with};

/// The files of a crate, each under its real path.
#[derive(Default)]
pub(crate) struct Crate {
    /// The root comes first, unless it is broken.
    pub(crate) files: Vec<Source>,
    /// Those that cannot be read as Rust. Their modules are in neither list.
    pub(crate) broken: Vec<PathBuf>,
    /// The file and offset that bring in each file but the root.
    parents: HashMap<PathBuf, (usize, usize)>,
}

impl Crate {
    pub(crate) fn read(root: &Path) -> Crate {
        let mut read = Crate::default();
        let mut waiting = vec![(None, File::with_own_folder(real(root), 0))];
        while let Some((parent, File { path, children, offset })) = waiting.pop() {
            let real = real(&path);
            let is_known = read.broken.contains(&real) || read.files.iter().any(|file| file.path == real);
            if is_known || (parent.is_some() && !real.exists()) {
                continue;
            }
            let Ok(source) = Source::read(&real) else {
                read.broken.push(real);
                continue;
            };
            let mut found = Vec::new();
            find(&source.tokens, folder(&path), folder(&path), &children, &mut found);
            waiting.extend(found.into_iter().map(|file| (Some(read.files.len()), file)));
            read.parents.extend(parent.map(|parent| (real, (parent, offset))));
            read.files.push(source);
        }
        read
    }

    /// The file that declares or includes this one, and where.
    pub(super) fn parent(&self, file: &Source) -> Option<(&Source, usize)> {
        self.parents.get(&file.path).map(|(parent, offset)| (&self.files[*parent], *offset))
    }
}

/// The root, then every other readable file of the crate, each under its real path.
pub(crate) fn files_of_crate(root: &Path) -> Result<Vec<Source>> {
    Source::read(&real(root))?;
    Ok(Crate::read(root).files)
}

/// A file that may exist, and the folder of its modules.
struct File {
    path: PathBuf,
    children: PathBuf,
    /// Where its parent names it.
    offset: usize,
}

impl File {
    fn with_own_folder(path: PathBuf, offset: usize) -> File {
        File { children: folder(&path).to_owned(), path, offset }
    }
}

/// `include!` is relative to `home`, `#[path]` to `beside`, and other modules are in `children`.
fn find(tokens: &[TokenTree], home: &Path, beside: &Path, children: &Path, found: &mut Vec<File>) {
    let (mut rest, mut paths) = (tokens, Vec::new());
    while let Some(token) = rest.first() {
        if let Some((attribute, later)) = Attribute::first(rest) {
            let all = attribute.conditional().into_iter().chain([attribute]);
            paths.extend(all.filter(|one| one.name() == "path").filter_map(|one| string(one.tokens.last()?)));
            rest = later;
            continue;
        }
        let offset = token.span().byte_range().start;
        match rest {
            [word, TokenTree::Ident(name), end, ..] if is(word, "mod") => {
                let name = name.to_string().replace("r#", "");
                if let Some(body) = group(end, Delimiter::Brace) {
                    let dir = paths.pop().map_or_else(|| children.join(&name), |path| beside.join(path));
                    find(&inside(body), home, &dir, &dir, found);
                } else {
                    found.extend(paths.iter().map(|path| File::with_own_folder(beside.join(path), offset)));
                    found.push(File {
                        path: children.join(format!("{name}.rs")),
                        children: children.join(&name),
                        offset,
                    });
                    found.push(File::with_own_folder(children.join(name).join("mod.rs"), offset));
                }
                paths.clear();
                rest = &rest[2..];
            }
            [_, _, TokenTree::Group(list), ..] if starts_with(rest, &["include", "!"]) => {
                let path = included(&inside(list), home);
                found.extend(path.map(|path| File::with_own_folder(home.join(path), offset)));
            }
            _ => {
                if let TokenTree::Group(group) = token {
                    find(&inside(group), home, beside, children, found);
                }
            }
        }
        rest = &rest[1..];
    }
}

/// The path that these arguments of `include!` spell, unless only a build can tell.
fn included(tokens: &[TokenTree], home: &Path) -> Option<String> {
    let [.., name, _, TokenTree::Group(list)] = tokens.split(|token| is(token, ",")).next()? else {
        return string(tokens.first()?);
    };
    let arguments = inside(list);
    if is(name, "concat") {
        let parts = arguments.split(|token| is(token, ",")).filter(|part| !part.is_empty());
        parts.map(|part| included(part, home)).collect()
    } else if is(name, "env") && string(arguments.first()?)? == "CARGO_MANIFEST_DIR" {
        home.ancestors().find(|dir| dir.join("Cargo.toml").is_file())?.to_str().map(str::to_owned)
    } else {
        None
    }
}

fn string(token: &TokenTree) -> Option<String> {
    let text = token.to_string();
    Some(text.trim_start_matches('r').trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned())
}

fn real(path: &Path) -> PathBuf {
    path.canonical().unwrap_or_else(|_| path.to_owned())
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
