//! Giving slots to the files inside a variable, and taking them back.

use super::{Handle, Host, Text};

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

impl Host {
    /// Gives each file in a variable a new slot.
    pub(crate) fn attach_all(&mut self, variable: &mut impl Files) {
        variable.each_file(&mut |_| self.new_file::<Text>().slot() as u32);
    }

    pub(crate) fn release_all(&mut self, variable: &mut impl Files) {
        variable.each_file(&mut |slot| {
            self.release(Text::from_slot(slot));
            0
        });
    }
}
