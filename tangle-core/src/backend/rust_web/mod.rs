//! Webs whose code is Rust.

mod block_comment;
mod brackets;
mod depth;
mod gather;
#[cfg(feature = "rust")]
mod grammar;
mod identifiers;
mod layout;
mod literal;
mod neighbours;
mod paths;
mod placement;
mod program;
mod spacing;
mod strays;

pub use layout::Listing;
pub use literal::string_value;
pub use paths::anchor_paths;
pub use program::{Piece, PieceKind, RustProgram};
