//! A heap of huge pages. With small ones, first touching them takes a third of the time to tangle.

use std::path::Path;

/// A smaller web needs too little memory to repay the clearing of a huge page.
const LARGE_WEB: u64 = 192 << 10;

/// Readies the heap for a web that is about to be read. It changes nothing but speed.
pub fn prepare_for(web: &Path) {
    if web.metadata().is_ok_and(|it| it.len() >= LARGE_WEB) {
        lend_huge_pages();
    }
}

/// Allocates huge pages and frees them untouched, for glibc to cut later blocks from.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn lend_huge_pages() {
    use allocator_api2::vec::Vec as VecIn;
    use std::hint::black_box;

    const HUGE_PAGE: usize = 2 << 20;
    const LENT: usize = 8 * HUGE_PAGE;
    let block = |size: usize| black_box(Vec::<u8>::with_capacity(size));
    let address = |freed: &[u8]| black_box(freed).as_ptr().addr();

    // A large block is mapped apart from the heap, until a larger one has been freed.
    drop(block(LENT + 2 * HUGE_PAGE));
    let start = address(&VecIn::with_capacity_in(LENT, hugealloc::HugeAlloc));
    // The small pages below the huge ones would be used first. And the web is not to begin a few
    // bytes into a page, where some AMD processors take three times as long to copy it.
    let gap = start.saturating_sub(address(&block(HUGE_PAGE)));
    std::mem::forget(block(gap.min(HUGE_PAGE) + 256));
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn lend_huge_pages() {}
