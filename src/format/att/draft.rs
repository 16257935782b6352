//! One machine's text as lines that can be added, changed and removed. All else stays as it is.

use super::edit::point_after;
use super::rows::Section;
use crate::format::ReadOptions;
use crate::format::numeral::{self, exact};
use crate::format::text::span;
use crate::fst::StateId;
use crate::tropical::INF;
use crate::{Error, Result};

/// An arc, or a state with its final weight.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// The comments and blank lines above it.
    above: String,
    /// Each field with the gap before it.
    cells: Vec<(String, String)>,
    trailing: String,
}

impl Line {
    pub fn field(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(|(_, field)| &**field)
    }

    pub fn source(&self) -> StateId {
        self.field(0).and_then(|id| id.parse().ok()).unwrap_or_default()
    }

    /// Nothing unless it is an arc.
    pub fn target(&self) -> Option<StateId> {
        self.field(2).and(self.field(1))?.parse().ok()
    }

    pub fn is_state(&self, state: StateId) -> bool {
        self.target().is_none() && self.source() == state
    }

    pub fn mentions(&self, state: StateId) -> bool {
        self.source() == state || self.target() == Some(state)
    }

    /// Whether it only says that a state exists.
    pub fn is_placeholder(&self) -> bool {
        self.cells.len() == 2 && numeral::parse(&self.cells[1].1) == Some(INF)
    }

    /// Columns that were lined up with spaces stay where they were, as far as the fields allow.
    pub fn set_fields(&mut self, fields: &[String], is_lined_up: bool) {
        let usual = if self.cells.iter().any(|(gap, _)| gap == "\t") { "\t" } else { " " };
        let (mut old_end, mut new_end, mut cells) = (0, 0, Vec::new());
        for (column, field) in fields.iter().enumerate() {
            let (old_gap, old) =
                self.cells.get(column).cloned().unwrap_or((usual.into(), "".into()));
            let old_start = old_end + old_gap.chars().count();
            let gap = match is_lined_up && column > 0 && !old_gap.contains('\t') {
                true => " ".repeat(old_start.saturating_sub(new_end).max(1)),
                false => old_gap,
            };
            old_end = old_start + old.chars().count();
            new_end += gap.chars().count() + field.chars().count();
            cells.push((gap, field.clone()));
        }
        self.cells = cells;
    }

    pub fn set_field(&mut self, column: usize, field: &str) {
        self.cells[column].1 = field.into();
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// All that comes before the first line, so that a heading stays on top.
    head: String,
    pub lines: Vec<Line>,
    tail: String,
    pub is_acceptor: bool,
    pub is_lined_up: bool,
}

impl Draft {
    pub fn of(text: &str, options: &ReadOptions) -> Result<Self> {
        let section = Section::pick(text, options, &mut Vec::new())?;
        if section.is_k2() {
            return Err(Error::Unsupported(
                "k2 text is not drawn on. Change the text instead.".into(),
            ));
        }
        let (mut lines, mut done) = (Vec::<Line>::new(), 0);
        for row in section.rows() {
            let start =
                text[..span(text, row.fields()[0]).start].rfind('\n').map_or(0, |at| at + 1);
            let end = text[start..].find('\n').map_or(text.len(), |at| start + at);
            let (mut cells, mut at) = (Vec::new(), start);
            for field in row.fields().iter().map(|field| span(text, field)) {
                cells.push((
                    text[at.min(field.start)..field.start].into(),
                    text[field.clone()].into(),
                ));
                at = field.end;
            }
            if start < done {
                return Err(Error::Unsupported("Its lines have to end in line feeds.".into()));
            }
            lines.push(Line {
                above: text[done..start].into(),
                cells,
                trailing: text[at..end].into(),
            });
            done = text.len().min(end + 1);
        }
        let mut head = match lines.first_mut() {
            Some(first) => std::mem::take(&mut first.above),
            None => {
                done = span(text, section.text).end;
                text[..done].to_owned()
            }
        };
        if !head.is_empty() && !head.ends_with('\n') {
            head.push('\n');
        }
        let is_padded = |line: &Line| line.cells.iter().skip(1).any(|(gap, _)| gap.contains("  "));
        Ok(Self {
            head,
            tail: text[done..].into(),
            is_acceptor: section.is_acceptor(options, false, &mut Vec::new()),
            is_lined_up: lines.iter().any(is_padded),
            lines,
        })
    }

    pub fn text(&self) -> String {
        let mut text = self.head.clone();
        for Line { above, cells, trailing } in &self.lines {
            text += above;
            text.extend(cells.iter().flat_map(|(gap, field)| [&**gap, field]));
            text += trailing;
            text.push('\n');
        }
        text + &self.tail
    }

    pub fn weight_field(&self, weight: f64) -> String {
        exact(weight) + point_after(weight, self.is_acceptor)
    }

    /// It is laid out like the nearest arc above it.
    pub fn insert(&mut self, at: usize, fields: &[String]) {
        let (before, after) = self.lines.split_at(at);
        let like = before.iter().rev().chain(after).find(|line| line.target().is_some());
        let cells = like.map_or(vec![Default::default()], |line| line.cells.clone());
        let mut line = Line { above: String::new(), cells, trailing: String::new() };
        line.set_fields(fields, self.is_lined_up);
        self.lines.insert(at, line);
    }

    /// The comments above it stay where they are.
    pub fn remove(&mut self, at: usize) -> Line {
        let mut line = self.lines.remove(at);
        let next = self.lines.get_mut(at).map_or(&mut self.tail, |next| &mut next.above);
        next.insert_str(0, &std::mem::take(&mut line.above));
        line
    }

    pub fn remove_all(&mut self, is_meant: impl Fn(&Line) -> bool) {
        while let Some(at) = self.lines.iter().position(&is_meant) {
            self.remove(at);
        }
    }
}
