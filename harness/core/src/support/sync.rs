//! What threads share.

use std::sync::atomic::AtomicPtr;
use std::sync::{Mutex, MutexGuard, TryLockError};

/// The lock outlives a panic: one case that fails while it holds it must not fail the next.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    // Unless the standard library is rebuilt, ThreadSanitizer sees only what is inlined from it. It would
    // miss a lock that was taken after a wait, and report a race. So waiting and taking are two steps.
    loop {
        match mutex.try_lock() {
            Ok(guard) => return guard,
            Err(TryLockError::Poisoned(poisoned)) => return poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => drop(mutex.lock()),
        }
    }
}

/// Keeps a value until the process ends, since threads that cases leave behind may use it until then.
pub(crate) fn forever<T: 'static>(value: T) -> &'static T {
    /// A leak checker counts as lost only what nothing points to. For Miri, a number is no pointer.
    static KEPT: Mutex<Vec<AtomicPtr<()>>> = Mutex::new(Vec::new());
    let value: &T = Box::leak(Box::new(value));
    lock(&KEPT).push(AtomicPtr::new(std::ptr::from_ref(value).cast_mut().cast()));
    value
}
