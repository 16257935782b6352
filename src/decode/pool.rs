//! Keeps a kernel's working memory between decodes. That memory has a slot for every state, so making
//! it anew would let the size of the graph decide the time of a narrow decode.

use std::any::Any;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

use crate::fst::Shared;

/// The kernels that no decode is using. There are at most as many as were ever in use at once.
#[derive(Debug)]
pub(super) struct Pool(Shared<Mutex<Vec<Box<dyn Any + Send>>>>);

/// A kernel that returns to its pool when it is dropped.
#[derive(Debug)]
pub(super) struct Borrowed<Kernel: Any + Send> {
    kernel: Option<Box<Kernel>>,
    pool: Pool,
}

impl Pool {
    pub fn new() -> Self {
        Self(Shared::default())
    }

    /// Returns an idle kernel of this type, or else the result of `create`.
    pub fn borrow<Kernel: Any + Send>(&self, create: impl FnOnce() -> Kernel) -> Borrowed<Kernel> {
        let mut kernels = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let position = kernels.iter().position(|kernel| kernel.is::<Kernel>());
        let idle = position.and_then(|position| kernels.swap_remove(position).downcast().ok());
        drop(kernels);
        Borrowed {
            kernel: Some(idle.unwrap_or_else(|| Box::new(create()))),
            pool: Self(self.0.clone()),
        }
    }
}

impl<Kernel: Any + Send> Deref for Borrowed<Kernel> {
    type Target = Kernel;

    fn deref(&self) -> &Kernel {
        self.kernel.as_ref().expect("the kernel is taken only by `drop`")
    }
}

impl<Kernel: Any + Send> DerefMut for Borrowed<Kernel> {
    fn deref_mut(&mut self) -> &mut Kernel {
        self.kernel.as_mut().expect("the kernel is taken only by `drop`")
    }
}

impl<Kernel: Any + Send> Drop for Borrowed<Kernel> {
    fn drop(&mut self) {
        // A panic may have left the kernel in the middle of a frame.
        if let Some(kernel) = self.kernel.take().filter(|_| !std::thread::panicking()) {
            self.pool.0.lock().unwrap_or_else(PoisonError::into_inner).push(kernel);
        }
    }
}
