//! Decodes a file's bytes to text. Every text reader starts here, so all of them accept the same
//! encodings and line endings.

use std::borrow::Cow;

use super::{container, unsupported};
use crate::{Error, Result};

/// Returns a file's text, with LF line endings and no byte-order mark. The file may be gzipped, and
/// in UTF-8, UTF-16 or Windows-1252. Adds a warning if the encoding is a guess.
pub(crate) fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    match container::gunzip_if_needed(bytes)? {
        Cow::Borrowed(bytes) => decode_unpacked(bytes, warnings),
        Cow::Owned(mut bytes) => match decode_unpacked(&bytes, warnings)? {
            Cow::Owned(text) => Ok(text.into()),
            // The text is the unpacked bytes after any byte-order mark, so their memory is reused.
            Cow::Borrowed(text) => {
                bytes.drain(..bytes.len() - text.len());
                Ok(String::from_utf8(bytes).unwrap_or_default().into())
            }
        },
    }
}

const BYTE_ORDER_MARK: u16 = 0xfeff;

/// The warning for a file that is not Unicode.
pub(crate) const WINDOWS_1252_WARNING: &str = "The file is not UTF-8, so it was read as Windows-1252. \
     If labels look wrong, choose its encoding or save it as UTF-8.";

/// Does the work of [`decode`] for a file that is not gzipped.
fn decode_unpacked<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>> {
    unsupported::reject_binary(bytes)?;
    let mut text = match (bytes, utf16_order(bytes)) {
        (_, Some(to_code_unit)) => Cow::Owned(from_utf16(bytes, to_code_unit)?),
        // These three bytes are UTF-8's byte-order mark.
        ([0xef, 0xbb, 0xbf, rest @ ..], _) => Cow::Borrowed(
            std::str::from_utf8(rest)
                .map_err(|_| Error::syntax("The file is damaged UTF-8 text."))?,
        ),
        _ => std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
            warnings.push(WINDOWS_1252_WARNING.into());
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
    // In UTF-16, or after a byte-order mark, a signature shows only in the decoded text.
    unsupported::reject_by_head(text.as_bytes())?;
    Ok(text)
}

/// Returns the function that reads a code unit in the file's byte order, or `None` if the file is
/// not UTF-16. Without a byte-order mark, UTF-16 is recognised by most of the first 256 code units
/// having a zero high byte, since these formats are mostly ASCII.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let pairs = || bytes.as_chunks::<2>().0.iter().take(256);
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().find(|to_code_unit| {
        let num_latin_1 = pairs().filter(|&&pair| (1..256).contains(&to_code_unit(pair))).count();
        let has_mark = pairs().next().is_some_and(|&pair| to_code_unit(pair) == BYTE_ORDER_MARK);
        has_mark || 2 * num_latin_1 > pairs().count()
    })
}

/// Decodes UTF-16, with `to_code_unit` reading each code unit, and drops the byte-order mark.
fn from_utf16(bytes: &[u8], to_code_unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units =
        pairs.iter().map(|&pair| to_code_unit(pair)).skip_while(|&unit| unit == BYTE_ORDER_MARK);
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

/// Returns the decompressed bytes if they are text but not Unicode, so that the caller can decode
/// them in a code page that the user chooses. JavaScript does that decoding, so only the
/// WebAssembly build needs this.
#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub(crate) fn non_unicode_bytes(bytes: &[u8]) -> Option<Vec<u8>> {
    let (bytes, mut warnings) = (container::gunzip_if_needed(bytes).ok()?, Vec::new());
    decode(&bytes, &mut warnings).ok()?;
    warnings.iter().any(|warning| warning == WINDOWS_1252_WARNING).then(|| bytes.into_owned())
}
