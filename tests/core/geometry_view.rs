//! The Geometry view's sentences, drags and figures.

use serde_json::{Value, json};
use tropiscope::geometry::polynomial::Convention;
use tropiscope::plot::{Drawable, GeometryFigure, Painter};
use tropiscope::view::geometry::analysis::PolynomialText;
use tropiscope::view::geometry::pointer::{Picture, Pointer};
use tropiscope::view::geometry::polytopes::HullView;
use tropiscope::view::geometry::reading::{IntersectionView, PolynomialView};

use crate::openfst::pipeline;

fn text(text: &str) -> PolynomialText {
    PolynomialText { text: text.into(), convention: Convention::Min }
}

fn pointer([x, y]: [f64; 2]) -> Pointer {
    Pointer { x, y, pixel: 0.01 }
}

#[test]
fn a_polynomial_in_x_is_factored() {
    let factored = |source| PolynomialView::of(&text(source).analyse().unwrap()).factored.unwrap();
    assert_eq!(factored("min(7, 3+x, 1+2x, 3x)"), "(x ⊕ 1) ⊙ (x ⊕ 2) ⊙ (x ⊕ 4)");
    assert_eq!(factored("min(6, 5+x, 2x)"), "(x ⊕ 3)²");
    assert_eq!(factored("max(1 - x, 5 + x)"), "5 ⊙ x⁻¹ ⊙ (x ⊕ (−2))²");
}

#[test]
fn pointing_at_a_part_or_at_its_dual_finds_the_same_part() {
    let analysis = text("min(2x, y, 0)").analyse().unwrap();
    let cases = [
        ([0.0, 0.0], [0.5, 0.3], "2·(0, 1) + (−1, −2) + (1, 0) = (0, 0)"),
        ([0.03, 2.0], [1.0, 0.0], "has weight 2"),
        ([3.0, -1.0], [0.0, 1.0], "The term y is the least"),
    ];
    for (on_curve, on_dual, expected) in cases {
        let part = analysis.part_at(Picture::Curve, pointer(on_curve)).unwrap();
        assert_eq!(analysis.part_at(Picture::Subdivision, pointer(on_dual)), Some(part));
        assert_eq!(analysis.part_named(&analysis.name_of(part)), Some(part));
        assert!(analysis.describe(part).contains(expected), "{}", analysis.describe(part));
    }
}

#[test]
fn what_is_dragged_follows_the_pointer() {
    let cases = [
        ("min(x, y, 0)", Picture::Curve, [0.0, 2.0], [1.02, 2.5], "min(-1 + x, y, 0)"),
        ("min(x, y, 0)", Picture::Curve, [1.0, 3.0], [2.0, 3.0], "min(x, y, 1)"),
        ("x ⊕ y ⊕ 0", Picture::Curve, [0.0, 0.0], [2.0, 1.0], "(-2)⊙x ⊕ (-1)⊙y ⊕ 0"),
        ("min(2x, 0)", Picture::Graph, [0.0, 0.0], [0.5, 0.0], "min(-1 + 2x, 0)"),
        ("min(2x, 0)", Picture::Graph, [3.0, 0.0], [3.0, 0.3], "min(2x, 0.3)"),
        ("min(2x, 0)", Picture::LowerHull, [2.0, 0.0], [2.5, 0.7], "min(0.7 + 2x, 0)"),
    ];
    for (before, picture, start, end, after) in cases {
        let changed =
            text(before).analyse().unwrap().dragged(picture, pointer(start), pointer(end));
        assert_eq!(text(before).edited(|_| changed).unwrap(), after);
    }
}

#[test]
fn a_count_is_compared_with_bezouts_number() {
    let summary = |p, q| IntersectionView::of(&[text(p), text(q)]).unwrap().summary;
    assert!(summary("(x + y + 0)^2", "(x + y + 1)^3").ends_with("is 2 × 3 = 6."));
    assert!(
        summary("min(2x, 2y, x, y)", "min(2x + 1, 2y, x + 3, y)").contains("not the full triangle")
    );
    assert!(summary("min(-x, y, 0)", "min(x, y, 0)").contains("common monomial"));
    assert!(summary("x*y + x + y + 1", "x*y + x + y + 2").ends_with("Newton polygons, 2."));
}

