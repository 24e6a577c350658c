//! Pointers, as indices into one heap for each type pointed to.

use std::ops::{Index, IndexMut};

use super::{Component, Fault, Result, Value};

/// The number of a variable in its heap, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pointer(u32);

/// The variables of type `T` that `new` has made.
pub struct Heap<T> {
    cells: Vec<Cell<T>>,
    free: Vec<Pointer>,
}

/// A cell outlasts `dispose`, since a `var` parameter or a `with` may still name it.
struct Cell<T> {
    is_live: bool,
    value: T,
}

impl Pointer {
    /// Pascal's `nil`.
    pub const NIL: Self = Self(0);

    /// The index in the heap. For `nil` it is beyond the end of any heap.
    #[inline(always)]
    fn position(self) -> usize {
        self.0.wrapping_sub(1) as usize
    }

    #[cold]
    #[inline(never)]
    fn fault(self, line: u32) -> Fault {
        match self {
            Self::NIL => Fault::new("the pointer is nil", line),
            _ => Fault::new("the pointer's variable has been disposed of", line),
        }
    }
}

impl<T: Value> Heap<T> {
    /// Pascal's `new`.
    #[inline]
    pub(crate) fn allocate(&mut self, line: u32) -> Result<Pointer> {
        let cell = Cell { is_live: true, value: T::zero() };
        if let Some(pointer) = self.free.pop() {
            self.cells[pointer.position()] = cell;
            return Ok(pointer);
        }
        if self.cells.len() >= i32::MAX as usize || self.cells.try_reserve(1).is_err() {
            return Err(Fault::new("out of memory", line));
        }
        self.cells.push(cell);
        Ok(Pointer(self.cells.len() as u32))
    }

    #[inline]
    pub(crate) fn dispose(&mut self, pointer: Pointer, line: u32) -> Result {
        self.live(pointer, line)?;
        self.cells[pointer.position()].is_live = false;
        self.free.push(pointer);
        Ok(())
    }

    /// `pointer`, if it points to a variable.
    #[inline(always)]
    pub(crate) fn live(&self, pointer: Pointer, line: u32) -> Result<Pointer> {
        self.at(pointer, line).map(|_| pointer)
    }

    /// The variable `pointer^`.
    #[inline(always)]
    pub(crate) fn at(&self, pointer: Pointer, line: u32) -> Result<&T> {
        match self.cells.get(pointer.position()) {
            Some(cell) if cell.is_live => Ok(&cell.value),
            _ => Err(pointer.fault(line)),
        }
    }

    #[inline(always)]
    pub(crate) fn at_mut(&mut self, pointer: Pointer, line: u32) -> Result<&mut T> {
        match self.cells.get_mut(pointer.position()) {
            Some(cell) if cell.is_live => Ok(&mut cell.value),
            _ => Err(pointer.fault(line)),
        }
    }
}

impl<T: Value> Clone for Heap<T> {
    fn clone(&self) -> Self {
        let copy = |cell: &Cell<T>| Cell { is_live: cell.is_live, value: cell.value.duplicate() };
        Self { cells: self.cells.iter().map(copy).collect(), free: self.free.clone() }
    }
}

impl<T> Default for Heap<T> {
    fn default() -> Self {
        Self { cells: Vec::new(), free: Vec::new() }
    }
}

impl<T> Index<Pointer> for Heap<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, pointer: Pointer) -> &T {
        &self.cells[pointer.position()].value
    }
}

impl<T> IndexMut<Pointer> for Heap<T> {
    #[inline(always)]
    fn index_mut(&mut self, pointer: Pointer) -> &mut T {
        &mut self.cells[pointer.position()].value
    }
}

impl Value for Pointer {
    #[inline]
    fn zero() -> Self {
        Self::NIL
    }

    #[inline]
    fn duplicate(&self) -> Self {
        *self
    }
}

impl Component for Pointer {
    const SIZE: usize = u32::SIZE;

    #[inline]
    fn store(&self, bytes: &mut [u8]) {
        self.0.store(bytes);
    }

    #[inline]
    fn load(bytes: &[u8]) -> Self {
        Self(u32::load(bytes))
    }
}
