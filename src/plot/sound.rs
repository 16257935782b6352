//! The decoded words, with any transcript, phones and waveform, on the trellis's time axis.

use serde::Deserialize;

use super::clip::Area;
use super::sheet::Sheet;
use super::style::Colour;
use super::time_axis::TimeAxis;
use crate::decode::word_spans::WordSpan;
use crate::view::window::Window;

const WORD_HEIGHT: f64 = 18.0;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SoundFigure {
    /// The loudest sample of each slice, from 0 to 1.
    pub peaks: Vec<f32>,
    pub slices_per_frame: usize,
    pub words: Vec<WordSpan>,
    /// The transcript's own path, if the best path has other words.
    pub said: Vec<WordSpan>,
    pub phones: Vec<WordSpan>,
    pub window: Window,
    pub cursor: f64,
}

impl SoundFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let theme = sheet.theme;
        let mut rows = vec![("words", &self.words, theme.path)];
        let others =
            [("transcript", &self.said, theme.changed), ("phones", &self.phones, theme.muted)];
        rows.extend(others.into_iter().filter(|(_, spans, _)| !spans.is_empty()));
        let top_of = |row: usize| (WORD_HEIGHT + 1.0) * row as f64;
        let time = TimeAxis::new(sheet, self.window, self.cursor, [top_of(rows.len()), 2.0]);
        let (title_at, style) = (time.area.left - 8.0, theme.muted.text(11.0).right());
        time.draw_cursor(sheet);
        for (row, (title, spans, colour)) in rows.into_iter().enumerate() {
            sheet.text((title_at, top_of(row) + WORD_HEIGHT / 2.0), title, style);
            sheet.clipped(time.strip(sheet), |sheet| {
                spans.iter().for_each(|span| draw_word(sheet, &time, span, top_of(row), colour));
            });
        }
        if !self.peaks.is_empty() {
            sheet.text((title_at, time.area.centre().1), "sound", style);
            sheet.clipped(time.strip(sheet), |sheet| self.draw_wave(sheet, &time));
        }
    }

    fn draw_wave(&self, sheet: &mut Sheet, time: &TimeAxis) {
        let (per_frame, frames) = (self.slices_per_frame.max(1), self.window.frames());
        let slices = frames.start().saturating_sub(1) * per_frame
            ..(frames.end() * per_frame).min(self.peaks.len());
        let corner = |slice: usize, direction: f64| {
            // Frame 1 is the first stretch of sound.
            let x = time.at(1) + ((slice as f64 + 0.5) / per_frame as f64 - 0.5) * time.pitch();
            let reach = (f64::from(self.peaks[slice]) * time.area.height() / 2.0).max(0.5);
            (x, time.area.centre().1 + direction * reach)
        };
        let upper = slices.clone().map(|slice| corner(slice, -1.0));
        sheet.polygon(
            upper.chain(slices.rev().map(|slice| corner(slice, 1.0))).collect(),
            sheet.theme.muted,
        );
    }
}

fn draw_word(sheet: &mut Sheet, time: &TimeAxis, span: &WordSpan, top: f64, colour: Colour) {
    let (theme, strip) = (sheet.theme, time.strip(sheet));
    let left = time.column(span.first, strip).left.max(strip.left) + 1.0;
    let right = time.column(span.last, strip).right.min(strip.right) - 1.0;
    if left >= right {
        return;
    }
    if top == 0.0 {
        sheet.fill(Area { left, right, ..time.area }, colour.faded(0.12));
    }
    sheet.fill(Area::new(left, top, right, top + WORD_HEIGHT), colour.faded(0.3));
    let style = theme.ink.text(13.0).bold();
    sheet.text(
        ((left + right) / 2.0, top + WORD_HEIGHT / 2.0),
        style.fit(&span.word, right - left),
        style,
    );
}
