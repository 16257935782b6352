//! Formats numbers for display in labels and messages.

/// Formats a number with few enough digits for a label: `0.3`, `4402.08`, `−1.2e−18`, `∞`.
pub fn format_short(value: f64) -> String {
    let magnitude = value.abs();
    let digits = if value.is_nan() {
        return "NaN".into();
    } else if magnitude == f64::INFINITY {
        "∞".into()
    } else if magnitude == 0.0 {
        "0".into()
    } else if !(1e-4..1e9).contains(&magnitude) {
        let text = format!("{magnitude:.2e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        format!("{}e{}", without_trailing_zeros(mantissa), exponent.replace('-', "−"))
    } else {
        let decimals = match magnitude {
            100.0.. => 2,
            0.1.. => 3,
            0.01.. => 4,
            _ => 5,
        };
        without_trailing_zeros(&format!("{magnitude:.decimals$}")).into()
    };
    if value < 0.0 { format!("−{digits}") } else { digits }
}

/// Formats the probability e^(−cost), even if it is too small for an `f64`: `0.7`, `1.58e−1912`.
pub fn format_probability(cost: f64) -> String {
    // e^(±700) is near the end of the range of an `f64`.
    if cost.abs() < 700.0 || cost.is_infinite() {
        return format_short(libm::exp(-cost));
    }
    let log = -cost / std::f64::consts::LN_10;
    // A mantissa from 9.995 up would be rounded to 10. The offset, just over log₁₀(10 / 9.995),
    // moves such a number to the next exponent.
    let exponent = (log + 0.0003).floor();
    let mantissa = format!("{:.2}", libm::exp((log - exponent) * std::f64::consts::LN_10));
    format!("{}e{}", without_trailing_zeros(&mantissa), format_short(exponent))
}

/// Formats a fraction as a percentage, such as `0.79%` or `29.4%`.
pub fn format_percent(share: f64) -> String {
    let decimals = if share < 0.1 { 2 } else { 1 };
    format!("{}%", without_trailing_zeros(&format!("{:.decimals$}", 100.0 * share)))
}

/// Formats a number that follows an operator. A negative number is put in brackets, as in
/// `2 + (−1)`.
pub fn format_addend(value: f64) -> String {
    if value < 0.0 { format!("({})", format_short(value)) } else { format_short(value) }
}

/// Converts digits to subscripts, such as `12` to `₁₂`. Returns `None` if any character is not a
/// digit.
pub fn subscript(digits: &str) -> Option<String> {
    digits.chars().map(|c| char::from_u32('₀' as u32 + c.to_digit(10)?)).collect()
}

/// Removes the zeros at the end of a decimal, and then a bare point. The text must contain a point.
fn without_trailing_zeros(decimal: &str) -> &str {
    decimal.trim_end_matches('0').trim_end_matches('.')
}

#[cfg(test)]
mod tests {
    use super::{format_probability, format_short};

    #[test]
    fn a_probability_can_be_smaller_than_any_number() {
        let costs = [0.0, 0.356675, 42.0, 4402.0796, f64::INFINITY, -1.0];
        assert_eq!(
            costs.map(format_probability),
            ["1", "0.7", "5.75e−19", "1.59e−1912", "0", "2.718"]
        );
    }

    #[test]
    fn numbers_are_short() {
        let values = [0.1 + 0.2, 4402.0796, -0.430505, 100.0, -0.0, f64::INFINITY, 1.2e-18, 1e10];
        let shown = ["0.3", "4402.08", "−0.431", "100", "0", "∞", "1.2e−18", "1e10"];
        assert_eq!(values.map(format_short), shown);
    }
}
