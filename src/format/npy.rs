//! Reads NumPy's `.npy` files and `.npz` archives (zip files of `.npy` files).
//!
//! An `.npy` file has a magic string, a header such as
//! `{'descr': '<f4', 'fortran_order': False, 'shape': (100, 29)}`, and the raw data. The lenient
//! JSON reader parses the header, whereas the npyz crate would add a parser of Python literals to
//! the WebAssembly download.

use super::json::Document;
use super::{container, unsupported};
use crate::error::excerpt;
use crate::{Error, Result, limits};

const MAGIC: &[u8] = b"\x93NUMPY";

/// Returns whether the bytes begin as an `.npy` file does.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The header of an `.npy` file.
struct Header {
    /// NumPy's code for the element type, such as `<f4`.
    dtype: String,
    is_column_major: bool,
    shape: Vec<usize>,
}

/// Returns the header and the data after it, or `None` if the header is invalid or incomplete.
fn split_header(bytes: &[u8]) -> Option<(Header, &[u8])> {
    let (&[major, _minor], rest) = bytes.strip_prefix(MAGIC)?.split_first_chunk()?;
    // The header's length is little-endian, in two bytes in version 1 and four in later versions.
    let (length, rest) = rest.split_at_checked(if major == 1 { 2 } else { 4 })?;
    let (text, data) = rest
        .split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    // Python's tuples become JSON lists.
    let document =
        Document::new(&std::str::from_utf8(text).ok()?.replace('(', "[").replace(')', "]")).ok()?;
    let entries = document.root().ok()?.entries()?;
    let get = |name: &str| entries.iter().find(|(key, _)| key == name).map(|(_, value)| value);
    let sizes = get("shape")?.items()?;
    let header = Header {
        // A structured array's `descr` is a list. The stand-in name appears in the error message.
        dtype: get("descr")?.text().unwrap_or_else(|| "structured".into()),
        is_column_major: get("fortran_order")?.text()? == "True",
        // Python 2 writes a long integer with the suffix `L`.
        shape: sizes
            .iter()
            .map(|size| size.text()?.trim_end_matches('L').parse().ok())
            .collect::<Option<_>>()?,
    };
    Some((header, data))
}

/// Returns the number of columns, if `head` begins a file with one utterance's scores: a float
/// matrix, or a batch of one such matrix.
pub(crate) fn utterance_columns(head: &[u8]) -> Option<usize> {
    let (Header { dtype, shape, .. }, _) = split_header(head)?;
    let (element_type, _) = parse_dtype(&dtype).ok()?;
    match (element_type, &shape[..]) {
        (ElementType::Float, &[_, columns] | &[1, _, columns]) => Some(columns),
        _ => None,
    }
}

/// Returns whether `head` begins a file with one utterance's scores.
pub(super) fn is_one_utterance(head: &[u8]) -> bool {
    utterance_columns(head).is_some()
}

/// Returns whether a file of `size` bytes, which begins with `head`, has as many bytes as its shape
/// needs.
pub(super) fn is_whole(head: &[u8], size: u64) -> bool {
    split_header(head).is_some_and(|(Header { dtype, shape, .. }, data)| {
        let element_size = parse_dtype(&dtype).map_or(0, |(_, size)| size as u64);
        let needed =
            shape.iter().fold(element_size, |bytes, &length| bytes.saturating_mul(length as u64));
        size - (head.len() - data.len()) as u64 == needed
    })
}

/// Returns whether the bytes are an `.npz` archive.
pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    container::is_zip(bytes)
        && container::zip_paths(bytes).iter().any(|path| path.ends_with(".npy"))
}

/// Returns the key and the array of each member of an `.npz` archive. Each array has its own
/// `Result`, because the caller may not need one that is unreadable.
pub(super) fn read_archive(bytes: &[u8]) -> Result<Vec<(String, Result<Array>)>> {
    let read_member = |(path, content): (String, Vec<u8>)| {
        (path.strip_suffix(".npy").unwrap_or(&path).to_owned(), Array::read(&content))
    };
    Ok(container::unzip(bytes)?.into_iter().map(read_member).collect())
}

/// The type of an array's elements, apart from their size.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ElementType {
    Float,
    Signed,
    Unsigned,
    /// A fixed-length UTF-32 string, padded with zeros.
    Text,
}

/// An array of any shape. Its elements stay as raw bytes until they are asked for.
pub(crate) struct Array {
    pub shape: Vec<usize>,
    element_type: ElementType,
    /// The size of one element in bytes.
    element_size: usize,
    is_big_endian: bool,
    is_column_major: bool,
    data: Vec<u8>,
}

/// Returns the element type and the element size in bytes for a dtype code such as `<f4`.
fn parse_dtype(dtype: &str) -> Result<(ElementType, usize)> {
    let code = dtype.trim_start_matches(['<', '>', '|', '=']);
    let (type_code, size) = code.split_at_checked(1).unwrap_or_default();
    match (type_code, size.parse().unwrap_or(0)) {
        ("f", size @ (2 | 4 | 8)) => Ok((ElementType::Float, size)),
        ("i", size @ (1 | 2 | 4 | 8)) => Ok((ElementType::Signed, size)),
        ("u", size @ (1 | 2 | 4 | 8)) => Ok((ElementType::Unsigned, size)),
        ("U", length @ 1..10_000) => Ok((ElementType::Text, 4 * length)),
        // The error takes a description of the format, and a command that converts it.
        ("O", _) => Err(unsupported::error((
            "an array of Python objects",
            "numpy.savez('out.npz', *numpy.load('in.npy', allow_pickle=True)) in Python, if you trust the file",
        ))),
        _ => Err(Error::Unsupported(format!(
            "The array's type is “{}”, which is not read. Save array.astype('float32').",
            excerpt(dtype)
        ))),
    }
}

