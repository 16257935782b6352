//! A figure's words, placed so that none lies on another or on a ring.

use super::clip::{Area, Point};
use super::style::{Align, Type};

/// No word is set smaller than this, in CSS pixels.
pub(super) const SMALLEST_TYPE: f64 = 11.0;
const LEADING: f64 = 1.15;
const STRIDE: f64 = 5.0;
const FARTHEST_STRIDES: i32 = 16;

/// What a caption does if its place is taken. They are placed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// A name or a tick. It means nothing elsewhere, so it is left out.
    Fixed,
    /// It moves to the nearest free place.
    Label,
    /// As `Fixed`, but on a patch of paper, and giving way to all the others.
    Note,
}

#[derive(Debug)]
pub(super) struct Caption {
    pub text: String,
    /// Always centred on `area`, unless it is `Fixed`.
    pub style: Type,
    pub role: Role,
    pub area: Area,
    /// What it has to stay inside.
    pub bounds: Area,
}

impl Caption {
    pub fn new((x, y): Point, text: String, style: Type, role: Role, bounds: Area) -> Self {
        let style = Type { size: style.size.max(SMALLEST_TYPE), ..style };
        let padding = if role == Role::Fixed { 0.0 } else { 2.0 };
        let half =
            text.lines().map(|line| style.width_of(line)).fold(0.0, f64::max) / 2.0 + padding;
        let height = style.size * (1.0 + LEADING * text.matches('\n').count() as f64);
        let centre = x + half * [1.0, 0.0, -1.0][style.align as usize];
        let area = Area::around((centre, y), half, (height + padding) / 2.0);
        let align = if role == Role::Fixed { style.align } else { Align::Centre };
        Self { text, style: Type { align, ..style }, role, area: within(area, bounds), bounds }
    }

    /// Each with the point that it is set at.
    pub fn lines(&self) -> impl Iterator<Item = (Point, &str)> {
        let ((x, y), step) = (self.area.centre(), LEADING * self.style.size);
        let x = [self.area.left, x, self.area.right][self.style.align as usize];
        let first = y - step * self.text.matches('\n').count() as f64 / 2.0;
        self.text.lines().zip(0..).map(move |(line, at)| ((x, first + step * f64::from(at)), line))
    }
}

fn moved(area: Area, (right, down): Point) -> Area {
    Area::new(area.left + right, area.top + down, area.right + right, area.bottom + down)
}

fn within(area: Area, bounds: Area) -> Area {
    let right = (bounds.right - area.right).min(0.0).max(bounds.left - area.left);
    let down = (bounds.bottom - area.bottom).min(0.0).max(bounds.top - area.top);
    moved(area, (right, down))
}

/// Those that have found a place. A caption in the middle of a ring belongs to it.
pub(super) fn settle(mut captions: Vec<Caption>, rings: &[Area]) -> Vec<Caption> {
    captions.sort_by_key(|caption| caption.role);
    let mut placed: Vec<Caption> = Vec::new();
    for mut caption in captions.into_iter().filter(|caption| !caption.text.is_empty()) {
        let is_free = |area: &Area| {
            let is_own = |ring: &Area| {
                caption.role == Role::Fixed
                    && Area::around(ring.centre(), 1.0, 1.0).holds(area.centre())
            };
            !placed.iter().any(|other| other.area.meets(area))
                && !rings.iter().any(|ring| ring.meets(area) && !is_own(ring))
        };
        let reach = if caption.role == Role::Label { FARTHEST_STRIDES } else { 0 };
        let mut places = (0..=reach)
            .flat_map(offsets_at)
            .map(|offset| within(moved(caption.area, offset), caption.bounds));
        if let Some(area) = places.find(is_free) {
            caption.area = area;
            placed.push(caption);
        }
    }
    placed
}

fn offsets_at(strides: i32) -> [Point; 8] {
    let (far, half) = (f64::from(strides) * STRIDE, f64::from(strides) * STRIDE * 0.7);
    let straight = [(0.0, far), (0.0, -far), (far, 0.0), (-far, 0.0)];
    let slanting = [(half, half), (half, -half), (-half, half), (-half, -half)];
    std::array::from_fn(|at| if at < 4 { straight[at] } else { slanting[at - 4] })
}
