//! Writes polynomials and their terms. Every text that is written here can be read again.

use super::{Notation, Written};
use crate::geometry::polynomial::Term;
use crate::number::format_short;

/// Each character of a whole number, with its raised form.
pub(super) const SUPERSCRIPTS: [(char, char); 11] = [
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
    ('-', '⁻'),
];
const VARIABLES: [&str; 2] = ["x", "y"];

/// Formats a number with all its digits, except for a rounding error. So 0.1 + 0.2 gives `0.3`, and
/// a third gives `(1/3)`.
fn format_exactly(value: f64) -> String {
    const MAX_DENOMINATOR: u32 = 100;
    let numerator_over = |denominator: f64| {
        let numerator = (value * denominator).round();
        let error = (numerator / denominator - value).abs();
        (error <= 1e-14 * value.abs().max(100.0)).then_some((numerator, denominator))
    };
    let fraction = || (2..=MAX_DENOMINATOR).map(f64::from).find_map(numerator_over);
    let text = match numerator_over(1e9) {
        // Adding 0 turns −0 into 0.
        Some((numerator, denominator)) => (numerator / denominator + 0.0).to_string(),
        None => fraction().map_or(value.to_string(), |(top, bottom)| format!("({top}/{bottom})")),
    };
    text.replace('-', "−")
}

/// Formats an exponent as [`format_exactly`] does, but never rounds it to 0.
fn format_exponent(value: f64) -> String {
    if value != 0.0 && value.abs() < 1e-9 {
        format!("{value:e}").replace('-', "−")
    } else {
        format_exactly(value)
    }
}

/// Formats a power for display, such as `x`, `x²` or `x^0.5`.
pub fn format_power(base: &str, exponent: f64) -> String {
    let digits = format_exponent(exponent);
    let raise = |c: char| Some(SUPERSCRIPTS.iter().find(|&&(plain, _)| plain == c)?.1);
    match digits.replace('−', "-").chars().map(raise).collect::<Option<String>>() {
        _ if digits == "1" => base.into(),
        Some(raised) => format!("{base}{raised}"),
        None => format!("{base}^{digits}"),
    }
}

/// Formats the monomial with this exponent, such as `x²y`. The constant term's monomial is empty.
pub fn format_monomial(exponent: [f64; 2]) -> String {
    let used = VARIABLES.into_iter().zip(exponent).filter(|&(_, power)| power != 0.0);
    used.map(|(variable, power)| format_power(variable, power)).collect()
}

/// Formats a term in ordinary arithmetic with short numbers, such as `1 + 2x − y`.
pub fn format_term(term: Term) -> String {
    write_term(term, [format_short; 2])
}

/// Writes a term in ordinary arithmetic, with one format for its coefficient and one for its slopes.
fn write_term(term: Term, [coefficient, slope]: [fn(f64) -> String; 2]) -> String {
    let mut text = String::new();
    for (value, variable) in
        [(term.coefficient, ""), (term.exponent[0], "x"), (term.exponent[1], "y")]
    {
        let digits =
            if variable.is_empty() { coefficient(value.abs()) } else { slope(value.abs()) };
        if digits == "0" {
            continue;
        }
        text += match (text.is_empty(), value < 0.0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        if digits != "1" || variable.is_empty() {
            text += &digits;
        }
        text += variable;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Returns the factors of a term in tropical arithmetic, such as `(−1)`, `x^2` and `y`.
fn factors(term: Term, power: fn(&str, f64) -> String) -> Vec<String> {
    let used = VARIABLES.into_iter().zip(term.exponent).filter(|&(_, exponent)| exponent != 0.0);
    let mut factors = Vec::from_iter(used.map(|(variable, exponent)| power(variable, exponent)));
    let digits = format_exactly(term.coefficient);
    if digits.starts_with('−') {
        factors.insert(0, format!("({digits})"));
    } else if digits != "0" || factors.is_empty() {
        factors.insert(0, digits);
    }
    factors
}

impl Written {
    /// Returns the text for an editor, in the notation in which the polynomial was read.
    pub fn to_text(&self) -> String {
        let caret_power = |base: &str, exponent: f64| match exponent {
            1.0 => base.to_owned(),
            _ => format!("{base}^{}", format_exponent(exponent)),
        };
        // A curve in the plane must go on mentioning y, even if no term depends on it.
        let lacks_y = self.polynomial.terms().iter().all(|term| term.exponent[1] == 0.0);
        let keeps_y = self.has_y && lacks_y;
        let body = self.write(self.notation, caret_power, keeps_y).replace('−', "-");
        if self.name.is_empty() { body } else { format!("{} {body}", self.name) }
    }

    /// Returns the polynomial for display, with raised exponents.
    pub fn display(&self, notation: Notation) -> String {
        let adds_y = false;
        self.write(notation, format_power, adds_y)
    }

    /// Writes the polynomial. If `adds_y` is set, the first term gets y to the power 0.
    fn write(&self, notation: Notation, power: fn(&str, f64) -> String, adds_y: bool) -> String {
        let (plus, times, no_y) = match notation {
            Notation::Ordinary => (", ", "", " + 0y"),
            Notation::Circled => (" ⊕ ", "⊙", "⊙y^0"),
            Notation::Plain => (" + ", "*", "*y^0"),
        };
        let mut terms =
            Vec::from_iter(self.polynomial.terms().iter().map(|&term| match notation {
                Notation::Ordinary => write_term(term, [format_exactly, format_exponent]),
                _ => factors(term, power).join(times),
            }));
        if adds_y {
            terms[0] += no_y;
        }
        match notation {
            Notation::Ordinary => {
                format!("{}({})", self.polynomial.convention().name(), terms.join(plus))
            }
            _ => terms.join(plus),
        }
    }
}
