//! `web_include!`.
