//! Reading and writing the text of a tropical polynomial.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::format::polynomial::{Notation, Written, with_convention};
use tropiscope::geometry::curve::Curve;
use tropiscope::geometry::polynomial::Convention;

use crate::support::random::seeded;

fn read(text: &str) -> Written {
    Written::read(text, Convention::Min).unwrap_or_else(|mistake| panic!("{text}: {mistake:?}"))
}

#[test]
fn every_notation_is_read() {
    let cases = [
        ("min(1+2x, x+y, 0)", "min(1 + 2x, x + y, 0)"),
        ("1⊙x^2 ⊕ x⊙y ⊕ 0", "min(1 + 2x, x + y, 0)"),
        ("1*x^2 + x*y + 0", "min(1 + 2x, x + y, 0)"),
        ("p(x, y) = 1x² + xy + 0", "min(1 + 2x, x + y, 0)"),
        (r"1 \odot x^{2} \oplus x \otimes y \oplus 0", "min(1 + 2x, x + y, 0)"),
        ("MAX{X − 2, -y, 2*(x+1), x/2 + .5}", "max(−2 + x, −y, 2 + 2x, 0.5 + 0.5x)"),
        ("-1*x^-2 + (-3)y^(1/2) + x/y + 1/4", "min(−1 − 2x, −3 + 0.5y, x − y, 0.25)"),
        ("(x ⊕ 1)(x ⊕ 2)", "min(2x, 1 + x, 3)"),
        ("(x + y)**2", "min(2x, x + y, 2y)"),
        ("1 + min(x, 0) + 2min(y, 1)", "min(1 + x + 2y, 3 + x, 1 + 2y, 3)"),
        ("min(3 + x, 1 + x, inf + y,\n0.1 + 0.2)", "min(1 + x, 0.3)"),
        ("min(1.23456789012 + x, 1e-3)", "min(1.23456789012 + x, 0.001)"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text).display(Notation::Ordinary), expected, "{text}");
    }
    let with_max = Written::read("1*x + 3*x + -inf", Convention::Max).unwrap();
    assert_eq!(with_max.display(Notation::Ordinary), "max(3 + x)");
    assert_eq!(with_convention("Min(x, min(y", Convention::Max), "max(x, max(y");
}

#[test]
fn a_mistake_is_marked_and_explained() {
    let cases = [
        ("", "", "Type a polynomial"),
        ("min(x, z)", "z", "The variables are x and y"),
        ("min(x, 0", "(", "never closed"),
        ("min(x, y) = 0", "=", "cannot be part"),
        ("x = y + 0", "=", "cannot be part"),
        ("x + 1)", ")", "never opened"),
        ("min(x*y, 0)", "x*y", "written x + y"),
        ("min(x^2, 0)", "^", "written 2x"),
        ("min(x,, 0)", ",", "missing before"),
        ("min(x, max(y, 0))", "max", "not both"),
        ("1 - min(x, 0)", "- min(x, 0)", "Subtracting"),
        ("x - 1", "-", "no subtraction"),
        ("1 + x ⊕ y", "+", "could mean either"),
        ("x^y", "y", "must be a number"),
        ("x + ", "+", "must follow"),
        ("(x + 1)^0.5", "(x + 1)^0.5", "its exponent must be"),
        ("x + 1/0", "1/0", "divides by zero"),
        ("𝑥 + 😀", "𝑥", "cannot be part"),
        ("1e999*x", "1e999*x", "A coefficient must be"),
        ("(x + y + 0)^99", "(x + y + 0)^99", "2,500 terms"),
        ("(x + 0)^1e9", "(x + 0)^1e9", "too large"),
    ];
    for (text, marked, why) in cases {
        let mistake = Written::read(text, Convention::Min).unwrap_err();
        let units = Vec::from_iter(text.encode_utf16());
        let found = String::from_utf16(&units[mistake.range.0..mistake.range.1]).unwrap();
        assert!(found == marked && mistake.message.contains(why), "{text}: {mistake:?}");
    }
    assert!(
        Written::read(&"(".repeat(100_000), Convention::Min)
            .unwrap_err()
            .message
            .contains("nested")
    );
}

#[test]
fn a_text_is_written_in_its_own_notation() {
    for text in [
        "min(-1 + 2x - y, 0)",
        "(-1)⊙x^2⊙y^-0.5 ⊕ 0",
        "2*x*y + y + (-1)",
        "min(x + 0y, 1)",
        "x*y^0 + 1",
        "p(x) = min((1/3) - (2/7)x, 1e-12x)",
        "(-1/3)*x^(2/3)",
    ] {
        assert_eq!(read(text).to_text(), text);
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_is_read_or_refused_and_what_is_written_reads_back(
        pieces in vec(prop::sample::select(vec![
            "x", "y", "2", "0", "0.5", "+", "+", "-", "*", "/", "^", "²", "(", ")", "min(", ",", "⊕", "⊙", "∞", " ", "e", "=",
        ]), 0..9),
    ) {
        let text = pieces.concat();
        match Written::read(&text, Convention::Min) {
            Ok(written) => {
                prop_assert!(!Curve::of(&written.polynomial).regions.is_empty());
                let again = read(&written.to_text());
                prop_assert_eq!(again.display(Notation::Ordinary), written.display(Notation::Ordinary));
                prop_assert_eq!(again.has_y, written.has_y);
            }
            Err(mistake) => prop_assert!(mistake.range.0 <= mistake.range.1 && mistake.range.1 <= text.encode_utf16().count()),
        }
    }
}
