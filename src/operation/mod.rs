//! Operations by name: what a step of a workspace applies, and the package's methods.
//!
//! Each is declared once, in `declarations.rs`. The build hands those declarations to the page, the
//! package and the stored format, so none of them lists operations itself.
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
mod setting;

use std::ops::ControlFlow;

use serde::Serialize;

pub use setting::Value;
use setting::{Setting, Settings};

use crate::error::{excerpt, some_of};
use crate::fst::Fst;
use crate::transform::Progress;
pub use crate::transform::{Derived, Origin};
use crate::{Error, Result};

/// What an operation does to its first operand.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
enum Effect {
    /// String pairs keep their weights, and states their ids.
    Adjusts,
    /// String pairs keep their weights, on new states.
    Rebuilds,
    /// It gives other strings, or other weights.
    Changes,
}

/// A way to make a machine from others.
#[derive(Debug, Serialize)]
pub struct Operation {
    /// Saved work holds it, so it never changes.
    name: &'static str,
    title: &'static str,
    /// What a progress bar says.
    doing: &'static str,
    /// What it does, in a sentence or two for a student.
    summary: &'static str,
    effect: Effect,
    /// What each operand is called.
    operands: &'static [&'static str],
    settings: &'static [Setting],
    #[serde(skip)]
    run: fn(&[&Fst], &Settings, &mut Progress) -> Result<Derived>,
}

impl Operation {
    /// Every operation.
    pub fn all() -> &'static [Self] {
        declarations::OPERATIONS
    }

    /// The operation with this name, such as `push` or `removeEpsilons`.
    pub fn named(name: &str) -> Result<&'static Self> {
        Self::all().iter().find(|operation| operation.name == name).ok_or_else(|| {
            let known = some_of(Self::all().iter().map(Self::name));
            Error::option(
                "The operation",
                format!("one of {known}"),
                format!("“{}”", excerpt(name)),
            )
        })
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A setting that is left out takes its default; one that the operation lacks is an error.
    pub fn apply(&self, operands: &[&Fst], settings: &[(&str, Value)]) -> Result<Derived> {
        self.apply_reporting(operands, settings, &mut |_| ControlFlow::Continue(()))
    }

    /// As [`Self::apply`], telling `listener` the share done: 0 first, now and then during
    /// composition, determinization, minimization and the search for best paths, and 1 last. If it
    /// breaks, the operation fails with [`Error::Cancelled`].
    pub fn apply_reporting(
        &self,
        operands: &[&Fst],
        settings: &[(&str, Value)],
        listener: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Derived> {
        if operands.len() != self.operands.len() {
            let expected = format!("{} for {}", self.operands.len(), self.name);
            return Err(Error::option("The number of machines", expected, operands.len()));
        }
        let settings = Settings::checked(self.settings, settings)?;
        let mut progress = Progress::told_to(listener);
        progress.report(0.0)?;
        let derived = (self.run)(operands, &settings, &mut progress)?;
        progress.report(1.0)?;
        Ok(derived)
    }
}
