//! Places a figure's text so that no caption overlaps another caption or a ring (a circle's
//! outline).
//!
//! The placement is greedy. Captions are taken in order of their role, and each gets the first free
//! position among its candidates. A caption with no free position is dropped.

use super::clip::{Area, Point};
use super::style::{Align, TextStyle};

/// The smallest font size of any caption, in CSS pixels.
pub(super) const MIN_FONT_SIZE: f64 = 11.0;
/// The distance between lines of text, as a multiple of the font size.
const LINE_HEIGHT: f64 = 1.15;
/// The distance in pixels between successive positions that are tried for a label.
const SEARCH_STEP: f64 = 5.0;
/// The number of such steps that a label may move.
const MAX_SEARCH_STEPS: i32 = 16;

/// How a caption behaves if its position is taken. Captions are placed in the order of these
/// variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// A name or a tick label. It would mislead in another position, so it is dropped.
    Fixed,
    /// Text on a patch of background, which moves to the nearest free position.
    Label,
    /// Text on a patch of background, which is dropped and not moved.
    OptionalLabel,
}

/// A text of one or more lines, with its bounding box.
#[derive(Debug)]
pub(super) struct Caption {
    pub text: String,
    /// The text's style. Unless the role is `Fixed`, the text is centred in `area`.
    pub style: TextStyle,
    pub role: Role,
    /// The bounding box.
    pub area: Area,
    /// The rectangle that the caption must stay inside.
    pub bounds: Area,
}

impl Caption {
    /// Returns a caption anchored at `(x, y)`, and moved inside `bounds` if necessary.
    pub fn new((x, y): Point, text: String, style: TextStyle, role: Role, bounds: Area) -> Self {
        let style = TextStyle { size: style.size.max(MIN_FONT_SIZE), ..style };
        let padding = if role == Role::Fixed { 0.0 } else { 2.0 };
        let half_width =
            text.lines().map(|line| style.width_of(line)).fold(0.0, f64::max) / 2.0 + padding;
        let height = style.size * (1.0 + LINE_HEIGHT * text.matches('\n').count() as f64);
        let centre = match style.align {
            Align::Left => x + half_width,
            Align::Centre => x,
            Align::Right => x - half_width,
        };
        let area = Area::around((centre, y), half_width, (height + padding) / 2.0);
        let align = if role == Role::Fixed { style.align } else { Align::Centre };
        Self {
            text,
            style: TextStyle { align, ..style },
            role,
            area: move_inside(area, bounds),
            bounds,
        }
    }

    /// Returns each line of the text with its anchor point.
    pub fn lines(&self) -> impl Iterator<Item = (Point, &str)> {
        let (x, y) = self.area.centre();
        let step = LINE_HEIGHT * self.style.size;
        let x = match self.style.align {
            Align::Left => self.area.left,
            Align::Centre => x,
            Align::Right => self.area.right,
        };
        let first_y = y - step * self.text.matches('\n').count() as f64 / 2.0;
        self.text
            .lines()
            .zip(0..)
            .map(move |(line, index)| ((x, first_y + step * f64::from(index)), line))
    }
}

fn translate(area: Area, (right, down): Point) -> Area {
    Area::new(area.left + right, area.top + down, area.right + right, area.bottom + down)
}

/// Returns `area` moved by the least distance that puts it inside `bounds`.
fn move_inside(area: Area, bounds: Area) -> Area {
    let right = (bounds.right - area.right).min(0.0).max(bounds.left - area.left);
    let down = (bounds.bottom - area.bottom).min(0.0).max(bounds.top - area.top);
    translate(area, (right, down))
}

/// Returns the captions for which there is a free position, each moved to that position. A fixed
/// caption that is centred in a ring is that ring's label, and may overlap it.
pub(super) fn place_without_overlap(mut captions: Vec<Caption>, rings: &[Area]) -> Vec<Caption> {
    captions.sort_by_key(|caption| caption.role);
    let mut placed: Vec<Caption> = Vec::new();
    for mut caption in captions.into_iter().filter(|caption| !caption.text.is_empty()) {
        let is_free = |area: &Area| {
            let is_label_of = |ring: &Area| {
                caption.role == Role::Fixed
                    && Area::around(ring.centre(), 1.0, 1.0).contains(area.centre())
            };
            !placed.iter().any(|other| other.area.overlaps(area))
                && !rings.iter().any(|ring| ring.overlaps(area) && !is_label_of(ring))
        };
        let max_steps = if caption.role == Role::Label { MAX_SEARCH_STEPS } else { 0 };
        let mut candidates = (0..=max_steps)
            .flat_map(offsets_at)
            .map(|offset| move_inside(translate(caption.area, offset), caption.bounds));
        if let Some(area) = candidates.find(is_free) {
            caption.area = area;
            placed.push(caption);
        }
    }
    placed
}

/// Returns the offsets in eight directions at a distance of `steps` search steps.
fn offsets_at(steps: i32) -> [Point; 8] {
    let distance = f64::from(steps) * SEARCH_STEP;
    // Each component of a diagonal offset is about 1/√2 of its length.
    let component = distance * 0.7;
    let straight = [(0.0, distance), (0.0, -distance), (distance, 0.0), (-distance, 0.0)];
    let diagonal = [
        (component, component),
        (component, -component),
        (-component, component),
        (-component, -component),
    ];
    std::array::from_fn(|index| if index < 4 { straight[index] } else { diagonal[index - 4] })
}
