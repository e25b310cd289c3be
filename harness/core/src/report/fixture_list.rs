//! `--fixtures`: each fixture with its form, its place and the first line of its doc.

use std::io::{self, Write};
use std::ptr;

use crosscheck_common::count;

use super::output::{StdoutError, buffered};
use crate::define::fixture::def::{FixtureDef, Need};
use crate::define::registry::{self, Entry};
use crate::settings::stages::ReportSettings;
use crate::support::error::Result;

pub(crate) fn list_fixtures(settings: &ReportSettings) -> Result<()> {
    let mut error = StdoutError::default();
    error.note(write(&mut buffered(None), settings.package.crate_name));
    error.take()
}

/// The built-in ones come first, then the public ones of other crates, and then the binary's own.
fn write(out: &mut impl Write, own_crate: &str) -> io::Result<()> {
    let is_own = |def: &FixtureDef| def.is_of(own_crate);
    let listed = registry::entries().filter_map(|entry| match entry {
        Entry::Fixture(def) if def.is_known_to(own_crate) => Some(*def),
        _ => None,
    });
    let mut listed: Vec<&FixtureDef> = listed.collect();
    listed.sort_by_key(|def| (is_own(def), def.about.module, def.name));
    for def in &listed {
        let about = &def.about;
        let doc = about.doc.trim().lines().next().unwrap_or_default();
        if about.file.is_empty() {
            let doc = doc.trim_start_matches("The fixture ").replace("[`", "`").replace("`]", "`");
            writeln!(out, "{} -- built in\n    {doc}", def.name)?;
            continue;
        }
        let module = if is_own(def) {
            about.module.split_once("::").map(|(_, rest)| rest)
        } else {
            Some(about.module)
        };
        let module = module.map(|module| format!("{module}::")).unwrap_or_default();
        writeln!(out, "{module}{}{} -- {}", def.name, options(def), def.place())?;
        if !doc.is_empty() {
            writeln!(out, "    {doc}")?;
        }
    }
    writeln!(out, "\n{}", count(listed.len(), "fixture"))?;
    out.flush()
}

/// As in ` (once, autouse)`, or nothing.
fn options(def: &FixtureDef) -> String {
    let of_entries = registry::entries().filter_map(|entry| match entry {
        Entry::Autouse { need, .. } if matches!(need(), Need::Fixture(own, _) if ptr::eq(own, def)) => {
            Some("autouse".to_owned())
        }
        Entry::Replaces(pair) if ptr::eq(pair().with, def) => {
            Some(format!("replaces {}", pair().original.name))
        }
        _ => None,
    });
    let options: Vec<String> = def.form().map(str::to_owned).into_iter().chain(of_entries).collect();
    if options.is_empty() { String::new() } else { format!(" ({})", options.join(", ")) }
}
