//! One machine's AT&T text as a list of lines that can be added, changed and removed. Comments,
//! spacing and the file's other machines are kept as the user wrote them.

use super::att_weight::decimal_suffix;
use crate::format::ReadOptions;
use crate::format::att::Section;
use crate::format::numeral::{self, format_exact};
use crate::format::text::span;
use crate::fst::StateId;
use crate::tropical::INF;
use crate::{Error, Result};

/// An arc line (`source target input [output] [weight]`) or a state line (`state [weight]`).
#[derive(Clone, Debug)]
pub(super) struct Line {
    /// The comments and blank lines above this line.
    above: String,
    /// The line's columns, each as (the whitespace before the field, the field).
    cells: Vec<(String, String)>,
    /// The whitespace after the last field.
    trailing: String,
}

impl Line {
    /// Returns the field in a column, counted from 0, or `None` if the line is shorter.
    pub fn field(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(|(_, field)| &**field)
    }

    /// Returns the state in the first column: an arc's source, or the state of a state line.
    pub fn source(&self) -> StateId {
        self.field(0).and_then(|id| id.parse().ok()).unwrap_or_default()
    }

    /// Returns the arc's target state, or `None` for a state line.
    pub fn target(&self) -> Option<StateId> {
        let is_arc_line = self.cells.len() > 2;
        self.field(1).filter(|_| is_arc_line)?.parse().ok()
    }

    /// Returns whether this is a state line for `state`.
    pub fn is_state_line(&self, state: StateId) -> bool {
        self.target().is_none() && self.source() == state
    }

    /// Returns whether the line names `state`, as its source or as its target.
    pub fn mentions(&self, state: StateId) -> bool {
        self.source() == state || self.target() == Some(state)
    }

    /// Returns whether the line is `state Infinity`, which declares a state without making it
    /// final.
    pub fn is_placeholder(&self) -> bool {
        self.cells.len() == 2 && self.field(1).and_then(numeral::parse) == Some(INF)
    }

    /// Replaces all the fields and keeps the line's separators. If `is_aligned`, columns that are
    /// aligned with spaces keep their positions, as far as the new fields' widths allow.
    pub fn set_fields(&mut self, fields: &[String], is_aligned: bool) {
        let default_separator =
            if self.cells.iter().any(|(separator, _)| separator == "\t") { "\t" } else { " " };
        // `old_end` and `new_end` count the characters up to the end of the previous field, before
        // and after the change.
        let (mut old_end, mut new_end, mut cells) = (0, 0, Vec::new());
        for (column, field) in fields.iter().enumerate() {
            let (old_separator, old_field) =
                self.cells.get(column).cloned().unwrap_or((default_separator.into(), "".into()));
            let old_start = old_end + old_separator.chars().count();
            let separator = match is_aligned && column > 0 && !old_separator.contains('\t') {
                true => " ".repeat(old_start.saturating_sub(new_end).max(1)),
                false => old_separator,
            };
            old_end = old_start + old_field.chars().count();
            new_end += separator.chars().count() + field.chars().count();
            cells.push((separator, field.clone()));
        }
        self.cells = cells;
    }

    /// Replaces one existing field, and keeps the whitespace before it.
    pub fn set_field(&mut self, column: usize, field: &str) {
        self.cells[column].1 = field.into();
    }
}

/// The whole text of a file, with one machine's lines split out for editing.
#[derive(Clone, Debug)]
pub(super) struct EditableText {
    /// The text before the machine's first line. It is kept apart so that a heading stays on top.
    head: String,
    pub lines: Vec<Line>,
    /// The text after the machine's last line.
    tail: String,
    /// Whether an arc line has one label instead of two.
    pub is_acceptor: bool,
    /// Whether the columns are aligned by padding with spaces.
    pub is_aligned: bool,
}

impl EditableText {
    /// Splits the machine that `options` selects into lines. Fails for the k2 toolkit's dialect,
    /// and if the lines do not end in line feeds.
    pub fn parse(text: &str, options: &ReadOptions) -> Result<Self> {
        let section = Section::select(text, options, &mut Vec::new())?;
        if section.is_k2() {
            return Err(Error::Unsupported(
                "k2 text is not drawn on. Change the text instead.".into(),
            ));
        }
        // `consumed` is the byte offset up to which the text has been assigned to lines.
        let (mut lines, mut consumed) = (Vec::<Line>::new(), 0);
        for row in section.rows() {
            let start = text[..span(text, row.fields()[0]).start]
                .rfind('\n')
                .map_or(0, |offset| offset + 1);
            let end = text[start..].find('\n').map_or(text.len(), |offset| start + offset);
            let (mut cells, mut offset) = (Vec::new(), start);
            for field in row.fields().iter().map(|field| span(text, field)) {
                cells.push((
                    text[offset.min(field.start)..field.start].into(),
                    text[field.clone()].into(),
                ));
                offset = field.end;
            }
            if start < consumed {
                return Err(Error::Unsupported("Its lines have to end in line feeds.".into()));
            }
            lines.push(Line {
                above: text[consumed..start].into(),
                cells,
                trailing: text[offset..end].into(),
            });
            consumed = text.len().min(end + 1);
        }
        let mut head = match lines.first_mut() {
            Some(first) => std::mem::take(&mut first.above),
            None => {
                consumed = span(text, section.text).end;
                text[..consumed].to_owned()
            }
        };
        if !head.is_empty() && !head.ends_with('\n') {
            head.push('\n');
        }
        let is_padded =
            |line: &Line| line.cells.iter().skip(1).any(|(separator, _)| separator.contains("  "));
        let is_k2 = false; // k2's dialect was rejected above.
        Ok(Self {
            head,
            tail: text[consumed..].into(),
            is_acceptor: section.is_acceptor(options, is_k2, &mut Vec::new()),
            is_aligned: lines.iter().any(is_padded),
            lines,
        })
    }

    /// Returns the text of the whole file, with the edits.
    pub fn to_text(&self) -> String {
        let mut text = self.head.clone();
        for Line { above, cells, trailing } in &self.lines {
            text += above;
            text.extend(cells.iter().flat_map(|(separator, field)| [&**separator, field]));
            text += trailing;
            text.push('\n');
        }
        text + &self.tail
    }

    /// Formats an arc's weight. In an acceptor an integer gets `.0`, so that it is not read as an
    /// output label.
    pub fn format_weight(&self, weight: f64) -> String {
        format_exact(weight) + decimal_suffix(weight, self.is_acceptor)
    }

    /// Inserts a line at `index`. The line copies the spacing of the nearest arc above it, or
    /// failing that, below it.
    pub fn insert(&mut self, index: usize, fields: &[String]) {
        let (before, after) = self.lines.split_at(index);
        let template = before.iter().rev().chain(after).find(|line| line.target().is_some());
        let cells = template.map_or(vec![Default::default()], |line| line.cells.clone());
        let mut line = Line { above: String::new(), cells, trailing: String::new() };
        line.set_fields(fields, self.is_aligned);
        self.lines.insert(index, line);
    }

    /// Removes and returns the line at `index`. The comments above the line stay in the text.
    pub fn remove(&mut self, index: usize) -> Line {
        let mut line = self.lines.remove(index);
        let next = self.lines.get_mut(index).map_or(&mut self.tail, |next| &mut next.above);
        next.insert_str(0, &std::mem::take(&mut line.above));
        line
    }

    /// Removes every line for which `should_remove` is true.
    pub fn remove_all(&mut self, should_remove: impl Fn(&Line) -> bool) {
        while let Some(index) = self.lines.iter().position(&should_remove) {
            self.remove(index);
        }
    }
}
