//! Tracks a long operation. [`Progress`] reports the fraction done to a listener, lets the listener
//! cancel the operation, and enforces the limits on work and memory. Work is measured in arcs
//! followed.

use std::ops::ControlFlow;

use crate::{Error, Result, limits, memory};

/// The number of arcs that are followed between two reports.
const REPORT_INTERVAL: usize = 1 << 16;

/// The progress of one operation. The default has no listener, but still enforces the limits.
#[derive(Default)]
pub(crate) struct Progress<'a> {
    /// Receives the fraction done, from 0 to 1, and returns `Break` to cancel the operation.
    listener: Option<&'a mut dyn FnMut(f64) -> ControlFlow<()>>,
    /// The number of arcs followed so far.
    work: usize,
    /// The value of `work` at which the next report is due.
    next_report: usize,
    /// The largest fraction reported so far.
    fraction_done: f64,
}

impl<'a> Progress<'a> {
    pub fn with_listener(listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>) -> Self {
        Self { listener: Some(listener), ..Self::default() }
    }

    /// Returns the number of arcs followed so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Adds `work` arcs to the count, and reports progress if a report is due. The operation has
    /// finished `num_done` of the `num_known` items, usually states, that it has found so far.
    #[inline(always)]
    pub fn advance(&mut self, work: usize, num_done: usize, num_known: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work < self.next_report {
            Ok(())
        } else {
            self.report(num_done as f64 / num_known.max(1) as f64)
        }
    }

    /// Tells the listener the fraction done. The reported fraction never decreases, even if the
    /// operation has found more states to expand. Fails if the listener cancels, or if the limit on
    /// work or memory has been exceeded.
    pub fn report(&mut self, fraction_done: f64) -> Result<()> {
        limits::OPERATION_WORK.check(self.work)?;
        memory::check_budget(0)?;
        self.next_report = self.work + REPORT_INTERVAL;
        self.fraction_done = self.fraction_done.max(fraction_done);
        match self.listener.as_mut().map(|listener| listener(self.fraction_done)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
