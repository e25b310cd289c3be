//! Follows `mod` and `include!` from the root of a crate, whatever `cfg` says.

use std::path::{Path, PathBuf};

use anyhow::Result;
use proc_macro2::{Delimiter, TokenTree};

use super::{Attribute, Source, group, inside, is, starts_with};

/// The root, then every other readable file of the crate, each under its real path.
pub(crate) fn files_of_crate(root: &Path) -> Result<Vec<Source>> {
    let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
    let mut files = vec![Source::read(&root)?];
    let mut waiting = Vec::new();
    find(&files[0].tokens, folder(&root), folder(&root), &mut waiting);
    while let Some(File { path, children }) = waiting.pop() {
        let Ok(real) = path.canonicalize() else { continue };
        if files.iter().all(|file| file.path != real)
            && let Ok(source) = Source::read(&real)
        {
            find(&source.tokens, folder(&path), &children, &mut waiting);
            files.push(source);
        }
    }
    Ok(files)
}

/// A file that may exist, and the folder of its modules.
struct File {
    path: PathBuf,
    children: PathBuf,
}

impl File {
    fn with_own_folder(path: PathBuf) -> File {
        File { children: folder(&path).to_owned(), path }
    }
}

/// `#[path]` is relative to `beside`, and other modules are in `children`.
fn find(tokens: &[TokenTree], beside: &Path, children: &Path, found: &mut Vec<File>) {
    let (mut rest, mut paths) = (tokens, Vec::new());
    while let Some(token) = rest.first() {
        if let Some((attribute, later)) = Attribute::first(rest) {
            let all = attribute.conditional().into_iter().chain([attribute]);
            paths.extend(all.filter(|one| one.name() == "path").filter_map(|one| string(one.tokens.last()?)));
            rest = later;
            continue;
        }
        match rest {
            [word, TokenTree::Ident(name), end, ..] if is(word, "mod") => {
                let name = name.to_string().replace("r#", "");
                if let Some(body) = group(end, Delimiter::Brace) {
                    let dir = paths.pop().map_or_else(|| children.join(&name), |path| beside.join(path));
                    find(&inside(body), &dir, &dir, found);
                } else {
                    found.extend(paths.iter().map(|path| File::with_own_folder(beside.join(path))));
                    found.push(File {
                        path: children.join(format!("{name}.rs")),
                        children: children.join(&name),
                    });
                    found.push(File::with_own_folder(children.join(name).join("mod.rs")));
                }
                paths.clear();
                rest = &rest[2..];
            }
            [_, _, TokenTree::Group(list), ..] if starts_with(rest, &["include", "!"]) => {
                let path = inside(list).first().and_then(string);
                found.extend(path.map(|path| File::with_own_folder(beside.join(path))));
            }
            _ => {
                if let TokenTree::Group(group) = token {
                    find(&inside(group), beside, children, found);
                }
            }
        }
        rest = &rest[1..];
    }
}

fn string(token: &TokenTree) -> Option<String> {
    Some(token.to_string().strip_prefix('"')?.strip_suffix('"')?.to_owned())
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
