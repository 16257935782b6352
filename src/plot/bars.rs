//! A bar chart of the states that one frame of a decode reached.
//!
//! Each survivor i has a bar from its cost zᵢ to the pruning threshold η, which is the best cost
//! plus the beam θ. The bar's length is the slack rᵢ = η − zᵢ, which the page calls “room”. The
//! slacks are the sides of a box, the frame's polytope. States that the beam pruned lie beyond η.
//! If the bars do not fit, the chart shows cost against rank as a curve.

use serde::Deserialize;

use super::clip::Area;
use super::painter::{Painter, Target};
use super::scale::Scale;
use super::style::subscripted;
use crate::decode::Fate;
use crate::fst::StateId;
use crate::number::format_short;
use crate::view::frame::{FrameView, ReachedState};

/// The bar chart of one frame's costs.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct BarsFigure {
    pub view: FrameView,
    /// The states whose polytope is drawn beside the chart. Their bars are emphasised.
    pub selected_states: Vec<StateId>,
    /// How far above the best cost the axis runs, whatever the beam θ is. It is set only if the
    /// user can drag η.
    pub axis_span: Option<f64>,
}

/// The least height of a bar's row, in pixels.
const MIN_ROW_HEIGHT: f64 = 11.5;
/// The least row height, in pixels, at which the slack is written inside a bar.
const READABLE_ROW_HEIGHT: f64 = 16.0;
/// The margins above and below the rows, in pixels.
const TOP_MARGIN: f64 = 20.0;
const BOTTOM_MARGIN: f64 = 34.0;

