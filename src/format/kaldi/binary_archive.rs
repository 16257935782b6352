//! Reads Kaldi's binary archives (`.ark`) of matrices. Each entry is an utterance key, a space, the
//! binary marker `\0B` and a matrix, which may be compressed. A file of one matrix may have no key.

use super::Entries;
use crate::error::excerpt;
use crate::format::byte_source::ByteSource;
use crate::format::table::Table;
use crate::{Error, Result, limits};

/// The maximum length of a key, in bytes.
const MAX_KEY_BYTES: usize = 1000;
/// Enough bytes for a key, the binary marker and the largest matrix header.
const MAX_HEADER_BYTES: usize = MAX_KEY_BYTES + 32;
/// The size of a column's four 16-bit percentiles in a `CM` matrix.
const COLUMN_HEADER_BYTES: usize = 8;

/// How a matrix's numbers are stored. Each comment gives Kaldi's token for the encoding.
#[derive(Clone, Copy)]
enum Encoding {
    /// `FM`: 32-bit floats, row by row.
    Single,
    /// `DM`: 64-bit floats, row by row.
    Double,
    /// `CM`: one byte for each number, column by column. The byte interpolates between the column's
    /// 0th, 25th, 75th and 100th percentiles.
    Percentiles,
    /// `CM2`: two bytes for each number, quantised uniformly over the matrix's range.
    TwoBytes,
    /// `CM3`: one byte for each number, quantised uniformly over the matrix's range.
    OneByte,
}

/// The part of an entry that comes before its numbers.
struct Header {
    key: String,
    encoding: Encoding,
    /// The smallest value of a compressed matrix.
    min_value: f32,
    /// The largest value of a compressed matrix minus the smallest.
    range: f32,
    rows: usize,
    columns: usize,
    /// The header's length in bytes, with the key.
    length: usize,
}

/// Returns an entry's key and the bytes after the binary marker. Skips whitespace before the key.
fn split_key(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let bytes = bytes.trim_ascii_start();
    let length = bytes.iter().take(MAX_KEY_BYTES).position(|&byte| byte <= b' ')?;
    let (key, rest) = bytes.split_at(length);
    Some((key, rest.strip_prefix(if key.is_empty() { &b"\0B"[..] } else { b" \0B" })?))
}

/// Returns whether the bytes begin with a binary matrix, with or without a key.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    matches!(split_key(bytes), Some((_, [b'F' | b'D' | b'C', b'M', ..])))
}

/// Returns the number of columns of the first matrix, given the beginning of an archive.
pub(crate) fn columns(head: &[u8]) -> Option<usize> {
    Header::read(head).map(|header| header.columns)
}

impl Header {
    /// Parses the header that `bytes` begins with, or returns `None` if it is invalid or
    /// incomplete.
    fn read(bytes: &[u8]) -> Option<Self> {
        let (key, rest) = split_key(bytes)?;
        let (encoding, mut rest) = match rest {
            [b'F', b'M', b' ', rest @ ..] => (Encoding::Single, rest),
            [b'D', b'M', b' ', rest @ ..] => (Encoding::Double, rest),
            [b'C', b'M', b' ', rest @ ..] => (Encoding::Percentiles, rest),
            [b'C', b'M', b'2', b' ', rest @ ..] => (Encoding::TwoBytes, rest),
            [b'C', b'M', b'3', b' ', rest @ ..] => (Encoding::OneByte, rest),
            _ => return None,
        };
        let is_uncompressed = matches!(encoding, Encoding::Single | Encoding::Double);
        // Reads the next four bytes. In an uncompressed matrix, each integer follows a byte with
        // its size.
        let mut next_field = || {
            let after_size = if is_uncompressed { rest.strip_prefix(&[4])? } else { rest };
            let (&field, after) = after_size.split_first_chunk::<4>()?;
            rest = after;
            Some(field)
        };
        let [min_value, range] = if is_uncompressed {
            [0.0; 2]
        } else {
            [next_field()?, next_field()?].map(f32::from_le_bytes)
        };
        let [rows, columns] =
            [next_field()?, next_field()?].map(|field| i32::from_le_bytes(field).try_into());
        Some(Self {
            key: String::from_utf8_lossy(key).into(),
            encoding,
            min_value,
            range,
            rows: rows.ok()?,
            columns: columns.ok()?,
            length: bytes.len() - rest.len(),
        })
    }

    /// Returns the length in bytes of the matrix's data.
    fn body_length(&self) -> u64 {
        let cells = self.rows as u64 * self.columns as u64;
        match self.encoding {
            Encoding::Single => cells.saturating_mul(4),
            Encoding::Double => cells.saturating_mul(8),
            Encoding::Percentiles => cells + (COLUMN_HEADER_BYTES as u64) * self.columns as u64,
            Encoding::TwoBytes => 2 * cells,
            Encoding::OneByte => cells,
        }
    }

