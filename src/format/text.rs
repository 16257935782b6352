//! Bytes to text, and text to lines and fields, for every reader.

use std::borrow::Cow;

use super::{container, foreign};
use crate::fst::is_invisible;
use crate::{Error, Result};

/// The text of a file, with LF line ends and no byte-order mark. Guesses go to `warnings`.
pub(crate) fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    match container::unpacked(bytes)? {
        Cow::Borrowed(bytes) => decode_unpacked(bytes, warnings),
        Cow::Owned(bytes) => Ok(decode_unpacked(&bytes, warnings)?.into_owned().into()),
    }
}

pub(crate) const LEGACY_WARNING: &str = "The file is not UTF-8, so it was read as Windows-1252. \
     If labels look wrong, choose its encoding or save it as UTF-8.";

fn decode_unpacked<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    foreign::refuse_binary(bytes)?;
    let mut text = match (bytes, utf16_order(bytes)) {
        (_, Some(unit)) => Cow::Owned(from_utf16(bytes, unit)?),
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
    // Text copied from a chat or a README comes inside a Markdown fence.
    if text.trim_start().starts_with("```") {
        text = Vec::from_iter(
            text.split('\n').map(|line| if line.starts_with("```") { "" } else { line }),
        )
        .join("\n")
        .into();
    }
    Ok(text)
}

/// Without a mark, UTF-16 shows in that these formats are mostly ASCII: every other byte is zero.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let units = || bytes.as_chunks::<2>().0.iter().take(256);
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().find(|unit| {
        let ascii = units().filter(|&&pair| (1..256).contains(&unit(pair))).count();
        units().next().is_some_and(|&pair| unit(pair) == 0xfeff) || 2 * ascii > units().count()
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().map(|&pair| unit(pair)).skip_while(|&unit| unit == 0xfeff);
    let text = char::decode_utf16(units).collect::<std::result::Result<_, _>>().ok();
    text.filter(|_| odd_byte.is_empty())
        .ok_or_else(|| Error::syntax("The file is damaged UTF-16 text."))
}

/// It is Latin-1 but for one row. encoding_rs would bring every CJK table into the wasm for this.
pub(super) fn from_windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(0x80).and_then(|at| FROM_0X80.chars().nth(at.into()));
    special.unwrap_or(byte.into())
}

/// Spaces, tabs, no-break spaces, and the invisible marks that pasting leaves behind.
pub(crate) fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{c}' | '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{200b}' | '\u{feff}')
}

/// An invisible mark inside a word is part of it, as it is to OpenFst.
pub(crate) fn fields(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c| is_gap(c) && !is_invisible(c));
    words.map(|word| word.trim_matches(is_invisible)).filter(|field| !field.is_empty())
}

/// As OpenFst splits a line: at spaces and tabs alone.
pub(crate) fn strict_fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t']).filter(|field| !field.is_empty())
}

/// The fields of a line that should have two; three stand for any more. OpenFst takes a name that
/// has, or is, a space of another kind.
pub(crate) fn pair_fields(line: &str) -> Vec<&str> {
    let loose = Vec::from_iter(fields(line).take(3));
    if loose.len() == 2 { loose } else { strict_fields(line).take(3).collect() }
}

/// The lines that are not blank, each with its number.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (1..).zip(text.split('\n')).filter(|(_, line)| !line.chars().all(is_gap))
}

/// The number of the line that holds a byte.
pub(crate) fn line_at(text: &str, offset: usize) -> u32 {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Where a slice of `text` stands in it.
pub(crate) fn span(text: &str, part: &str) -> std::ops::Range<usize> {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// The unpacked bytes, if they are text but not Unicode. The caller may know their code page.
#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub(crate) fn in_code_page(bytes: &[u8]) -> Option<Vec<u8>> {
    let (bytes, mut warnings) = (container::unpacked(bytes).ok()?, Vec::new());
    decode(&bytes, &mut warnings).ok()?;
    warnings.iter().any(|warning| warning == LEGACY_WARNING).then(|| bytes.into_owned())
}
