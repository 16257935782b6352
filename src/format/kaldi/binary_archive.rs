//! Binary archives: a key, a space, `\0B` and a matrix, repeated. A lone matrix has no key.

use std::ops::Range;

use crate::error::excerpt;
use crate::format::store::Store;
use crate::format::table::Table;
use crate::{Error, Result, limits};

const LONGEST_KEY: usize = 1000;
const LONGEST_HEADER: usize = LONGEST_KEY + 32;

#[derive(Clone, Copy)]
enum Coding {
    /// `FM`.
    Single,
    /// `DM`.
    Double,
    /// `CM`: column by column, a byte places each number among four quantiles of its column.
    Quantiles,
    /// `CM2` and `CM3`: even steps over the whole range.
    TwoBytes,
    OneByte,
}

struct Header {
    key: String,
    coding: Coding,
    least: f32,
    range: f32,
    rows: usize,
    columns: usize,
    length: usize,
}

/// The key and what follows the mark, with any white space before the key passed over.
fn split_key(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let bytes = bytes.trim_ascii_start();
    let length = bytes.iter().take(LONGEST_KEY).position(|&byte| byte <= b' ')?;
    let (key, rest) = bytes.split_at(length);
    Some((key, rest.strip_prefix(if key.is_empty() { &b"\0B"[..] } else { b" \0B" })?))
}

pub(crate) fn recognises(bytes: &[u8]) -> bool {
    matches!(split_key(bytes), Some((_, [b'F' | b'D' | b'C', b'M', ..])))
}

/// Of the first matrix.
pub(crate) fn columns(head: &[u8]) -> Option<usize> {
    Header::read(head).map(|header| header.columns)
}

impl Header {
    fn read(bytes: &[u8]) -> Option<Self> {
        let (key, rest) = split_key(bytes)?;
        let (coding, mut rest) = match rest {
            [b'F', b'M', b' ', rest @ ..] => (Coding::Single, rest),
            [b'D', b'M', b' ', rest @ ..] => (Coding::Double, rest),
            [b'C', b'M', b' ', rest @ ..] => (Coding::Quantiles, rest),
            [b'C', b'M', b'2', b' ', rest @ ..] => (Coding::TwoBytes, rest),
            [b'C', b'M', b'3', b' ', rest @ ..] => (Coding::OneByte, rest),
            _ => return None,
        };
        let is_plain = matches!(coding, Coding::Single | Coding::Double);
        let mut word = || {
            let unsized_word = if is_plain { rest.strip_prefix(&[4])? } else { rest };
            let (&word, after) = unsized_word.split_first_chunk::<4>()?;
            rest = after;
            Some(word)
        };
        let [least, range] =
            if is_plain { [0.0; 2] } else { [word()?, word()?].map(f32::from_le_bytes) };
        let [rows, columns] = [word()?, word()?].map(|word| i32::from_le_bytes(word).try_into());
        Some(Self {
            key: String::from_utf8_lossy(key).into(),
            coding,
            least,
            range,
            rows: rows.ok()?,
            columns: columns.ok()?,
            length: bytes.len() - rest.len(),
        })
    }

    fn body_length(&self) -> u64 {
        let cells = self.rows as u64 * self.columns as u64;
        match self.coding {
            Coding::Single => cells.saturating_mul(4),
            Coding::Double => cells.saturating_mul(8),
            Coding::Quantiles => cells + 8 * self.columns as u64,
            Coding::TwoBytes => 2 * cells,
            Coding::OneByte => cells,
        }
    }

    /// In single precision, as Kaldi works it out.
    fn level(&self, step: u16, steps: u16) -> f32 {
        self.least + self.range * (1.0 / f32::from(steps)) * f32::from(step)
    }

    fn read_quantiles(&self, body: &[u8]) -> Vec<f64> {
        let (quantiles, cells) = body.split_at(8 * self.columns);
        let mut values = vec![0.0; cells.len()];
        let columns = quantiles.chunks(8).zip(cells.chunks(self.rows.max(1)));
        for (column, (marks, cells)) in columns.enumerate() {
            let [least, lower, upper, most] = [0, 2, 4, 6]
                .map(|at| self.level(u16::from_le_bytes([marks[at], marks[at + 1]]), u16::MAX));
            for (row, &cell) in cells.iter().enumerate() {
                let (from, to, step, steps) = match cell {
                    0..=64 => (least, lower, cell, 64.0),
                    65..=192 => (lower, upper, cell - 64, 128.0),
                    _ => (upper, most, cell - 192, 63.0),
                };
                let value = from + (to - from) * f32::from(step) / steps;
                values[row * self.columns + column] = value.into();
            }
        }
        values
    }
}

fn damaged(after: Option<&str>) -> Error {
    let place = after.map_or("at its start".into(), |key| format!("after “{}”", excerpt(key)));
    Error::syntax(format!("The Kaldi archive has no whole matrix {place}. Is it cut short?"))
}

/// The key and the place of each entry, or of the first few. It reads nothing but their headers.
pub(crate) fn entries(store: &dyn Store, most: usize) -> Result<Vec<(String, Range<u64>)>> {
    let (mut found, mut at) = (Vec::<(String, _)>::new(), 0);
    while at < store.size() && found.len() < most {
        let head = store.read_up_to(at, LONGEST_HEADER)?;
        if head.trim_ascii().is_empty() && at + head.len() as u64 == store.size() {
            break;
        }
        let place = Header::read(&head).and_then(|header| {
            let end = header.body_length().checked_add(at + header.length as u64)?;
            (end <= store.size()).then_some((header.key, at..end))
        });
        let (key, range) = place.ok_or_else(|| damaged(found.last().map(|(key, _)| &**key)))?;
        at = range.end;
        found.push((key, range));
    }
    Ok(found)
}

/// `entry` is one that [`entries`] has found.
pub(crate) fn table(entry: &[u8]) -> Result<Table> {
    let header = Header::read(entry).ok_or_else(|| damaged(None))?;
    let body = &entry[header.length..];
    limits::CELLS.check(header.rows.saturating_mul(header.columns))?;
    if header.rows == 0 || header.columns == 0 {
        return Err(Error::syntax("The matrix is empty."));
    }
    let values = match header.coding {
        Coding::Single => {
            body.as_chunks().0.iter().map(|&cell| f32::from_le_bytes(cell).into()).collect()
        }
        Coding::Double => body.as_chunks().0.iter().map(|&cell| f64::from_le_bytes(cell)).collect(),
        Coding::Quantiles => header.read_quantiles(body),
        Coding::TwoBytes => {
            let steps = body.as_chunks().0.iter().map(|&cell| u16::from_le_bytes(cell));
            steps.map(|step| header.level(step, u16::MAX).into()).collect()
        }
        Coding::OneByte => body.iter().map(|&step| header.level(step.into(), 255).into()).collect(),
    };
    Ok(Table { values, columns: header.columns, ..Table::default() })
}