#[test]
fn a_test_point_has_its_combination() {
    let view = HullView::of(&[[0.0, 2.0], [2.0, 0.0], [2.0, 2.0]], &[], [1.0, 0.5]);
    assert_eq!(view.verdict, "The test point (1, 0.5) is inside. It is 1⊙g₁ ⊕ 0.5⊙g₂ ⊕ 0⊙g₃.");
    assert_eq!(view.working, "min(1 + (0, 0, 2), 0.5 + (0, 2, 0), 0 + (0, 2, 2)) = (0, 1, 0.5)");
}

/// Returns every figure that shows one of the polynomials, and then the other figures.
fn figures(polynomials: &[&str]) -> Vec<Painter> {
    let mut figures: Vec<Value> = Vec::new();
    for source in polynomials {
        let polynomial = json!({ "text": source, "convention": "min" });
        let data = json!({ "polynomial": polynomial, "part": [0, 1, 2] });
        let pair = json!({ "polynomials": [polynomial, polynomial] });
        let kinds =
            if source.contains('y') { ["curve", "subdivision"] } else { ["graph", "lowerHull"] };
        figures.extend(kinds.map(|kind| json!({ kind: data })));
        figures.extend(["intersection", "mixedCells"].map(|kind| json!({ kind: pair })));
        figures.push(json!({ "surface": { "curve": data, "yaw": 0.5, "pitch": 0.5 } }));
    }
    for tau in [0, 1] {
        figures.extend(
            ["amoeba", "triangle"].map(|kind| json!({ kind: { "tau": tau, "point": [1, 0] } })),
        );
    }
    let machine = json!({ "weights": [[0, 4, 3], [1, 0, 3], [2, 3, 0]], "point": [3, 0] });
    figures.extend(["polytrope", "machine"].map(|kind| json!({ kind: machine })));
    figures.push(json!({ "hull": {
        "points": [[0, 1], [2, 0]], "names": [r"\input{x}%", "<g>"], "test": [3, 3], "selected": 0, "titles": ["z₁", "$"],
    } }));
    let names =
        ["paper", "ink", "muted", "grid", "survivor", "pruned", "path", "lost", "changed", "focus"];
    let theme = Value::from_iter(names.map(|name| (name, json!([9, 9, 9, 1]))));
    let surface = json!({ "width": 500, "height": 400, "theme": theme, "focus": [] });
    let lay_out = |figure: Value| {
        let figure: GeometryFigure = serde_json::from_value(figure).unwrap();
        figure.lay_out(serde_json::from_value(surface.clone()).unwrap())
    };
    figures.into_iter().map(lay_out).collect()
}

#[test]
fn extreme_polynomials_are_drawn_with_finite_numbers() {
    let extremes = [
        "3",
        "y",
        "min(x, 0y)",
        "min(1e12, x, -1e12 + 1e-9y)",
        "min(1e9x, -1e9y, 1e-300)",
        "min(0, 1e-20x)",
        "min(1e12, 1e-9x)",
    ];
    for painter in figures(&extremes) {
        let tikz = painter.to_tikz();
        assert!(
            !tikz.contains("NaN") && !tikz.contains("inf,") && !tikz.contains("inf)"),
            "{tikz}"
        );
        assert!(!painter.to_svg().contains("<g>"));
    }
}

#[test]
#[ignore = "needs LaTeX and the full suite"]
fn every_figure_compiles_as_tikz() {
    let script = r#"cd "$(mktemp -d)"; trap 'rm -r "$PWD"' EXIT; printf %s "$1" > a.tex
        pdflatex -halt-on-error -no-shell-escape -interaction=nonstopmode a.tex > log || { tail -n 15 log >&2; exit 1; }; cat log"#;
    for painter in figures(&["min(-1 + 2x, -y, 0)", "min(6, 5 + x, 2x)"]) {
        let document = painter.to_tikz();
        assert!(!document.contains(r"\uni{"), "{document}");
        assert!(pipeline(script, &[&document]).contains("Output written on a.pdf (1 page"));
    }
}
