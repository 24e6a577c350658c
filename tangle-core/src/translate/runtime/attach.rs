//! Giving slots to the files inside a variable, and taking them back.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use super::{Handle, Host, PARAMETERS, Slot, TERMINAL_FILES};

/// Which slots the program's variables hold. The program keeps this, not the host, because its
/// variables outlast a host that is replaced.
#[derive(Clone, Default)]
pub struct Handles {
    count: u32,
    free: Vec<u32>,
}

/// The host's slots. It makes each one when it is first changed, so it can serve any handle.
#[derive(Clone)]
pub struct Slots(Vec<Slot>);

/// A variable that is a file, or has files among its parts.
pub trait Files {
    /// Replaces the slot of each file.
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32);
}

impl<F: Handle> Files for F {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        *self = F::from_slot(replace(self.slot() as u32));
    }
}

impl<T: Files, const N: usize> Files for [T; N] {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        self.iter_mut().for_each(|element| element.each_file(replace));
    }
}

impl<T: Files, const N: usize> Files for Box<[T; N]> {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        (**self).each_file(replace);
    }
}

impl Handles {
    /// Gives each file in a variable a slot. New slots come in the order of [`Slot::initial`].
    pub(crate) fn attach_all(&mut self, variable: &mut impl Files) {
        variable.each_file(&mut |_| {
            self.free.pop().unwrap_or_else(|| {
                self.count += 1;
                Slot::PREDEFINED as u32 + self.count - 1
            })
        });
    }
}

impl Host {
    /// Ends the life of each file in a variable.
    pub(crate) fn release_all(&mut self, handles: &mut Handles, variable: &mut impl Files) {
        variable.each_file(&mut |slot| {
            if slot != 0 {
                self.release(slot as usize);
                handles.free.push(slot);
            }
            0
        });
    }
}

impl Slots {
    /// Makes all slots up to this one.
    #[cold]
    #[inline(never)]
    fn make(&mut self, slot: usize) -> &mut Slot {
        self.0.extend((self.0.len()..=slot).map(Slot::initial));
        &mut self.0[slot]
    }
}

/// The slots that start out bound to something.
impl Default for Slots {
    fn default() -> Self {
        let mut slots = Self(Vec::new());
        slots.make(Slot::PREDEFINED + PARAMETERS.len() + TERMINAL_FILES - 1);
        slots
    }
}

impl Index<usize> for Slots {
    type Output = Slot;

    /// A slot that is not made yet was never opened, like slot 0.
    #[inline(always)]
    fn index(&self, slot: usize) -> &Slot {
        self.0.get(slot).unwrap_or_else(|| &self.0[0])
    }
}

impl IndexMut<usize> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut Slot {
        if slot < self.0.len() { &mut self.0[slot] } else { self.make(slot) }
    }
}

impl Deref for Slots {
    type Target = [Slot];

    #[inline(always)]
    fn deref(&self) -> &[Slot] {
        &self.0
    }
}

impl DerefMut for Slots {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Slot] {
        &mut self.0
    }
}
