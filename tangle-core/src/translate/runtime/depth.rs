//! The depth of recursion in WebAssembly, whose engine has a stack that a program cannot see.

/// The size of a routine: the words that its variables take in a frame, and the number of
/// operations in its statements.
pub type RoutineSize = (u32, u32);

/// A call's share of the engine's stack, which is given back when this is dropped.
///
/// The share is an estimate, fitted to V8. On other targets this is empty.
pub struct Depth {
    #[cfg(target_family = "wasm")]
    outer_bytes: u32,
}

#[cfg(target_family = "wasm")]
thread_local! {
    /// The sum of the shares. All programs of a thread run on the same stack.
    static BYTES: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

#[cfg(target_family = "wasm")]
impl Depth {
    /// A worker in Chromium has 500 KB. The rest is for the callers, and for calls that do not recur.
    const MAX_BYTES: u32 = 400 << 10;

    #[inline]
    pub(super) fn add((words, operations): RoutineSize) -> Self {
        // Without optimisation, every intermediate value has a slot of its own.
        let temporaries = if cfg!(debug_assertions) { 4 * operations } else { operations / 4 };
        Self { outer_bytes: BYTES.replace(BYTES.get() + 8 * words + temporaries) }
    }

    /// A single call is never too deep, however large its routine.
    #[inline]
    pub(super) fn is_excessive(&self) -> bool {
        self.outer_bytes > Self::MAX_BYTES
    }
}

#[cfg(target_family = "wasm")]
impl Drop for Depth {
    #[inline]
    fn drop(&mut self) {
        BYTES.set(self.outer_bytes);
    }
}

#[cfg(not(target_family = "wasm"))]
impl Depth {
    #[inline(always)]
    pub(super) fn add(_: RoutineSize) -> Self {
        Self {}
    }

    #[inline(always)]
    pub(super) fn is_excessive(&self) -> bool {
        false
    }
}
