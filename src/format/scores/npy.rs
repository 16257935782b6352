//! NumPy's `.npy` files of floats. The npyz crate would add a Python-literal parser to the wasm for
//! a header that the lenient JSON reader already takes.

use crate::error::excerpt;
use crate::format::json::Document;
use crate::format::table::Table;
use crate::{Error, Result, limits};

const MAGIC: &[u8] = b"\x93NUMPY";

pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

struct Header {
    dtype: String,
    is_column_major: bool,
    shape: Vec<usize>,
}

fn split(bytes: &[u8]) -> Option<(Header, &[u8])> {
    let (&[major, _minor], rest) = bytes.strip_prefix(MAGIC)?.split_first_chunk()?;
    let (length, rest) = rest.split_at_checked(if major == 1 { 2 } else { 4 })?;
    let (text, data) = rest
        .split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    let document =
        Document::new(&std::str::from_utf8(text).ok()?.replace('(', "[").replace(')', "]")).ok()?;
    let entries = document.root().ok()?.entries()?;
    let get = |wanted: &str| entries.iter().find(|(key, _)| key == wanted).map(|(_, value)| value);
    let sizes = get("shape")?.items()?;
    let header = Header {
        dtype: get("descr")?.text().unwrap_or_else(|| "structured".into()),
        is_column_major: get("fortran_order")?.text()? == "True",
        shape: sizes
            .iter()
            .map(|size| size.text()?.trim_end_matches('L').parse().ok())
            .collect::<Option<_>>()?,
    };
    Some((header, data))
}

pub(super) fn read(bytes: &[u8]) -> Result<Table> {
    limits::FILE_BYTES.check(bytes.len())?;
    let (header, data) = split(bytes)
        .ok_or_else(|| Error::syntax("The .npy file's header is damaged or cut short."))?;
    let ([frames, columns] | [1, frames, columns] | [frames, 1, columns]) = header.shape[..] else {
        let shape = &header.shape;
        return Err(Error::Mismatch(format!(
            "The array has the shape {shape:?}, but scores are [frames, labels], or one batch of that."
        )));
    };
    limits::FRAMES.check(frames)?;
    limits::CELLS.check(frames.saturating_mul(columns))?;
    let values: Vec<f64> = match &*header.dtype {
        "<f4" => data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).into()).collect(),
        ">f4" => data.as_chunks().0.iter().map(|&bytes| f32::from_be_bytes(bytes).into()).collect(),
        "<f8" => data.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect(),
        ">f8" => data.as_chunks().0.iter().map(|&bytes| f64::from_be_bytes(bytes)).collect(),
        other => {
            let advice = "and only f4 and f8 are read. Save array.astype('float32')";
            return Err(Error::Unsupported(format!(
                "The array's type is “{}”, {advice}.",
                excerpt(other)
            )));
        }
    };
    if values.len() != frames * columns {
        let (found, expected) = (values.len(), frames * columns);
        return Err(Error::syntax(format!(
            "The .npy file holds {found} numbers, but its shape needs {expected}. Is it cut short?"
        )));
    }
    let by_rows = |at: usize| values[at % columns * frames + at / columns];
    let values =
        if header.is_column_major { (0..values.len()).map(by_rows).collect() } else { values };
    Ok(Table { values, columns, ..Table::default() })
}
