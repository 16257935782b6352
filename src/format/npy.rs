//! NumPy's `.npy` and `.npz` files. The npyz crate would add a Python-literal parser to the wasm for
//! a header that the lenient JSON reader already takes.

use super::json::Document;
use super::{container, foreign};
use crate::error::excerpt;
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

/// How many columns it has, if the file that begins so is one matrix of floats, or a batch of one.
pub(super) fn utterance_columns(head: &[u8]) -> Option<usize> {
    let (Header { dtype, shape, .. }, _) = split(head)?;
    match (item_type(&dtype).ok()?.0, &shape[..]) {
        (Kind::Float, &[_, columns] | &[1, _, columns]) => Some(columns),
        _ => None,
    }
}

pub(super) fn is_one_utterance(head: &[u8]) -> bool {
    utterance_columns(head).is_some()
}

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    container::is_zip(bytes)
        && container::zip_paths(bytes).iter().any(|path| path.ends_with(".npy"))
}

/// The arrays of an `.npz` file, by key. One that cannot be read need not be wanted.
pub(super) fn read_archive(bytes: &[u8]) -> Result<Vec<(String, Result<Array>)>> {
    let keyed = |(path, content): (String, Vec<u8>)| {
        (path.strip_suffix(".npy").unwrap_or(&path).to_owned(), Array::read(&content))
    };
    Ok(container::unzip(bytes)?.into_iter().map(keyed).collect())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Float,
    Signed,
    Unsigned,
    /// UTF-32, padded with zeros.
    Text,
}

pub(super) struct Array {
    pub shape: Vec<usize>,
    kind: Kind,
    /// Bytes in an item.
    size: usize,
    is_big_endian: bool,
    is_column_major: bool,
    data: Vec<u8>,
}

fn item_type(dtype: &str) -> Result<(Kind, usize)> {
    let code = dtype.trim_start_matches(['<', '>', '|', '=']);
    let (letter, size) = code.split_at_checked(1).unwrap_or_default();
    match (letter, size.parse().unwrap_or(0)) {
        ("f", size @ (2 | 4 | 8)) => Ok((Kind::Float, size)),
        ("i", size @ (1 | 2 | 4 | 8)) => Ok((Kind::Signed, size)),
        ("u", size @ (1 | 2 | 4 | 8)) => Ok((Kind::Unsigned, size)),
        ("U", letters @ 1..10_000) => Ok((Kind::Text, 4 * letters)),
        ("O", _) => Err(foreign::refusal((
            "an array of Python objects",
            "numpy.savez('out.npz', *numpy.load('in.npy', allow_pickle=True)) in Python, if you trust the file",
        ))),
        _ => Err(Error::Unsupported(format!(
            "The array's type is “{}”, which is not read. Save array.astype('float32').",
            excerpt(dtype)
        ))),
    }
}

fn from_half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 0x1f) as i32, (bits & 0x3ff) as f64);
    let size = match exponent {
        0 => libm::scalbn(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => libm::scalbn(1024.0 + fraction, exponent - 25),
    };
    if bits & 0x8000 == 0 { size } else { -size }
}

impl Array {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        limits::FILE_BYTES.check(bytes.len())?;
        let (Header { dtype, is_column_major, shape }, data) = split(bytes)
            .ok_or_else(|| Error::syntax("The .npy file's header is damaged or cut short."))?;
        let (kind, size) = item_type(&dtype)?;
        let expected = shape.iter().fold(1usize, |count, &length| count.saturating_mul(length));
        if data.len() / size != expected {
            // A shape that is past a limit is the better thing to say.
            limits::CELLS.check(expected)?;
            let found = data.len() / size;
            return Err(Error::syntax(format!(
                "The .npy file holds {found} numbers, but its shape needs {expected}. Is it cut short?"
            )));
        }
        if expected == 0 {
            shape.iter().try_for_each(|&length| limits::FRAMES.check(length))?;
        }
        let is_big_endian = dtype.starts_with('>');
        Ok(Self { shape, kind, size, is_big_endian, is_column_major, data: data.into() })
    }

    pub fn is_text(&self) -> bool {
        self.kind == Kind::Text
    }

    pub fn is_float(&self) -> bool {
        self.kind == Kind::Float
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.size
    }

    /// How many items apart neighbours along an axis are.
    pub fn stride(&self, axis: usize) -> usize {
        let faster =
            if self.is_column_major { &self.shape[..axis] } else { &self.shape[axis + 1..] };
        faster.iter().fold(1, |stride: usize, &length| stride.saturating_mul(length))
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let shift_in = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian {
            bytes.iter().fold(0, shift_in)
        } else {
            bytes.iter().rfold(0, shift_in)
        }
    }

    /// NaN for text.
    pub fn number(&self, index: usize) -> f64 {
        let bits = self.bits(&self.data[index * self.size..][..self.size]);
        match (self.kind, self.size) {
            (Kind::Float, 2) => from_half(bits),
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => f64::from_bits(bits),
            (Kind::Signed, size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Text, _) => f64::NAN,
        }
    }

    /// An item as it would be written.
    pub fn written(&self, index: usize) -> String {
        if self.is_text() {
            let units = self.data[index * self.size..][..self.size].chunks(4);
            let letters = units.filter_map(|unit| char::from_u32(self.bits(unit) as u32));
            return letters.take_while(|&letter| letter != '\0').collect();
        }
        self.number(index).to_string()
    }

    /// The items in order, if at most one axis is longer than 1.
    pub fn as_list(&self) -> Option<Vec<String>> {
        let is_list = self.shape.iter().filter(|&&length| length > 1).count() <= 1;
        (is_list && self.len() <= limits::FRAMES.most)
            .then(|| (0..self.len()).map(|index| self.written(index)).collect())
    }

    /// The rows of a matrix, or a vector as one row.
    pub fn as_rows(&self) -> Option<Vec<Vec<String>>> {
        let &[rows, columns] = &self.shape[..] else { return self.as_list().map(|row| vec![row]) };
        let cell = |row, column| self.written(row * self.stride(0) + column * self.stride(1));
        (self.len() <= limits::ARCS.most).then(|| {
            (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
        })
    }
}
