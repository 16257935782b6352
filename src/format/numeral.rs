//! Parses numbers in the many ways that people, spreadsheets and programs write them, and formats
//! weights so that they read back exactly.

/// Parses a number. Besides Rust's own syntax it accepts `−1`, `∞`, `1/6`, `25%`, `0,5` and
/// `1,234.5`. The result may be NaN, which the caller has to reject.
#[inline]
pub(crate) fn parse(token: &str) -> Option<f64> {
    token.parse().ok().or_else(|| parse_unusual(token))
}

/// Parses a fraction, a percentage, or a decimal that Rust's own parser rejects.
fn parse_unusual(token: &str) -> Option<f64> {
    if let Some((numerator, denominator)) = token.split_once('/') {
        return Some(parse_decimal(numerator.trim())? / parse_decimal(denominator.trim())?);
    }
    match token.strip_suffix('%') {
        Some(percent) => Some(parse_decimal(percent.trim_end())? / 100.0),
        None => parse_decimal(token),
    }
}

/// Parses a decimal with Unicode signs, a decimal comma or thousands separators. If it has both a
/// comma and a point, the later of the two is the decimal mark. A comma alone is always a decimal
/// mark.
fn parse_decimal(token: &str) -> Option<f64> {
    let token = token.replace(['−', '–'], "-").replace('∞', "inf");
    // A no-break space in a number can only be a thousands separator.
    let token = token.replace(['\u{a0}', '\u{202f}'], "");
    let plain = match (token.rfind(','), token.rfind('.')) {
        (Some(comma), Some(point)) if comma < point => without_grouping(&token, ',', point)?,
        (Some(comma), Some(_)) => without_grouping(&token, '.', comma)?,
        _ => token,
    };
    plain.replace(',', ".").parse().ok()
}

/// Removes the thousands separators, or returns `None` if they are not three digits apart.
/// `decimal_mark` is the byte offset of the decimal mark.
fn without_grouping(token: &str, separator: char, decimal_mark: usize) -> Option<String> {
    let mut groups = token[..decimal_mark].split(separator).skip(1);
    groups.all(|group| group.len() == 3).then(|| token.replace(separator, ""))
}

/// Returns whether a comma could be either a thousands separator or a decimal mark, as in `1,234`.
pub(crate) fn has_doubtful_comma(token: &str) -> bool {
    let Some((integer_part, rest)) = token.trim_start_matches(['-', '−', '+']).split_once(',')
    else {
        return false;
    };
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&integer_part.len())
        && !integer_part.starts_with('0')
        && rest.len() == 3
        && is_digits(integer_part)
        && is_digits(rest)
}

/// Parses a label number from 0 to 2³¹ − 1. Only the canonical form counts: `007` and `+7` are
/// names.
pub(crate) fn parse_label_number(token: &str) -> Option<u32> {
    let is_canonical = token == "0" || token.starts_with(|c| matches!(c, '1'..='9'));
    token.parse().ok().filter(|&number| is_canonical && number <= i32::MAX as u32)
}

/// Returns the shortest text that reads back as exactly this weight, here and in OpenFst. Very
/// small and very large weights get an exponent. The weight must not be −∞, whose sign would be
/// lost.
pub(crate) fn format_exact(weight: f64) -> String {
    match weight.abs() {
        f64::INFINITY => "Infinity".into(),
        0.0 => "0".into(),
        1e-5..1e16 => weight.to_string(),
        _ => format!("{weight:e}"),
    }
}
