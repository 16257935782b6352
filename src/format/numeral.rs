//! Numbers as people and programs write them.

/// Also `.5`, `−1`, `∞`, `1/6`, `25%`, `0,5` and `1,234.5`. NaN is left for the caller to refuse.
#[inline]
pub(crate) fn parse(token: &str) -> Option<f64> {
    token.parse().ok().or_else(|| parse_unusual(token))
}

fn parse_unusual(token: &str) -> Option<f64> {
    if let Some((above, below)) = token.split_once('/') {
        return Some(parse_decimal(above.trim())? / parse_decimal(below.trim())?);
    }
    match token.strip_suffix('%') {
        Some(percent) => Some(parse_decimal(percent.trim_end())? / 100.0),
        None => parse_decimal(token),
    }
}

fn parse_decimal(token: &str) -> Option<f64> {
    let token = token.replace(['−', '–'], "-").replace('∞', "inf");
    // A no-break space is in a number only to group its thousands.
    let token = token.replace(['\u{a0}', '\u{202f}'], "");
    let plain = match (token.rfind(','), token.rfind('.')) {
        (Some(comma), Some(point)) if comma < point => without_grouping(&token, ',', point)?,
        (Some(comma), Some(_)) => without_grouping(&token, '.', comma)?,
        _ => token,
    };
    plain.replace(',', ".").parse().ok()
}

/// Drops thousands separators, if they really stand three digits apart.
fn without_grouping(token: &str, separator: char, decimal_mark: usize) -> Option<String> {
    let mut groups = token[..decimal_mark].split(separator).skip(1);
    groups.all(|group| group.len() == 3).then(|| token.replace(separator, ""))
}

/// Whether a comma in the token could group thousands as well as mark decimals, as in `1,234`.
pub(crate) fn has_doubtful_comma(token: &str) -> bool {
    let Some((whole, rest)) = token.trim_start_matches(['-', '−', '+']).split_once(',') else {
        return false;
    };
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && rest.len() == 3
        && digits(whole)
        && digits(rest)
}

/// A whole number in its one plain spelling: `007` and `+7` are names, not numbers.
pub(crate) fn parse_label_number(token: &str) -> Option<u32> {
    let plain = token == "0" || token.starts_with(|c| matches!(c, '1'..='9'));
    token.parse().ok().filter(|&number| plain && number <= i32::MAX as u32)
}

/// The shortest text that reads back as exactly this weight, in OpenFst too.
pub(crate) fn exact(weight: f64) -> String {
    match weight.abs() {
        f64::INFINITY => "Infinity".into(),
        0.0 => "0".into(),
        1e-5..1e16 => weight.to_string(),
        _ => format!("{weight:e}"),
    }
}
