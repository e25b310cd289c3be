//! The values of one axis of a test, given those chosen before it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::test::Test;
use crate::error::{Error, Result};
use crate::event::Cause;
use crate::fixture::frame::Frame;
use crate::fixture::plan::{Plan, Source};
use crate::fixture::{FixtureDef, Make, builtin};
use crate::options::Settings;
use crate::options::file_pattern::FilePattern;
use crate::params::limit;
use crate::params::values::{Choice, Values};
use crate::stop::{self, Stop};
use crate::sync::lock;
use crate::{Param, Params};

pub(crate) type Generated = std::result::Result<Arc<Values>, Stop>;

/// By the generator's address and the names of all that it saw, so that tests share its work.
static GENERATED: Mutex<BTreeMap<(usize, String), Generated>> = Mutex::new(BTreeMap::new());

/// The values of the axis that follows those `chosen`.
pub(crate) fn next(settings: &Settings, test: &Test, chosen: &[Choice]) -> Result<Generated> {
    let plan = test.plan();
    let node = plan.axes[chosen.len()];
    let planned = &plan.nodes[node];
    if let Some(values) = planned.values.get() {
        return Ok(Ok(Arc::clone(values)));
    }
    let generated = match planned.source {
        Source::Choices(names) => {
            Ok(Arc::new(Values::new(Params::named(names.iter().copied().zip(0_usize..)))))
        }
        Source::Files(pattern) => {
            Ok(Arc::new(files(&settings.package.dir, pattern).map_err(|error| error.at(test.label()))?))
        }
        Source::Fixture(def) => generate(test, def, node, chosen),
    };
    match generated {
        Ok(values) if planned.inputs.is_empty() => Ok(Ok(Arc::clone(planned.values.get_or_init(|| values)))),
        // Each value of an earlier axis would take as long to be refused again.
        Err(Stop::Failed(cause)) if limit::is_refusal(&cause.message) => {
            Err(Error::new(cause.message).at(test.label()))
        }
        other => Ok(other),
    }
}

/// The values that a stem names, or its first ones with what stopped the next generator. `None` if the test
/// has no such case.
pub(crate) fn resolve(
    settings: &Settings,
    test: &Test,
    stem: &str,
) -> Result<Option<(Vec<Choice>, Option<Stop>)>> {
    let (axes, stem) = (test.plan().axes.len(), stem.as_bytes());
    let (mut chosen, mut end) = (Vec::new(), test.path.len());
    while chosen.len() < axes {
        let values = match next(settings, test, &chosen)? {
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
    describe_inputs(test, test.plan(), node, chosen, &mut seen);
    let mut cache = lock(&GENERATED);
    let generated = cache.entry((std::ptr::from_ref(def).addr(), seen)).or_insert_with(|| {
        let frame = Frame::new(test.plan(), &test.path, None);
        let inputs = &test.plan().nodes[node].inputs;
        inputs.iter().try_for_each(|input| frame.build(input.node, chosen))?;
        stop::catch_quietly(|| Arc::new(make(&frame.args(inputs)))).map_err(|stop| {
            // No case exists, so there is nothing that `xfail` could expect to fail.
            match stop.during(format_args!("the generator `{}` failed", def.name)) {
                Stop::Failed(cause) => Stop::Failed(Cause { misuse: true, ..cause }),
                skipped => skipped,
            }
        })
    });
    generated.clone()
}

fn describe_inputs(test: &Test, plan: &Plan, node: usize, chosen: &[Choice], seen: &mut String) {
    for input in &plan.nodes[node].inputs {
        if plan.nodes[input.node].is(&builtin::TEST_NAME) {
            seen.push_str(&test.path);
        } else if let Ok(axis) = plan.axes.binary_search(&input.node) {
            describe_inputs(test, plan, input.node, chosen, seen);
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
