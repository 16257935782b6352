//! Runs the operations of [`crate::transform`] by name. The web page and the methods of the
//! JavaScript package both apply operations in this way.
//!
//! Each operation is declared once, in `declarations.rs`. The build passes those declarations to
//! the page, the package and the schema of saved work, so none of them has its own list of
//! operations.
//!
//! ```
//! use tropiscope::fst::Fst;
//! use tropiscope::operation::{Operation, Value};
//! let fst = Fst::read(b"0 1 a A 1.5\n1", &Default::default())?;
//! let total = ("total", Value::Choice("initial".into()));
//! let pushed = Operation::named("push")?.apply(&[&fst], &[total])?;
//! assert_eq!(pushed.fst().initial_weight(), 1.5);
//! assert_eq!((pushed.origins(1)[0].operand, pushed.origins(1)[0].state), (0, 1));
//! # Ok::<(), tropiscope::Error>(())
//! ```

mod declarations;
mod definition;
mod setting;

pub use definition::Operation;
pub use setting::Value;

use crate::error::{excerpt, format_first_few};
pub use crate::transform::{Derived, Origin};
use crate::{Error, Result};

impl Operation {
    /// Returns every operation.
    pub fn all() -> &'static [Self] {
        declarations::OPERATIONS
    }

    /// Returns the operation with this name, such as `push` or `removeEpsilons`. Fails if there is
    /// none.
    pub fn named(name: &str) -> Result<&'static Self> {
        Self::all().iter().find(|operation| operation.name() == name).ok_or_else(|| {
            let known = format_first_few(Self::all().iter().map(Self::name));
            Error::invalid_option(
                "The operation",
                format!("one of {known}"),
                format!("“{}”", excerpt(name)),
            )
        })
    }
}
