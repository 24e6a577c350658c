//! Zeros and copies of values that may be too large for the stack.

/// Stands in for `Default` and `Clone`, which build a boxed array on the stack first.
pub trait Value: Sized {
    /// What a variable starts as.
    fn zero() -> Self;

    /// A copy.
    fn duplicate(&self) -> Self;

    /// `count` zeros.
    fn zeros(count: usize) -> Vec<Self> {
        (0..count).map(|_| Self::zero()).collect()
    }
}

macro_rules! scalars {
    ($($scalar:ty)*) => {$(
        impl Value for $scalar {
            #[inline]
            fn zero() -> Self {
                Self::default()
            }

            #[inline]
            fn duplicate(&self) -> Self {
                *self
            }

            // This form asks the system for zeroed pages, which cost nothing until they are used.
            #[inline]
            fn zeros(count: usize) -> Vec<Self> {
                vec![Self::zero(); count]
            }
        }
    )*};
}

scalars!(u8 i8 u16 i16 u32 i32 usize f32 f64 bool super::Text);

impl<T: Value, const N: usize> Value for [T; N] {
    #[inline]
    fn zero() -> Self {
        std::array::from_fn(|_| T::zero())
    }

    #[inline]
    fn duplicate(&self) -> Self {
        std::array::from_fn(|at| self[at].duplicate())
    }
}

impl<T: Value, const N: usize> Value for Box<[T; N]> {
    fn zero() -> Self {
        boxed(T::zeros(N))
    }

    fn duplicate(&self) -> Self {
        boxed(self.iter().map(T::duplicate).collect())
    }
}

/// An array of exactly these elements.
pub fn boxed<T, const N: usize>(elements: Vec<T>) -> Box<[T; N]> {
    elements.try_into().unwrap_or_else(|_| unreachable!("the caller gives {N} elements"))
}
