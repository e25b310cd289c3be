//! The report on disk: a page, then a line of results for each binary.
//!
//! `cargo test` starts each binary anew, and nextest each case, so they add their lines to one file. The first of
//! a new run replaces it, which keeps old results from passing for new ones.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use crosscheck_common::atomic;

use crate::execute::platform;

const PAGE: &str = concat!(
    include_str!("page.html"),
    "<style>\n",
    include_str!("style.css"),
    "</style>\n<script>\n\"use strict\";\n",
    include_str!("data.js"),
    include_str!("view.js"),
    include_str!("image.js"),
    include_str!("picture.js"),
    include_str!("case.js"),
    include_str!("list.js"),
    include_str!("grid.js"),
    include_str!("main.js"),
    "</script>\n",
);

/// Puts `json` in the report, in place of what this run wrote for `binary` before.
pub(super) fn replace(path: &Path, run: &str, binary: &str, json: &str) -> io::Result<()> {
    let old = if is_from(path, run) { fs::read_to_string(path)? } else { first_line(run) + PAGE };
    let opening = opening(binary);
    let kept: String = old.split_inclusive('\n').filter(|line| !line.starts_with(&opening)).collect();
    atomic::write(path, kept + &line(binary, json))
}

/// Adds `json` to the report, in time that does not grow with it.
pub(super) fn append(path: &Path, run: &str, binary: &str, json: &str) -> io::Result<()> {
    // The file itself may be replaced, so processes take turns on its folder.
    let _turn = path.parent().and_then(platform::lock_folder);
    if !is_from(path, run) {
        return replace(path, run, binary, json);
    }
    File::options().append(true).open(path)?.write_all(line(binary, json).as_bytes())
}

fn is_from(path: &Path, run: &str) -> bool {
    let mut first = String::new();
    // A pipe or terminal must not be read.
    path.is_file()
        && File::open(path).and_then(|file| BufReader::new(file).read_line(&mut first)).is_ok()
        && first == first_line(run)
}

fn first_line(run: &str) -> String {
    format!("<!doctype html><html lang=\"en\" data-run=\"{}\">\n", attribute(run))
}

fn opening(binary: &str) -> String {
    format!("<script type=\"application/json\" data-binary=\"{}\">", attribute(binary))
}

fn line(binary: &str, json: &str) -> String {
    // Without a `<`, no text can end the element or open a comment in it.
    format!("{}{}</script>\n", opening(binary), json.replace('<', r"\u003c"))
}

fn attribute(text: &str) -> String {
    text.chars()
        .map(|c| if "\"&<\n".contains(c) { format!("&#{};", u32::from(c)) } else { c.into() })
        .collect()
}
