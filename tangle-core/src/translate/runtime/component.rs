//! Values as bytes, in files and in variants that overlay each other. Users keep such files, so
//! the layout never changes.

use super::Value;

/// A type with a layout: numbers have their least significant byte first, and the parts of a
/// structure follow each other in order.
pub trait Component: Value + Send + Sync + 'static {
    /// The length of a value in bytes, and of the slices below.
    const SIZE: usize;

    /// Lays the value out.
    fn store(&self, bytes: &mut [u8]);

    /// The value that was laid out so. Any bytes give some value.
    fn load(bytes: &[u8]) -> Self;
}

/// The value that begins at byte `at`.
#[inline(always)]
pub fn load<T: Component>(bytes: &[u8], at: usize) -> T {
    T::load(&bytes[at..at + T::SIZE])
}

/// Lays `value` out from byte `at` on.
#[inline(always)]
pub fn store<T: Component>(bytes: &mut [u8], at: usize, value: &T) {
    value.store(&mut bytes[at..at + T::SIZE]);
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Component for $number {
            const SIZE: usize = size_of::<Self>();

            #[inline(always)]
            fn store(&self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_le_bytes());
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Self {
                Self::from_le_bytes(bytes.try_into().unwrap_or_default())
            }
        }
    )*};
}

numbers!(u8 i8 u16 i16 u32 i32 f32);

/// The more significant half comes first, so that an integer laid over a real sees its sign and
/// exponent, as it would on a machine whose reals fill one word.
impl Component for f64 {
    const SIZE: usize = 8;

    #[inline]
    fn store(&self, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.to_bits().rotate_left(32).to_le_bytes());
    }

    #[inline]
    fn load(bytes: &[u8]) -> Self {
        Self::from_bits(u64::from_le_bytes(bytes.try_into().unwrap_or_default()).rotate_right(32))
    }
}

impl Component for bool {
    const SIZE: usize = 1;

    #[inline]
    fn store(&self, bytes: &mut [u8]) {
        bytes[0] = u8::from(*self);
    }

    #[inline]
    fn load(bytes: &[u8]) -> Self {
        bytes[0] != 0
    }
}

impl<T: Component, const N: usize> Component for [T; N] {
    const SIZE: usize = T::SIZE * N;

    #[inline]
    fn store(&self, bytes: &mut [u8]) {
        for (index, element) in self.iter().enumerate() {
            store(bytes, index * T::SIZE, element);
        }
    }

    #[inline]
    fn load(bytes: &[u8]) -> Self {
        std::array::from_fn(|index| load(bytes, index * T::SIZE))
    }
}

impl<T: Component, const N: usize> Component for Box<[T; N]> {
    const SIZE: usize = T::SIZE * N;

    fn store(&self, bytes: &mut [u8]) {
        (**self).store(bytes);
    }

    fn load(bytes: &[u8]) -> Self {
        super::boxed((0..N).map(|index| load(bytes, index * T::SIZE)).collect())
    }
}
