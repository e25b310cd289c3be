//! The add-ons. Each but the first three is a cargo feature, and all reach the engine through [`Addon`].

mod doc_tests;
mod margins;
mod trials;

#[cfg(feature = "boundaries")]
mod boundaries;
#[cfg(feature = "_cli")]
pub(crate) mod cli;
#[cfg(feature = "command")]
pub mod command;
#[cfg(feature = "_compare")]
mod compare;
#[cfg(feature = "consistency")]
mod consistency;
#[cfg(feature = "console")]
pub mod console;
mod features;
#[cfg(feature = "html")]
mod html;
#[cfg(feature = "logs")]
pub(crate) mod logs;
#[cfg(feature = "references")]
pub(crate) mod references;

use crate::addon::{Addon, Addons};
use crate::settings::sources::Sources;
use crate::support::error::Result;
use crate::support::sync::forever;

pub(crate) const ALL: Addons = Addons { features: features::FEATURES, load };

fn load(sources: &'static Sources) -> Result<Vec<&'static dyn Addon>> {
    let mut all: Vec<&'static dyn Addon> = Vec::new();
    match doc_tests::DocTests::find() {
        Some(doc_tests) => all.push(forever(doc_tests)),
        #[cfg(feature = "boundaries")]
        None => all.push(forever(boundaries::Boundaries)),
        #[cfg(not(feature = "boundaries"))]
        None => {}
    }
    all.push(forever(trials::Trials::new(&sources.run)));
    #[cfg(feature = "consistency")]
    all.push(&consistency::Consistency);
    #[cfg(feature = "html")]
    all.push(forever(html::HtmlReport::load(sources)?));
    #[cfg(feature = "logs")]
    all.push(&logs::Logs);
    #[cfg(feature = "references")]
    all.push(forever(references::References::load(sources)?));
    // It comes after consistency, whose comparisons have margins too.
    all.push(forever(margins::Margins::load(sources)?));
    Ok(all)
}
