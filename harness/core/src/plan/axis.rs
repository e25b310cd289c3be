//! The values of one axis of a test, given those chosen before it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::error::PlanError;
use crate::define::fixture::args::Args;
use crate::define::fixture::build::build;
use crate::define::fixture::builtin;
use crate::define::fixture::def::{FixtureDef, Make};
use crate::define::fixture::frame::Frame;
use crate::define::fixture::graph::{FixtureGraph, Source};
use crate::define::params::values::{Choice, Values};
use crate::define::params::{Param, Params, limit};
use crate::define::stop::{self, Stop};
use crate::define::test::Test;
use crate::protocol::event::Cause;
use crate::settings::file_pattern::FilePattern;
use crate::settings::package::Package;
use crate::support::error::{At, Result};
use crate::support::sync::lock;

pub(crate) type Generated = std::result::Result<Arc<Values>, Stop>;

/// By the generator's address and the names of all that it saw, so that tests share its work.
static GENERATED: Mutex<BTreeMap<(usize, String), Generated>> = Mutex::new(BTreeMap::new());

/// The values of the axis that follows those `chosen`.
pub(crate) fn next(package: &Package, test: &Test, chosen: &[Choice]) -> Result<Generated> {
    let graph = test.graph();
    let node = graph.axes[chosen.len()];
    let planned = &graph.nodes[node];
    if let Some(values) = planned.values.get() {
        return Ok(Ok(Arc::clone(values)));
    }
    let generated = match planned.source {
        Source::Choices(names) => {
            Ok(Arc::new(Values::new(Params::named(names.iter().copied().zip(0_usize..)))))
        }
        Source::Files(pattern) => {
            Ok(Arc::new(files(&package.dir, pattern).map_err(|error| error.at(test.location()))?))
        }
        Source::Fixture(def) => generate(test, def, node, chosen),
        Source::Replaced(..) => unreachable!("it follows an axis, and is none"),
    };
    match generated {
        Ok(values) if planned.inputs.is_empty() => Ok(Ok(Arc::clone(planned.values.get_or_init(|| values)))),
        // Each value of an earlier axis would take as long to be refused again.
        Err(Stop::Failed(cause)) if limit::is_refusal(&cause.message) => {
            Err(PlanError::EndlessGenerator { failure: cause.message }.at(test.location()))
        }
        other => Ok(other),
    }
}

/// The values that a stem names, or its first ones with what stopped the next generator. `None` if the test
/// has no such case.
pub(crate) fn resolve(
    package: &Package,
    test: &Test,
    stem: &str,
) -> Result<Option<(Vec<Choice>, Option<Stop>)>> {
    let (axes, stem) = (test.graph().axes.len(), stem.as_bytes());
    let (mut chosen, mut end) = (Vec::new(), test.path.len());
    while chosen.len() < axes {
        let values = match next(package, test, &chosen)? {
            Ok(values) => values,
            Err(stop) => return Ok(Some((chosen, Some(stop)))),
        };
        let [b':', b':', rest @ ..] = &stem[end..] else { return Ok(None) };
        let mut length = 0;
        while length < rest.len() && rest[length] != b':' {
            length += 1;
        }
        let Some(index) = values.find(&rest[..length]) else { return Ok(None) };
        chosen.push(Choice { values, index });
        end += 2 + length;
    }
    Ok(if end == stem.len() { Some((chosen, None)) } else { None })
}

fn generate(test: &Test, def: &'static FixtureDef, node: usize, chosen: &[Choice]) -> Generated {
    let Make::Params(make) = def.make else { unreachable!("only a generator is an axis") };
    let mut seen = String::new();
    describe_inputs(test, test.graph(), node, chosen, &mut seen);
    let mut cache = lock(&GENERATED);
    let generated = cache.entry((std::ptr::from_ref(def).addr(), seen)).or_insert_with(|| {
        let frame = Frame::new(&test.graph().labels, &test.path, None);
        let inputs = &test.graph().nodes[node].inputs;
        inputs.iter().try_for_each(|input| build(test.graph(), &frame, input.node, chosen))?;
        stop::catch_quietly(|| Arc::new(make(&Args::new(&frame, inputs)))).map_err(|stop| {
            // No case exists, so there is nothing that `xfail` could expect to fail.
            match stop.during(format_args!("the generator `{}` failed", def.name)) {
                Stop::Failed(cause) => Stop::Failed(Cause { misuse: true, ..cause }),
                skipped => skipped,
            }
        })
    });
    generated.clone()
}

fn describe_inputs(test: &Test, graph: &FixtureGraph, node: usize, chosen: &[Choice], seen: &mut String) {
    for input in &graph.nodes[node].inputs {
        let source = graph.nodes[input.node].source;
        if graph.nodes[input.node].is(&builtin::TEST_NAME) {
            seen.push_str(&test.path);
        } else if matches!(source, Source::Replaced(..)) {
            seen.push_str(&test.path);
            describe_inputs(test, graph, input.node, chosen, seen);
        } else if let Ok(axis) = graph.axes.binary_search(&input.node) {
            // A replacement may give other values under the same names.
            if let Source::Fixture(def) = source {
                seen.push_str(&format!("{def:p} "));
            }
            describe_inputs(test, graph, input.node, chosen, seen);
            seen.push_str(chosen[axis].name());
        }
        seen.push(' ');
    }
}

/// Each file is named by its path below the pattern's fixed folders.
fn files(package: &Path, text: &str) -> Result<Values> {
    let pattern = FilePattern::new(text)?;
    let base = package.join(pattern.fixed_folder());
    let named =
        pattern.files(package).chain(pattern.undecodable_files(package).into_iter().map(Ok)).map(|file| {
            let file = file?;
            let parts = file.strip_prefix(&base).unwrap_or(&file).iter().map(|part| part.to_string_lossy());
            Ok(Param::new(parts.collect::<Vec<_>>().join("/"), file))
        });
    let params = named.collect::<Result<Params<_>>>()?;
    Ok(Values::new(params.if_empty(format!("no file matches `{text}`"))))
}
