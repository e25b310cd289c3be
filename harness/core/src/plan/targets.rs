//! On which targets a case runs, by its markers.

use super::error::PlanError;
use crate::settings::config::TargetConfig;
use crate::settings::stages::PlanSettings;
use crate::support::error::Result;

pub(super) type Place = Option<&'static TargetConfig>;

pub(super) struct Targets {
    settings: &'static PlanSettings,
    /// Those that cover this binary.
    covering: Vec<&'static TargetConfig>,
    /// The runtime targets of this run.
    runtime: Vec<&'static TargetConfig>,
    device: Place,
    /// The first case that no flag could run, and how many there are.
    stranded: Option<(String, usize)>,
}

impl Targets {
    pub(super) fn new(settings: &'static PlanSettings) -> Result<Targets> {
        let (filter, config) = (&settings.filter, &settings.config);
        let covers = |target: &&TargetConfig| {
            target
                .binaries
                .as_ref()
                .is_none_or(|names| names.iter().any(|name| settings.package.is_binary(name)))
        };
        let covering: Vec<&TargetConfig> = config.targets.iter().filter(covers).collect();
        let named = |target: &TargetConfig| {
            filter.targets.iter().flatten().chain(&filter.standalone).any(|name| *name == target.name)
        };
        for target in covering.iter().filter(|target| named(target)) {
            if let Some(why) = config.unmet(&target.requires) {
                return Err(PlanError::TargetUnavailable { target: &target.name, why }.into());
            }
        }
        let runtime = covering
            .iter()
            .filter(|target| !target.standalone && (filter.targets.is_none() || named(target)));
        let device = covering.iter().copied().find(|target| target.standalone && named(target));
        Ok(Targets { settings, runtime: runtime.copied().collect(), device, covering, stranded: None })
    }

    pub(super) fn covering(&self) -> &[&'static TargetConfig] {
        &self.covering
    }

    /// `None` stands for running on no target.
    pub(super) fn places(&mut self, markers: &[&str], stem: &str) -> Result<Vec<Place>> {
        let is_about_targets =
            |marker: &&str| matches!(*marker, "standalone_only" | "standalone_compatible" | "multiple_runs");
        if !self.settings.config.targets.is_empty() && markers.iter().any(is_about_targets) {
            self.check(markers)?;
        }
        if self.covering.is_empty() {
            return Ok(vec![None]);
        }
        let has = |marker: &str| markers.contains(&marker);
        if has("codegen_independent") {
            return Ok(if self.settings.filter.independent { vec![None] } else { Vec::new() });
        }
        let suits = |target: &&TargetConfig| suits(target, markers);
        if !self.covering.iter().any(suits) {
            self.stranded.get_or_insert_with(|| (stem.to_owned(), 0)).1 += 1;
        }
        Ok(self.runtime.iter().copied().chain(self.device).filter(suits).map(Some).collect())
    }

    /// Where some choice of flags would run the case.
    pub(super) fn possible(&self, markers: &[&str]) -> Vec<Place> {
        if self.covering.is_empty() || markers.contains(&"codegen_independent") {
            return vec![None];
        }
        self.covering.iter().copied().filter(|target| suits(target, markers)).map(Some).collect()
    }

    pub(super) fn remark(&self) -> Option<String> {
        let (first, count) = self.stranded.as_ref()?;
        Some(format!(
            "no target of this binary suits the markers of {count} case(s), such as `{first}`, so they never run"
        ))
    }

    fn check(&self, markers: &[&str]) -> Result<()> {
        const CONTRADICTIONS: [(&str, &str, &str); 4] = [
            (
                "codegen_independent",
                "standalone_only",
                "the first runs on no target, the second only on a device",
            ),
            (
                "codegen_independent",
                "standalone_compatible",
                "the first runs on no target, the second on every target",
            ),
            (
                "codegen_independent",
                "multiple_runs",
                "the first runs on no target, the second is about devices",
            ),
            (
                "standalone_compatible",
                "standalone_only",
                "the first runs on every target, the second only on a device",
            ),
        ];
        let (config, has) = (&self.settings.config, |marker: &str| markers.contains(&marker));
        if let Some(&(first, second, why)) = CONTRADICTIONS.iter().find(|(a, b, _)| has(a) && has(b)) {
            return Err(PlanError::ContradictoryMarkers { first, second, why }.into());
        }
        if has("multiple_runs") && !has("standalone_compatible") && !has("standalone_only") {
            return Err(PlanError::MultipleRunsOnNoDevice.into());
        }
        let devices = config.targets.iter().filter(|target| target.standalone).map(|target| &target.name);
        if has("standalone_only") && !devices.chain(&config.markers).any(|name| has(name)) {
            return Err(PlanError::DeviceNotNamed.into());
        }
        Ok(())
    }
}

fn suits(target: &TargetConfig, markers: &[&str]) -> bool {
    let has = |marker: &str| markers.contains(&marker);
    let only = has("standalone_only");
    if target.standalone { has("standalone_compatible") || (only && has(&target.name)) } else { !only }
}

/// The id of the case with this stem in this place.
pub(super) fn id_in(stem: &str, place: Place) -> Box<str> {
    place.map_or_else(|| stem.into(), |target| format!("{stem}@{}", target.name).into())
}
