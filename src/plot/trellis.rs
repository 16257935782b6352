//! Draws the Viterbi trellis, with a column for each frame and a row for each state.
//!
//! A node is a state that a frame reached. Its marker shows its fate, which is whether it survived
//! or was pruned by the beam θ or by max-active κ. If the machine has too many states, each row is
//! a rank within its frame. The cursor is the current frame, and frames after it are drawn faintly.

use serde::Deserialize;

use super::clip::{Area, Point, interpolate};
use super::painter::{Painter, Target};
use super::time_axis::TimeAxis;
use crate::decode::Fate;
use crate::number::{format_percent, format_probability, format_short};
use crate::view::all_paths::PosteriorMarks;
use crate::view::trellis::{GridPosition, TrellisColumn, TrellisView};

/// The trellis over the frames in view.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrellisFigure {
    pub view: TrellisView,
    /// The current frame, or a position between two frames during an animation.
    pub cursor: f64,
    /// Whether nodes are labelled with probabilities in place of costs.
    #[serde(default)]
    pub probabilities: bool,
    /// The posteriors by which the nodes are shaded, if all the paths are shown.
    #[serde(default)]
    pub marks: Option<PosteriorMarks>,
}

/// The opacity of the shade of a node whose posterior is 1.
const MAX_POSTERIOR_OPACITY: f64 = 0.5;
/// The opacity of the frames after the cursor.
const FUTURE_OPACITY: f64 = 0.25;
/// The least frame width, in pixels, at which a column is headed by its best state's name, if that
/// fits. In narrower columns the names would run together, so only the current frame has one.
const MIN_WIDTH_FOR_HEADINGS: f64 = 16.0;
/// The least row height, in pixels, at which costs are written above the nodes.
const MIN_HEIGHT_FOR_COSTS: f64 = 26.0;
/// The width, in pixels, of a label that counts the states that are not shown.
const COUNT_WIDTH: f64 = 38.0;
/// With more rows than this, some nodes and back-pointers outside the current frame are left out.
const MAX_UNCROWDED_ROWS: usize = 12;

/// The layout of a trellis, which maps frames and rows to pixels.
struct Layout<'a> {
    view: &'a TrellisView,
    time: TimeAxis,
    cursor: f64,
    row_height: f64,
    /// The radius of a node, in pixels.
    radius: f64,
    probabilities: bool,
    marks: Option<&'a PosteriorMarks>,
}

impl TrellisFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let has_input_symbols = view.columns.iter().any(|column| column.symbol.is_some());
        let rows_are_ranks = view.states.is_empty();
        // A column is headed by its input symbol, or else by its best state if the rows are ranks.
        let has_headings = has_input_symbols || rows_are_ranks;
        let time = TimeAxis::new(
            painter,
            view.window,
            self.cursor,
            [if has_headings { 22.0 } else { 4.0 }, 18.0],
        );
        let row_height = time.area.height() / view.num_rows.max(1) as f64;
        let radius = (0.34 * row_height.min(time.frame_width())).clamp(2.5, 7.0);
        let layout = Layout {
            view,
            time,
            cursor: self.cursor,
            row_height,
            radius,
            probabilities: self.probabilities,
            marks: self.marks.as_ref(),
        };

        layout.time.draw_cursor(painter);
        layout.time.draw_numbers(painter, painter.height - 8.0);
        layout.draw_rows(painter);
        if has_headings {
            painter.text(
                (layout.time.area.left - 8.0, 11.0),
                if has_input_symbols { "input" } else { "best state" },
                painter.theme.muted.text(11.0).right(),
            );
        }
        painter.clipped(layout.time.clip_area(painter), |painter| {
            let theme = painter.theme;
            view.columns.iter().for_each(|column| layout.draw_posteriors(painter, column));
            let final_path_pen = theme.path.faded(0.4).pen(2.0 * radius + 3.0);
            painter.line(&layout.path_points(&view.final_path, f64::INFINITY), final_path_pen);
            view.columns.iter().for_each(|column| layout.draw_back_pointers(painter, column));
            painter.line(
                &layout.path_points(&view.lost_path, f64::INFINITY),
                theme.lost.pen(3.0).dashed(6.0),
            );
            painter.line(
                &layout.path_points(&view.transcript_path, f64::INFINITY),
                theme.changed.pen(3.0).dashed(3.0),
            );
            painter.line(
                &layout.path_points(&view.best_so_far, self.cursor),
                theme.foreground.pen(2.5),
            );
            painter.line(
                &layout.path_points(&layout.alternative_path(), f64::INFINITY),
                theme.changed.pen(4.0),
            );
            // Nodes are drawn one fate at a time, since each change of style costs a call to the
            // canvas.
            for fate in [Fate::Kappa, Fate::Theta, Fate::Survives] {
                view.columns.iter().for_each(|column| layout.draw_nodes(painter, column, fate));
            }
            view.columns.iter().for_each(|column| layout.draw_labels(painter, column));
            for &position in &view.near_best {
                painter.ring(
                    layout.at(position),
                    radius + (0.5 * radius).max(1.5),
                    theme.path.pen(2.0),
                );
            }
            // The pruning point, where the unpruned decode's best path was pruned, is marked only
            // while it is in view. Otherwise its label would stand beside a later frame.
            let pruning_point = view.pruning_point.map(|position| layout.at(position));
            if let Some((x, y)) = pruning_point.filter(|&(x, _)| x >= layout.time.area.left) {
                painter.ring((x, y), radius + 6.0, theme.lost.pen(2.5));
                painter.label(
                    (x + radius + 10.0, y),
                    "lost here",
                    theme.lost.text(12.0).bold().left(),
                );
            }
        });
    }
}

