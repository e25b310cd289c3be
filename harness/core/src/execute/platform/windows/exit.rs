//! Notices a call of `exit`. Rust's passes over C's `atexit` handlers, but the system tells two kinds of callback:
//! Windows that of thread-local storage, and Wine only that of a fiber-local value which the thread has set.

use std::ffi::c_void;
use std::sync::OnceLock;
use std::{mem, ptr};

use windows_sys::Win32::System::Threading::{FlsAlloc, FlsSetValue};

use super::ending::handle_termination;
use super::handle::ntdll_function;

const DLL_PROCESS_DETACH: u32 = 0;
const DLL_THREAD_ATTACH: u32 = 2;

type IsEnding = unsafe extern "system" fn() -> u8;

static HANDLER: OnceLock<extern "C" fn()> = OnceLock::new();
/// The fiber-local slot, and `RtlDllShutdownInProgress`, which tells the end of the process from that of a thread.
static SLOT: OnceLock<(u32, IsEnding)> = OnceLock::new();

#[used]
#[unsafe(link_section = ".CRT$XLB")]
static ON_THREAD_EVENT: extern "system" fn(*mut c_void, u32, *mut c_void) = on_thread_event;

/// Has a call of `exit` run `handler`. By then every other thread is dead, and may have held any lock.
pub(crate) fn at_exit(handler: extern "C" fn()) {
    HANDLER.get_or_init(|| handler);
    // The system's own answer to Ctrl-C is a call of `exit`.
    let _ = handle_termination();
    // The linker keeps the callback only if code refers to it.
    std::hint::black_box(&ON_THREAD_EVENT);
    if let Some(is_ending) = ntdll_function(c"RtlDllShutdownInProgress") {
        // SAFETY: both functions have the signature that they are given here, and last as long as the process.
        SLOT.get_or_init(|| unsafe {
            (
                FlsAlloc(Some(on_value_dropped)),
                mem::transmute::<unsafe extern "system" fn() -> isize, IsEnding>(is_ending),
            )
        });
        set_value();
    }
}

fn set_value() {
    if let Some((slot, _)) = SLOT.get() {
        // SAFETY: the value is never read, and a slot that could not be made is refused.
        unsafe { FlsSetValue(*slot, ptr::dangling()) };
    }
}

extern "system" fn on_thread_event(_module: *mut c_void, reason: u32, _reserved: *mut c_void) {
    match (reason, HANDLER.get()) {
        (DLL_PROCESS_DETACH, Some(handler)) => handler(),
        (DLL_THREAD_ATTACH, Some(_)) => set_value(),
        _ => {}
    }
}

extern "system" fn on_value_dropped(_value: *const c_void) {
    // SAFETY: the function only reads a flag.
    let is_ending = SLOT.get().is_some_and(|(_, is_ending)| unsafe { is_ending() } != 0);
    if let Some(handler) = HANDLER.get().filter(|_| is_ending) {
        handler();
    }
}
