//! The trellis: a column for each frame and a row for each state.

use serde::Deserialize;

use super::clip::{Area, Point, between};
use super::sheet::{Sheet, Target};
use super::time_axis::TimeAxis;
use crate::decode::Fate;
use crate::number::{probability, short};
use crate::view::trellis::{Column, Spot, TrellisView};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrellisFigure {
    pub view: TrellisView,
    /// The current frame, or a point on the way to it.
    pub cursor: f64,
    /// In place of costs.
    #[serde(default)]
    pub probabilities: bool,
}

/// How strongly frames that are yet to come are drawn.
const AHEAD: f64 = 0.25;
/// Narrower frames would run their notes together.
const PITCH_FOR_NOTES: f64 = 16.0;
const ROW_FOR_COSTS: f64 = 26.0;
/// The room for a count of states that are not shown.
const COUNT_WIDTH: f64 = 38.0;

struct Grid<'a> {
    view: &'a TrellisView,
    time: TimeAxis,
    cursor: f64,
    row_height: f64,
    radius: f64,
    probabilities: bool,
}

impl TrellisFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let view = &self.view;
        let has_input = view.columns.iter().any(|column| column.symbol.is_some());
        let has_symbols = has_input || view.states.is_empty();
        let time = TimeAxis::new(
            sheet,
            view.window,
            self.cursor,
            [if has_symbols { 22.0 } else { 4.0 }, 18.0],
        );
        let row_height = time.area.height() / view.rows.max(1) as f64;
        let radius = (0.34 * row_height.min(time.pitch())).clamp(2.5, 7.0);
        let grid = Grid {
            view,
            time,
            cursor: self.cursor,
            row_height,
            radius,
            probabilities: self.probabilities,
        };

        grid.time.draw_cursor(sheet);
        grid.time.draw_numbers(sheet, sheet.height - 8.0);
        grid.draw_rows(sheet);
        if has_symbols {
            sheet.text(
                (grid.time.area.left - 8.0, 11.0),
                if has_input { "input" } else { "best state" },
                sheet.theme.muted.text(11.0).right(),
            );
        }
        sheet.clipped(grid.time.strip(sheet), |sheet| {
            let theme = sheet.theme;
            let band = theme.path.faded(0.4).pen(2.0 * radius + 3.0);
            sheet.line(&grid.route(&view.final_path, f64::INFINITY), band);
            view.columns.iter().for_each(|column| grid.draw_pointers(sheet, column));
            sheet
                .line(&grid.route(&view.lost_path, f64::INFINITY), theme.lost.pen(3.0).dashed(6.0));
            sheet.line(
                &grid.route(&view.said_path, f64::INFINITY),
                theme.changed.pen(3.0).dashed(3.0),
            );
            sheet.line(&grid.route(&view.best_so_far, self.cursor), theme.ink.pen(2.5));
            // One fate at a time, since each change of style costs the canvas a call.
            for fate in [Fate::Kappa, Fate::Theta, Fate::Survives] {
                view.columns.iter().for_each(|column| grid.draw_nodes(sheet, column, fate));
            }
            view.columns.iter().for_each(|column| grid.draw_notes(sheet, column));
            for &spot in &view.near {
                sheet.ring(grid.at(spot), radius + (0.5 * radius).max(1.5), theme.path.pen(2.0));
            }
            // The label of a ring that has scrolled off would stand beside a later frame.
            let ring = view.death.map(|spot| grid.at(spot));
            if let Some((x, y)) = ring.filter(|&(x, _)| x >= grid.time.area.left) {
                sheet.ring((x, y), radius + 6.0, theme.lost.pen(2.5));
                sheet.label(
                    (x + radius + 10.0, y),
                    "lost here",
                    theme.lost.text(12.0).bold().left(),
                );
            }
        });
    }
}

