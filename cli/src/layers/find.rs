//! Finds the targets of each layer from their text, since they may not compile.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};
use crosscheck::__private::Layers;

use crate::cargo::workspace::{Package, Target, Workspace};
use crate::init::manifest::Manifest;
use crate::source::Crate;

pub(super) struct Layer<'a> {
    pub(super) name: String,
    pub(super) parts: Vec<Part<'a>>,
}

/// The targets of one package that hold a layer's tests.
pub(super) struct Part<'a> {
    pub(super) package: &'a Package,
    pub(super) targets: Vec<&'a Target>,
    pub(super) declared: Rc<Layers>,
    /// Whether any of the targets has `harness = false`.
    pub(super) has_own_harness: bool,
}

/// The layers, and the files with tests that are in none.
pub(super) fn layers<'a>(
    workspace: &Workspace,
    packages: &[&'a Package],
) -> Result<(Vec<Layer<'a>>, Vec<String>)> {
    let (mut layers, mut outside) = (Vec::<Layer<'a>>::new(), BTreeSet::new());
    for package in packages {
        let declared = Rc::new(Layers::read(package.dir(), &workspace.root)?);
        let manifest = Manifest::read(&package.manifest_path)?;
        let names: Vec<&str> = declared.names().collect();
        let tested = package.targets.iter().filter(|target| target.test);
        let crates: Vec<_> = tested.map(|target| (target, Crate::read(&target.src_path))).collect();
        let reached: BTreeSet<&PathBuf> = crates
            .iter()
            .flat_map(|(_, code)| code.files.iter().map(|file| &file.path).chain(&code.broken))
            .collect();
        for &name in &names {
            let home = declared.home(name);
            let own = crates.iter().filter(|(target, code)| {
                home.as_ref() == Some(&target.name)
                    || declared.holds(name, &target.src_path)
                    || code.files.iter().any(|file| declared.holds(name, &file.path) || file.has_marker(name))
                    || code.broken.iter().any(|file| may_hold(&declared, name, file, &reached))
            });
            let targets: Vec<&Target> = own.map(|(target, _)| *target).collect();
            let index = layers.iter().position(|layer| layer.name == name).unwrap_or_else(|| {
                layers.push(Layer { name: name.to_owned(), parts: Vec::new() });
                layers.len() - 1
            });
            if !targets.is_empty() {
                let has_own_harness = targets.iter().any(|target| !manifest.uses_default_harness(target));
                layers[index].parts.push(Part {
                    package,
                    targets,
                    declared: Rc::clone(&declared),
                    has_own_harness,
                });
            }
        }
        for (_, code) in &crates {
            let unmarked = code.files.iter().filter(|file| code.has_test_without(file, &names));
            // A file that cannot be read may have any tests.
            let files = unmarked.map(|file| &file.path).chain(&code.broken);
            let left = files.filter(|file| !names.iter().any(|name| declared.holds(name, file)));
            outside.extend(left.map(|file| workspace.short(file).to_string()));
        }
    }
    if packages.len() < workspace.packages.len() {
        layers.retain(|layer| !layer.parts.is_empty());
    } else if let Some(empty) = layers.iter().find(|layer| layer.parts.is_empty()) {
        bail!("the `files` of the layer `{}` match no file of a target that cargo tests", empty.name);
    }
    Ok((layers, outside.into_iter().collect()))
}

/// Whether a file that cannot be read as Rust, or a module of it, may have tests of this layer.
///
/// Its modules are not known, so it answers for each file in or below its folder that no crate has `reached`.
fn may_hold(declared: &Layers, layer: &str, broken: &Path, reached: &BTreeSet<&PathBuf>) -> bool {
    let folder = glob::Pattern::escape(&broken.parent().unwrap_or(broken).to_string_lossy());
    let below = glob::glob(&format!("{folder}/**/*.rs")).into_iter().flatten().flatten();
    let is_marked = |file: &Path| {
        let bytes = fs::read(file).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let mut lists = text.split("marks").skip(1).filter_map(|rest| rest.split([')', ']', '}']).next());
        lists.any(|list| list.contains(layer))
    };
    let mut files = below.filter(|file| !reached.contains(file)).chain([broken.to_owned()]);
    files.any(|file| declared.holds(layer, &file) || is_marked(&file))
}
