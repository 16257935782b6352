//! The pruning policy, which decides the beam θ of each frame. θ can be fixed, scheduled by the
//! user for single frames, or adapted by a controller, which is a rule that reads the frame's costs
//! (`controller.rs`).

use std::collections::BTreeMap;

use super::controller::{ControllerState, ThetaReason};
use super::{Beam, Controller};
use crate::{Error, Result};

/// A beam whose θ may change from frame to frame. A scheduled θ overrides the controller's θ, which
/// overrides the θ of the [`Beam`]. A controller starts from the θ of the [`Beam`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Policy {
    pub(super) beam: Beam,
    /// The θ of each scheduled frame, by frame number.
    schedule: BTreeMap<usize, f64>,
    controller: Option<Controller>,
    /// The cost of one path up to each frame from 0. If this is set, each frame's θ is just wide
    /// enough to keep that path, and the schedule and the controller are ignored.
    pub(super) path_costs: Option<Vec<f64>>,
}

impl From<Beam> for Policy {
    fn from(beam: Beam) -> Self {
        Self { beam, ..Self::default() }
    }
}

impl Policy {
    /// Sets θ for single frames, from pairs of a frame (counted from 1) and its θ. Fails on frame
    /// 0, and on a θ that is negative or NaN.
    pub fn scheduled(mut self, thetas: impl IntoIterator<Item = (usize, f64)>) -> Result<Self> {
        for (frame, theta) in thetas {
            if frame == 0 {
                return Err(Error::invalid_option(
                    "A scheduled frame",
                    "a whole number from 1 up",
                    0,
                ));
            }
            // `Beam::new` validates θ.
            self.schedule.insert(frame, Beam::new(theta, None)?.theta());
        }
        Ok(self)
    }

    /// Lets a controller pick θ in every frame that is not scheduled.
    pub fn controlled(self, controller: Controller) -> Self {
        Self { controller: Some(controller), ..self }
    }

    /// Returns the policy that uses, in each frame, the narrowest θ that keeps a given path.
    /// `costs` holds that path's cost up to each frame from 0. Only the κ of `beam` applies.
    pub(crate) fn narrowest_keeping_path(costs: Vec<f64>, beam: Beam) -> Self {
        Self { beam, path_costs: Some(costs), ..Self::default() }
    }

    /// Returns the controller's state at the start of an input, or `None` if there is no
    /// controller.
    pub(super) fn start_controller(&self) -> Option<ControllerState> {
        self.controller.map(|controller| {
            ControllerState::new(controller, self.beam.theta(), self.beam.kappa())
        })
    }

    /// Returns the θ that a frame has without a controller, and whether that θ is scheduled or
    /// fixed.
    #[inline(always)]
    pub(super) fn scheduled_or_fixed_theta(&self, frame: usize) -> (f64, ThetaReason) {
        // Most policies have no schedule, and this test spares them a call in every frame.
        let scheduled = if self.schedule.is_empty() { None } else { self.schedule.get(&frame) };
        match scheduled {
            Some(&theta) => (theta, ThetaReason::Scheduled),
            None => (self.beam.theta(), ThetaReason::Fixed),
        }
    }
}
