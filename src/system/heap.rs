//! A heap of huge pages. With small ones, first touching them takes a third of the time to tangle.

use std::path::Path;

/// A smaller web needs too little memory to repay the clearing of a huge page.
const LARGE_WEB: u64 = 192 << 10;

/// Few webs need more memory than so many times their size. What is not used costs nothing.
const BYTES_PER_BYTE: u64 = 24;

/// Under a limit on addresses, the rest is better left for blocks that outgrow the heap.
const LARGEST_HEAP: u64 = 256 << 20;

/// Parsing uses about so many times a web's size, which two threads can clear beforehand.
const USED_PER_BYTE: u64 = 5;

/// A web that is mostly prose would never use it all.
const MOST_CLEARED: u64 = 8 << 20;

/// Readies the heap for a web that is about to be read. It changes nothing but speed.
pub fn prepare_for(web: &Path) {
    if let Ok(size @ LARGE_WEB..) = web.metadata().map(|it| it.len()) {
        let bytes = |times: u64, most: u64| size.saturating_mul(times).min(most) as usize;
        lend_huge_pages(bytes(BYTES_PER_BYTE, LARGEST_HEAP), bytes(USED_PER_BYTE, MOST_CLEARED));
    }
}

/// Allocates huge pages and frees them, for glibc to cut later blocks from. Only the first are touched.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn lend_huge_pages(bytes: usize, used: usize) -> Option<()> {
    use allocator_api2::vec::Vec as VecIn;
    use std::hint::black_box;
    use std::mem::{MaybeUninit, forget};
    use tangle_core::parallel::alongside;

    const HUGE_PAGE: usize = 2 << 20;
    /// Just under the most that glibc will add to the heap at once.
    const STEP: usize = 14 * HUGE_PAGE;
    let block = |size: usize| {
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(size).ok().map(|()| black_box(block))
    };
    let address = |freed: &[u8]| black_box(freed).as_ptr().addr();

    // A large block is mapped apart from the heap, until a larger one has been freed.
    drop(block(STEP + HUGE_PAGE)?);
    let steps = bytes.div_ceil(STEP);
    let room: Vec<_> = (0..steps).map(|_| block(STEP)).collect::<Option<_>>()?;
    // With a block above it, the room is not given back to the system.
    forget(block(HUGE_PAGE));
    drop(room);

    let mut huge = VecIn::<u8, _>::new_in(hugealloc::HugeAlloc);
    huge.try_reserve_exact(steps * STEP - 2 * HUGE_PAGE).ok()?;
    let start = address(&huge);
    if let pages @ 2.. = used.div_ceil(HUGE_PAGE) {
        let used = &mut huge.spare_capacity_mut()[..pages * HUGE_PAGE];
        let (own, other) = used.split_at_mut(pages.div_ceil(2) * HUGE_PAGE);
        let touch = |pages: &mut [MaybeUninit<u8>]| {
            pages.iter_mut().step_by(HUGE_PAGE).for_each(|byte| _ = black_box(byte.write(0)));
        };
        alongside(|| touch(own), || touch(other));
    }
    drop(huge);
    // The small pages below the huge ones would be used first. And the web is not to begin a few
    // bytes into a page, where some AMD processors take three times as long to copy it.
    let gap = start.saturating_sub(address(&block(HUGE_PAGE)?));
    forget(block(gap.min(HUGE_PAGE) + 256));
    Some(())
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn lend_huge_pages(_: usize, _: usize) -> Option<()> {
    None
}
