//! Turns the events of `tracing` into records while a block runs.
//!
//! As with `log`, a process has one global subscriber for good, so ours is installed only when a test asks for it.

use std::fmt::{self, Write};
use std::sync::OnceLock;

use tracing_core::dispatcher::{self, DefaultGuard};
use tracing_core::field::Visit;
use tracing_core::span::{Attributes, Current, Id, Record};
use tracing_core::{Dispatch, Event, Field, Interest, Level, Metadata, Subscriber};

use super::capture::{is_captured, keep};

/// Sends every span and event to `subscriber` too. Call it in place of that subscriber's own `init`.
///
/// Only the first call in a process counts, so an autouse fixture can make it.
#[track_caller]
pub fn forward_tracing(subscriber: impl Into<Dispatch>) {
    install();
    FORWARD.get_or_init(|| subscriber.into());
}

static FORWARD: OnceLock<Dispatch> = OnceLock::new();

#[track_caller]
fn install() {
    static INSTALLED: OnceLock<bool> = OnceLock::new();
    assert!(
        *INSTALLED.get_or_init(|| dispatcher::set_global_default(Dispatch::new(Tap::Global)).is_ok()),
        "cannot capture `tracing` events: this process already has another global subscriber\n\
         help: pass that subscriber to `crosscheck::assert::forward_tracing` in place of installing it"
    );
}

/// Makes this thread's events reach the captures until the guard is dropped.
#[track_caller]
pub(super) fn listen() -> Option<DefaultGuard> {
    install();
    // A subscriber that is set for this thread hides the global one.
    let current = dispatcher::get_default(Dispatch::clone);
    (!current.is::<Tap>()).then(|| dispatcher::set_default(&Dispatch::new(Tap::Before(current))))
}

/// Keeps the events that a capture wants, and passes everything on to the user's subscriber.
enum Tap {
    Global,
    Before(Dispatch),
}

impl Tap {
    fn inner(&self) -> Option<&Dispatch> {
        match self {
            Tap::Global => FORWARD.get(),
            Tap::Before(inner) => Some(inner),
        }
    }

    fn pass_on(&self, call: impl FnOnce(&Dispatch)) {
        self.inner().map(call);
    }

    fn inner_wants(&self, metadata: &Metadata<'_>) -> bool {
        self.inner().is_some_and(|inner| inner.enabled(metadata))
    }
}

impl Subscriber for Tap {
    fn register_callsite(&self, _: &'static Metadata<'static>) -> Interest {
        Interest::sometimes()
    }

    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        (!metadata.is_span() && is_captured()) || self.inner_wants(metadata)
    }

    fn event(&self, event: &Event<'_>) {
        let metadata = event.metadata();
        if is_captured() {
            let mut text = Text::default();
            event.record(&mut text);
            keep(level(*metadata.level()), metadata.target(), text.finish());
            if !self.inner_wants(metadata) {
                return;
            }
        }
        self.pass_on(|inner| inner.event(event));
    }

    fn new_span(&self, span: &Attributes<'_>) -> Id {
        self.inner().map_or(Id::from_u64(u64::MAX), |inner| inner.new_span(span))
    }

    fn record(&self, span: &Id, values: &Record<'_>) {
        self.pass_on(|inner| inner.record(span, values));
    }

    fn record_follows_from(&self, span: &Id, follows: &Id) {
        self.pass_on(|inner| inner.record_follows_from(span, follows));
    }

    fn enter(&self, span: &Id) {
        self.pass_on(|inner| inner.enter(span));
    }

    fn exit(&self, span: &Id) {
        self.pass_on(|inner| inner.exit(span));
    }

    fn clone_span(&self, span: &Id) -> Id {
        self.inner().map_or_else(|| span.clone(), |inner| inner.clone_span(span))
    }

    fn try_close(&self, span: Id) -> bool {
        self.inner().is_some_and(|inner| inner.try_close(span))
    }

    fn current_span(&self) -> Current {
        self.inner().map_or_else(Current::none, Dispatch::current_span)
    }
}

fn level(level: Level) -> log::Level {
    match level {
        Level::ERROR => log::Level::Error,
        Level::WARN => log::Level::Warn,
        Level::INFO => log::Level::Info,
        Level::DEBUG => log::Level::Debug,
        _ => log::Level::Trace,
    }
}

/// An event's message, and its other fields as ` name=value`.
#[derive(Default)]
struct Text {
    message: String,
    fields: String,
}

impl Text {
    fn finish(self) -> String {
        if self.message.is_empty() { self.fields.trim_start().into() } else { self.message + &self.fields }
    }
}

impl Visit for Text {
    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        let _ = match field.name() {
            "message" => write!(self.message, "{value:?}"),
            name => write!(self.fields, " {name}={value:?}"),
        };
    }
}
