//! A mistake in flags, configuration or the suite itself. It ends the run with status 2.

use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub(crate) struct Error {
    message: String,
    help: Option<String>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error { message: message.into(), help: None }
    }

    /// `name` is no valid `what`: suggests the nearest one, or else lists them.
    pub(crate) fn unknown<S: AsRef<str>>(
        what: &str,
        name: &str,
        valid: impl IntoIterator<Item = S>,
    ) -> Error {
        let valid: Vec<S> = valid.into_iter().collect();
        let valid: Vec<&str> = valid.iter().map(AsRef::as_ref).collect();
        let help = match nearest(name, &valid) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if valid.is_empty() => format!("crosscheck.toml declares no {what}"),
            None => format!("expected one of `{}`", valid.join("`, `")),
        };
        Error::new(format!("unknown {what} `{name}`")).help(help)
    }

    /// Adds advice.
    pub(crate) fn help(mut self, help: impl fmt::Display) -> Error {
        self.help =
            Some(self.help.map_or_else(|| help.to_string(), |first| format!("{first}\n  help: {help}")));
        self
    }

    /// Says where the mistake is.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Error {
        self.message = format!("{place}: {}", self.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

impl From<Error> for std::io::Error {
    fn from(error: Error) -> std::io::Error {
        std::io::Error::other(error.to_string())
    }
}

/// The valid name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, valid: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let distances = valid.iter().map(|valid| (strsim::osa_distance(&name, &valid.to_lowercase()), *valid));
    distances.min().filter(|(distance, _)| *distance <= 1 + name.len() / 4).map(|(_, valid)| valid)
}
