//! The declarative macros. Each captures what a function cannot, and hands over to ordinary code.

/// Defines the test binary's `main`. Put it at the root of the test crate.
///
/// It does not compile unless `#[macro_use] extern crate crosscheck;` is there too, since Rust would
/// silently drop every `#[test]` function.
///
/// A test whose macro names the built-in attribute, as `#[tokio::test]` does, needs the crate `crosscheck-std`
/// and `extern crate crosscheck_std as core;` beside those lines. Without them it fails, and says so.
///
/// A program keeps its own `main`, and makes `#[cfg(test)] crosscheck::main!(inside);` its first statement.
/// That runs the tests and exits. When a test calls `main`, it does nothing.
///
/// `main!(trials = my_trials)` takes a `fn() -> Vec<libtest_mimic::Trial>`, and runs each trial as a case. The other
/// options follow it, as in `main!(trials = my_trials, inside)`.
///
/// Under `#![no_implicit_prelude]`, a bare `#[test]` is always the built-in one. Write each test as
/// `#[::crosscheck::test]`, and say so with `main!(no_implicit_prelude)` or `main!(inside, no_implicit_prelude)`.
#[macro_export]
macro_rules! main {
    () => {
        fn main() -> $crate::__private::ExitCode {
            $crate::__run!(test)
        }
    };
    (inside) => {
        $crate::__private::main_inside(|| $crate::__run!(test))
    };
    (no_implicit_prelude) => {
        fn main() -> $crate::__private::ExitCode {
            $crate::__run!($crate::test)
        }
    };
    (inside, no_implicit_prelude) => {
        $crate::__private::main_inside(|| $crate::__run!($crate::test))
    };
    (trials = $make:expr $(, $mode:ident)* $(,)?) => {
        $crate::__entry!($crate::__private::Entry::Trials($crate::__private::TrialSource {
            make: $make,
            file: ::core::file!(),
            line: ::core::line!(),
        }));
        $crate::main!($($mode),*);
    };
}

/// Makes a test target run the doc tests of its package's library, each as a case.
///
/// rustdoc refuses Crosscheck's flags. So give the library `doctest = false`, and make
/// `crosscheck::doctests!();` the whole of a file in `tests/` that has `harness = false`.
/// `cargo crosscheck init` does both.
#[macro_export]
macro_rules! doctests {
    () => {
        $crate::__entry!($crate::__private::Entry::DocTests($crate::__private::CompilerCall {
            command: $crate::__private::compiler_command!(),
            manifest_dir: ::core::env!("CARGO_MANIFEST_DIR"),
        }));
        $crate::main!(no_implicit_prelude);
    };
}

/// The body of `main`, given the attribute that the crate's tests bear.
#[doc(hidden)]
#[macro_export]
macro_rules! __run {
    ($($test:tt)+) => {{
        mod __crosscheck {
            // The glob gives way to the probe below, if our `#[test]` kept it.
            #[allow(unused_imports)]
            pub(super) use $crate::__private::missing::*;
            #[$($test)+]
            pub(super) fn __crosscheck_probe() {}
        }
        $crate::__entry!($crate::__private::Entry::Main);
        $crate::__entry!($crate::__private::Entry::Written($crate::__private::written_tests!()));
        $crate::__private::main(
            __crosscheck::__crosscheck_probe(),
            $crate::__private::Origin {
                manifest_dir: ::core::option_env!("CARGO_MANIFEST_DIR"),
                package: ::core::option_env!("CARGO_PKG_NAME"),
                module: ::core::module_path!(),
                bin: ::core::option_env!("CARGO_BIN_NAME"),
                integration: ::core::option_env!("CARGO_TARGET_TMPDIR").is_some(),
            },
        )
    }};
}

/// Marks every test in this module and below: `crosscheck::marks!(long, gpu);`.
#[macro_export]
macro_rules! marks {
    ($($marker:ident),+ $(,)?) => {
        $crate::__entry!($crate::__private::Entry::Marks {
            module: ::core::module_path!(),
            markers: &[$(::core::stringify!($marker)),+],
        });
    };
}

