//! Keeps a kernel's working memory between decodes. That memory has a slot for every state, so making
//! it anew would let the size of the graph decide the time of a narrow decode.

use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

use crate::fst::Shared;

/// The kernels that no decode is using. There are at most as many as were ever in use at once.
#[derive(Debug)]
pub(super) struct Pool<Kernel>(Shared<Mutex<Vec<Kernel>>>);

/// A kernel that returns to its pool when it is dropped.
#[derive(Debug)]
pub(super) struct Borrowed<Kernel> {
    kernel: Option<Kernel>,
    pool: Pool<Kernel>,
}

impl<Kernel> Pool<Kernel> {
    pub fn new() -> Self {
        Self(Shared::default())
    }

    /// Returns an idle kernel, or else the result of `create`.
    pub fn borrow(&self, create: impl FnOnce() -> Kernel) -> Borrowed<Kernel> {
        let idle = self.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Borrowed { kernel: Some(idle.unwrap_or_else(create)), pool: Self(self.0.clone()) }
    }
}

impl<Kernel> Deref for Borrowed<Kernel> {
    type Target = Kernel;

    fn deref(&self) -> &Kernel {
        self.kernel.as_ref().expect("the kernel is taken only by `drop`")
    }
}

impl<Kernel> DerefMut for Borrowed<Kernel> {
    fn deref_mut(&mut self) -> &mut Kernel {
        self.kernel.as_mut().expect("the kernel is taken only by `drop`")
    }
}

impl<Kernel> Drop for Borrowed<Kernel> {
    fn drop(&mut self) {
        // A panic may have left the kernel in the middle of a frame.
        if !std::thread::panicking() {
            self.pool.0.lock().unwrap_or_else(PoisonError::into_inner).extend(self.kernel.take());
        }
    }
}
