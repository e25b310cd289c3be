//! A package's layers, for `cargo crosscheck layers`, which needs them before anything is compiled.

use std::io;
use std::path::{Path, PathBuf};

use crosscheck_common::system::Canonical;

use crate::addons::features::FEATURES;
use crate::settings::config::Config;

pub struct Layers {
    config: Config,
    package: PathBuf,
    root: PathBuf,
}

impl Layers {
    /// `root` is the workspace's folder.
    pub fn read(package: &Path, root: &Path) -> io::Result<Layers> {
        let (package, root) = (package.canonical()?, root.canonical()?);
        Ok(Layers { config: Config::find_in(&package, &root, FEATURES)?, package, root })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.config.layers.iter().map(|layer| layer.name.as_str())
    }

    /// The test target that checks the layer's boundaries even if it holds none of its tests.
    pub fn home(&self, name: &str) -> Option<String> {
        let layer = self.config.layers.iter().find(|layer| layer.name == name)?;
        let (package, target) =
            crate::addons::boundaries::home(&self.config, layer, &self.package, &self.root)?;
        (!layer.for_addons.is_empty() && package == self.package).then_some(target)
    }

    /// The folder of `crosscheck.toml`.
    pub fn dir(&self) -> &Path {
        &self.config.dir
    }

    /// Checks the layer's boundaries: each one's id, and its failure if it has one.
    pub fn check(&self, name: &str) -> io::Result<Vec<(String, Option<String>)>> {
        let Some(layer) = self.config.layers.iter().find(|layer| layer.name == name) else {
            return Ok(Vec::new());
        };
        layer.check_patterns(&self.config.dir)?;
        Ok(crate::addons::boundaries::check(layer, &self.config.dir)?)
    }

    /// Whether the layer's `files` match this real path.
    pub fn holds(&self, name: &str, file: &Path) -> bool {
        let named = self.config.layers.iter().filter(|layer| layer.name == name);
        named.flat_map(|layer| &layer.files).any(|pattern| pattern.matches(&self.config.dir, file))
    }
}
