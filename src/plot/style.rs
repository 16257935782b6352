//! Colours, pens and type.

use serde::Deserialize;

use crate::decode::Fate;
use crate::number::subscript;

/// Red, green and blue to 255, and opacity to 1.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Colour(pub u8, pub u8, pub u8, pub f64);

impl Colour {
    pub fn faded(self, opacity: f64) -> Self {
        Self(self.0, self.1, self.2, self.3 * opacity)
    }

    /// The opaque colour that this gives on a background.
    pub fn over(self, ground: Self) -> Self {
        let mix = |own: u8, under: u8| {
            (f64::from(own) * self.3 + f64::from(under) * (1.0 - self.3)) as u8
        };
        Self(mix(self.0, ground.0), mix(self.1, ground.1), mix(self.2, ground.2), 1.0)
    }

    pub fn pen(self, width: f64) -> Pen {
        Pen { colour: self, width, dash: 0.0 }
    }

    pub fn text(self, size: f64) -> Type {
        Type { colour: self, size, bold: false, align: Align::Centre }
    }
}

/// One colour for each meaning. The page's style sheet has the values.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub grid: Colour,
    pub survivor: Colour,
    pub pruned: Colour,
    pub path: Colour,
    pub lost: Colour,
    pub changed: Colour,
    pub focus: Colour,
}

impl Theme {
    pub fn of_fate(&self, fate: Fate) -> Colour {
        if fate == Fate::Survives { self.survivor } else { self.pruned }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The length of a dash; 0 is solid.
    pub dash: f64,
}

impl Pen {
    pub fn dashed(self, dash: f64) -> Self {
        Self { dash, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// Text is always centred vertically on its point.
#[derive(Clone, Copy, Debug)]
pub struct Type {
    pub colour: Colour,
    pub size: f64,
    pub bold: bool,
    pub align: Align,
}

impl Type {
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn left(self) -> Self {
        Self { align: Align::Left, ..self }
    }

    pub fn right(self) -> Self {
        Self { align: Align::Right, ..self }
    }

    /// An estimate, so that the layout is the same on every back end.
    pub fn width_of(&self, text: &str) -> f64 {
        let ems = |c: char| match c {
            ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | '(' | ')' | '₀'..='₉' => 0.34,
            'f' | 'r' | 't' => 0.4,
            'm' | 'w' | 'M' | 'W' | '∞' | '…' | '%' | '⊞' => 0.92,
            '−' | '+' | '=' | '×' | '0' | '4' => 0.66,
            '\u{2e80}'.. => 1.0,
            _ if c.is_uppercase() => 0.7,
            _ => 0.61,
        };
        text.chars().map(ems).sum::<f64>() * self.size * if self.bold { 1.07 } else { 1.0 }
    }

    /// The text, cut short with an ellipsis if it is wider than `width`.
    pub fn fit(&self, text: &str, width: f64) -> String {
        let mut kept: String = text.chars().take(200).collect();
        if self.width_of(&kept) > width {
            while self.width_of(&kept) + 0.9 * self.size > width && kept.pop().is_some() {}
            kept.push('…');
        }
        kept
    }
}

/// `r₁₂` for state 12 and `r(Fair)` for a named one.
pub fn indexed(letter: char, state: &str) -> String {
    match subscript(state) {
        Some(digits) => format!("{letter}{digits}"),
        None => format!("{letter}({})", Colour(0, 0, 0, 1.0).text(1.0).fit(state, 5.0)),
    }
}
