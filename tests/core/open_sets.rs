//! Which file is which.

use tropiscope::format::{File, Role};

use crate::support::files::{decode_with, decoded, floats, gzip, orders, texts, zip};
use crate::support::{assert_fails, fst};

const GRAPH: &str = "0 1 1 1\n1 2 2 2\n2\n";
const SCORES: &str = ".9,.1\n.1,.9\n";

#[test]
fn names_decide_where_both_tables_cover_the_labels() {
    let files = texts(&[
        ("HCLG.txt", GRAPH),
        ("phones.txt", "<eps> 0\nY 1\nN 2\n"),
        ("words.txt", "<eps> 0\nyes 1\nno 2\n"),
        ("scores.csv", SCORES),
    ]);
    for files in orders(&files) {
        let found = decoded(&files);
        assert_eq!(found.texts(), ["yes no"]);
        found.assert_warns("phones.txt was not used");
    }
}

#[test]
fn two_readings_with_different_results_are_a_question() {
    let mut files = texts(&[
        ("m.txt", "0 1 1 2\n1\n"),
        ("one.txt", "<eps> 0\na 1\nb 2\n"),
        ("two.txt", "<eps> 0\nx 1\ny 2\n"),
        ("scores.csv", "-0.5,-3.5"),
    ]);
    let error = decode_with(&files, &Default::default()).err().unwrap();
    assert_eq!(error.code(), "ambiguous");
    assert!(
        ["one.txt as output", "two.txt as output"]
            .iter()
            .all(|words| error.to_string().contains(words)),
        "{error}"
    );
    files[2].role = Some(Role::OutputSymbols);
    assert_eq!(decoded(&files).texts(), ["y"]);
}

#[test]
fn two_readings_with_one_result_are_no_question() {
    let text = "0 1 a A 0.1\n1\n";
    let files = [
        File::new("m.txt", text),
        File::new("n.bin", fst(text).to_binary()),
        File::new("in.txt", "a"),
    ];
    let found = decoded(&files);
    assert_eq!(found.texts(), ["A"]);
    found.assert_warns("was not used");
}

#[test]
fn an_input_is_split_where_it_can_be() {
    let read = |machine, input| decoded(&texts(&[("m.txt", machine), ("in.txt", input)]));
    assert_eq!(read("0 1 c C\n1 2 a A\n2 3 t T\n3 4 s S\n4", "cats").texts(), ["C A T S"]);
    let by_morphs = read("0 1 cat CAT\n1 2 s PL\n2", "cats");
    assert_eq!((by_morphs.texts()[0].as_str(), by_morphs.warnings.as_str()), ("CAT PL", ""));
    read("0 0 a A\n0 0 b B\n0 0 ab X\n0", "abab").assert_warns("more than one way");
    read("0 0 a A\n0 0 b B\n0", "a b z").assert_warns("symbol 3, “z”, is unknown");
}

#[test]
fn foreign_formats_are_named_with_a_way_out() {
    let far = [&2_125_656_924i32.to_le_bytes()[..], &[1, 0, 0, 0]].concat();
    let torch = zip(&[("archive/data.pkl".into(), vec![0x80, 2])]);
    let pomegranate =
        r#"{"class": "HiddenMarkovModel", "states": [], "edges": [], "start_index": 0}"#;
    for (bytes, what, command) in [
        (far, "FAR", "farextract"),
        (b"\x80\x04\x95\x10\0\0\0".to_vec(), "pickle", "pickle.load"),
        (torch, ".pt", "torch.load"),
        (pomegranate.into(), "pomegranate", "json.load"),
        (gzip(b"utt1\n0 1 5 7.5,120.25,2_1_1\n1 0,0,\n"), "Kaldi lattice", "lattice-to-fst"),
    ] {
        for words in [what, command] {
            let files =
                [File::new("x", bytes.clone()), File::new("s.npy", floats("(1, 2)", &[0.5; 2]))];
            assert_fails(decode_with(&files, &Default::default()).map(drop), None, words);
        }
    }
}

#[test]
fn a_machines_table_is_not_taken_for_a_vocabulary() {
    for table in ["words.txt", "tokens.txt", "b.txt"] {
        let files = texts(&[
            ("m.txt", "0 1 1 1\n1"),
            (table, "<eps> 0\nhello 1"),
            ("s.csv", "-0.5,-1.5,-2.5"),
        ]);
        assert_eq!(decoded(&files).opened.roles()[0], Role::Model, "{table}");
    }
}

#[test]
fn a_damaged_file_is_blamed_as_what_it_is() {
    let refusal = |files| decode_with(&texts(files), &Default::default()).map(drop);
    assert_fails(
        refusal(&[("n.csv", "word,count\ncat,#N/A\ndog,3\nemu,2\nfox,1"), ("w.txt", "dog")]),
        None,
        "n.csv: Line 2: Expected a word and a count",
    );
    assert_fails(
        refusal(&[("vocab.json", r#"{"<pad>": 0, "a": null}"#), ("s.csv", SCORES)]),
        None,
        "JSON vocabulary",
    );
    assert_fails(
        refusal(&[("n.csv", "word,count\nant,9\ndog,3\nemu,2\nfox,1"), ("w.txt", "cafe")]),
        None,
        "“c”, is unknown",
    );
}
