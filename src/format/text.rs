//! Decodes a file's bytes to text, and splits text into lines and fields. Every text reader uses
//! these functions, so all accept the same encodings, line endings and kinds of space.

use std::borrow::Cow;

use super::{container, foreign};
use crate::fst::is_invisible;
use crate::{Error, Result};

/// Returns a file's text, with LF line endings and no byte-order mark. The file may be gzipped, and
/// in UTF-8, UTF-16 or Windows-1252. Adds a warning if the encoding is a guess.
pub(crate) fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    match container::unpacked(bytes)? {
        Cow::Borrowed(bytes) => decode_unpacked(bytes, warnings),
        Cow::Owned(bytes) => Ok(decode_unpacked(&bytes, warnings)?.into_owned().into()),
    }
}

/// The warning for a file that is not Unicode.
pub(crate) const LEGACY_WARNING: &str = "The file is not UTF-8, so it was read as Windows-1252. \
     If labels look wrong, choose its encoding or save it as UTF-8.";

/// Does the work of [`decode`] for a file that is not gzipped.
fn decode_unpacked<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    foreign::reject_binary(bytes)?;
    let mut text = match (bytes, utf16_order(bytes)) {
        (_, Some(to_code_unit)) => Cow::Owned(from_utf16(bytes, to_code_unit)?),
        ([0xef, 0xbb, 0xbf, rest @ ..], _) => Cow::Borrowed(
            std::str::from_utf8(rest)
                .map_err(|_| Error::syntax("The file is damaged UTF-8 text."))?,
        ),
        _ => std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
            warnings.push(LEGACY_WARNING.into());
            bytes.iter().map(|&byte| from_windows_1252(byte)).collect()
        }),
    };
    // DOS ends a file with Ctrl-Z, and some writers pad with NUL.
    let end = text.trim_end_matches(['\u{1a}', '\0']).len();
    if end < text.len() {
        text.to_mut().truncate(end);
    }
    if text.contains('\0') {
        return Err(Error::Unsupported(
            "The file is neither text nor a known binary format.".into(),
        ));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Text that is copied from a chat or a README may be inside a Markdown code fence. The fence's
    // lines are emptied, which keeps the line numbers.
    if text.trim_start().starts_with("```") {
        text = Vec::from_iter(
            text.split('\n').map(|line| if line.starts_with("```") { "" } else { line }),
        )
        .join("\n")
        .into();
    }
    Ok(text)
}

/// Returns the function that reads a code unit in the file's byte order, or `None` if the file is
/// not UTF-16. Without a byte-order mark, UTF-16 is recognised by every other byte being zero,
/// since these formats are mostly ASCII.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let units = || bytes.as_chunks::<2>().0.iter().take(256);
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().find(|unit| {
        let ascii = units().filter(|&&pair| (1..256).contains(&unit(pair))).count();
        units().next().is_some_and(|&pair| unit(pair) == 0xfeff) || 2 * ascii > units().count()
    })
}

/// Decodes UTF-16, with `unit` reading each code unit, and drops the byte-order mark.
fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().map(|&pair| unit(pair)).skip_while(|&unit| unit == 0xfeff);
    let text = char::decode_utf16(units).collect::<std::result::Result<_, _>>().ok();
    text.filter(|_| odd_byte.is_empty())
        .ok_or_else(|| Error::syntax("The file is damaged UTF-16 text."))
}

/// Decodes one byte of Windows-1252, which is Latin-1 except from 0x80 to 0x9F. The encoding_rs
/// crate would add all its CJK tables to the WebAssembly download.
pub(super) fn from_windows_1252(byte: u8) -> char {
    /// The characters for the bytes 0x80 to 0x9F, in order.
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// Returns whether a character is space within a line: a space, a tab, a form feed, a no-break
/// space, or a zero-width character that pasting can leave behind.
pub(crate) fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{c}' | '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{200b}' | '\u{feff}')
}

/// Splits a line at spaces of any kind. A zero-width character inside a word stays part of the
/// word, as it does in OpenFst.
pub(crate) fn fields(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c| is_gap(c) && !is_invisible(c));
    words.map(|word| word.trim_matches(is_invisible)).filter(|field| !field.is_empty())
}

/// Splits a line as OpenFst does, at ASCII spaces and tabs only.
pub(crate) fn strict_fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t']).filter(|field| !field.is_empty())
}

/// Splits a line that should have two fields, and returns at most three. If splitting at every kind
/// of space does not give two, the line is split as in OpenFst, where a name may contain a no-break
/// space.
pub(crate) fn pair_fields(line: &str) -> Vec<&str> {
    let loose = Vec::from_iter(fields(line).take(3));
    if loose.len() == 2 { loose } else { strict_fields(line).take(3).collect() }
}

/// Returns a cell without the spaces around it, and without its enclosing double quotes.
pub(super) fn unquote(cell: &str) -> &str {
    let cell = cell.trim_matches(is_gap);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Returns the lines that are not blank, each with its number, counted from 1.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (1..).zip(text.split('\n')).filter(|(_, line)| !line.chars().all(is_gap))
}

/// Returns the number of the line that contains the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> u32 {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Returns the byte range of `part` in `text`. `part` must be a slice borrowed from `text`.
pub(crate) fn span(text: &str, part: &str) -> std::ops::Range<usize> {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// Returns the decompressed bytes if they are text but not Unicode, so that the caller can decode
/// them in a code page that the user chooses.
#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub(crate) fn in_code_page(bytes: &[u8]) -> Option<Vec<u8>> {
    let (bytes, mut warnings) = (container::unpacked(bytes).ok()?, Vec::new());
    decode(&bytes, &mut warnings).ok()?;
    warnings.iter().any(|warning| warning == LEGACY_WARNING).then(|| bytes.into_owned())
}
