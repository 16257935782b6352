//! Strokes on a drawing, as changes to the user's text.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::edit::drawing::{ArcLocator, DrawingEdit, apply_edit};
use tropiscope::format::ReadOptions;
use tropiscope::fst::{Fst, Symbols};
use tropiscope::tropical::INF;

use crate::support::assert_fails;
use crate::support::random::seeded;

fn drawn_with(text: &str, options: &ReadOptions, strokes: &[DrawingEdit]) -> String {
    strokes
        .iter()
        .fold(text.into(), |text, stroke| apply_edit(&text, options, stroke).unwrap().text)
}

fn drawn(text: &str, strokes: &[DrawingEdit]) -> String {
    drawn_with(text, &Default::default(), strokes)
}

fn arc(source: u64, target: u64) -> ArcLocator {
    ArcLocator { source, target, nth: 0 }
}

fn add(source: u64, target: u64) -> DrawingEdit {
    DrawingEdit::AddArc { source, target: Some(target) }
}

fn label(arc: ArcLocator, input: &str, output: &str, weight: f64) -> DrawingEdit {
    DrawingEdit::SetArc {
        arc,
        input: Some(input.into()),
        output: Some(output.into()),
        weight: Some(weight),
    }
}

fn reads(arc: ArcLocator, input: &str) -> DrawingEdit {
    DrawingEdit::SetArc { arc, input: Some(input.into()), output: None, weight: None }
}

#[test]
fn a_machine_is_drawn_from_nothing() {
    let two = drawn("# mine", &[DrawingEdit::AddState, DrawingEdit::AddState]);
    assert_eq!(two, "# mine\n0 Infinity\n1 Infinity\n");
    let strokes = [
        add(0, 1),
        label(arc(0, 1), "a", "two words", 0.5),
        DrawingEdit::SetFinal(1, 0.0),
        DrawingEdit::AddArc { source: 1, target: None },
        DrawingEdit::SetFinal(2, 1.5),
    ];
    assert_eq!(drawn(&two, &strokes), "# mine\n0 1 a two@_SPACE_@words 0.5\n1 2 ε ε 0\n1\n2 1.5\n");
}

#[test]
fn comments_columns_and_other_machines_stay() {
    let text = "# words\n0 1 yes  YES 1.10\n\n# back\n1 0 <eps> ε   2\n1\n# end\n--\n5 6 x y\n";
    let changed = |strokes: &[DrawingEdit], from: &str, to: &str| {
        assert_eq!(drawn(text, strokes), text.replacen(from, to, 1));
    };
    changed(&[reads(arc(0, 1), "y")], "yes  ", "y    ");
    changed(&[add(0, 0)], "1.10\n", "1.10\n0 0 <eps> ε  0\n");
    changed(&[DrawingEdit::RemoveArc(arc(1, 0))], "1 0 <eps> ε   2\n", "");
    changed(&[DrawingEdit::SetFinal(0, 3.0)], "1\n# end", "1\n0 3\n# end");
    assert_eq!(drawn("0\t1\ta\tb\n1", &[add(1, 1)]), "0\t1\ta\tb\n1\t1\tε\tε\t0\n1\n");
}

#[test]
fn the_start_and_lone_states_outlive_their_lines() {
    let text = "0 1 a A\n1 2 b B\n0 2 c C\n2\n";
    let without = |stroke| drawn(text, &[stroke]);
    assert_eq!(without(DrawingEdit::RemoveArc(arc(0, 1))), "0 Infinity\n1 2 b B\n0 2 c C\n2\n");
    assert_eq!(without(DrawingEdit::RemoveState(2)), "0 1 a A\n");
    assert_eq!(without(DrawingEdit::SetStart(2)), "2\n0 1 a A\n1 2 b B\n0 2 c C\n");
    assert_eq!(drawn(text, &[DrawingEdit::SetStart(1), DrawingEdit::SetStart(0)]), text);
    assert_eq!(drawn("0 1 a A\n", &[DrawingEdit::RemoveState(0)]), "1 Infinity\n");
}

