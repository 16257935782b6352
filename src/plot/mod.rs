//! The page's figures.
//!
//! A [`Figure`] holds the data of one plot. Drawing it records shapes in a [`Painter`], which the
//! plotters crate then renders on a browser's canvas or as SVG. All coordinates are in CSS pixels,
//! with y growing downwards.

mod axes;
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
mod painter;
mod plane;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod plane_tests;
mod polytope;
mod render;
mod scale;
mod schedule;
mod sound;
mod spectrum;
mod style;
mod subsets;
mod sweep;
mod time_axis;
mod tradeoff;
mod trajectory;
mod trellis;

use serde::Deserialize;

pub use painter::{HitMap, Painter, Surface};
pub use plane::VisibleArea;
pub use style::Theme;

/// One figure, with the data that it shows. Each variant's module describes its figure.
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
    Subsets(subsets::SubsetsFigure),
    Sound(sound::SoundFigure),
    Sweep(sweep::SweepFigure),
}

impl Figure {
    /// Returns a painter that holds the figure's shapes and text, ready to be rendered.
    pub fn lay_out(&self, surface: Surface) -> Painter {
        let mut painter = self.draw(Painter::new(surface));
        painter.place_captions();
        painter
    }

    /// Returns the figure's hotspots (rectangles that respond to the pointer) and scales, with
    /// which the page interprets the pointer.
    pub fn hit_map(&self, surface: Surface) -> HitMap {
        let mut painter = Painter::new(surface);
        painter.wants_hotspots = true;
        self.draw(painter).hit_map
    }

    /// Draws the figure with `painter`, and returns the painter.
    fn draw(&self, mut painter: Painter) -> Painter {
        match self {
            Self::Trellis(figure) => figure.draw(&mut painter),
            Self::Metrics(figure) => figure.draw(&mut painter),
            Self::Heat(figure) => figure.draw(&mut painter),
            Self::Spectrum(figure) => figure.draw(&mut painter),
            Self::Line(figure) => figure.draw(&mut painter),
            Self::Halfspaces(figure) => figure.draw(&mut painter),
            Self::Trajectory(figure) => figure.draw(&mut painter),
            Self::Subsets(figure) => figure.draw(&mut painter),
            Self::Sound(figure) => figure.draw(&mut painter),
            Self::Sweep(figure) => figure.draw(&mut painter),
            Self::Schedule(figure) => figure.draw(&mut painter),
            Self::Landscape(figure) => figure.draw(&mut painter),
            Self::Tradeoff(figure) => figure.draw(&mut painter),
            Self::Overview(figure) => figure.draw(&mut painter),
            Self::Bars(figure) => figure.draw(&mut painter),
            Self::Polytope(figure) => figure.draw(&mut painter),
        }
        painter
    }
}
