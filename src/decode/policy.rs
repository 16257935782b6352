//! Where each frame's θ comes from.

use std::collections::BTreeMap;

use super::controller::{Steering, Why};
use super::{Beam, Controller};
use crate::{Error, Result};

/// A beam whose θ may change from frame to frame. A scheduled θ overrides a controller's, and that
/// overrides the beam's own, from which a controller starts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Policy {
    pub(super) beam: Beam,
    schedule: BTreeMap<usize, f64>,
    controller: Option<Controller>,
    /// For each frame from 0, a cost that θ just reaches. It overrides all else.
    pub(super) ceilings: Option<Vec<f64>>,
}

impl From<Beam> for Policy {
    fn from(beam: Beam) -> Self {
        Self { beam, ..Self::default() }
    }
}

impl Policy {
    /// Sets θ for single frames, counted from 1.
    pub fn scheduled(mut self, thetas: impl IntoIterator<Item = (usize, f64)>) -> Result<Self> {
        for (frame, theta) in thetas {
            if frame == 0 {
                return Err(Error::option("A scheduled frame", "a whole number from 1 up", 0));
            }
            self.schedule.insert(frame, Beam::new(theta, None)?.theta());
        }
        Ok(self)
    }

    /// Lets a controller pick θ in every frame that is not scheduled.
    pub fn controlled(self, controller: Controller) -> Self {
        Self { controller: Some(controller), ..self }
    }

    /// In each frame, the narrowest θ that keeps a path with these costs so far, from frame 0.
    pub(crate) fn just_keeping(costs: Vec<f64>) -> Self {
        Self { ceilings: Some(costs), ..Self::default() }
    }

    pub(super) fn steering(&self) -> Option<Steering> {
        self.controller
            .map(|controller| Steering::new(controller, self.beam.theta(), self.beam.kappa()))
    }

    /// The frame's θ if there is no controller.
    pub(super) fn planned(&self, frame: usize) -> (f64, Why) {
        match self.schedule.get(&frame) {
            Some(&theta) => (theta, Why::Scheduled),
            None => (self.beam.theta(), Why::Fixed),
        }
    }
}
