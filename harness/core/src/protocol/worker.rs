//! What a parent and its worker say to each other. The frequent messages have a fixed layout, since a
//! debug build of JSON would cost more than an empty case does.

use std::borrow::Cow;
use std::io::{self, Read};
use std::time::Duration;

use crosscheck_common::json::{FromJson, ToJson};

use super::event::Cause;
use super::outcome::Outcome;

/// The system's number for a thread.
pub(crate) type ThreadId = u32;

/// A job, with its test and its target as places in lists that parent and worker both have.
pub(crate) struct JobOrder<'a> {
    pub(crate) id: Cow<'a, str>,
    pub(crate) salt: Cow<'a, str>,
    pub(crate) test: usize,
    pub(crate) target: Option<usize>,
    pub(crate) switches: u8,
}

pub(crate) enum Order {
    Run(JobOrder<'static>),
    /// Be a keeper: for the next job, build only the `shared` fixture at this node of its test's graph.
    Keep(usize),
    /// Give back the jobs that have not started.
    Recall,
    Quit,
    /// The case has timed out: flush its output, and die.
    Kill,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Reply {
    /// What the worker printed so far belongs to no case.
    Ready {
        emulated: bool,
    },
    Started,
    Finished(Outcome),
    /// The case passed in this time and had nothing to tell, and the next has started.
    PassedThenStarted(Duration),
    /// Before `Finished`: signal handlers, limits or their like were not as they should be. If they were not
    /// looked at before this case, an earlier one may have changed them.
    StateChanged {
        maybe_earlier: bool,
    },
    /// Before `Finished`: these are now the threads that cases have left running, in order.
    Threads(Vec<ThreadId>),
    /// This thread has crashed, or called `exit`.
    Dying(ThreadId),
    /// It will start no further job, and asks to be replaced.
    Retiring,
    /// It gave back this many jobs, the last that it was sent.
    Returned(usize),
    /// It dropped its `once` fixtures, with these failures.
    Ended(Vec<Cause>),
}

/// A tag, the job's switches, and the numbers of its target and test and the lengths of its id and salt.
const HEAD: usize = 16;

impl Order {
    pub(crate) fn head(&self) -> [u8; HEAD] {
        let tag = match self {
            Order::Run(_) => b'r',
            Order::Keep(node) => return (u128::from(b'k') | (*node as u128) << 32).to_le_bytes(),
            Order::Recall => b'c',
            Order::Quit => b'q',
            Order::Kill => b'a',
        };
        u128::from(tag).to_le_bytes()
    }

    pub(crate) fn read(input: &mut impl Read) -> io::Result<Order> {
        let mut head = [0; HEAD];
        input.read_exact(&mut head)?;
        match head[0] {
            b'c' => return Ok(Order::Recall),
            b'q' => return Ok(Order::Quit),
            b'a' => return Ok(Order::Kill),
            _ => {}
        }
        let numbers = u128::from_le_bytes(head);
        let number = |bit: u32| (numbers >> bit) as u32 as usize;
        if head[0] == b'k' {
            return Ok(Order::Keep(number(32)));
        }
        let mut text = |length: usize| {
            if length == 0 {
                return Ok(Cow::Borrowed(""));
            }
            let mut bytes = vec![0; length];
            input.read_exact(&mut bytes)?;
            String::from_utf8(bytes).map(Cow::Owned).map_err(io::Error::other)
        };
        Ok(Order::Run(JobOrder {
            id: text(number(64))?,
            salt: text(number(96))?,
            test: number(32),
            target: (number(0) >> 16).checked_sub(1),
            switches: head[1],
        }))
    }
}

impl JobOrder<'_> {
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        let (id, salt) = (self.id.as_bytes(), self.salt.as_bytes());
        let target = if let Some(place) = self.target { place + 1 } else { 0 };
        let numbers = (target as u128) << 16
            | (self.test as u128) << 32
            | (id.len() as u128) << 64
            | (salt.len() as u128) << 96;
        out.extend_from_slice(&(b'r' as u128 | (self.switches as u128) << 8 | numbers).to_le_bytes());
        out.extend_from_slice(id);
        if !salt.is_empty() {
            out.extend_from_slice(salt);
        }
    }
}

