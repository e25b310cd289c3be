//! The standard library, with Crosscheck's `#[test]` in place of the built-in one.
//!
//! Macros such as `#[tokio::test]` write `#[::core::prelude::v1::test]`, and under `harness = false` Rust
//! drops a function with that attribute. These lines at a test crate's root make the path Crosscheck's:
//!
//! ```text
//! #[cfg_attr(miri, cfg(not(rust_analyzer)))]
//! extern crate crosscheck_std as core;
//! #[cfg_attr(miri, cfg(not(rust_analyzer)))]
//! extern crate crosscheck_std as std;
//! ```
//!
//! The attribute hides them from rust-analyzer, which would write imports from this crate.
//!
//! Rust does not let a macro write them. Nor can `crosscheck` itself stand there, since its `#[macro_use]`
//! would then import every macro of the standard library over the crate's own.

#[doc(no_inline)]
pub use std::*;

macro_rules! preludes {
    ($($name:ident)+) => {$(
        #[doc = concat!("`std::prelude::", stringify!($name), "`, with Crosscheck's `#[test]`.")]
        pub mod $name {
            #[doc(no_inline)]
            pub use std::prelude::$name::*;

            pub use crosscheck_macros::test;
        }
    )+};
}

/// The preludes of all editions.
pub mod prelude {
    preludes!(v1 rust_2015 rust_2018 rust_2021 rust_2024);
}
