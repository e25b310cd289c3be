//! The feature `seeded-hashing`: the keys of std's hash maps come from the case's seed.
//!
//! On Linux, std asks `getrandom` for keys when a thread makes its first map, and counts up from them for each later
//! one. It calls a function of that name in the binary if there is one.

use std::cell::Cell;
use std::hash::RandomState;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{panic, thread};

pub(crate) const IS_SEEDED: bool = cfg!(all(feature = "seeded-hashing", target_os = "linux"));

/// For the threads that a case starts.
static LATEST: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// The seed for this thread's keys, until std takes it.
    static WAITING: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Gives its keys to the fresh thread of a case. False if std did not ask us for them.
pub(crate) fn seed_case(seed: u64) -> bool {
    LATEST.store(seed, Ordering::Relaxed);
    seed_thread(seed)
}

fn seed_thread(seed: u64) -> bool {
    WAITING.set(Some(seed));
    let _ = RandomState::new();
    WAITING.take().is_none()
}

/// Runs work that only a worker's first case does. On that case's thread, its maps would shift the keys of the
/// case's own, and a rerun of one case would differ from the run.
pub(crate) fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if !IS_SEEDED {
        return work();
    }
    #[cfg(feature = "tokio")]
    let runtime = tokio::runtime::Handle::try_current().ok();
    let seeded = || {
        seed_thread(0);
        #[cfg(feature = "tokio")]
        let _entered = runtime.as_ref().map(|runtime| runtime.enter());
        work()
    };
    let builder = thread::Builder::new().name(thread::current().name().unwrap_or_default().to_owned());
    thread::scope(|scope| builder.spawn_scoped(scope, seeded).expect("a thread starts").join())
        .unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// Answers std's request for hash keys, which alone has this size and flag. All others go to the kernel, so that
/// keys, tokens and the names of temporary files stay unpredictable.
///
/// # Safety
/// As for the C library's function: `buffer` has room for `length` bytes.
#[cfg(all(feature = "seeded-hashing", target_os = "linux"))]
#[unsafe(no_mangle)]
unsafe extern "C" fn getrandom(buffer: *mut libc::c_void, length: usize, flags: libc::c_uint) -> isize {
    if (length, flags) != (size_of::<[u64; 2]>(), libc::GRND_INSECURE) {
        // SAFETY: this is the call that the C library would make, with the caller's own arguments.
        return unsafe { libc::syscall(libc::SYS_getrandom, buffer, length, flags) } as isize;
    }
    let mut rng =
        super::rng::SeededRng::new(WAITING.take().unwrap_or_else(|| LATEST.load(Ordering::Relaxed)));
    // SAFETY: the caller has room for `length` bytes, which is the size of what is written.
    unsafe { buffer.cast::<[u64; 2]>().write_unaligned([rng.next_u64(), rng.next_u64()]) };
    length as isize
}
