//! Reads the events that test binaries recorded, whose harness may be of another release than the command.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use crosscheck_common::json::{FromJson, Node, ReadError};

use super::suite::{Label, Suite};
use crate::protocol::event::{Event, RunStart};
use crate::protocol::version::{Sender, VERSION};
use crate::support::error::{Result, error_type};

/// The flags of the first release, whose harness does not list them.
const FIRST_FLAGS: &str = "markers tagged istagged long layer targets standalone no-independent shard last-failed salt \
    salts write write-all orphans timeout in-process shuffle fail-fast durations junit html";

error_type! {
    enum RecordError {
        OtherProtocol { release: String } => (
            "the tests use crosscheck {release}, whose results this command cannot read\n  \
             help: cargo install cargo-crosscheck@{release}"
        ),
        UnknownFlag { suite: String, flag: String } => (
            "the harness of `{suite}` is older than this command, and ignored `--{flag}`\n  \
             help: update it to {} with `cargo update crosscheck`", env!("CARGO_PKG_VERSION")
        ),
        Unreadable { cause: ReadError } => ("a test binary recorded an event that cannot be read: {cause}"),
    }
}

/// What our binaries recorded, by the name that each gave itself.
pub struct Records(BTreeMap<String, Suite>);

impl Records {
    /// `flags` are those that the binaries were given as variables.
    pub fn read(dir: &Path, flags: &[&str]) -> io::Result<Records> {
        let mut records = Records(BTreeMap::new());
        for file in fs::read_dir(dir)? {
            records.add(BufReader::new(File::open(file?.path())?), flags)?;
        }
        Ok(records)
    }

    pub fn take(&mut self, label: &Label) -> Option<Suite> {
        self.0.remove(&label.recorded_as()).map(|suite| suite.labelled(label))
    }

    fn add(&mut self, mut file: impl BufRead, flags: &[&str]) -> Result<()> {
        let Some(first) = whole_line(&mut file)? else { return Ok(()) };
        check_protocol(&first)?;
        let Event::RunStarted(start) = event(&first)? else { return Ok(()) };
        check_flags(&start, flags)?;
        let suite = self.0.entry(start.suite.clone()).or_insert_with(|| Suite::recorded(start));
        while let Some(line) = whole_line(&mut file)? {
            suite.tell(event(&line)?);
        }
        Ok(())
    }
}

/// A process that was killed leaves half a line, which counts as the end.
fn whole_line(file: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    file.read_until(b'\n', &mut line)?;
    Ok(line.ends_with(b"\n").then(|| String::from_utf8_lossy(&line).into_owned()))
}

fn event(line: &str) -> Result<Event, RecordError> {
    Event::from_json(line).map_err(|cause| RecordError::Unreadable { cause })
}

/// Whatever else a later protocol changes, its first line has the sender in this place.
fn check_protocol(first: &str) -> Result<(), RecordError> {
    let sender = || Node::parse(first).ok()?.get("RunStarted")?.field::<Sender>("sender").ok();
    match sender() {
        Some(Sender { protocol, release, .. }) if protocol != VERSION => {
            Err(RecordError::OtherProtocol { release })
        }
        _ => Ok(()),
    }
}

fn check_flags(start: &RunStart, flags: &[&str]) -> Result<(), RecordError> {
    let knows = |flag: &str| match &start.sender {
        Some(sender) => sender.flags.iter().any(|known| known == flag),
        None => FIRST_FLAGS.split_whitespace().any(|known| known == flag),
    };
    let unknown = flags.iter().find(|flag| !knows(flag));
    unknown.map_or(Ok(()), |flag| {
        Err(RecordError::UnknownFlag { suite: start.suite.clone(), flag: (*flag).to_owned() })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(sender: &str, rest: &str, flags: &[&str]) -> std::result::Result<usize, String> {
        let text = format!(
            r#"{{"RunStarted":{{"package":"p","binary":"b","suite":"p::b","cases":0,"salt":""{sender}}}}}{}{rest}"#,
            '\n'
        );
        let mut records = Records(BTreeMap::new());
        records.add(text.as_bytes(), flags).map(|()| records.0.len()).map_err(|error| error.to_string())
    }

    #[test]
    fn another_release_is_read_or_the_message_says_what_to_install() {
        assert_eq!(read("", "{\"Remark\":\"cut", &["salt"]), Ok(1));
        assert_eq!(
            read(r#","sender":{"protocol":1,"release":"7.0.0","flags":["new"],"more":1}"#, "", &["new"]),
            Ok(1)
        );
        let later = read(r#","sender":{"protocol":2,"release":"7.0.0","flags":[]}"#, "", &[]).unwrap_err();
        assert!(later.ends_with("help: cargo install cargo-crosscheck@7.0.0"), "{later}");
        assert!(
            read("", "", &["new"])
                .unwrap_err()
                .contains("`p::b` is older than this command, and ignored `--new`")
        );
        assert!(read("", "{\"Strange\":1}\n", &[]).unwrap_err().contains("an event that cannot be read"));
    }
}