impl BarsFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        // The profile lists (rank, cost) for the cheapest states, with ranks from 0.
        let Some(&(last_rank, worst_cost)) = view.profile.last() else {
            return painter.placeholder("No state is left.");
        };
        let rows_that_fit =
            |height: f64| ((painter.height - (TOP_MARGIN + BOTTOM_MARGIN)) / height) as usize;
        let as_bars = view.survivors <= rows_that_fit(MIN_ROW_HEIGHT).min(view.states.len());
        // If not all states fit, only the survivors and the cheapest pruned states are listed, in
        // rows that are tall enough to read.
        let num_listed = if last_rank < rows_that_fit(MIN_ROW_HEIGHT) {
            last_rank + 1
        } else {
            rows_that_fit(READABLE_ROW_HEIGHT).max(view.survivors)
        };
        let listed = &view.states[..num_listed.min(view.states.len())];
        let name_widths =
            listed.iter().map(|reached| theme.foreground.text(12.0).width_of(&reached.name));
        let left_margin =
            if as_bars { name_widths.fold(20.0, f64::max).min(70.0) + 14.0 } else { 48.0 };
        let area = painter.inside_margins([TOP_MARGIN, 12.0, BOTTOM_MARGIN, left_margin]);

        // By default the axis ends at most 2.5 θ above the best cost, so that one very costly state
        // does not squeeze the survivors' bars.
        let cost_limit =
            view.best + if view.theta > 0.0 { 2.5 * view.theta } else { f64::INFINITY };
        let max_cost = if view.eta.is_finite() {
            view.eta.max(worst_cost.min(cost_limit))
        } else {
            worst_cost + (0.3 * (worst_cost - view.best)).max(1.0)
        };
        let max_cost = self.axis_span.map_or(max_cost, |span| view.best + span);
        let scale = Scale::covering([view.best, max_cost], 0.07, (area.left, area.right));
        painter.hit_map.x = Some(scale);
        let threshold_x = scale.at(view.eta).min(area.right);
        painter.fill(Area { left: threshold_x, ..area }, theme.pruned.faded(0.07));
        let num_reached = view.survivors + view.pruned_by_theta + view.pruned_by_kappa;
        let title = match num_reached - listed.len() {
            _ if !as_bars => format!("cost, best {} of {num_reached}", last_rank + 1),
            0 => "cost, with room r left".into(),
            more => format!("cost ({more} more pruned)"),
        };
        painter.x_axis(area, scale, &title);
        if as_bars {
            painter.text((4.0, 9.0), "state", theme.muted.text(11.0).left());
            let height = (area.height() / listed.len() as f64).min(40.0);
            for (index, reached) in listed.iter().enumerate() {
                let top = area.top + index as f64 * height;
                self.draw_bar(painter, reached, scale, Area { top, bottom: top + height, ..area });
            }
        } else {
            self.draw_profile(painter, scale, area, last_rank);
        }
        if view.eta.is_finite() {
            painter.vertical_line(
                threshold_x,
                Area { top: area.top - 3.0, ..area },
                theme.foreground.pen(2.0),
            );
        }
        // This is the handle by which η is dragged.
        if self.axis_span.is_some() {
            painter.disc((threshold_x, area.bottom - 14.0), 11.0, theme.foreground);
            painter.text(
                (threshold_x, area.bottom - 14.0),
                "↔",
                theme.background.text(14.0).bold(),
            );
        }
        painter.label(
            (threshold_x.max(100.0), 9.0),
            &format!("cut-off η = {}", format_short(view.eta)),
            theme.foreground.text(12.0).bold(),
        );
    }

    /// Draws one state's row: its name, its bar or its dashed distance beyond η, and its marker.
    fn draw_bar(&self, painter: &mut Painter, reached: &ReachedState, scale: Scale, row: Area) {
        let theme = painter.theme;
        let y = row.centre().1;
        let whole_row = Area { left: 0.0, ..row };
        if painter.is_focused(reached.state) {
            painter.fill(whole_row, theme.focus.faded(0.35));
        }
        let is_selected = self.selected_states.contains(&reached.state);
        let style = theme.foreground.text(row.height().clamp(11.0, 12.0)).right();
        painter.text(
            (row.left - 6.0, y),
            style.truncate(&reached.name, row.left - 8.0),
            if is_selected { style.bold() } else { style },
        );

        let x = scale.at(reached.cost);
        let threshold_x = scale.at(self.view.eta).min(row.right);
        let half_height = (0.36 * row.height()).min(9.0);
        let has_space_for_text = row.height() >= READABLE_ROW_HEIGHT;
        if reached.fate == Fate::Survives {
            let bar = Area::new(x, y - half_height, threshold_x, y + half_height);
            painter.fill(bar, theme.survivor.faded(if is_selected { 0.5 } else { 0.22 }));
            let text = format!("r = {}", format_short(reached.slack));
            let style = theme.foreground.text(11.0);
            if has_space_for_text && bar.width() > style.width_of(&text) + 14.0 {
                painter.text(bar.centre(), text, style);
            }
        } else {
            painter.line(
                &[(x.min(row.right), y), (threshold_x, y)],
                theme.pruned.faded(0.6).pen(1.0).dashed(3.0),
            );
        }
        if x <= row.right {
            painter.fate_marker((x, y), half_height.clamp(2.5, 5.0), reached.fate, 1.0);
        } else {
            // The cost is beyond the axis, so it is written at the edge.
            let style = theme.pruned.text(style.size.min(11.0)).right();
            painter.text((painter.width, y), format!("{} ›", format_short(reached.cost)), style);
        }
        let (z, r) = (subscripted('z', &reached.name), subscripted('r', &reached.name));
        let tip = match reached.fate {
            Fate::Survives => {
                format!(
                    "{z} = {}, {r} = {}",
                    format_short(reached.cost),
                    format_short(reached.slack)
                )
            }
            Fate::Theta => format!(
                "{z} = {} is {} beyond η",
                format_short(reached.cost),
                format_short(-reached.slack)
            ),
            Fate::Kappa => {
                format!(
                    "{z} = {} is within η, but not among the κ cheapest",
                    format_short(reached.cost)
                )
            }
        };
        painter.hotspot(
            whole_row,
            Target {
                state: Some(reached.state),
                arc: reached.arc,
                tip: Some(tip),
                ..Target::default()
            },
        );
    }

    /// Draws cost against rank, which is the outline that the bars would have if they fitted.
    fn draw_profile(&self, painter: &mut Painter, scale: Scale, area: Area, last_rank: usize) {
        let view = &self.view;
        let theme = painter.theme;
        let ranks =
            Scale { values: (1.0, last_rank.max(1) as f64 + 1.0), pixels: (area.top, area.bottom) };
        painter.y_axis(area, ranks, "rank");
        let curve = Vec::from_iter(
            view.profile.iter().map(|&(rank, cost)| (scale.at(cost), ranks.at(rank as f64 + 1.0))),
        );
        let num_surviving_points =
            view.profile.partition_point(|&(rank, _)| rank < view.survivors).max(1);
        painter.clipped(area, |painter| {
            let threshold_x = scale.at(view.eta);
            let region = [
                &curve[..num_surviving_points],
                &[(threshold_x, curve[num_surviving_points - 1].1), (threshold_x, area.top)],
            ]
            .concat();
            painter.polygon(region, theme.survivor.faded(0.3));
            painter.line(&curve[..num_surviving_points], theme.survivor.pen(2.0));
            painter.line(&curve[num_surviving_points - 1..], theme.pruned.pen(2.0).dashed(4.0));
        });
    }
}
