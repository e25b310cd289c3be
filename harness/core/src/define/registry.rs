//! What the macros register, gathered by the linker on Linux, and elsewhere by constructors.

use std::any::{Any, TypeId};
use std::time::Duration;

use super::fixture::args::Args;
use super::fixture::def::{FixtureDef, Need};
use super::fixture::replace::Replacement;

#[doc(hidden)]
pub enum Entry {
    /// Proves that registration works.
    Main,
    Test(TestDef),
    /// The tests in the crate's text that Rust may have dropped.
    Written(&'static [Written]),
    /// This binary runs the library's doc tests.
    DocTests(CompilerCall),
    /// From `main!(trials = …)`.
    Trials(TrialSource),
    /// For `--fixtures`.
    Fixture(&'static FixtureDef),
    Replaces(fn() -> Replacement),
    Autouse {
        module: &'static str,
        line: u32,
        need: fn() -> Need,
    },
    Marks {
        module: &'static str,
        markers: &'static [&'static str],
    },
    Value {
        module: &'static str,
        line: u32,
        type_id: fn() -> TypeId,
        make: fn() -> Box<dyn Any>,
    },
}

/// A test's path, attribute, file, first line and last line.
#[doc(hidden)]
pub type Written = (&'static str, &'static str, &'static str, u32, u32);

/// The user's function that makes `libtest-mimic` trials, and where `main!` names it.
#[doc(hidden)]
pub struct TrialSource {
    pub make: fn() -> Vec<libtest_mimic::Trial>,
    pub file: &'static str,
    pub line: u32,
}

/// How this binary was compiled.
#[doc(hidden)]
pub struct CompilerCall {
    /// The compiler, its working folder and its arguments.
    pub command: (&'static str, &'static str, &'static [&'static str]),
    pub manifest_dir: &'static str,
}

#[doc(hidden)]
pub struct TestDef {
    pub module: &'static str,
    pub name: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub options: &'static [TestOption],
    pub body: Body,
}

#[doc(hidden)]
pub enum TestOption {
    Marker(&'static str),
    Requires(&'static str),
    Xfail(&'static str),
    FailsWith(&'static str),
    /// The rate of false alarms, in per cent.
    MayFail(f64),
    Exclusive(&'static str),
    Salt(&'static str),
    Timeout(Duration),
    /// With the reason, which may be empty.
    Ignore(&'static str),
    /// With the expected text, which may be empty.
    ShouldPanic(&'static str),
    /// The `Ignore` and `ShouldPanic` of one row of the table, which is the test's need at this place.
    Row {
        need: usize,
        name: &'static str,
        options: &'static [TestOption],
    },
    /// serial_test's attributes, with a key.
    Serial(&'static str),
    Parallel(&'static str),
    /// The body may start the test binary again.
    MayFork,
}

#[doc(hidden)]
pub enum Body {
    Plain(fn()),
    Arguments { needs: fn() -> Vec<Need>, run: fn(&Args<'_>) },
}

#[cfg(not(all(target_os = "linux", not(any(miri, feature = "inventory")))))]
pub(crate) use self::constructed::entries;

/// A list that is built before `main`, without the allocator, which may not be ready then.
#[cfg(not(all(target_os = "linux", not(any(miri, feature = "inventory")))))]
pub(crate) mod constructed {
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicPtr, Ordering};
    use std::{iter, ptr};

    use super::Entry;

    static LAST: AtomicPtr<Node> = AtomicPtr::new(ptr::null_mut());

    #[doc(hidden)]
    pub struct Node {
        entry: Entry,
        earlier: OnceLock<Option<&'static Node>>,
    }

    impl Node {
        pub const fn new(entry: Entry) -> Node {
            Node { entry, earlier: OnceLock::new() }
        }

        /// WebAssembly may run a constructor more than once.
        pub fn register(&'static self) {
            // SAFETY: `LAST` holds only null, or a reference that lasts for ever.
            self.earlier.get_or_init(|| unsafe {
                LAST.swap(ptr::from_ref(self).cast_mut(), Ordering::AcqRel).as_ref()
            });
        }
    }

    pub(crate) fn entries() -> impl Iterator<Item = &'static Entry> {
        // SAFETY: as in `register`.
        let last: Option<&Node> = unsafe { LAST.load(Ordering::Acquire).as_ref() };
        iter::successors(last, |node| *node.earlier.wait()).map(|node| &node.entry)
    }
}

/// Every entry, in an order that is arbitrary but the same in each process of one binary.
#[cfg(all(target_os = "linux", not(any(miri, feature = "inventory"))))]
pub(crate) fn entries() -> impl Iterator<Item = &'static Entry> {
    /// Makes the section exist where nothing is registered.
    #[used]
    #[unsafe(link_section = "crosscheck_entries")]
    static NO_ENTRIES: [Entry; 0] = [];
    /// One byte for each copy of this crate in the binary.
    #[used]
    #[unsafe(link_section = "crosscheck_copies")]
    static THIS_COPY: u8 = 0;
    // SAFETY: an ELF linker defines such names at the bounds of a section. Only their addresses are taken.
    unsafe extern "Rust" {
        static __start_crosscheck_entries: [Entry; 0];
        static __stop_crosscheck_entries: [Entry; 0];
        static __start_crosscheck_copies: [u8; 0];
        static __stop_crosscheck_copies: [u8; 0];
    }
    // The compiler must not reason from the sizes of the arrays.
    let [start, stop, first_copy, after_copies]: [*const u8; 4] = std::hint::black_box([
        (&raw const __start_crosscheck_entries).cast(),
        (&raw const __stop_crosscheck_entries).cast(),
        (&raw const __start_crosscheck_copies).cast(),
        (&raw const __stop_crosscheck_copies).cast(),
    ]);
    assert!(
        after_copies.addr() - first_copy.addr() == 1,
        "this binary links two versions of Crosscheck\n  help: `cargo tree --duplicates` shows which crates ask for them"
    );
    // SAFETY: only `__entry!` of this one copy puts anything in the section: immutable statics of type `Entry`,
    // whose size is a multiple of their alignment, so that they lie side by side.
    unsafe { std::slice::from_raw_parts(start.cast(), (stop.addr() - start.addr()) / size_of::<Entry>()) }
        .iter()
}

/// A fresh copy of every value that [`register!`](crate::register) added for `T`, by module and line.
///
/// A crate that the binary never names is not linked, so its values are absent: add `use that_crate as _;`.
pub fn registered<T: 'static>() -> Vec<T> {
    let of_type = entries().filter_map(|entry| match entry {
        Entry::Value { module, line, type_id, make } if type_id() == TypeId::of::<T>() => {
            Some(((module, line), make))
        }
        _ => None,
    });
    let mut found: Vec<_> = of_type.collect();
    found.sort_by_key(|(place, _)| *place);
    found.into_iter().map(|(_, make)| *make().downcast().expect("the type was compared")).collect()
}
