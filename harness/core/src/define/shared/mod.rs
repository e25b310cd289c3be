//! What a `shared` fixture returns, and how its value is copied to other processes.
//!
//! The format is our own, since JSON and its like change some values: NaN, `Some(None)`, keys that are not text.

mod format;
mod read;
#[cfg(test)]
mod tests;
mod write;

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use super::fixture::args::Args;
use super::fixture::def::Built;
use super::stop;
use crate::protocol::event::Cause;

/// What a `#[fixture(shared)]` returns: a value of which each worker gets a copy, and what must stay alive meanwhile.
///
/// ```
/// use std::net::{SocketAddr, TcpListener};
///
/// use crosscheck::{Shared, fixture};
///
/// #[fixture(shared)]
/// fn address() -> Shared<SocketAddr> {
///     let listener = TcpListener::bind("127.0.0.1:0").unwrap();
///     Shared::new(listener.local_addr().unwrap()).keeping(listener)
/// }
/// ```
pub struct Shared<T> {
    value: T,
    kept: Vec<Box<dyn Any + Send>>,
}

impl<T> Shared<T> {
    /// Cases ask for `&T`, and get a copy that serde makes.
    pub fn new(value: T) -> Shared<T> {
        Shared { value, kept: Vec::new() }
    }

    /// Keeps `resource` until the last case has ended. Several are dropped in reverse order.
    #[must_use]
    pub fn keeping(mut self, resource: impl Send + 'static) -> Shared<T> {
        self.kept.push(Box::new(resource));
        self
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").field("value", &self.value).finish_non_exhaustive()
    }
}

#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "a `shared` fixture returns `Shared<T>`, not `{Self}`",
    label = "expected `crosscheck::Shared<_>`"
)]
pub trait IsShared {
    type Value;
}

#[diagnostic::do_not_recommend]
impl<T> IsShared for Shared<T> {
    type Value = T;
}

impl Args<'_> {
    #[doc(hidden)]
    pub fn shared<T: Serialize>(&self, Shared { value, kept }: Shared<T>) -> Built {
        match write::to_bytes(&value) {
            Ok(bytes) => Built { bytes, kept },
            Err(error) => stop::fail(Cause::new(format!("its value cannot be serialized: {error}"))),
        }
    }
}

#[doc(hidden)]
pub fn read_shared<T: DeserializeOwned + Send + Sync + 'static>(
    bytes: &[u8],
) -> Result<Arc<dyn Any + Send + Sync>, String> {
    Ok(Arc::new(read::from_bytes::<T>(bytes).map_err(|error| error.to_string())?))
}