/// Converts the bits of an IEEE 754 half-precision float: 1 of sign, 5 of exponent and 10 of
/// fraction.
fn from_half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 0x1f) as i32, (bits & 0x3ff) as f64);
    // The exponent's bias is 15, and `fraction` counts units of 2⁻¹⁰, which gives the offset 25.
    // The exponent 0 marks a subnormal number, and 31 marks ∞ or NaN.
    let magnitude = match exponent {
        0 => libm::scalbn(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => libm::scalbn(1024.0 + fraction, exponent - 25),
    };
    if bits & 0x8000 == 0 { magnitude } else { -magnitude }
}

impl Array {
    /// Parses an `.npy` file, and checks that its data matches its shape.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        limits::FILE_BYTES.check(bytes.len())?;
        let (Header { dtype, is_column_major, shape }, data) = split_header(bytes)
            .ok_or_else(|| Error::syntax("The .npy file's header is damaged or cut short."))?;
        let (element_type, element_size) = parse_dtype(&dtype)?;
        let expected = shape.iter().fold(1usize, |count, &length| count.saturating_mul(length));
        if data.len() / element_size != expected {
            // If the shape exceeds the limit, that is the more useful error.
            limits::CELLS.check(expected)?;
            let actual = data.len() / element_size;
            return Err(Error::syntax(format!(
                "The .npy file holds {actual} numbers, but its shape needs {expected}. Is it cut short?"
            )));
        }
        // An empty array can still declare a huge axis, which callers would iterate over. No real
        // axis is longer than the number of frames that scores may have.
        if expected == 0 {
            shape.iter().try_for_each(|&length| limits::FRAMES.check(length))?;
        }
        let is_big_endian = dtype.starts_with('>');
        Ok(Self {
            shape,
            element_type,
            element_size,
            is_big_endian,
            is_column_major,
            data: data.into(),
        })
    }

    pub fn is_text(&self) -> bool {
        self.element_type == ElementType::Text
    }

    pub fn is_float(&self) -> bool {
        self.element_type == ElementType::Float
    }

    /// Returns the number of elements.
    pub fn len(&self) -> usize {
        self.data.len() / self.element_size
    }

    /// Returns the distance, in elements, between neighbours along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        let inner_axes =
            if self.is_column_major { &self.shape[..axis] } else { &self.shape[axis + 1..] };
        inner_axes.iter().fold(1, |stride: usize, &length| stride.saturating_mul(length))
    }

    /// Returns up to eight bytes as an integer, in the array's byte order.
    fn bits(&self, bytes: &[u8]) -> u64 {
        let shift_in = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian {
            bytes.iter().fold(0, shift_in)
        } else {
            bytes.iter().rfold(0, shift_in)
        }
    }

    /// Returns the element at a flat index as a number, or NaN if the array holds text.
    pub fn number(&self, index: usize) -> f64 {
        let bits = self.bits(&self.data[index * self.element_size..][..self.element_size]);
        match (self.element_type, self.element_size) {
            (ElementType::Float, 2) => from_half(bits),
            (ElementType::Float, 4) => f32::from_bits(bits as u32).into(),
            (ElementType::Float, _) => f64::from_bits(bits),
            // Shifting left and back extends the sign.
            (ElementType::Signed, size) => {
                ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64
            }
            (ElementType::Unsigned, _) => bits as f64,
            (ElementType::Text, _) => f64::NAN,
        }
    }

    /// Returns the element at a flat index as text.
    pub fn format_element(&self, index: usize) -> String {
        if self.is_text() {
            let units = self.data[index * self.element_size..][..self.element_size].chunks(4);
            let letters = units.filter_map(|unit| char::from_u32(self.bits(unit) as u32));
            return letters.take_while(|&letter| letter != '\0').collect();
        }
        self.number(index).to_string()
    }

    /// Returns the elements as text, if at most one axis is longer than 1 and the array is not too
    /// large. Such a list is usually an input string, so the limit on frames applies.
    pub fn as_list(&self) -> Option<Vec<String>> {
        let is_list = self.shape.iter().filter(|&&length| length > 1).count() <= 1;
        (is_list && self.len() <= limits::FRAMES.current())
            .then(|| (0..self.len()).map(|index| self.format_element(index)).collect())
    }

    /// Returns a matrix's rows as text, or as one row anything that [`Self::as_list`] accepts.
    /// Returns `None` for any other array. The matrix is usually one of an HMM's tables, whose
    /// entries become arcs, so the limit on arcs applies.
    pub fn as_rows(&self) -> Option<Vec<Vec<String>>> {
        let &[rows, columns] = &self.shape[..] else { return self.as_list().map(|row| vec![row]) };
        let cell =
            |row, column| self.format_element(row * self.stride(0) + column * self.stride(1));
        (self.len() <= limits::ARCS.current()).then(|| {
            (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
        })
    }
}
