//! Draws the decoded words on the trellis's time axis, with the transcript, the phones and the
//! waveform if there are any.

use serde::Deserialize;

use super::clip::Area;
use super::painter::Painter;
use super::style::Colour;
use super::time_axis::TimeAxis;
use crate::decode::word_spans::WordSpan;
use crate::view::window::Window;

/// The height of a row of words, in pixels.
const WORD_HEIGHT: f64 = 18.0;

/// The rows of words and the waveform, over the frames in view.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SoundFigure {
    /// The peak amplitude of each short slice of the audio, from 0 to 1. It is empty if there is no
    /// audio.
    pub peaks: Vec<f32>,
    /// The number of those slices in a frame.
    pub slices_per_frame: usize,
    /// The decoded words, each with its frames.
    pub words: Vec<WordSpan>,
    /// The words along the best path that outputs the transcript, if they differ from the decoded
    /// words.
    pub transcript_words: Vec<WordSpan>,
    /// The decoded phones, each with its frames.
    pub phones: Vec<WordSpan>,
    pub window: Window,
    /// The current frame, or a position between two frames during an animation.
    pub cursor: f64,
}

impl SoundFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let mut rows = vec![("words", &self.words, theme.path)];
        let optional_rows = [
            ("transcript", &self.transcript_words, theme.changed),
            ("phones", &self.phones, theme.muted),
        ];
        rows.extend(optional_rows.into_iter().filter(|(_, spans, _)| !spans.is_empty()));
        let top_of = |row: usize| (WORD_HEIGHT + 1.0) * row as f64;
        let time = TimeAxis::new(painter, self.window, self.cursor, [top_of(rows.len()), 2.0]);
        let title_x = time.area.left - 8.0;
        let style = theme.muted.text(11.0).right();
        time.draw_cursor(painter);
        for (row, (title, spans, colour)) in rows.into_iter().enumerate() {
            painter.text((title_x, top_of(row) + WORD_HEIGHT / 2.0), title, style);
            painter.clipped(time.clip_area(painter), |painter| {
                spans.iter().for_each(|span| draw_word(painter, &time, span, top_of(row), colour));
            });
        }
        if !self.peaks.is_empty() {
            painter.text((title_x, time.area.centre().1), "sound", style);
            painter.clipped(time.clip_area(painter), |painter| self.draw_wave(painter, &time));
        }
    }

    /// Draws the waveform's envelope, mirrored about its centre line.
    fn draw_wave(&self, painter: &mut Painter, time: &TimeAxis) {
        let per_frame = self.slices_per_frame.max(1);
        let frames = self.window.frames();
        let slices = frames.start().saturating_sub(1) * per_frame
            ..(frames.end() * per_frame).min(self.peaks.len());
        let corner = |slice: usize, direction: f64| {
            // The audio starts at frame 1, since frame 0 reads no input.
            let x =
                time.at(1) + ((slice as f64 + 0.5) / per_frame as f64 - 0.5) * time.frame_width();
            let amplitude = (f64::from(self.peaks[slice]) * time.area.height() / 2.0).max(0.5);
            (x, time.area.centre().1 + direction * amplitude)
        };
        let upper = slices.clone().map(|slice| corner(slice, -1.0));
        painter.polygon(
            upper.chain(slices.rev().map(|slice| corner(slice, 1.0))).collect(),
            painter.theme.muted,
        );
    }
}

/// Draws one word or phone as a labelled box over its frames.
fn draw_word(painter: &mut Painter, time: &TimeAxis, span: &WordSpan, top: f64, colour: Colour) {
    let theme = painter.theme;
    let strip = time.clip_area(painter);
    let left = time.column(span.first, strip).left.max(strip.left) + 1.0;
    let right = time.column(span.last, strip).right.min(strip.right) - 1.0;
    if left >= right {
        return;
    }
    // The words of the first row also tint the waveform below them.
    let is_first_row = top == 0.0;
    if is_first_row {
        painter.fill(Area { left, right, ..time.area }, colour.faded(0.12));
    }
    painter.fill(Area::new(left, top, right, top + WORD_HEIGHT), colour.faded(0.3));
    let style = theme.foreground.text(13.0).bold();
    painter.text(
        ((left + right) / 2.0, top + WORD_HEIGHT / 2.0),
        style.truncate(&span.word, right - left),
        style,
    );
}
