//! Reads the text of a flag or variable.

use super::error::SettingsError;
use crate::support::error::{Result, Unknown};
pub(crate) fn count(text: &str, least: usize, most: usize) -> Result<usize> {
    match text.parse() {
        Ok(count) if count > most => Err(SettingsError::AboveLimit { count, most }.into()),
        Ok(count) if count >= least => Ok(count),
        _ => Err(SettingsError::NotACount { least, found: text.to_owned() }.into()),
    }
}

pub(crate) fn one_of<T: Copy>(what: &'static str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(choice, _)| *choice == name).map(|(_, value)| *value);
    found.ok_or_else(|| Unknown::new(what, name, choices.iter().map(|(choice, _)| choice)).into())
}

pub(crate) fn words(text: &str) -> Vec<String> {
    text.split([',', ' ']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