/// Ends the case as ignored, from a test or a fixture. It takes a reason, as `format!` would.
///
/// ```no_run
/// if std::env::var_os("DISPLAY").is_none() {
///     crosscheck::skip!("no display");
/// }
/// ```
#[macro_export]
macro_rules! skip {
    ($($reason:tt)+) => {
        $crate::__private::skip(::core::format_args!($($reason)+))
    };
}

/// Adds a value to those that [`registered`](crate::define::registry::registered) returns for its type, from anywhere in
/// the binary or a crate that it links.
///
/// ```
/// struct Codec(&'static str);
/// crosscheck::register!(Codec, Codec("gzip"));
///
/// assert_eq!(crosscheck::registered::<Codec>()[0].0, "gzip");
/// ```
#[macro_export]
macro_rules! register {
    ($type:ty, $value:expr $(,)?) => {
        $crate::__entry!($crate::__private::Entry::Value {
            module: ::core::module_path!(),
            line: ::core::line!(),
            type_id: $crate::__private::TypeId::of::<$type>,
            make: || $crate::__private::Box::<$type>::new($value),
        });
    };
}

/// What `#[test]` adds to a function without options, attributes, arguments or return type.
#[doc(hidden)]
#[macro_export]
macro_rules! __plain_test {
    ($name:ident $sentinel:ident) => {
        #[$crate::__private::core::prelude::v1::test]
        fn $sentinel() {
            $crate::__private::wrong_harness()
        }
        $crate::__entry!($crate::__private::Entry::Test($crate::__private::TestDef {
            module: ::core::module_path!(),
            name: ::core::stringify!($name),
            file: ::core::file!(),
            line: ::core::line!(),
            options: $crate::__private::NO_OPTIONS,
            body: $crate::__private::Body::Plain($name),
        }));
    };
}

/// One static in a section of our own is far quicker to compile than a constructor.
#[cfg(all(target_os = "linux", not(any(miri, feature = "inventory"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __entry {
    ($entry:expr) => {
        const _: () = {
            #[used]
            #[unsafe(link_section = "crosscheck_entries")]
            static __ENTRY: $crate::__private::Entry = $entry;
        };
    };
}

/// MinGW's linker drops a section that no code refers to, and WASI and Miri have none. All run constructors.
/// The macro of the crate `inventory` does the same, with a warning at each use that only the user could allow.
#[cfg(not(all(target_os = "linux", not(any(miri, feature = "inventory")))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __entry {
    ($entry:expr) => {
        const _: () = {
            static __ENTRY: $crate::__private::Node = $crate::__private::Node::new(const { $entry });
            extern "C" fn __crosscheck_register() {
                __ENTRY.register();
            }
            #[used]
            #[unsafe(link_section = $crate::__constructors!())]
            static __CONSTRUCTOR: extern "C" fn() = __crosscheck_register;
        };
    };
}

/// The section that lists the functions which run before `main`.
#[cfg(windows)]
#[doc(hidden)]
#[macro_export]
macro_rules! __constructors {
    () => {
        ".CRT$XCU"
    };
}

#[cfg(target_vendor = "apple")]
#[doc(hidden)]
#[macro_export]
macro_rules! __constructors {
    () => {
        "__DATA,__mod_init_func,mod_init_funcs"
    };
}

#[cfg(not(any(windows, target_vendor = "apple")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __constructors {
    () => {
        ".init_array"
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __timeout {
    ($text:literal) => {
        $crate::__private::TestOption::Timeout(match $crate::__private::parse_duration($text) {
            ::core::option::Option::Some(duration) => duration,
            ::core::option::Option::None => {
                ::core::panic!("a timeout is a number above zero and a unit, as in 500ms, 1.5s, 2m or 1h")
            }
        })
    };
}

#[cfg(feature = "tokio")]
#[doc(hidden)]
#[macro_export]
macro_rules! __block_on {
    ($output:ty, $future:expr) => {
        $crate::__private::block_on::<$output>($future)
    };
}

#[cfg(not(feature = "tokio"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __block_on {
    ($output:ty, $future:expr) => {
        ::core::compile_error!("`async` tests and fixtures need crosscheck's cargo feature `tokio`")
    };
}