#[test]
fn labels_are_written_as_the_text_writes_its_own() {
    assert_eq!(drawn("0 1 a\n1\n", &[label(arc(0, 1), "b", "b", 2.0)]), "0 1 b 2.0\n1\n");
    assert_eq!(drawn("0 1 1 1 0\n1 1 0 1 0\n", &[reads(arc(0, 1), "a")]), "0 1 a 1 0\n1 1 ε 1 0\n");
    let zero = drawn("0 1 1 1 0\n1 1 a 1 0\n", &[reads(arc(1, 1), "0")]);
    assert_eq!(Fst::read(zero.as_bytes(), &Default::default()).unwrap().inputs().name(2), "0");

    let mut options = ReadOptions::default();
    options.input_symbols = Some(Symbols::read(b"<eps> 0\na 1\nb 2").unwrap());
    let text = "0 1 1 x 0\n0 1 1 y 0\n";
    assert_eq!(drawn_with(text, &options, &[reads(arc(0, 1), "b")]), "0 1 2 x 0\n0 1 1 y 0\n");
    assert_fails(
        apply_edit(text, &options, &reads(arc(0, 1), "c")),
        Some(1),
        "not in the input symbol",
    );
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refuses =
        |text, stroke, why| assert_fails(apply_edit(text, &Default::default(), &stroke), None, why);
    refuses("0 1 a\n", label(arc(0, 1), "b", "c", 0.0), "writes what it reads");
    refuses("0 1 a A\n", DrawingEdit::RemoveArc(arc(1, 0)), "no longer in the text");
    refuses("0 1 a A\n", DrawingEdit::SetFinal(1, -INF), "a number or ∞");
    refuses("0 1 7 0.5\n1 2 -1 0\n2", DrawingEdit::AddState, "k2 text");
    refuses(
        r#"{"start": [1], "transitions": [[1]], "emissions": [[1]]}"#,
        DrawingEdit::AddState,
        "HMM",
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    /// `apply_edit` gives only a text that reads back as meant, so it is enough that it gives one.
    #[test]
    fn any_strokes_can_be_written(picks in vec((0..9u8, any::<[u8; 4]>()), 1..25)) {
        const LABELS: [&str; 7] = ["a", "0", "1", "", "2.5", "#", "x y"];
        let mut text = "# top\n0 1 a  b 1\n# middle\n1\n".to_owned();
        for (kind, [a, b, c, d]) in picks {
            let fst = Fst::read(text.as_bytes(), &Default::default()).unwrap();
            let state = |pick: u8| fst.states().cycle().nth(pick.into()).map(|state| fst.id(state));
            let arcs = Vec::from_iter(fst.arcs().map(|(from, own)| arc(fst.id(from), fst.id(own.target))));
            let name = |pick: u8| LABELS[usize::from(pick) % LABELS.len()];
            let stroke = match (kind, state(a), arcs.iter().cycle().nth(a.into())) {
                (1 | 2, Some(source), _) => DrawingEdit::AddArc { source, target: state(b) },
                (3 | 4, _, Some(&place)) => label(place, name(b), name(c), f64::from(d % 3)),
                (5, _, Some(&place)) => DrawingEdit::RemoveArc(place),
                (6, Some(state), _) => DrawingEdit::RemoveState(state),
                (7, Some(state), _) => DrawingEdit::SetStart(state),
                (8, Some(state), _) => DrawingEdit::SetFinal(state, [0.0, 2.0, INF][usize::from(b % 3)]),
                _ => DrawingEdit::AddState,
            };
            let made = apply_edit(&text, &Default::default(), &stroke);
            prop_assert!(made.is_ok(), "{:?} on {:?}: {:?}", stroke, text, made);
            text = made.unwrap().text;
            prop_assert!(text.starts_with("# top\n") && text.contains("# middle\n"));
        }
    }
}
