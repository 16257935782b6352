use tropiscope::decode::{Beam, Decoder, Input, ScoreKind, Scores};
use tropiscope::format::ScoreOptions;
use tropiscope::tropical::INF;

use crate::support::{assert_close, assert_fails, fst};

fn read(text: &str) -> tropiscope::Result<Scores> {
    Scores::read(text.as_bytes(), &Default::default())
}

#[test]
fn layouts_give_the_same_matrix() {
    for (text, warnings) in [
        ("0.5,1,-2\n3,4.25,5\n", 0),
        ("0.5 , 1 , -2 \r\n\r\n3 , 4.25 , 5", 0),
        ("0.5\t1\t−2\n3\t4.25\t5", 0),
        (" 0.5  1 -2\n 3 4.25 5", 0),
        ("0,5;1;-2;\n3;4,25;5;\n;;;\n", 0),
        ("0,5 1 -2\n3 4,25 5", 0),
        ("sep=;\n0.5;1;-2\n3;4.25;5", 0),
        ("\"0,5\",\"1\",\"-2\"\n\"3\",\"4,25\",\"5\"", 0),
        ("a,b,c\n0.5,1,-2\n3,4.25,5", 0),
        ("# a b c\n0.5,1,-2\n# half way\n3,4.25,5", 0),
        (",0,1,2\n0,0.5,1,-2\n1,3,4.25,5", 0),
        ("frame,a,b,c\n1,0.5,1,-2\n2,3,4.25,5", 0),
        ("frame,a,b,c\n7.0,0.5,1,-2\n8.0,3,4.25,5", 1),
        ("a,b,c,Frame\n0.5,1,-2,0\n3,4.25,5,1", 1),
        ("0,1,2\n0.5,1,-2\n3,4.25,5", 1),
        ("Scores of run 7,,\n\na,b,c\n0.5,1,-2\n3,4.25,5", 1),
        ("Scores, 2026\n0.5,1,-2\n3,4.25,5", 1),
        ("[[0.5, 1, -2],\n [3, 4.25, 5]]", 0),
        ("[ [ [0.5, 1, -2], [3, 4.25, 5] ] ]", 0),
        (r#"[{"a": 0.5, "b": 1, "c": -2}, {"c": 5, "a": 3, "b": 4.25}]"#, 0),
        ("```csv\n0.5,1,-2\n3,4.25,5\n```", 0),
        ("// exported\n[[0.5, 1, -2], [3, 4.25, 5]]", 0),
        ("utt  [\n  0.5 1 -2\n  3 4.25 5 ]\n", 0),
        (" [ 0.5 1 -2\n 3 4.25 5 ]", 0),
        ("one [\n 0.5 1 -2\n 3 4.25 5 ]\ntwo [\n 1 ]\n", 1),
    ] {
        let scores = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(
            (scores.costs(), scores.num_columns()),
            (&[0.5, 1.0, -2.0, 3.0, 4.25, 5.0][..], 3),
            "{text:?}"
        );
        assert_eq!(scores.warnings().len(), warnings, "{text:?}: {:?}", scores.warnings());
    }
}

#[test]
fn an_utterance_can_be_picked() {
    let mut options = ScoreOptions::default();
    options.utterance = Some("two".into());
    assert_eq!(Scores::read(b"one [ 1 ]\ntwo [ 2 ]", &options).unwrap().costs(), [2.0]);
    assert_fails(Scores::read(b"one [ 1 ]", &options), None, "one of “one”");
}

#[test]
fn kinds_and_scale() {
    let costs =
        |values: &[f64], kind| Scores::new(values.to_vec(), 2, kind, 0.5).unwrap().costs().to_vec();
    assert_eq!(costs(&[-4.0, -INF], ScoreKind::Loglike), [2.0, INF]);
    assert_eq!(costs(&[1.0, 0.0], ScoreKind::Prob), [0.0, INF]);
    assert_close(costs(&[1000.0, 1000.0], ScoreKind::Logit)[0], 2f64.ln() / 2.0, 1e-12);
    assert_fails(Scores::new(vec![-1.0], 1, ScoreKind::Prob, 1.0), None, "no probability");
    assert_fails(Scores::new(vec![1.0], 1, ScoreKind::Cost, 0.0), None, "above 0");
}

#[test]
fn a_header_matches_columns_by_name() {
    let machine = fst("0 1 a A; 0 1 b B; 1");
    let input = Input::scores(&machine, &read("b,a\n0.5,2").unwrap()).unwrap();
    assert!(input.warnings().is_empty());
    assert_eq!(
        Decoder::new(&machine).unwrap().decode(&input, Beam::default()).unwrap().output(),
        ["B"]
    );
    let unnamed = Input::scores(&machine, &read("0.5,2").unwrap()).unwrap();
    assert!(unnamed.warnings()[0].contains("first appear"));
}

#[test]
fn errors_say_where_and_why() {
    assert_fails(read("1,2\n\n3\n4,5"), Some(3), "1 number, but the first has 2");
    assert_fails(read("1,2,3\n4,5"), Some(2), "2 numbers, but the first has 3");
    assert_fails(read("0.5,x,1\n1,2,3"), Some(1), "“x” in column 2");
    assert_fails(read("1,2\n#DIV/0!,3\n4,5"), Some(2), "“#DIV/0!”");
    assert_fails(read("#N/A,2.5\n4,5"), Some(1), "“#N/A”");
    assert_eq!(read("1\u{a0}234,5;2").unwrap().costs(), [1234.5, 2.0]);
    assert_fails(read("x\n#,0"), None, "no row of numbers");
    assert_fails(read("1,,3\n1,2,3"), Some(1), "Column 2 is empty");
    assert_fails(read("1,2\n3,nan"), Some(2), "frame 2, column 2 is not a number");
    assert_fails(read("\"1,234\",0.5"), Some(1), "thousands");
    assert_fails(read("utt [\n1 2\n3 x ]"), Some(3), "“x”");
    assert_fails(read("utt [\n1 2"), Some(1), "no closing");
    assert_fails(read("nothing here"), None, "no row of numbers");
    assert_fails(
        Input::scores(&fst("0 1 5 5"), &read("1,2").unwrap()),
        None,
        "2 columns, but the machine's input labels need 5",
    );
}

#[test]
fn a_column_of_times_is_not_scores() {
    assert_eq!(read("time (s),a\n0.00,5\n0.02,6\n0.04,7").unwrap().costs(), [5.0, 6.0, 7.0]);
    assert_eq!(read("time,a\n0.1,5\n0.7,6\n0.8,7").unwrap().num_columns(), 2);
    assert_eq!(read("t,a\n0.1,5\n0.2,6\n0.3,7").unwrap().num_columns(), 2);
}
