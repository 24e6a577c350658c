//! The engine of litweb.
