//! The files in reference folders that no test used. In doubt, a file is no orphan.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crosscheck_common::atomic::UNFINISHED_SUFFIX;
use crosscheck_common::count;

use super::coverage::Coverage;
use super::peers::{self, Peer};
use crate::addons::references::files::{self, Links, resolve, shown};
use crate::addons::references::review::Orphan;
use crate::addons::references::settings::References;
use crate::protocol::difference::visible;

#[derive(Default)]
pub(super) struct Found {
    pub(super) orphans: Vec<Orphan>,
    /// What could not be judged, and why.
    pub(super) doubts: Vec<String>,
}

impl Found {
    pub(super) fn unknown(why: String) -> Found {
        Found { orphans: Vec::new(), doubts: vec![format!("cannot tell which references are unused: {why}")] }
    }

    pub(super) fn describe(&self, settings: &References) -> String {
        let mut lines = Vec::new();
        if !self.orphans.is_empty() {
            lines.push(format!("{} that no test used:", count(self.orphans.len(), "reference")));
            let line =
                |orphan: &Orphan| format!("    {}", visible(&shown(&orphan.file, &settings.package.root)));
            lines.extend(self.orphans.iter().map(line));
            lines.push("to delete them: cargo crosscheck review --prune".into());
        } else if self.doubts.is_empty() {
            lines.push("every reference is in use".into());
        }
        lines.extend(self.doubts.iter().cloned());
        format!("--orphans: {}", lines.join("\n"))
    }
}

pub(super) fn find(settings: &References, own: Coverage) -> Found {
    let peers = peers::all(settings);
    let (mut coverages, mut absent) = (vec![own], Vec::new());
    for peer in peers.iter().filter(|peer| !peer.is_running(settings)) {
        match peer.coverage(settings) {
            Some(coverage) => coverages.push(coverage),
            None => absent.push(peer.name.as_str()),
        }
    }
    let mut found = Found::default();
    let mut unused: Vec<Orphan> = Vec::new();
    let mut seen = BTreeSet::new();
    // An inner folder comes first, so that pruning never removes it.
    for folder in folders(settings, &coverages).into_iter().rev().filter(|folder| folder.is_dir()) {
        let listed = check_folder(settings, &peers, &folder)
            .and_then(|()| files::below(&folder, Links::Skip).map_err(|error| error.to_string()));
        let names = listed.unwrap_or_else(|why| {
            found.doubts.push(format!("the folder {} is not searched: {why}", folder.display()));
            Vec::new()
        });
        let is_used =
            |file: &PathBuf| file.ancestors().any(|path| coverages.iter().any(|it| it.used.contains(path)));
        let files = names.iter().filter(|name| may_be_reference(name)).map(|name| folder.join(name));
        let files = files.filter(|file| !is_used(file) && seen.insert(file.clone()));
        unused.extend(files.map(|file| Orphan { file, folder: folder.clone() }));
    }
    unused.sort();

    let mut set_aside = |why: &str, keeps: &dyn Fn(&Path) -> bool| {
        let kept = unused.extract_if(.., |orphan| keeps(&orphan.file)).count();
        found.doubts.extend((kept > 0).then(|| format!("cannot tell about {}: {why}", count(kept, "file"))));
    };
    let why =
        format!("`{}` may use the same folder, and must run in full with --orphans too", absent.join("`, `"));
    set_aside(&why, &|_| !absent.is_empty());
    let is_new = |file: &Path| coverages[1..].iter().any(|other| !peers::is_older(file, other.started));
    set_aside("the other test binaries have not run since the last change", &is_new);
    for reserved in coverages.iter().flat_map(|coverage| &coverage.reserved) {
        set_aside(&format!("not every case of `{}` ran to its end", reserved.test), &|file| {
            reserved.holds(file)
        });
    }
    Found { orphans: unused, ..found }
}

fn folders(settings: &References, coverages: &[Coverage]) -> BTreeSet<PathBuf> {
    let of_kinds = settings.folders.kinds.iter().map(|(_, folder)| resolve(folder));
    let used = coverages.iter().flat_map(|coverage| coverage.folders.iter().cloned());
    of_kinds.chain([resolve(&settings.folders.usual(&settings.package.dir))]).chain(used).collect()
}

/// Refuses a folder that is not for these binaries' references alone.
fn check_folder(settings: &References, peers: &[Peer], folder: &Path) -> Result<(), String> {
    let (package, config) = (resolve(&settings.package.dir), &settings.config);
    let mut configured =
        settings.folders.location.iter().chain(settings.folders.kinds.iter().map(|(_, folder)| folder));
    let is_common =
        folder.starts_with(resolve(&config.dir)) && configured.any(|it| folder.starts_with(resolve(it)));
    if !folder.starts_with(&package) && !is_common {
        return Err("it is outside the package, so others may use it".into());
    }
    let sources = peers.iter().map(|peer| resolve(&peer.source));
    if sources.chain([package.join("src")]).any(|source| source.starts_with(folder)) {
        return Err("it holds source code too".into());
    }
    Ok(())
}

/// Not what people keep beside their references. A file that a kill left half written does count.
fn may_be_reference(name: &Path) -> bool {
    let is_kept = |part: &std::ffi::OsStr| {
        let part = part.to_string_lossy();
        (part.starts_with('.') && !part.ends_with(UNFINISHED_SUFFIX))
            || part.starts_with("README")
            || part.starts_with("LICENSE")
    };
    !name.iter().any(is_kept)
}
