use tropiscope::decode::Scores;
use tropiscope::fst::Fst;

use crate::openfst::pipeline_bytes;
use crate::support::files::npy;
use crate::support::{assert_fails, fst, listing};

const MACHINE: &str = "0 1 1 2 0.5\n0 2 0 3 -1.25\n1 2 2 0 3\n2 1.5\n";

#[test]
fn npy_in_each_type_and_order() {
    let (by_rows, by_columns) = ([1.0, 2.0, 3.0, 4.0, 5.0, 6.5], [1.0, 4.0, 2.0, 5.0, 3.0, 6.5]);
    for file in [
        npy("<f8", "False", "(2, 3)", by_rows.map(f64::to_le_bytes).as_flattened()),
        npy(">f8", "True", "(2, 3)", by_columns.map(f64::to_be_bytes).as_flattened()),
        npy(
            "<f4",
            "True",
            "(1, 2, 3)",
            by_columns.map(|x: f64| (x as f32).to_le_bytes()).as_flattened(),
        ),
        npy(
            ">f4",
            "False",
            "(2, 1, 3)",
            by_rows.map(|x: f64| (x as f32).to_be_bytes()).as_flattened(),
        ),
    ] {
        let scores = Scores::read(&file, &Default::default()).unwrap();
        assert_eq!((scores.costs(), scores.num_columns()), (&by_rows[..], 3));
    }
    let read = |file: Vec<u8>| Scores::read(&file, &Default::default());
    assert_fails(read(npy("<c8", "False", "(1, 1)", &[0; 8])), None, "“<c8”");
    assert_fails(read(npy("<f4", "False", "(2, 1, 2, 2)", &[0; 32])), None, "[2, 1, 2, 2]");
    assert_fails(read(npy("<f4", "False", "(2, 2)", &[0; 12])), None, "cut short");
    assert_fails(read(b"utt \0BFM \x04".into()), None, "cut short");
}

#[test]
#[ignore = "needs OpenFst"]
fn every_layout_that_openfst_writes() {
    let made = |options: &str| {
        Fst::read(
            &pipeline_bytes(&format!(r#"printf %s "$1" | {options}"#), &[MACHINE]),
            &Default::default(),
        )
    };
    for (arcs, warnings) in [("standard", 0), ("log", 1), ("log64", 1)] {
        for layout in ["vector", "const", "const --fst_align"] {
            // Alignment needs a file that can be sought in.
            let script = format!(
                r#"{{ f=$(mktemp); fstcompile --arc_type={arcs} | fstconvert --fst_type={layout} - "$f"; cat "$f"; rm "$f"; }}"#
            );
            let machine = made(&script).unwrap();
            assert_eq!(
                (listing(&machine), machine.warnings().len()),
                (listing(&fst(MACHINE)), warnings),
                "{arcs} {layout}"
            );
        }
    }
    assert_fails(
        made("fstcompile | fstproject | fstconvert --fst_type=compact_acceptor"),
        None,
        "fstconvert --fst_type=vector",
    );
}

#[test]
fn counts_are_checked_before_anything_is_allocated() {
    let file = fst(MACHINE).to_binary();
    let with = |at: usize, count: i64| {
        Fst::read(
            &[&file[..at], &count.to_le_bytes(), &file[at + 8..]].concat(),
            &Default::default(),
        )
    };
    let (start, states, first_count) = (42, 50, 70);
    assert_eq!(listing(&with(states, -1).unwrap()), listing(&fst(MACHINE)));
    assert_fails(with(states, 4_000_000), None, "4000000 states cannot fit");
    assert_fails(with(states, i64::MAX), None, "5 million states");
    assert_fails(with(first_count, 1 << 40), None, "arcs cannot fit");
    assert_fails(with(start, 3), None, "names state 3, but has 3 states");
    assert_fails(Fst::read(&file[..file.len() - 1], &Default::default()), None, "cut short");
}
