//! Exports against the programs that have to read them. The test scripts install those.

use proptest::prelude::*;
use tropiscope::format::ReadOptions;
use tropiscope::format::export::matrix_to_latex;
use tropiscope::fst::{Fst, Symbols};
use tropiscope::transform::{Total, push};

use crate::openfst::pipeline;
use crate::support::brute_force::pair_weights;
use crate::support::random::{machines, read, seeded};
use crate::support::{decode, fst, listing, theta};

const AWKWARD: [&str; 16] = [
    "<s>",
    "\"",
    "\\",
    "\\N",
    "%",
    "_",
    "=1+1",
    "&lt;",
    "#0",
    "$^~{}",
    "]",
    "[x",
    "é",
    "α",
    "中",
    "@_SPACE_@",
];

fn awkward() -> Fst {
    let arcs = AWKWARD
        .iter()
        .enumerate()
        .map(|(at, label)| format!("{} {} {label} {label} 0.00001\n", at / 4, at % 4 + 1));
    read(&(String::from_iter(arcs) + "4 0 ε ε Infinity\n4 2.5\n"))
}

fn through_binary(machine: &Fst) -> Fst {
    Fst::read(&machine.to_binary(), &Default::default()).unwrap()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect()
}

/// Text with its tables, and binary, must be one machine to OpenFst. `fstequal` needs the same
/// state numbers on both sides, and `fstisomorphic` needs arcs that it can tell apart.
fn assert_openfst_agrees(machine: &Fst, compile_options: &str, compare: &str) {
    let script = format!(
        r#"cd "$(mktemp -d)"; trap 'rm -r "$PWD"' EXIT
        printf %s "$2" > in; printf %s "$3" > out; printf "$4" > ours.fst
        printf %s "$1" | fstcompile --isymbols=in --osymbols=out {compile_options} > theirs.fst
        {compare} ours.fst theirs.fst
        fstinfo ours.fst | grep -E '^# of (states|arcs)' | grep -oE '[0-9]+$'"#
    );
    let texts = [
        machine.to_text(),
        machine.inputs().to_text(),
        machine.outputs().to_text(),
        hex(&machine.to_binary()),
    ];
    let counts = pipeline(&script, &texts.each_ref().map(String::as_str));
    assert_eq!(counts, format!("{}\n{}\n", machine.num_states(), machine.num_arcs()));
}

#[test]
fn awkward_labels_survive_text_and_binary() {
    let machine = awkward();
    let mut options = ReadOptions::default();
    options.input_symbols = Some(Symbols::read(machine.inputs().to_text().as_bytes()).unwrap());
    assert_eq!(
        listing(&Fst::read(machine.to_text().as_bytes(), &options).unwrap()),
        listing(&machine)
    );
    let from_binary = through_binary(&machine);
    assert_eq!(from_binary.inputs().to_text(), machine.inputs().to_text());
}

#[test]
#[ignore = "needs OpenFst"]
fn openfst_reads_awkward_labels() {
    assert_openfst_agrees(&awkward(), "--keep_isymbols --keep_osymbols", "fstisomorphic");
}

#[test]
fn dot_gives_the_labels_and_every_weight() {
    let machine = push(&fst("3 1 a \" 1.5; 3 1 <eps> B 2; 1 0.25"), Total::Initial).unwrap();
    let statements = [
        r#"start -> 3 [label="1.75"];"#,
        r#"1 [label="1", shape=doublecircle];"#,
        r#"3 [label="3"];"#,
        r#"3 -> 1 [label="a:\"/0"];"#,
        r#"3 -> 1 [label="ε:B/0.5"];"#,
        "}",
    ];
    assert_eq!(Vec::from_iter(machine.to_dot().lines().skip(4).map(str::trim)), statements);
    assert!(fst("0 0.25").to_dot().contains(r#"0 [label="0/0.25", shape=doublecircle];"#));
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_shows_awkward_labels_as_they_are() {
    let drawn: serde_json::Value =
        serde_json::from_str(&pipeline(r#"printf %s "$1" | dot -Tjson"#, &[&awkward().to_dot()]))
            .unwrap();
    let operations = drawn["edges"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|edge| edge["_ldraw_"].as_array())
        .flatten();
    let texts: Vec<&str> = operations.filter_map(|operation| operation["text"].as_str()).collect();
    for label in AWKWARD.map(|label| label.replace("@_SPACE_@", "␣")) {
        assert!(texts.contains(&format!("{label}:{label}/1e−5").as_str()), "{label} in {texts:?}");
    }
}

#[test]
#[ignore = "needs LaTeX and the full suite"]
fn tikz_and_matrices_compile() {
    let machine = push(&awkward(), Total::Initial).unwrap();
    let matrix =
        matrix_to_latex(r"\mathbf{A}", &machine.matrix().unwrap(), &AWKWARD.map(String::from), &[]);
    let document = machine
        .to_tikz(&[])
        .unwrap()
        .replace(r"\end{document}", &format!("{matrix}\\end{{document}}"));
    let script = r#"cd "$(mktemp -d)"; trap 'rm -r "$PWD"' EXIT; printf %s "$1" > a.tex
        pdflatex -halt-on-error -no-shell-escape -interaction=nonstopmode a.tex > log || { tail -n 15 log >&2; exit 1; }; cat log"#;
    for document in [document, fst("").to_tikz(&[]).unwrap()] {
        assert!(pipeline(script, &[&document]).contains("Output written on a.pdf"));
    }
}

#[test]
fn csv_has_a_row_for_each_frame_and_no_formula() {
    let run = decode(&fst("0 1 =1+1 a 0; 1 2 \",\" a 1; 2"), "=1+1 \",\"", theta(1.0));
    let rows = [
        "frame,symbol,theta,best,eta,survivors,nu,epsilon,entropy,log_volume",
        "1,\"'=1+1\",1,0,1,1,,0,0,0",
        "2,\"\"\",\"\"\",1,1,2,1,,0.36787944117144233,0,0",
    ];
    assert_eq!(Vec::from_iter(run.metrics_csv().unwrap().lines()), rows);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    #[ignore = "needs OpenFst"]
    fn openfst_reads_text_and_binary_as_one_machine(text in machines(6)) {
                    let densely_numbered = through_binary(&push(&read(&text), Total::Initial).unwrap());
            assert_openfst_agrees(&densely_numbered, "--keep_state_numbering", "fstequal");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_binary_form_keeps_every_pairs_weight(text in machines(6)) {
        let pushed = push(&read(&text), Total::Initial).unwrap();
        prop_assert_eq!(pair_weights(&through_binary(&pushed), 3), pair_weights(&pushed, 3));
    }
}
