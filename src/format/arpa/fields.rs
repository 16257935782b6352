//! Finds, hashes and parses the fields of an ARPA file's lines, eight bytes at a time where it can.

/// A field's first offset in its text, and the offset just after it.
pub(super) type Field = (usize, usize);

/// Returns eight bytes from an offset as a little-endian number. Bytes past the end count as 0.
#[inline(always)]
fn chunk_at(text: &[u8], offset: usize) -> u64 {
    match text[offset..].first_chunk() {
        Some(&chunk) => u64::from_le_bytes(chunk),
        None => text[offset..].iter().rfold(0, |chunk, &byte| chunk << 8 | u64::from(byte)),
    }
}

/// Returns the offset of the next space, tab or line ending. The text must end in a line feed.
#[inline(always)]
pub(super) fn next_separator(text: &[u8], mut offset: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    loop {
        // The lowest flag marks the first byte that is a space or a control character.
        let chunk = chunk_at(text, offset);
        let flags = chunk.wrapping_sub(0x21 * ONES) & !chunk & (0x80 * ONES);
        offset += flags.trailing_zeros() as usize / 8;
        if flags != 0 {
            if matches!(text[offset], b' ' | b'\t' | b'\r' | b'\n') {
                return offset;
            }
            offset += 1;
        }
    }
}

/// Returns a hash of a field, in which words of up to seven bytes never collide.
#[inline(always)]
pub(super) fn hash_of(text: &[u8], (mut start, end): Field) -> u64 {
    let mut hash = (end - start) as u64;
    while end - start > 7 {
        hash = (hash ^ chunk_at(text, start) << 8).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash = (hash ^ hash >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93);
        start += 7;
    }
    hash ^ (chunk_at(text, start) & ((1 << (8 * (end - start))) - 1)) << 8
}

pub(super) fn hash_of_word(word: &str) -> u64 {
    hash_of(word.as_bytes(), (0, word.len()))
}

/// Parses a decimal of up to 15 digits without an exponent, which is how toolkits write most
/// logarithms. Returns `None` for anything else.
#[inline(always)]
pub(super) fn parse_decimal(field: &[u8]) -> Option<f64> {
    let (sign, digits) = field.strip_prefix(b"-").map_or((1.0, field), |digits| (-1.0, digits));
    let (mut mantissa, mut divisor, mut growth) = (0u64, 1u64, 1);
    for &byte in digits.get(..digits.len().min(15)).filter(|all| all.len() == digits.len())? {
        match byte {
            b'0'..=b'9' => {
                mantissa = mantissa * 10 + u64::from(byte - b'0');
                divisor *= growth;
            }
            b'.' if growth == 1 => growth = 10,
            _ => return None,
        }
    }
    digits.last()?.is_ascii_digit().then(|| sign * mantissa as f64 / divisor as f64)
}
