//! Watching a long operation: telling the caller, letting them stop it, and keeping it in bounds.

use std::ops::ControlFlow;

use crate::{Error, Result, limits, memory};

/// Arcs followed between two reports.
const INTERVAL: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct Progress<'a> {
    listener: Option<&'a mut dyn FnMut(f64) -> ControlFlow<()>>,
    work: usize,
    next_report: usize,
    share: f64,
}

impl<'a> Progress<'a> {
    pub fn told_to(listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>) -> Self {
        Self { listener: Some(listener), ..Self::default() }
    }

    /// Arcs followed so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Counts some arcs followed, with `done` of the `known` states finished.
    #[inline(always)]
    pub fn advance(&mut self, work: usize, done: usize, known: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work < self.next_report {
            Ok(())
        } else {
            self.report(done as f64 / known.max(1) as f64)
        }
    }

    /// The share never falls, although more states may come to light.
    pub fn report(&mut self, share: f64) -> Result<()> {
        limits::OPERATION_WORK.check(self.work)?;
        memory::check_room(0)?;
        self.next_report = self.work + INTERVAL;
        self.share = self.share.max(share);
        match self.listener.as_mut().map(|listener| listener(self.share)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
