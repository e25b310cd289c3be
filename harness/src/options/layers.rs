//! A package's layers, for `cargo crosscheck layers`, which needs them before anything is compiled.

use std::io;
use std::path::Path;

use super::config::Config;

pub struct Layers(Config);

impl Layers {
    /// `root` is the workspace's folder.
    pub fn read(package: &Path, root: &Path) -> io::Result<Layers> {
        Ok(Layers(Config::find_in(&package.canonicalize()?, &root.canonicalize()?)?))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.layers.iter().map(|layer| layer.name.as_str())
    }

    /// Whether the layer's `files` match this real path.
    pub fn holds(&self, name: &str, file: &Path) -> bool {
        let named = self.0.layers.iter().filter(|layer| layer.name == name);
        named.flat_map(|layer| &layer.files).any(|pattern| pattern.matches(&self.0.dir, file))
    }
}
