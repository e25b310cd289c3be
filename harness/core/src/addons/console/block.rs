//! Turns the blocks of Markdown files into the values of a generator.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crosscheck_data::__private::encoding;

use super::error::ConsoleError;
use super::page::{self, CONSOLE, Fenced};
use crate::define::params::{Param, Params};
use crate::settings::file_pattern::FilePattern;
use crate::support::error::{At, Result};

/// A fenced block of a Markdown page, with the set-up that the page gives before it.
#[derive(Clone, Debug)]
pub struct Block {
    pub(super) path: PathBuf,
    /// The page's path as messages give it.
    pub(super) page: String,
    pub(super) fenced: Fenced,
}

impl Block {
    /// What stands between its fences.
    pub fn text(&self) -> &str {
        &self.fenced.text
    }

    /// The words after the language on its opening fence, such as `no_run` in `rust,no_run`.
    pub fn attributes(&self) -> &[String] {
        &self.fenced.attributes
    }

    /// The path that a `<!-- console: file PATH -->` comment gives it.
    pub fn file(&self) -> Option<&str> {
        self.fenced.file.as_deref()
    }

    /// The page and line of its opening fence, as in `docs/usage.md:12`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.page, self.fenced.line)
    }
}

/// One value for each `console` block of the pages that `patterns` match, from the package's folder.
///
/// # Panics
/// If a pattern matches no file, or a page cannot be read or has a `console:` comment that means nothing.
#[track_caller]
pub fn blocks(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Params<Block> {
    examples(CONSOLE, patterns)
}

/// Like [`blocks`], for the blocks in another language. Run them with [`Console::run`](super::Console::run).
#[track_caller]
pub fn examples(language: &str, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Params<Block> {
    let base = env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from("."), PathBuf::from);
    let found = match pages(&base, patterns).and_then(|pages| read_all(&base, &pages, language)) {
        Ok(found) => found,
        Err(message) => panic!("{message}"),
    };
    let param = |block: Block| {
        let (name, skip) = (name(&block), block.fenced.skip.clone());
        skip.into_iter().fold(Param::new(name, block), Param::skip)
    };
    found.into_iter().map(param).collect()
}

fn pages(base: &Path, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<BTreeSet<PathBuf>> {
    let mut pages = BTreeSet::new();
    for pattern in patterns {
        let pattern = FilePattern::new(pattern.as_ref())?;
        let files: Vec<PathBuf> = pattern.files(base).collect::<Result<_, _>>()?;
        if files.is_empty() {
            return Err(ConsoleError::NoPage { pattern: pattern.to_string(), folder: base.to_owned() }.into());
        }
        pages.extend(files);
    }
    Ok(pages)
}

fn read_all(base: &Path, pages: &BTreeSet<PathBuf>, language: &str) -> Result<Vec<Block>> {
    let mut found = Vec::new();
    for path in pages {
        let page = path.strip_prefix(base).unwrap_or(path).to_string_lossy().replace('\\', "/");
        let bytes = fs::read(path).map_err(|error| error.at(Path::new(&page)))?;
        let decoded = encoding::decode(&bytes, None).map_err(|error| error.at(Path::new(&page)))?;
        let blocks = page::blocks(&decoded.text, language).map_err(|problem| problem.on(&page))?;
        found.extend(blocks.into_iter().map(|fenced| Block {
            path: path.clone(),
            page: page.clone(),
            fenced,
        }));
    }
    Ok(found)
}

/// `docs/usage.md/first-steps.2`
fn name(block: &Block) -> String {
    format!("{}/{}", block.page.trim_start_matches("../"), block.fenced.name)
}
