//! Draws a test set's word errors over the plane of the scale and the word penalty. The scale's axis is
//! logarithmic, so the figure's x is the natural logarithm of the scale.

use serde::Deserialize;

use super::weight_map::draw_setting;
use crate::decode::weights::Weights;
use crate::geometry::vector::sides;
use crate::number::format_short;
use crate::plot::clip::{Area, Point};
use crate::plot::painter::Painter;
use crate::plot::plane::Plane;
use crate::tune::weights::{ErrorGrid, SetMap};

/// The opacity of each band of errors, from the good region outwards. Each band is twice as wide as the last.
const BAND_OPACITIES: [f64; 6] = [0.6, 0.42, 0.3, 0.2, 0.11, 0.04];
/// The distance between the counts of errors that are written on the map, in pixels.
const COUNT_SPACING: f64 = 56.0;

/// A test set's map, and the setting that the user has chosen.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SetMapFigure {
    pub map: SetMap,
    pub point: Weights,
}

fn coordinates(setting: Weights) -> Point {
    (libm::log(setting.scale), setting.word_penalty)
}

/// Returns the round scales whose logarithms lie in a range, each as its logarithm and its label.
fn scale_ticks((low, high): (f64, f64)) -> Vec<(f64, String)> {
    let first_power = libm::exp10((low / std::f64::consts::LN_10).floor());
    let scales = [1.0, 10.0, 100.0]
        .into_iter()
        .flat_map(|power| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|digit| digit * power * first_power));
    scales
        .map(|scale| (libm::log(scale), format_short(scale)))
        .filter(|(x, _)| (low..=high).contains(x))
        .collect()
}

impl SetMapFigure {
    fn band_of(&self, errors: u32) -> usize {
        let most_good_errors = self.map.most_good_errors;
        let first_width = (most_good_errors / 50).max(1);
        match errors.saturating_sub(most_good_errors).div_ceil(first_width) {
            0 => 0,
            widths => (1 + widths.ilog2() as usize).min(BAND_OPACITIES.len() - 1),
        }
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        let (SetMap { grid, tuning, trusted, .. }, theme) = (&self.map, painter.theme);
        if grid.errors.len() != ErrorGrid::COLUMNS * ErrorGrid::ROWS {
            return painter.placeholder("The saved map is damaged.");
        }
        let [low, high] =
            [(-1.0, -1.0), (1.0, 1.0)].map(|corner| coordinates(grid.setting_at(corner)));
        let plane = Plane::with_x_ticks(
            painter,
            (low.0, high.0),
            (low.1, high.1),
            &scale_ticks((low.0, high.0)),
            ["scale", "word penalty"],
        );
        if painter.wants_hotspots {
            return;
        }
        let area = plane.area;
        let locate = |(right, up): (f64, f64)| {
            (
                area.centre().0 + right * area.width() / 2.0,
                area.centre().1 - up * area.height() / 2.0,
            )
        };
        let (half_width, half_height) = (
            area.width() / (ErrorGrid::COLUMNS - 1) as f64 / 2.0,
            area.height() / (ErrorGrid::ROWS - 1) as f64 / 2.0,
        );
        painter.clipped(area, |painter| {
            let mut index = 0;
            for row in grid.errors.chunks(ErrorGrid::COLUMNS) {
                for stretch in row.chunk_by(|&a, &b| self.band_of(a) == self.band_of(b)) {
                    let [(left, y), (right, _)] = [index, index + stretch.len() - 1]
                        .map(|at| locate(ErrorGrid::offset_at(at)));
                    // The rectangles are opaque and overlap a little, so that no seams show between them.
                    let colour = theme
                        .survivor
                        .faded(BAND_OPACITIES[self.band_of(stretch[0])])
                        .over(theme.background);
                    painter.fill(
                        Area::new(
                            left - half_width,
                            y - half_height - 1.0,
                            right + half_width + 1.0,
                            y + half_height,
                        ),
                        colour,
                    );
                    index += stretch.len();
                }
            }
        });
        // Each corner of the trusted region lies on the way to a corner of the map, or to the middle of a side.
        for [(inner, outer), (next_inner, next_outer)] in
            sides(&Vec::from_iter(trusted.iter().copied().zip(SetMap::DIRECTIONS)))
        {
            painter.polygon(
                [inner, outer, next_outer, next_inner].map(locate).into(),
                theme.background.faded(0.6),
            );
        }
        painter.outline(
            &Vec::from_iter(trusted.iter().map(|&corner| locate(corner))),
            theme.foreground.pen(1.5).dashed(5.0),
        );

        let recommended = plane.at(coordinates(tuning.point()));
        painter.cross(recommended, 6.0, theme.background.pen(6.0));
        painter.cross(recommended, 5.0, theme.foreground.pen(2.5));
        painter.label(
            (recommended.0 + 12.0, recommended.1 - 12.0),
            "recommended",
            theme.foreground.text(12.0).bold().left(),
        );
        draw_setting(painter, plane.at(coordinates(self.point)), area);
        let fractions = |length: f64| {
            let count = (length / COUNT_SPACING).max(1.0) as u32;
            (0..count).map(move |step| (2.0 * f64::from(step) + 1.0) / f64::from(count) - 1.0)
        };
        let keep_clear = Area::new(
            recommended.0 - 20.0,
            recommended.1 - 30.0,
            recommended.0 + 120.0,
            recommended.1 + 14.0,
        );
        for offset in fractions(area.width())
            .flat_map(|right| fractions(area.height()).map(move |up| (right, up)))
        {
            if let Some(errors) = grid
                .errors_near(grid.setting_at(offset))
                .filter(|_| !keep_clear.contains(locate(offset)))
            {
                painter.text(locate(offset), errors.to_string(), theme.foreground.text(11.0));
            }
        }
    }
}
