//! The figures. Each lays out marks on a [`sheet::Sheet`], which plotters draws on any back end.

mod axis;
mod bars;
#[cfg(all(target_arch = "wasm32", feature = "wasm-figures"))]
pub(crate) mod canvas;
mod captions;
mod clip;
mod halfspaces;
mod heat;
mod landscape;
mod metrics;
mod overview;
mod plane;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod plane_tests;
mod polytope;
mod render;
mod schedule;
mod sheet;
mod sound;
mod spectrum;
mod style;
mod sweep;
mod time_axis;
mod tradeoff;
mod trajectory;
mod trellis;
mod vectors;

use serde::Deserialize;

pub use plane::VisibleArea;
pub use sheet::{Controls, Sheet};
pub use style::Theme;

use crate::fst::StateId;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Figure {
    Trellis(trellis::TrellisFigure),
    Metrics(metrics::MetricsFigure),
    Bars(bars::BarsFigure),
    Polytope(polytope::PolytopeFigure),
    Heat(heat::HeatFigure),
    Overview(overview::OverviewFigure),
    Schedule(schedule::ScheduleFigure),
    Landscape(landscape::LandscapeFigure),
    Tradeoff(tradeoff::TradeoffFigure),
    Spectrum(spectrum::SpectrumFigure),
    Line(halfspaces::LineFigure),
    Halfspaces(halfspaces::HalfspacesFigure),
    Trajectory(trajectory::TrajectoryFigure),
    Vectors(vectors::VectorsFigure),
    Sound(sound::SoundFigure),
    Sweep(sweep::SweepFigure),
}

/// Where and how a figure is drawn.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Surface {
    pub width: f64,
    pub height: f64,
    pub theme: Theme,
    /// The states that the user is pointing at, in any panel.
    pub focus: Vec<StateId>,
}

impl Figure {
    pub fn lay_out(&self, surface: Surface) -> Sheet {
        let mut sheet = self.draw(Sheet::new(surface));
        sheet.place_captions();
        sheet
    }

    pub fn controls(&self, surface: Surface) -> Controls {
        let mut sheet = Sheet::new(surface);
        sheet.wants_hotspots = true;
        self.draw(sheet).controls
    }

    fn draw(&self, mut sheet: Sheet) -> Sheet {
        match self {
            Self::Trellis(figure) => figure.draw(&mut sheet),
            Self::Metrics(figure) => figure.draw(&mut sheet),
            Self::Heat(figure) => figure.draw(&mut sheet),
            Self::Spectrum(figure) => figure.draw(&mut sheet),
            Self::Line(figure) => figure.draw(&mut sheet),
            Self::Halfspaces(figure) => figure.draw(&mut sheet),
            Self::Trajectory(figure) => figure.draw(&mut sheet),
            Self::Vectors(figure) => figure.draw(&mut sheet),
            Self::Sound(figure) => figure.draw(&mut sheet),
            Self::Sweep(figure) => figure.draw(&mut sheet),
            Self::Schedule(figure) => figure.draw(&mut sheet),
            Self::Landscape(figure) => figure.draw(&mut sheet),
            Self::Tradeoff(figure) => figure.draw(&mut sheet),
            Self::Overview(figure) => figure.draw(&mut sheet),
            Self::Bars(figure) => figure.draw(&mut sheet),
            Self::Polytope(figure) => figure.draw(&mut sheet),
        }
        sheet
    }
}
