//! Saves what a dying case had printed but not yet flushed: a line without its end, or C's buffers.
//!
//! Flushing is not allowed in a signal handler, so the handler wakes a thread and waits briefly for it.

use std::ffi::{c_int, c_void};
use std::io::{self, Read};
use std::os::fd::IntoRawFd;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{mem, process, ptr, thread};

/// Not `SIGTERM`: a test may handle that, and libraries that do so call the earlier handler too.
const FATAL: [c_int; 5] = [libc::SIGABRT, libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE];

struct State {
    process: u32,
    alarm: c_int,
    /// For each of `FATAL`. Rust's own handler is the one that recognises a stack overflow.
    earlier: [libc::sigaction; FATAL.len()],
}

static STATE: OnceLock<State> = OnceLock::new();
static FLUSHED: AtomicBool = AtomicBool::new(false);

pub(super) fn install() {
    let Ok((mut bell, alarm)) = io::pipe() else { return };
    thread::spawn(move || {
        while bell.read_exact(&mut [0]).is_ok() {
            super::system::flush();
            FLUSHED.store(true, Ordering::SeqCst);
        }
    });
    // SAFETY: all zeros is a valid `sigaction`, both pointers outlive the call, and the handler has the
    // signature that `SA_SIGINFO` asks for.
    let earlier = FATAL.map(|signal| unsafe {
        let (mut ours, mut earlier): (libc::sigaction, libc::sigaction) = (mem::zeroed(), mem::zeroed());
        ours.sa_sigaction = on_signal as *const () as libc::sighandler_t;
        ours.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(signal, &ours, &mut earlier);
        earlier
    });
    let _ = STATE.set(State { process: process::id(), alarm: alarm.into_raw_fd(), earlier });
}

extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: each call is async-signal-safe, and the system passes a valid `info`. `earlier` has the
    // signature that its flags say.
    unsafe {
        if let Some(state) = STATE.get() {
            let earlier = &state.earlier[FATAL.iter().position(|fatal| *fatal == signal).unwrap_or(0)];
            if state.process == process::id() && libc::write(state.alarm, c"".as_ptr().cast(), 1) == 1 {
                for _ in 0..2000 {
                    if FLUSHED.swap(false, Ordering::SeqCst) {
                        break;
                    }
                    libc::poll(ptr::null_mut(), 0, 1);
                }
            }
            if earlier.sa_flags & libc::SA_SIGINFO != 0 && earlier.sa_sigaction > libc::SIG_IGN {
                let earlier: extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void) =
                    mem::transmute(earlier.sa_sigaction);
                // It aborts at a stack overflow, and there is no room on this stack for a second handler.
                libc::signal(libc::SIGABRT, libc::SIG_DFL);
                earlier(signal, info, context);
            }
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
