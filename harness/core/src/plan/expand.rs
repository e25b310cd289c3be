//! Crosses the axes of a test into its cases.

use std::sync::Arc;

use super::axis;
use super::error::PlanError;
use crate::define::params::values::{Choice, Values};
use crate::define::stop::Stop;
use crate::define::test::Test;
use crate::protocol::event::Cause;
use crate::settings::package::Package;
use crate::support::error::{At, Result};

/// A case before targets apply.
pub(crate) struct Found<'a> {
    /// Its id without a target.
    pub(crate) stem: &'a str,
    pub(crate) chosen: &'a [Choice],
    /// Set if it stands for cases that could not be made.
    pub(crate) stop: Option<Stop>,
}

impl Found<'_> {
    /// Whether it stands for the cases of a generator that failed, whose names and markers nobody knows.
    pub(crate) fn hides_cases(&self, test: &Test) -> bool {
        matches!(self.stop, Some(Stop::Failed(_))) && self.chosen.len() < test.graph().axes.len()
    }
}

type Visit<'a> = &'a mut dyn FnMut(Found<'_>) -> Result<()>;

/// Visits every case of the test, and always at least one.
pub(crate) fn all(package: &Package, test: &Test, visit: Visit<'_>) -> Result<()> {
    if let Some(misuse) = &test.graph().misuse {
        if test.graph().is_refused {
            return Err(PlanError::BadReplacement { objection: misuse.clone() }.at(test.location()));
        }
        return visit(Found {
            stem: &test.path,
            chosen: &[],
            stop: Some(Stop::Failed(Cause::misuse(misuse))),
        });
    }
    let mut walk =
        Walk { package, test, visit, stem: test.path.clone(), chosen: Vec::new(), found: false, empty: None };
    walk.descend()?;
    match walk.empty.take().filter(|_| !walk.found) {
        Some(why) => walk.visit(Some(Stop::Skipped(format!("no cases: {why}")))),
        None => Ok(()),
    }
}

/// Visits the case with this stem, if there is one. Only the generators on the way to it run.
pub(crate) fn one(package: &Package, test: &Test, stem: &str, visit: Visit<'_>) -> Result<()> {
    // Its one failed case stands for all that it would have.
    if test.graph().misuse.is_some() {
        return all(package, test, visit);
    }
    let Some((chosen, stop)) = axis::resolve(package, test, stem)? else { return Ok(()) };
    chosen.iter().enumerate().try_for_each(|(axis, choice)| check_names(test, axis, &choice.values))?;
    if (0..chosen.len()).any(|axis| chosen[axis].disagreement(&chosen[..axis]).is_some()) {
        return Ok(());
    }
    // Where a generator stopped, the case that stands for its cases has a shorter stem.
    let end = test.path.len() + chosen.iter().map(|choice| 2 + choice.name().len()).sum::<usize>();
    visit(Found { stem: &stem[..end], chosen: &chosen, stop })
}

struct Walk<'a> {
    package: &'a Package,
    test: &'a Test,
    visit: Visit<'a>,
    stem: String,
    chosen: Vec<Choice>,
    found: bool,
    /// About the first axis that had no value to go on with.
    empty: Option<String>,
}

impl Walk<'_> {
    fn descend(&mut self) -> Result<()> {
        let (graph, axis) = (self.test.graph(), self.chosen.len());
        if axis == graph.axes.len() {
            return self.visit(None);
        }
        let values = match axis::next(self.package, self.test, &self.chosen)? {
            Ok(values) => values,
            Err(stop) => return self.visit(Some(stop)),
        };
        check_names(self.test, axis, &values)?;
        if values.len() == 0 && self.empty.is_none() {
            let advice = values.if_empty.as_ref().map(|advice| format!("; {advice}")).unwrap_or_default();
            self.empty = Some(format!("`{}` has no values{advice}", graph.nodes[graph.axes[axis]].name()));
        }
        let (count, outer) = (values.len(), self.stem.len());
        self.chosen.push(Choice { values: Arc::clone(&values), index: 0 });
        self.stem.push_str("::");
        for index in 0..count {
            self.chosen[axis].index = index;
            if values.has_traits
                && let Some(topic) = self.chosen[axis].disagreement(&self.chosen[..axis])
            {
                self.empty.get_or_insert_with(|| format!("no values agree on `{topic}`"));
                continue;
            }
            self.stem.push_str(values.name(index));
            self.descend()?;
            self.stem.truncate(outer + 2);
        }
        self.stem.truncate(outer);
        self.chosen.pop();
        Ok(())
    }

    fn visit(&mut self, stop: Option<Stop>) -> Result<()> {
        self.found = true;
        (self.visit)(Found { stem: &self.stem, chosen: &self.chosen, stop })
    }
}

fn check_names(test: &Test, axis: usize, values: &Values) -> Result<()> {
    let Some(name) = values.repeated() else { return Ok(()) };
    let source = test.graph().nodes[test.graph().axes[axis]].name();
    Err(PlanError::SameName { source, name: name.to_owned() }.at(test.location()))
}
