//! The tokio runtime of `async` tests and fixtures.

use std::sync::{Arc, OnceLock};

use tokio::runtime::{Builder, Handle, Runtime};

use crate::define::fixture::graph::{FixtureGraph, Source};

/// What a `once` or `shared` fixture spawns must outlive the case that built it.
static SHARED: OnceLock<Arc<Runtime>> = OnceLock::new();

/// Runs a case inside its runtime, if it has one. Otherwise a fresh one ends the tasks that it leaves.
pub(super) fn around<T>(graph: &FixtureGraph, case: impl FnOnce() -> T) -> T {
    if !graph.is_async {
        return case();
    }
    let new = || {
        Arc::new(Builder::new_multi_thread().worker_threads(2).enable_all().build().expect("tokio starts"))
    };
    let is_once = |source: Source| matches!(source, Source::Fixture(def) if def.outlasts_a_case());
    let runtime = if graph.nodes.iter().any(|node| is_once(node.source)) {
        SHARED.get_or_init(new).clone()
    } else {
        new()
    };
    let _entered = runtime.enter();
    case()
}

/// Runs the teardown of `once` fixtures inside the runtime that built them.
pub(super) fn around_teardown<T>(teardown: impl FnOnce() -> T) -> T {
    let _entered = SHARED.get().map(|runtime| runtime.enter());
    teardown()
}

#[doc(hidden)]
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    Handle::current().block_on(future)
}
