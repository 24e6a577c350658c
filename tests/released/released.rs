//! Uses the whole documented interface of the first release, commit a56e4e1.
//!
//! Never edit this folder. It stands for the code and data that users already have, so if it fails
//! to compile or to pass, mend the product. Test later additions elsewhere.
//!
//! It uses nothing outside this folder and no hidden item. It does not check what may change: the
//! wording of messages, the layout of generated Rust, or the absence of warnings.
//!
//! `commands.rs` covers the commands. It is a test of the root package, which builds them.

#![allow(deprecated, reason = "an item may be deprecated, and a web may draw a new warning")]

mod binary_files;
mod generated;
mod libraries;
mod macro_arguments;

/// Compiles only if each type implements each trait.
macro_rules! implement {
    ([$($bounds:tt)+]: $($ty:ty),+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$ty>();)+
    }};
}
use implement;