impl Grid<'_> {
    fn y(&self, row: usize) -> f64 {
        // A tall row has its costs written above its nodes.
        let within = if self.row_height >= ROW_FOR_COSTS { 0.72 } else { 0.5 };
        self.time.area.top + (row as f64 + within) * self.row_height
    }

    fn at(&self, (frame, row): Spot) -> Point {
        (self.time.at(frame), self.y(row))
    }

    /// 0 for a frame that is yet to come, rising to 1 as the cursor arrives.
    fn arrival(frame: usize, cursor: f64) -> f64 {
        (cursor + 1.0 - frame as f64).clamp(0.0, 1.0)
    }

    /// A straight line between frames, and a bow for an input-ε arc within one.
    fn link(&self, from: Spot, to: Spot) -> Vec<Point> {
        let (a, b) = (self.at(from), self.at(to));
        if from.0 != to.0 {
            return vec![a, b];
        }
        let bulge = (0.3 * self.time.pitch()).min(6.0 + 0.2 * (b.1 - a.1).abs());
        let pieces = if bulge < 10.0 { 4 } else { 12 };
        let bowed = |step: i32| {
            let share = f64::from(step) / f64::from(pieces);
            let (x, y) = between(a, b, share);
            (x + 4.0 * bulge * share * (1.0 - share), y)
        };
        (0..=pieces).map(bowed).collect()
    }

    /// The path as far as the cursor has come.
    fn route(&self, path: &[Spot], cursor: f64) -> Vec<Point> {
        let mut points = Vec::from_iter(path.first().map(|&start| self.at(start)));
        for pair in path.windows(2) {
            let arrival = Self::arrival(pair[1].0, cursor);
            if arrival < 1.0 {
                points.push(between(self.at(pair[0]), self.at(pair[1]), arrival));
                break;
            }
            points.extend(&self.link(pair[0], pair[1])[1..]);
        }
        points
    }

    fn draw_rows(&self, sheet: &mut Sheet) {
        let (area, theme) = (self.time.area, sheet.theme);
        let style = theme.ink.text((self.row_height - 0.5).clamp(11.0, 13.0)).right();
        // Names of thin rows stand in two columns, so that they stay large enough to read.
        let staggered = self.row_height < 11.5;
        // The last row first, so that its name is kept if thin rows have to leave some out.
        let last = self.view.rows.saturating_sub(1);
        for row in (last..self.view.rows).chain(0..last) {
            let y = self.y(row);
            sheet.level(y, area, theme.grid.pen(1.0));
            let Some((state, name)) = self.view.states.get(row) else {
                let rank = match row {
                    0 => "best".into(),
                    _ if row + 1 == self.view.rows => "not shown".into(),
                    _ => format!("rank {}", row + 1),
                };
                sheet.text(
                    (area.left - 8.0, y),
                    rank,
                    theme.muted.text(style.size.min(11.0)).right(),
                );
                continue;
            };
            let band =
                Area::new(0.0, y - self.row_height / 2.0, area.right, y + self.row_height / 2.0);
            if sheet.is_focused(*state) {
                sheet.fill(band, theme.focus.faded(0.35));
            }
            let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
            let name = if is_number && !staggered { format!("state {name}") } else { name.clone() };
            let room = if staggered { (area.left - 12.0) / 2.0 } else { area.left - 12.0 };
            let x = area.left - 8.0 - if staggered && row % 2 == 1 { room } else { 0.0 };
            sheet.line(&[(x + 3.0, y), (area.left, y)], theme.grid.pen(1.0));
            sheet.text((x, y), style.fit(&name, room), style);
            sheet.hotspot(
                Area { right: area.left, ..band },
                Target { state: Some(*state), ..Target::default() },
            );
        }
    }

    fn draw_pointers(&self, sheet: &mut Sheet, column: &Column) {
        let arrival = Self::arrival(column.frame, self.cursor);
        for node in &column.nodes {
            let Some(from) = node.from else { continue };
            let colour = sheet.theme.of_fate(node.fate);
            // In a crowd, other frames show only their survivors' pointers, faintly, once reached.
            let recedes = self.view.rows > 12 && column.frame != self.view.window.current;
            let is_pruned = node.fate != Fate::Survives;
            if recedes && (is_pruned || arrival == 0.0) {
                continue;
            }
            let dash = if is_pruned { 3.0 } else { 0.0 };
            let pen = |opacity| colour.faded(opacity).pen(1.0).dashed(dash);
            let link = self.link(from, (column.frame, node.row));
            let strength = if is_pruned { 0.5 } else { 0.85 } * if recedes { 0.3 } else { 1.0 };
            sheet.line(&link, pen(strength * if arrival < 1.0 { AHEAD } else { 1.0 }));
            if 0.0 < arrival && arrival < 1.0 && from.0 != column.frame {
                sheet.line(&[link[0], between(link[0], link[1], arrival)], pen(strength));
            }
        }
    }

    fn opacity(&self, frame: usize) -> f64 {
        AHEAD + (1.0 - AHEAD) * Self::arrival(frame, self.cursor).powi(3)
    }

    fn draw_nodes(&self, sheet: &mut Sheet, column: &Column, fate: Fate) {
        if fate != Fate::Survives && self.view.rows > 12 && column.frame > self.view.window.current
        {
            return;
        }
        for node in column.nodes.iter().filter(|node| node.fate == fate) {
            let at = self.at((column.frame, node.row));
            if sheet.is_focused(node.state) {
                sheet.disc(at, self.radius + 4.0, sheet.theme.focus);
            }
            sheet.fate(at, self.radius, fate, self.opacity(column.frame));
        }
    }

    /// The words in a column, and what its nodes say when pointed at.
    fn draw_notes(&self, sheet: &mut Sheet, column: &Column) {
        let (theme, pitch, opacity) = (sheet.theme, self.time.pitch(), self.opacity(column.frame));
        let x = self.time.at(column.frame);
        if let Some(symbol) = column.symbol.as_ref().or(column.leader.as_ref()) {
            let style = theme
                .ink
                .faded(opacity.max(0.6))
                .text(if symbol.chars().count() > 2 && pitch < 40.0 { 11.0 } else { 13.0 })
                .bold();
            if (pitch >= PITCH_FOR_NOTES && style.width_of(symbol) < pitch - 1.0)
                || column.symbol.is_some()
            {
                sheet.text((x, 11.0), style.fit(symbol, pitch - 1.0), style);
            } else if column.frame == self.view.window.current {
                sheet.note((x, 11.0), symbol, theme.ink.text(12.0).bold());
            }
        }
        let stride = (COUNT_WIDTH / pitch).ceil() as usize;
        if column.hidden > 0 && column.frame % stride == self.view.window.current % stride {
            let count = match column.hidden {
                0..1000 => format!("+{}", column.hidden),
                many => format!("+{}k", many / 1000),
            };
            sheet.note(
                (x, self.y(self.view.rows - 1)),
                &count,
                theme.muted.faded(opacity.max(0.6)).text(11.0),
            );
        }
        for node in &column.nodes {
            let at = self.at((column.frame, node.row));
            let has_room = opacity == 1.0 && self.row_height >= ROW_FOR_COSTS;
            if !has_room && !sheet.wants_hotspots {
                continue;
            }
            let cost = if self.probabilities { probability(node.cost) } else { short(node.cost) };
            let style = theme.of_fate(node.fate).text(11.0);
            if has_room && pitch >= style.width_of(&cost) + 5.0 {
                sheet.note((at.0, at.1 - self.radius - 8.0), &cost, style);
            }
            let name = self
                .view
                .states
                .get(node.row)
                .map_or(node.state.to_string(), |(_, name)| name.clone());
            let fate = ["survives", "pruned by θ", "pruned by κ"][node.fate as usize];
            let unit = if self.probabilities { "probability" } else { "cost" };
            let tip = Some(format!("Frame {}, state {name}: {unit} {cost}, {fate}", column.frame));
            let area = Area::around(at, (pitch / 2.0).min(14.0), self.row_height / 2.0);
            sheet.hotspot(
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
