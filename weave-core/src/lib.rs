//! The weaver of litweb.