impl Layout<'_> {
    /// Returns the y coordinate of a row's nodes.
    fn y(&self, row: usize) -> f64 {
        // The nodes of a tall row sit low, since their costs are written above them.
        let offset_in_row = if self.row_height >= MIN_HEIGHT_FOR_COSTS { 0.72 } else { 0.5 };
        self.time.area.top + (row as f64 + offset_in_row) * self.row_height
    }

    /// Returns the position of a node in pixels.
    fn at(&self, (frame, row): GridPosition) -> Point {
        (self.time.at(frame), self.y(row))
    }

    /// Returns 0 for a frame that is a whole frame or more after the cursor, rising to 1 as the
    /// cursor reaches the frame.
    fn progress(frame: usize, cursor: f64) -> f64 {
        (cursor + 1.0 - frame as f64).clamp(0.0, 1.0)
    }

    /// Returns the polyline of an arc: a straight line between two frames, or a parabola for an
    /// input-ε arc within one frame.
    fn arc_points(&self, from: GridPosition, to: GridPosition) -> Vec<Point> {
        let (a, b) = (self.at(from), self.at(to));
        let ((from_frame, _), (to_frame, _)) = (from, to);
        if from_frame != to_frame {
            return vec![a, b];
        }
        let bulge = (0.3 * self.time.frame_width()).min(6.0 + 0.2 * (b.1 - a.1).abs());
        let num_segments = if bulge < 10.0 { 4 } else { 12 };
        let point_on_curve = |step: i32| {
            let fraction = f64::from(step) / f64::from(num_segments);
            let (x, y) = interpolate(a, b, fraction);
            (x + 4.0 * bulge * fraction * (1.0 - fraction), y)
        };
        (0..=num_segments).map(point_on_curve).collect()
    }

    /// Returns the polyline of `path`, as far as `cursor`. A cursor of ∞ gives the whole path.
    fn path_points(&self, path: &[GridPosition], cursor: f64) -> Vec<Point> {
        let mut points = Vec::from_iter(path.first().map(|&start| self.at(start)));
        for pair in path.windows(2) {
            let (to_frame, _) = pair[1];
            let progress = Self::progress(to_frame, cursor);
            if progress < 1.0 {
                points.push(interpolate(self.at(pair[0]), self.at(pair[1]), progress));
                break;
            }
            points.extend(&self.arc_points(pair[0], pair[1])[1..]);
        }
        points
    }

    /// Draws each row's grid line, and its state's name or its rank. If the rows are ranks, the
    /// last row stands for all the states that are not shown.
    fn draw_rows(&self, painter: &mut Painter) {
        let area = self.time.area;
        let theme = painter.theme;
        let style = theme.foreground.text((self.row_height - 0.5).clamp(11.0, 13.0)).right();
        // The names of thin rows alternate between two columns, so that they stay large enough to
        // read.
        let is_staggered = self.row_height < 11.5;
        // The last row is drawn first, so that its name is kept if overlapping names are dropped.
        let last = self.view.num_rows.saturating_sub(1);
        for row in (last..self.view.num_rows).chain(0..last) {
            let y = self.y(row);
            painter.horizontal_line(y, area, theme.grid.pen(1.0));
            let Some((state, name)) = self.view.states.get(row) else {
                let rank = match row {
                    0 => "best".into(),
                    _ if row + 1 == self.view.num_rows => "not shown".into(),
                    _ => format!("rank {}", row + 1),
                };
                painter.text(
                    (area.left - 8.0, y),
                    rank,
                    theme.muted.text(style.size.min(11.0)).right(),
                );
                continue;
            };
            let band =
                Area::new(0.0, y - self.row_height / 2.0, area.right, y + self.row_height / 2.0);
            if painter.is_focused(*state) {
                painter.fill(band, theme.focus.faded(0.35));
            }
            let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
            let name =
                if is_number && !is_staggered { format!("state {name}") } else { name.clone() };
            let name_width = if is_staggered { (area.left - 12.0) / 2.0 } else { area.left - 12.0 };
            let x = area.left - 8.0 - if is_staggered && row % 2 == 1 { name_width } else { 0.0 };
            painter.line(&[(x + 3.0, y), (area.left, y)], theme.grid.pen(1.0));
            painter.text((x, y), style.truncate(&name, name_width), style);
            painter.hotspot(
                Area { right: area.left, ..band },
                Target { state: Some(*state), ..Target::default() },
            );
        }
    }

    /// Shades the cell of each node of a column by the node's posterior.
    fn draw_posteriors(&self, painter: &mut Painter, column: &TrellisColumn) {
        let Some(marks) = self.marks else { return };
        for node in &column.nodes {
            let (x, y) = (
                self.time.at(column.frame),
                self.time.area.top + (node.row as f64 + 0.5) * self.row_height,
            );
            let cell = Area::around((x, y), self.time.frame_width() / 2.0, self.row_height / 2.0);
            let opacity = MAX_POSTERIOR_OPACITY * marks.posterior(column.frame, node.state);
            if opacity > 0.004 {
                painter.fill(cell, painter.theme.survivor.faded(opacity));
            }
        }
    }

    /// Returns the positions along the chosen alternative. A state that has no row is in the last one.
    fn alternative_path(&self) -> Vec<GridPosition> {
        let position = |&(frame, state): &(usize, _)| {
            let column = self.view.columns.iter().find(|column| column.frame == frame)?;
            let node = column.nodes.iter().find(|node| node.state == state);
            Some((frame, node.map_or(self.view.num_rows - 1, |node| node.row)))
        };
        self.marks.iter().flat_map(|marks| &marks.alternative).filter_map(position).collect()
    }

    /// Draws the back-pointer of each node in a column.
    fn draw_back_pointers(&self, painter: &mut Painter, column: &TrellisColumn) {
        let progress = Self::progress(column.frame, self.cursor);
        for node in &column.nodes {
            let Some(from @ (from_frame, _)) = node.from else { continue };
            let colour = painter.theme.fate_colour(node.fate);
            // In a crowded trellis, frames other than the current one show only their survivors'
            // back-pointers, faintly, and only once the cursor has reached them.
            let is_dimmed =
                self.view.num_rows > MAX_UNCROWDED_ROWS && column.frame != self.view.window.current;
            let is_pruned = node.fate != Fate::Survives;
            if is_dimmed && (is_pruned || progress == 0.0) {
                continue;
            }
            let dash = if is_pruned { 3.0 } else { 0.0 };
            let pen = |opacity| colour.faded(opacity).pen(1.0).dashed(dash);
            let arc_points = self.arc_points(from, (column.frame, node.row));
            let base_opacity =
                if is_pruned { 0.5 } else { 0.85 } * if is_dimmed { 0.3 } else { 1.0 };
            painter.line(
                &arc_points,
                pen(base_opacity * if progress < 1.0 { FUTURE_OPACITY } else { 1.0 }),
            );
            // While the cursor moves into the frame, the part of the arc behind it is drawn again
            // at full strength.
            if 0.0 < progress && progress < 1.0 && from_frame != column.frame {
                painter.line(
                    &[arc_points[0], interpolate(arc_points[0], arc_points[1], progress)],
                    pen(base_opacity),
                );
            }
        }
    }

    /// Returns the opacity of a frame, which fades in as the cursor reaches it.
    fn opacity(&self, frame: usize) -> f64 {
        FUTURE_OPACITY + (1.0 - FUTURE_OPACITY) * Self::progress(frame, self.cursor).powi(3)
    }

    /// Draws the nodes of a column that have this fate. A crowded trellis shows only survivors
    /// after the current frame.
    fn draw_nodes(&self, painter: &mut Painter, column: &TrellisColumn, fate: Fate) {
        if fate != Fate::Survives
            && self.view.num_rows > MAX_UNCROWDED_ROWS
            && column.frame > self.view.window.current
        {
            return;
        }
        for node in column.nodes.iter().filter(|node| node.fate == fate) {
            let at = self.at((column.frame, node.row));
            if painter.is_focused(node.state) {
                painter.disc(at, self.radius + 4.0, painter.theme.focus);
            }
            painter.fate_marker(at, self.radius, fate, self.opacity(column.frame));
        }
    }

    /// Writes a column's heading, its count of hidden states and its nodes' costs, and adds the
    /// nodes' tooltips.
    fn draw_labels(&self, painter: &mut Painter, column: &TrellisColumn) {
        let theme = painter.theme;
        let frame_width = self.time.frame_width();
        let opacity = self.opacity(column.frame);
        let x = self.time.at(column.frame);
        if let Some(heading) = column.symbol.as_ref().or(column.best_state.as_ref()) {
            let style = theme
                .foreground
                .faded(opacity.max(0.6))
                .text(if heading.chars().count() > 2 && frame_width < 40.0 { 11.0 } else { 13.0 })
                .bold();
            if (frame_width >= MIN_WIDTH_FOR_HEADINGS
                && style.width_of(heading) < frame_width - 1.0)
                || column.symbol.is_some()
            {
                painter.text((x, 11.0), style.truncate(heading, frame_width - 1.0), style);
            } else if column.frame == self.view.window.current {
                painter.optional_label((x, 11.0), heading, theme.foreground.text(12.0).bold());
            }
        }
        // Counts are written in as many columns as they fit, always including the current one.
        let stride = (COUNT_WIDTH / frame_width).ceil() as usize;
        if column.num_hidden > 0 && column.frame % stride == self.view.window.current % stride {
            let count = match column.num_hidden {
                0..1000 => format!("+{}", column.num_hidden),
                many => format!("+{}k", many / 1000),
            };
            painter.optional_label(
                (x, self.y(self.view.num_rows - 1)),
                &count,
                theme.muted.faded(opacity.max(0.6)).text(11.0),
            );
        }
        for node in &column.nodes {
            let at = self.at((column.frame, node.row));
            let has_space = opacity == 1.0 && self.row_height >= MIN_HEIGHT_FOR_COSTS;
            if !has_space && !painter.wants_hotspots {
                continue;
            }
            let cost = if self.probabilities {
                format_probability(node.cost)
            } else {
                format_short(node.cost)
            };
            let posterior =
                self.marks.map(|marks| format_percent(marks.posterior(column.frame, node.state)));
            let (label, style) =
                (posterior.as_ref().unwrap_or(&cost), theme.fate_colour(node.fate).text(11.0));
            if has_space && frame_width >= style.width_of(label) + 5.0 {
                painter.optional_label((at.0, at.1 - self.radius - 8.0), label, style);
            }
            let name = self
                .view
                .states
                .get(node.row)
                .map_or(node.state.to_string(), |(_, name)| name.clone());
            let fate = match node.fate {
                Fate::Survives => "survives",
                Fate::Theta => "pruned by θ",
                Fate::Kappa => "pruned by κ",
            };
            let unit = if self.probabilities { "probability" } else { "cost" };
            let share = posterior.map(|share| format!(", posterior {share}")).unwrap_or_default();
            let tip =
                Some(format!("Frame {}, state {name}: {unit} {cost}, {fate}{share}", column.frame));
            let area = Area::around(at, (frame_width / 2.0).min(14.0), self.row_height / 2.0);
            painter.hotspot(
                area,
                Target {
                    state: Some(node.state),
                    frame: Some(column.frame),
                    arc: node.arc,
                    handle: None,
                    tip,
                },
            );
        }
    }
}
