//! Colours, the theme, and the styles of lines and text.

use serde::Deserialize;

use crate::decode::Fate;
use crate::number::subscript;

/// Red, green and blue from 0 to 255, and opacity from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Colour(pub u8, pub u8, pub u8, pub f64);

impl Colour {
    /// Returns this colour with its opacity multiplied by `opacity`.
    pub fn faded(self, opacity: f64) -> Self {
        Self(self.0, self.1, self.2, self.3 * opacity)
    }

    /// Returns the opaque colour that results from painting this colour on `backdrop`.
    pub fn over(self, backdrop: Self) -> Self {
        let mix = |front: u8, back: u8| {
            (f64::from(front) * self.3 + f64::from(back) * (1.0 - self.3)) as u8
        };
        Self(mix(self.0, backdrop.0), mix(self.1, backdrop.1), mix(self.2, backdrop.2), 1.0)
    }

    /// Returns a solid pen of this colour, `width` pixels wide.
    pub fn pen(self, width: f64) -> Pen {
        Pen { colour: self, width, dash: 0.0 }
    }

    /// Returns a centred text style of this colour, with a font size in pixels.
    pub fn text(self, size: f64) -> TextStyle {
        TextStyle { colour: self, size, bold: false, align: Align::Centre }
    }
}

/// One colour for each meaning. The page reads each from the CSS variable of the same name, or of
/// the name that `serde(rename)` gives.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Theme {
    /// The colour of the background.
    #[serde(rename = "paper")]
    pub background: Colour,
    /// The colour of ordinary text and lines.
    #[serde(rename = "ink")]
    pub foreground: Colour,
    /// The colour of axes and secondary text.
    pub muted: Colour,
    /// The colour of grid lines.
    pub grid: Colour,
    /// The colour of states that survive pruning.
    pub survivor: Colour,
    /// The colour of pruned states.
    pub pruned: Colour,
    /// The colour of the best path.
    pub path: Colour,
    /// The colour of a best path that pruning has lost.
    pub lost: Colour,
    /// The colour of a variant, such as the pushed machine or the transcript's path.
    pub changed: Colour,
    /// The colour that highlights what the user is pointing at.
    pub focus: Colour,
}

impl Theme {
    /// Returns the colour of a survivor or of a pruned state.
    pub fn fate_colour(&self, fate: Fate) -> Colour {
        if fate == Fate::Survives { self.survivor } else { self.pruned }
    }
}

/// The style of a line.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    /// The line's width in pixels.
    pub width: f64,
    /// The length of a dash in pixels, or 0 for a solid line.
    pub dash: f64,
}

impl Pen {
    pub fn dashed(self, dash: f64) -> Self {
        Self { dash, ..self }
    }
}

/// The part of a text that lies at its anchor point.
#[derive(Clone, Copy, Debug)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// The style of text. Text is always centred vertically on its anchor point.
#[derive(Clone, Copy, Debug)]
pub struct TextStyle {
    pub colour: Colour,
    /// The font size in pixels.
    pub size: f64,
    pub bold: bool,
    pub align: Align,
}

impl TextStyle {
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn left(self) -> Self {
        Self { align: Align::Left, ..self }
    }

    pub fn right(self) -> Self {
        Self { align: Align::Right, ..self }
    }

    /// Estimates the width of `text` in pixels. It does not measure the text, so that the layout is
    /// the same on every back end.
    pub fn width_of(&self, text: &str) -> f64 {
        let width_in_ems = |c: char| match c {
            ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | '(' | ')' | '₀'..='₉' => 0.34,
            'f' | 'r' | 't' => 0.4,
            'm' | 'w' | 'M' | 'W' | '∞' | '…' | '%' | '⊞' => 0.92,
            '−' | '+' | '=' | '×' | '0' | '4' => 0.66,
            // Chinese, Japanese and Korean characters start here.
            '\u{2e80}'.. => 1.0,
            _ if c.is_uppercase() => 0.7,
            _ => 0.61,
        };
        text.chars().map(width_in_ems).sum::<f64>() * self.size * if self.bold { 1.07 } else { 1.0 }
    }

    /// Returns `text`, cut short with an ellipsis if it is wider than `width` pixels. A state's name
    /// such as `[of the] PEO` loses its beginning, because its end tells it from the others.
    pub fn truncate(&self, text: &str, width: f64) -> String {
        let reversed = |text: &str| text.chars().rev().collect::<String>();
        match text.starts_with('[') {
            true => reversed(&self.truncate_end(&reversed(text), width)),
            false => self.truncate_end(text, width),
        }
    }

    fn truncate_end(&self, text: &str, width: f64) -> String {
        // The loop below takes quadratic time, so at most 200 characters are kept.
        let mut prefix: String = text.chars().take(200).collect();
        if self.width_of(&prefix) > width {
            let ellipsis_width = 0.9 * self.size;
            while self.width_of(&prefix) + ellipsis_width > width && prefix.pop().is_some() {}
            prefix.push('…');
        }
        prefix
    }
}

/// Returns a variable indexed by a state: `r₁₂` for state 12, and `r(Fair)` for a named state. A
/// long name is shortened to five ems.
pub fn subscripted(letter: char, state: &str) -> String {
    match subscript(state) {
        Some(digits) => format!("{letter}{digits}"),
        None => {
            // At a font size of 1, widths are in ems. The colour is not used.
            let unit_style = Colour(0, 0, 0, 1.0).text(1.0);
            format!("{letter}({})", unit_style.truncate(state, 5.0))
        }
    }
}
