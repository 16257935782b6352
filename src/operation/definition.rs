//! The [`Operation`] type, which describes an operation on machines and checks the arguments before
//! it runs the operation. The operations themselves are listed in `declarations.rs`.

use std::ops::ControlFlow;

use serde::Serialize;

use super::setting::{Setting, Settings, Value};
use crate::fst::Fst;
use crate::transform::{Derived, Progress};
use crate::{Error, Result};

/// What an operation preserves of its first operand. The page uses this to decide how to compare
/// the operand with the result.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Effect {
    /// Every string pair keeps its weight, and the states keep their ids.
    Adjusts,
    /// Every string pair keeps its weight, but the states are new.
    Rebuilds,
    /// The result has other string pairs or other weights.
    Changes,
}

/// A named operation that makes a machine from one or two other machines.
#[derive(Debug, Serialize)]
pub struct Operation {
    /// The identifier, such as `removeEpsilons`. The user's saved work contains it, so it must
    /// never change.
    pub(super) name: &'static str,
    /// The name that the page shows.
    pub(super) title: &'static str,
    /// The text beside the progress bar while the operation runs. The JavaScript side
    /// (`scripts/catalogue.mjs`) knows this field as `doing`.
    #[serde(rename = "doing")]
    pub(super) progress_label: &'static str,
    /// A sentence or two that explain the operation to a student.
    pub(super) summary: &'static str,
    pub(super) effect: Effect,
    /// The name of each operand.
    pub(super) operands: &'static [&'static str],
    pub(super) settings: &'static [Setting],
    /// Runs the operation on operands and settings that have been checked.
    #[serde(skip)]
    pub(super) run: fn(&[&Fst], &Settings, &mut Progress) -> Result<Derived>,
}

impl Operation {
    /// Returns the name by which [`Self::named`] finds the operation.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Runs the operation. A setting that is left out takes its default. Fails on a setting that
    /// the operation does not have, an invalid value or the wrong number of operands, and if the
    /// operation itself fails.
    pub fn apply(&self, operands: &[&Fst], settings: &[(&str, Value)]) -> Result<Derived> {
        self.apply_reporting(operands, settings, &mut |_| ControlFlow::Continue(()))
    }

    /// Runs the operation as [`Self::apply`] does, and tells `listener` the fraction done.
    ///
    /// The listener receives 0 first and 1 last. Composition, determinization, minimization and the
    /// search for best paths also report at intervals. If the listener returns `Break`, the
    /// operation fails with [`Error::Cancelled`].
    pub fn apply_reporting(
        &self,
        operands: &[&Fst],
        settings: &[(&str, Value)],
        listener: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Derived> {
        if operands.len() != self.operands.len() {
            let expected = format!("{} for {}", self.operands.len(), self.name);
            return Err(Error::invalid_option("The number of machines", expected, operands.len()));
        }
        let settings = Settings::checked(self.settings, settings)?;
        let mut progress = Progress::with_listener(listener);
        progress.report(0.0)?;
        let derived = (self.run)(operands, &settings, &mut progress)?;
        progress.report(1.0)?;
        Ok(derived)
    }
}