    /// Returns the value that is `step` out of `steps` of the way through the matrix's range. The
    /// arithmetic is in single precision, as in Kaldi.
    fn dequantise(&self, step: u16, steps: u16) -> f32 {
        self.min_value + self.range * (1.0 / f32::from(steps)) * f32::from(step)
    }

    /// Decompresses a `CM` matrix into row-major order. The data has four 16-bit percentiles for
    /// each column, and then each column's bytes.
    fn read_percentile_matrix(&self, body: &[u8]) -> Vec<f64> {
        let (column_headers, cells) = body.split_at(COLUMN_HEADER_BYTES * self.columns);
        let mut values = vec![0.0; cells.len()];
        let columns =
            column_headers.chunks(COLUMN_HEADER_BYTES).zip(cells.chunks(self.rows.max(1)));
        for (column, (percentiles, cells)) in columns.enumerate() {
            let [p0, p25, p75, p100] = [0, 2, 4, 6].map(|offset| {
                self.dequantise(
                    u16::from_le_bytes([percentiles[offset], percentiles[offset + 1]]),
                    u16::MAX,
                )
            });
            for (row, &cell) in cells.iter().enumerate() {
                let (from, to, step, steps) = match cell {
                    0..=64 => (p0, p25, cell, 64.0),
                    65..=192 => (p25, p75, cell - 64, 128.0),
                    _ => (p75, p100, cell - 192, 63.0),
                };
                let value = from + (to - from) * f32::from(step) / steps;
                values[row * self.columns + column] = value.into();
            }
        }
        values
    }
}

/// Returns the error for an incomplete entry. `previous_key` is the key of the last good entry.
fn damaged(previous_key: Option<&str>) -> Error {
    let location =
        previous_key.map_or("at its start".into(), |key| format!("after “{}”", excerpt(key)));
    Error::syntax(format!("The Kaldi archive has no whole matrix {location}. Is it cut short?"))
}

/// Returns the key and the byte range of each entry, up to `max_entries` of them. Reads only their
/// headers.
pub(crate) fn entries(source: &dyn ByteSource, max_entries: usize) -> Result<Entries> {
    let (mut ranges, mut offset) = (Vec::<(String, _)>::new(), 0);
    while offset < source.size() && ranges.len() < max_entries {
        let head = source.read_up_to(offset, MAX_HEADER_BYTES)?;
        if head.trim_ascii().is_empty() && offset + head.len() as u64 == source.size() {
            break;
        }
        let header = Header::read(&head);
        let end = header
            .as_ref()
            .and_then(|header| header.body_length().checked_add(offset + header.length as u64));
        let key = header.map(|header| header.key).unwrap_or_default();
        let Some(end) = end.filter(|&end| end <= source.size()) else {
            let error = match key.is_empty() {
                true => damaged(ranges.last().map(|(key, _)| &**key)),
                false => Error::syntax(format!(
                    "The Kaldi archive has no whole matrix for “{}”. Is it cut short?",
                    excerpt(&key)
                )),
            };
            return Ok(Entries { ranges, damage: Some(error) });
        };
        ranges.push((key, offset..end));
        offset = end;
    }
    Ok(Entries { ranges, damage: None })
}

/// Decodes the matrix of one entry, given the bytes of a range that [`entries`] returned.
pub(crate) fn read_matrix(entry: &[u8]) -> Result<Table> {
    let header = Header::read(entry).ok_or_else(|| damaged(None))?;
    let body = &entry[header.length..];
    limits::CELLS.check(header.rows.saturating_mul(header.columns))?;
    if header.rows == 0 || header.columns == 0 {
        return Err(Error::syntax("The matrix is empty."));
    }
    let values = match header.encoding {
        Encoding::Single => {
            body.as_chunks().0.iter().map(|&cell| f32::from_le_bytes(cell).into()).collect()
        }
        Encoding::Double => {
            body.as_chunks().0.iter().map(|&cell| f64::from_le_bytes(cell)).collect()
        }
        Encoding::Percentiles => header.read_percentile_matrix(body),
        Encoding::TwoBytes => {
            let steps = body.as_chunks().0.iter().map(|&cell| u16::from_le_bytes(cell));
            steps.map(|step| header.dequantise(step, u16::MAX).into()).collect()
        }
        Encoding::OneByte => {
            body.iter().map(|&step| header.dequantise(step.into(), u8::MAX.into()).into()).collect()
        }
    };
    Ok(Table { values, columns: header.columns, ..Table::default() })
}
