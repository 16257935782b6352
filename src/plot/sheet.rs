//! A figure's marks in CSS pixels, and the places where the user can point at them.

use serde::Serialize;

use super::Surface;
use super::axis::Scale;
use super::captions::{Caption, Role, settle};
use super::clip::{Area, Point};
use super::style::{Colour, Pen, Theme, Type};
use crate::decode::Fate;
use crate::fst::StateId;

#[derive(Debug)]
pub(super) enum Mark {
    Line(Vec<Point>, Pen),
    Polygon(Vec<Point>, Colour),
    Disc(Point, f64, Colour),
    Ring(Point, f64, Pen),
    Text(Point, String, Type),
}

/// What a part of a figure stands for.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Target {
    pub state: Option<StateId>,
    pub frame: Option<usize>,
    /// An index in the machine.
    pub arc: Option<u32>,
    /// Something to drag, by its place in the figure.
    pub handle: Option<usize>,
    pub tip: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Hotspot {
    pub area: Area,
    pub target: Target,
}

/// What the page needs to turn a pointer's position into data.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Controls {
    /// Later ones lie on top.
    pub hotspots: Vec<Hotspot>,
    pub x: Option<Scale>,
    pub y: Option<Scale>,
}

#[derive(Debug)]
pub struct Sheet {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) theme: Theme,
    pub(super) focus: Vec<StateId>,
    pub(super) marks: Vec<Mark>,
    pub controls: Controls,
    /// If not, a figure with many may leave its hotspots out.
    pub(super) wants_hotspots: bool,
    clip: Area,
    captions: Vec<Caption>,
}

impl Sheet {
    pub(super) fn new(Surface { width, height, theme, focus }: Surface) -> Self {
        let clip = Area::new(0.0, 0.0, width, height);
        Self {
            width,
            height,
            theme,
            focus,
            marks: Vec::new(),
            controls: Controls::default(),
            wants_hotspots: false,
            clip,
            captions: Vec::new(),
        }
    }

    /// The sheet less its margins, given clockwise from the top.
    pub(super) fn inside(&self, [top, right, bottom, left]: [f64; 4]) -> Area {
        let (right, bottom) = (self.width - right, self.height - bottom);
        Area::new(left, top, right.max(left + 1.0), bottom.max(top + 1.0))
    }