impl Reply {
    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(9);
        let mut numbered = |tag: u8, number: u64| {
            bytes.push(tag);
            bytes.extend_from_slice(&number.to_le_bytes());
        };
        match self {
            Reply::Ready { emulated } => numbered(b'y', u64::from(*emulated)),
            Reply::StateChanged { maybe_earlier } => numbered(b'c', u64::from(*maybe_earlier)),
            Reply::Dying(thread) => numbered(b'd', u64::from(*thread)),
            Reply::Threads(threads) => {
                bytes.push(b't');
                bytes.extend(threads.iter().flat_map(|thread| thread.to_le_bytes()));
            }
            Reply::Started => bytes.push(b's'),
            Reply::Retiring => bytes.push(b'x'),
            Reply::Returned(count) => numbered(b'r', *count as u64),
            Reply::PassedThenStarted(duration) => numbered(b'p', duration.as_nanos() as u64),
            Reply::Finished(Outcome { verdict, duration, attachments, .. }) => {
                bytes.push(b'f');
                bytes.extend_from_slice((verdict, duration, attachments).to_json().as_bytes());
            }
            Reply::Ended(causes) => {
                bytes.push(b'e');
                bytes.extend_from_slice(causes.to_json().as_bytes());
            }
        }
        bytes
    }

    pub(crate) fn decode(bytes: &[u8]) -> Option<Reply> {
        let (tag, rest) = bytes.split_first()?;
        let number = || rest.try_into().ok().map(u64::from_le_bytes);
        Some(match tag {
            b'y' => Reply::Ready { emulated: number()? != 0 },
            b'c' => Reply::StateChanged { maybe_earlier: number()? != 0 },
            b'd' => Reply::Dying(number()?.try_into().ok()?),
            b't' => Reply::Threads(rest.as_chunks().0.iter().copied().map(ThreadId::from_le_bytes).collect()),
            b's' => Reply::Started,
            b'x' => Reply::Retiring,
            b'r' => Reply::Returned(number()? as usize),
            b'p' => Reply::PassedThenStarted(Duration::from_nanos(number()?)),
            b'f' => {
                let (verdict, duration, attachments) = FromJson::from_json_bytes(rest).ok()?;
                Reply::Finished(Outcome { verdict, duration, attachments, ..Outcome::default() })
            }
            b'e' => Reply::Ended(FromJson::from_json_bytes(rest).ok()?),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::protocol::event::Verdict;

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn replies_read_back(message in any::<Option<String>>(), nanos in any::<u64>(), count in any::<usize>()) {
            let verdict = message.map_or(Verdict::Passed, Verdict::failed);
            let finished = Reply::Finished(Outcome { verdict, duration: Duration::from_nanos(nanos), ..Outcome::default() });
            for reply in [finished, Reply::PassedThenStarted(Duration::from_nanos(nanos)), Reply::Returned(count), Reply::Started, Reply::Threads(vec![1, nanos as u32]), Reply::Dying(nanos as u32), Reply::Ended(vec![Cause::new("é\0")])] {
                prop_assert_eq!(Reply::decode(&reply.encode()), Some(reply));
            }
        }

        #[test]
        fn a_cut_reply_is_never_a_verdict(message in any::<Option<String>>(), cut in any::<prop::sample::Index>()) {
            let verdict = message.map_or(Verdict::Passed, Verdict::failed);
            let bytes = Reply::Finished(Outcome { verdict, ..Outcome::default() }).encode();
            prop_assert_eq!(Reply::decode(&bytes[..cut.index(bytes.len())]), None);
        }
    }
}
