//! Runs ordinary code when this process crashes or is told to end.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Mutex, OnceLock};
use std::thread::{self, Thread};
use std::time::Duration;
use std::{io, process};

use windows_sys::Win32::Foundation::{STATUS_CONTROL_C_EXIT, STATUS_FATAL_APP_EXIT, STATUS_STACK_OVERFLOW};
use windows_sys::Win32::Storage::FileSystem::WriteFile;
use windows_sys::Win32::System::Console::{GetStdHandle, STD_ERROR_HANDLE, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Diagnostics::Debug::{
    AddVectoredExceptionHandler, EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH, EXCEPTION_POINTERS,
    LPTOP_LEVEL_EXCEPTION_FILTER, SetUnhandledExceptionFilter,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, GetCurrentThreadId, TerminateProcess};
use windows_sys::core::BOOL;

use super::handle::{check, is_wine};
use crate::protocol::worker::ThreadId;
use crate::support::sync::lock;

/// The thread that works for the crash handlers, since a crashed thread may hold locks or have no stack left.
static HELPER: OnceLock<Thread> = OnceLock::new();
/// The thread that waits for the helper, or 0.
static CRASHED: AtomicU32 = AtomicU32::new(0);
static LISTENING: AtomicBool = AtomicBool::new(false);
static HANDLED: AtomicBool = AtomicBool::new(false);
static EARLIER: OnceLock<LPTOP_LEVEL_EXCEPTION_FILTER> = OnceLock::new();
static BEFORE_TERMINATION: Mutex<Option<Box<dyn FnMut() + Send>>> = Mutex::new(None);

/// Ends this process, and runs no further code in it.
pub(super) fn terminate(status: u32) -> ! {
    // SAFETY: neither call touches memory.
    unsafe { TerminateProcess(GetCurrentProcess(), status) };
    process::abort()
}

/// While it lives, a crash or C's `exit` first waits, for up to two seconds, for a function. Rust's `abort` and
/// `exit` do not: Windows lets no other thread run after them.
pub(crate) struct CrashHandler(());

impl CrashHandler {
    /// `before_death` is told which thread is ending the process.
    pub(crate) fn install(
        mut before_death: impl FnMut(ThreadId) + Send + 'static,
    ) -> io::Result<CrashHandler> {
        let helper = thread::Builder::new().spawn(move || {
            while CRASHED.load(Ordering::SeqCst) == 0 {
                thread::park();
            }
            before_death(CRASHED.load(Ordering::SeqCst));
            HANDLED.store(true, Ordering::SeqCst);
        })?;
        HELPER.get_or_init(|| helper.thread().clone());
        // SAFETY: the functions have the signature that is asked for, and last as long as the process.
        EARLIER.get_or_init(|| unsafe {
            libc::signal(libc::SIGABRT, on_abort as *const () as libc::sighandler_t);
            libc::atexit(wait_for_helper);
            if is_wine() {
                AddVectoredExceptionHandler(1, Some(on_overflow));
            }
            SetUnhandledExceptionFilter(Some(on_crash))
        });
        LISTENING.store(true, Ordering::SeqCst);
        Ok(CrashHandler(()))
    }
}

impl Drop for CrashHandler {
    fn drop(&mut self) {
        LISTENING.store(false, Ordering::SeqCst);
    }
}

extern "C" fn wait_for_helper() {
    if !LISTENING.load(Ordering::SeqCst) {
        return;
    }
    // SAFETY: the call touches no memory.
    let _ = CRASHED.compare_exchange(0, unsafe { GetCurrentThreadId() }, Ordering::SeqCst, Ordering::SeqCst);
    HELPER.get().inspect(|helper| helper.unpark());
    // A sleep lasts for a tick of the system's clock, which is about 16 ms.
    for _ in 0..125 {
        if HANDLED.load(Ordering::SeqCst) {
            return;
        }
        thread::sleep(Duration::from_millis(16));
    }
}

/// C's `abort`, which might otherwise show a dialog, or look like `exit(3)`.
extern "C" fn on_abort(_signal: c_int) {
    wait_for_helper();
    terminate(STATUS_FATAL_APP_EXIT as u32)
}

unsafe extern "system" fn on_crash(crash: *const EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system passes a valid record, which is what the earlier filter expects too. That of the C
    // runtime calls the handlers that `signal` has installed.
    let status = unsafe {
        if EARLIER
            .get()
            .copied()
            .flatten()
            .is_some_and(|earlier| earlier(crash) == EXCEPTION_CONTINUE_EXECUTION)
        {
            return EXCEPTION_CONTINUE_EXECUTION;
        }
        (*(*crash).ExceptionRecord).ExceptionCode
    };
    wait_for_helper();
    terminate(status as u32)
}

/// Wine leaves too little stack for Rust's own handler, and then ends only the thread.
unsafe extern "system" fn on_overflow(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system passes a valid record.
    if unsafe { (*(*exception).ExceptionRecord).ExceptionCode } != STATUS_STACK_OVERFLOW {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    wait_for_helper();
    terminate(STATUS_STACK_OVERFLOW as u32)
}

/// While it lives, Ctrl-C and the closing of the console first run a function, and then end the process.
pub(crate) struct TerminationHandler(());

impl TerminationHandler {
    pub(crate) fn install(before_death: impl FnMut() + Send + 'static) -> io::Result<TerminationHandler> {
        *lock(&BEFORE_TERMINATION) = Some(Box::new(before_death));
        handle_termination().map(TerminationHandler)
    }
}

impl Drop for TerminationHandler {
    fn drop(&mut self) {
        lock(&BEFORE_TERMINATION).take();
    }
}

pub(super) fn handle_termination() -> io::Result<()> {
    // SAFETY: the function has the signature that is asked for, and lasts as long as the process.
    check(unsafe { SetConsoleCtrlHandler(Some(on_termination), 1) })
}

/// The system calls it on a new thread.
extern "system" fn on_termination(_event: u32) -> BOOL {
    lock(&BEFORE_TERMINATION).iter_mut().for_each(|before_death| before_death());
    terminate(STATUS_CONTROL_C_EXIT as u32)
}

/// Prints `message` and ends the process, also from within `exit`.
pub(crate) fn fail_at_once(message: &str, status: u8) -> ! {
    // SAFETY: the pointer and length are those of `message`. Rust's own stderr has a lock.
    unsafe {
        WriteFile(
            GetStdHandle(STD_ERROR_HANDLE),
            message.as_ptr(),
            message.len() as u32,
            &mut 0,
            std::ptr::null_mut(),
        )
    };
    terminate(status.into())
}
