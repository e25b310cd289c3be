//! Asks `libproc` and `sysctl` on macOS for what Linux has in `/proc`.

use std::ffi::{OsStr, OsString, c_char, c_int};
use std::mem::MaybeUninit;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::ptr;

use crate::execute::platform::types::{CargoCall, Process};

/// `PROC_FLAG_TRACED` of `<sys/proc_info.h>`.
const TRACED: u32 = 2;

/// # Safety
///
/// `T` must be the C struct that goes with `flavor`.
unsafe fn info<T>(id: u32, flavor: c_int) -> Option<T> {
    let (mut info, size) = (MaybeUninit::<T>::zeroed(), size_of::<T>() as c_int);
    // SAFETY: `info` has room for `size` bytes, and any bytes are a valid C struct of numbers.
    unsafe {
        (libc::proc_pidinfo(id as c_int, flavor, 0, info.as_mut_ptr().cast(), size) == size)
            .then(|| info.assume_init())
    }
}

fn bsd_info(id: u32) -> Option<libc::proc_bsdinfo> {
    // SAFETY: the struct goes with the flavor.
    unsafe { info(id, libc::PROC_PIDTBSDINFO) }
}

fn text(letters: &[c_char]) -> OsString {
    OsString::from_vec(letters.iter().map(|letter| *letter as u8).take_while(|byte| *byte != 0).collect())
}

pub(crate) fn process(id: u32) -> Option<Process> {
    let info = bsd_info(id)?;
    let mut path = vec![0; libc::PROC_PIDPATHINFO_MAXSIZE as usize];
    // SAFETY: the pointer and length are those of `path`.
    let length = unsafe { libc::proc_pidpath(id as c_int, path.as_mut_ptr().cast(), path.len() as u32) };
    Some(Process {
        id,
        parent: info.pbi_ppid,
        started: info.pbi_start_tvsec * 1_000_000 + info.pbi_start_tvusec,
        name: text(&info.pbi_comm).to_string_lossy().into_owned(),
        program: (length > 0).then(|| text(&path).into()),
    })
}

/// The id of every process, and that of its parent.
pub(crate) fn parents() -> Vec<(u32, u32)> {
    // SAFETY: with no buffer, the call only counts.
    let count = unsafe { libc::proc_listallpids(ptr::null_mut(), 0) };
    // More may start before the second call.
    let mut ids = vec![0_u32; count.max(0) as usize + 256];
    // SAFETY: the pointer and the size in bytes are those of `ids`.
    let count = unsafe { libc::proc_listallpids(ids.as_mut_ptr().cast(), size_of_val(&*ids) as c_int) };
    ids.truncate(count.max(0) as usize);
    ids.into_iter().filter_map(|id| Some((id, bsd_info(id)?.pbi_ppid))).collect()
}

pub(crate) fn cargo_call(id: u32) -> CargoCall {
    // SAFETY: the struct goes with the flavor.
    let paths: Option<libc::proc_vnodepathinfo> = unsafe { info(id, libc::PROC_PIDVNODEPATHINFO) };
    let dir = paths.map(|paths| text(paths.pvi_cdir.vip_path.as_flattened()).into());
    CargoCall { dir, arguments: arguments(id).unwrap_or_default() }
}

fn arguments(id: u32) -> Option<Vec<OsString>> {
    // SAFETY: `sysconf` touches no memory.
    let mut length = usize::try_from(unsafe { libc::sysconf(libc::_SC_ARG_MAX) }).ok()?;
    let (mut name, mut bytes) = ([libc::CTL_KERN, libc::KERN_PROCARGS2, id as c_int], vec![0_u8; length]);
    // SAFETY: `name` has three parts, and `length` is that of `bytes`.
    let status = unsafe {
        libc::sysctl(name.as_mut_ptr(), 3, bytes.as_mut_ptr().cast(), &mut length, ptr::null_mut(), 0)
    };
    // Their number, the program's path, some zeros, the arguments, and then the variables.
    let (count, rest) = bytes.get(..length).filter(|_| status == 0)?.split_first_chunk()?;
    let words = rest.split(|byte| *byte == 0).skip(1).skip_while(|word| word.is_empty());
    Some(
        words
            .take(u32::from_ne_bytes(*count) as usize)
            .map(|word| OsStr::from_bytes(word).to_owned())
            .collect(),
    )
}

pub(crate) fn is_debugged() -> bool {
    bsd_info(std::process::id()).is_some_and(|info| info.pbi_flags & TRACED != 0)
}

/// The memory that this process has in use.
pub(crate) fn claimed_bytes() -> usize {
    // SAFETY: the struct goes with the flavor.
    let task: Option<libc::proc_taskinfo> = unsafe { info(std::process::id(), libc::PROC_PIDTASKINFO) };
    task.map_or(0, |task| task.pti_resident_size as usize)
}
