//! Values whose types the host does not know: the caller's data, and buffer variables.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Component, Host};

impl Host {
    /// Keeps a value for `external` routines, in place of any other of its type. A copy of the
    /// program gets a clone of it.
    #[must_use]
    pub fn with_data<T: Clone + Send + 'static>(mut self, value: T) -> Self {
        self.data.retain(|other| other.get::<Mutex<T>>().is_none());
        self.data.push(AnyValue::data(value));
        self
    }

    /// The value of type `T` that was given to [`Host::with_data`].
    pub fn data<T: 'static>(&mut self) -> Option<&mut T> {
        let value = self.data.iter_mut().find_map(AnyValue::get_mut::<Mutex<T>>)?;
        Some(value.get_mut().unwrap_or_else(PoisonError::into_inner))
    }
}

/// A value of any type, with the function that copies a value of that type.
pub struct AnyValue {
    value: Box<dyn Any + Send + Sync>,
    copy: fn(&Self) -> Option<Self>,
}

impl AnyValue {
    pub(super) fn component<T: Component>(value: T) -> Self {
        let copy = |any: &Self| Some(Self::component(any.get::<T>()?.duplicate()));
        Self { value: Box::new(value), copy }
    }

    pub(super) fn get<T: 'static>(&self) -> Option<&T> {
        self.value.downcast_ref()
    }

    pub(super) fn get_mut<T: 'static>(&mut self) -> Option<&mut T> {
        self.value.downcast_mut()
    }

    /// The `Mutex` lets threads share a host whose data is only `Send`.
    fn data<T: Clone + Send + 'static>(value: T) -> Self {
        let copy = |any: &Self| Some(Self::data(lock(any.get::<Mutex<T>>()?).clone()));
        Self { value: Box::new(Mutex::new(value)), copy }
    }
}

impl Clone for AnyValue {
    fn clone(&self) -> Self {
        (self.copy)(self).expect("a value keeps its type")
    }
}

/// Locks what copies share. A panic in one copy must not stop the others.
pub fn lock<T: ?Sized>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
