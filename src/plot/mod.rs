//! The page's figures.
//!
//! A [`Figure`] holds the data of one plot. Drawing it records shapes in a [`Painter`], which the
//! plotters crate then renders on a browser's canvas or as SVG. All coordinates are in CSS pixels,
//! with y growing downwards.

mod axes;
mod bars;
#[cfg(all(target_arch = "wasm32", any(feature = "wasm-figures", feature = "wasm-geometry")))]
pub(crate) mod canvas;
mod captions;
mod clip;
mod geometry;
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
mod tikz;
mod time_axis;
mod tradeoff;
mod trellis;

use serde::Deserialize;

pub use geometry::GeometryFigure;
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
    Subsets(subsets::SubsetsFigure),
    Sound(sound::SoundFigure),
    Sweep(sweep::SweepFigure),
}

/// A set of figures. The Geometry view's are a set of their own, which the page loads on demand.
pub trait Drawable {
    /// Adds the figure's shapes, text and hotspots to `painter`.
    fn draw(&self, painter: &mut Painter);

    /// Returns a painter that holds the figure's shapes and text, ready to be rendered.
    fn lay_out(&self, surface: Surface) -> Painter {
        let mut painter = Painter::new(surface);
        self.draw(&mut painter);
        painter.place_captions();
        painter
    }

    /// Returns the figure's hotspots (rectangles that respond to the pointer) and scales, with
    /// which the page interprets the pointer.
    fn hit_map(&self, surface: Surface) -> HitMap {
        let mut painter = Painter::new(surface);
        painter.wants_hotspots = true;
        self.draw(&mut painter);
        painter.hit_map
    }
}

impl Drawable for Figure {
    fn draw(&self, painter: &mut Painter) {
        match self {
            Self::Trellis(figure) => figure.draw(painter),
            Self::Metrics(figure) => figure.draw(painter),
            Self::Heat(figure) => figure.draw(painter),
            Self::Spectrum(figure) => figure.draw(painter),
            Self::Subsets(figure) => figure.draw(painter),
            Self::Sound(figure) => figure.draw(painter),
            Self::Sweep(figure) => figure.draw(painter),
            Self::Schedule(figure) => figure.draw(painter),
            Self::Landscape(figure) => figure.draw(painter),
            Self::Tradeoff(figure) => figure.draw(painter),
            Self::Overview(figure) => figure.draw(painter),
            Self::Bars(figure) => figure.draw(painter),
            Self::Polytope(figure) => figure.draw(painter),
        }
    }
}