    pub(super) fn clipped(&mut self, area: Area, draw: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.clip, area);
        draw(self);
        self.clip = outer;
    }

    pub(super) fn line(&mut self, points: &[Point], pen: Pen) {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        let mut joined = false;
        for pair in points.windows(2) {
            match (self.clip.cut_segment(pair[0], pair[1]), runs.last_mut()) {
                (Some([_, to]), Some(run)) if joined => run.push(to),
                (Some(segment), _) => runs.push(segment.into()),
                (None, _) => {}
            }
            joined = self.clip.holds(pair[1]);
        }
        self.marks.extend(runs.into_iter().map(|run| Mark::Line(run, pen)));
    }

    pub(super) fn level(&mut self, y: f64, area: Area, pen: Pen) {
        self.line(&[(area.left, y), (area.right, y)], pen);
    }

    pub(super) fn upright(&mut self, x: f64, area: Area, pen: Pen) {
        self.line(&[(x, area.top), (x, area.bottom)], pen);
    }

    pub(super) fn outline(&mut self, corners: &[Point], pen: Pen) {
        self.line(&[corners, &corners[..corners.len().min(1)]].concat(), pen);
    }

    pub(super) fn polygon(&mut self, corners: Vec<Point>, colour: Colour) {
        let corners = self.clip.cut_polygon(corners);
        if corners.len() > 2 {
            self.marks.push(Mark::Polygon(corners, colour));
        }
    }

    pub(super) fn fill(&mut self, area: Area, colour: Colour) {
        self.polygon(area.corners(), colour);
    }

    fn put(&mut self, at: Point, mark: Mark) {
        if self.clip.holds(at) {
            self.marks.push(mark);
        }
    }

    pub(super) fn disc(&mut self, at: Point, radius: f64, colour: Colour) {
        self.put(at, Mark::Disc(at, radius, colour));
    }

    pub(super) fn ring(&mut self, at: Point, radius: f64, pen: Pen) {
        self.put(at, Mark::Ring(at, radius, pen));
    }

    /// It is left out if an earlier one, or a ring, has its place.
    pub(super) fn text(&mut self, at: Point, text: impl Into<String>, style: Type) {
        if self.clip.holds(at) {
            let whole = self.inside([0.0; 4]);
            self.captions.push(Caption::new(at, text.into(), style, Role::Fixed, whole));
        }
    }

    /// Text on a patch of paper, which moves aside if its place is taken.
    pub(super) fn label(&mut self, at: Point, text: &str, style: Type) {
        if (self.clip.top - 20.0..self.clip.bottom + 20.0).contains(&at.1) {
            self.captions.push(Caption::new(at, text.into(), style, Role::Label, self.clip));
        }
    }

    /// Text on a patch of paper, which is left out if anything else needs its place.
    pub(super) fn note(&mut self, at: Point, text: &str, style: Type) {
        if self.clip.holds(at) {
            self.captions.push(Caption::new(at, text.into(), style, Role::Note, self.clip));
        }
    }

    /// Puts the words on top of all the other marks.
    pub(super) fn place_captions(&mut self) {
        let ring = |mark: &Mark| match *mark {
            Mark::Ring(at, radius, pen) => {
                let reach = radius + pen.width / 2.0;
                Some(Area::around(at, reach, reach))
            }
            _ => None,
        };
        let rings = Vec::from_iter(self.marks.iter().filter_map(ring));
        let mut placed = settle(std::mem::take(&mut self.captions), &rings);
        for Caption { area, style, .. } in placed.iter().filter(|one| one.role != Role::Fixed) {
            self.fill(*area, self.theme.paper.faded(0.8 * style.colour.3));
        }
        // None lies on another, and each change of font costs the canvas a call.
        placed.sort_by_key(|caption| (caption.style.size.to_bits(), caption.style.bold));
        for caption in &placed {
            self.marks.extend(
                caption.lines().map(|(at, line)| Mark::Text(at, line.into(), caption.style)),
            );
        }
    }

    pub(super) fn cross(&mut self, (x, y): Point, reach: f64, pen: Pen) {
        self.line(&[(x - reach, y - reach), (x + reach, y + reach)], pen);
        self.line(&[(x - reach, y + reach), (x + reach, y - reach)], pen);
    }

    /// A disc, a cross or a square, so that colour is never the only cue.
    pub(super) fn fate(&mut self, at: Point, radius: f64, fate: Fate, opacity: f64) {
        let (colour, reach) = (self.theme.of_fate(fate).faded(opacity), 0.8 * radius);
        let pen = colour.pen(if radius < 4.0 { 1.5 } else { 2.0 });
        match fate {
            Fate::Survives => self.disc(at, radius, colour),
            Fate::Theta => self.cross(at, reach, pen),
            Fate::Kappa => self.outline(&Area::around(at, reach, reach).corners(), pen),
        }
    }

    /// Stripes, for what is not known.
    pub(super) fn hatch(&mut self, area: Area) {
        const SPACING: f64 = 7.0;
        let pen = self.theme.muted.faded(0.4).pen(1.0);
        let first = ((area.left - area.height()) / SPACING).floor() as i32;
        for x in (first..=(area.right / SPACING) as i32).map(|stripe| f64::from(stripe) * SPACING) {
            if let Some(stripe) = area.cut_segment((x, area.bottom), (x + area.height(), area.top))
            {
                self.line(&stripe, pen);
            }
        }
    }

    /// What stands in for a figure that has nothing to show.
    pub(super) fn notice(&mut self, text: &str) {
        self.text((self.width / 2.0, self.height / 2.0), text, self.theme.muted.text(13.0));
    }

    pub(super) fn hotspot(&mut self, area: Area, target: Target) {
        if self.clip.holds(area.centre()) {
            self.controls.hotspots.push(Hotspot { area, target });
        }
    }

    pub(super) fn is_focused(&self, state: StateId) -> bool {
        self.focus.contains(&state)
    }
}
