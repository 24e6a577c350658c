//! The limits on making a page. `docs/html.md` states each of them.

/// How deep TeX's groups, boxes, formulas and expansions may nest.
pub(super) const TEX_DEPTH: usize = 100;

/// Bytes in the page. A long name can be used many times by a short abbreviation.
pub(super) const PAGE_BYTES: usize = 64 << 20;

/// How much work the TeX of a web of this many bytes may cause. A step is about one token handled.
pub(super) fn tex_steps(web_bytes: usize) -> usize {
    (1_000_000 + 20 * web_bytes).min(30_000_000)
}
