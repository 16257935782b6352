use tropiscope::decode::{Beam, Decoder, Input};
use tropiscope::format::{FstOrHmm, join_tables, read_tables};
use tropiscope::fst::Hmm;

use crate::support::files::floats;
use crate::support::{assert_close, assert_fails};

fn assert_is_textbook(
    text: &str,
    observations: [&str; 3],
    states: [&str; 3],
    warning: Option<&str>,
) {
    let hmm = Hmm::read(text.as_bytes()).unwrap();
    let input = Input::observations(&hmm, &observations).unwrap();
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, Beam::default()).unwrap();
    assert_eq!(run.output(), states);
    assert_close(run.cost(), 4.191736908, 1e-9);
    assert_eq!(
        hmm.fst().warnings().len(),
        usize::from(warning.is_some()),
        "{:?}",
        hmm.fst().warnings()
    );
    assert!(warning.is_none_or(|words| hmm.fst().warnings()[0].contains(words)));
}

#[test]
fn nested_objects_in_any_order() {
    let text = r#"{"EMISSION": {"ill": {"z": 0.6, "x": 0.1, "y": 0.3}, "well": {"x": "1/2", "y": 0.4, "z": 0.1}},
        "start_p": {"well": 0.6, "ill": 0.4},
        "transitionMatrix": {"ill": {"ill": 0.6, "well": 0.4}, "well": {"well": 0.7, "ill": 0.3}}}"#;
    assert_is_textbook(text, ["x", "y", "z"], ["well", "well", "ill"], None);
}

#[test]
fn arrays_with_names_written_loosely() {
    let text =
        "// from a notebook\n{hmm: {states: ['H', 'F'], symbols: [1, 2, 3], pi: [3/5, 2 / 5],
        A: [[.7, .3], [.4, .6],], /* rows */ emissionprob_: [[.5, .4, .1], [.1, .3, .6]],}}";
    assert_is_textbook(text, ["1", "2", "3"], ["H", "H", "F"], None);
}

#[test]
fn a_transposed_emission_table_is_turned() {
    let text = r#"{"startprob": [0.6, 0.4], "transmat": [[0.7, 0.3], [0.4, 0.6]],
        "B": [[0.5, 0.1], [0.4, 0.3], [0.1, 0.6]]}"#;
    assert_is_textbook(text, ["0", "1", "2"], ["0", "0", "1"], Some("turned"));
}

#[test]
fn guesses_are_warnings_and_zero_is_no_arc() {
    let hmm = Hmm::read(b"{\"A\": [[1, 0],\n[0.5, 0.2]], \"B\": [[1], [1]]}").unwrap();
    assert!(hmm.fst().warnings()[0].contains("equally likely"));
    assert!(hmm.fst().warnings()[1].contains("Line 2: the transition row of “1” sums to 0.7"));
    assert_eq!(hmm.fst().num_arcs(), 5);
}

#[test]
fn errors_say_where_and_why() {
    let read = |text: &str| Hmm::read(text.as_bytes());
    assert_fails(read("{\"A\": [[1]]\n\"B\": [[1]]}"), Some(2), "not valid JSON");
    assert_fails(read("{\"A\": [[1]]}"), Some(1), "no “emission” table");
    assert_fails(read("{\"A\": [[1]],\n\"B\": [[-0.1]]}"), Some(2), "−0.1 is not a probability");
    assert_fails(
        read("{\"A\": [[1, 0],\n[1]], \"B\": [[1], [1]]}"),
        Some(2),
        "1 entries here, but 2 states",
    );
    assert_fails(
        read("{\"A\": {\"a\": {\n\"b\": 1}}, \"B\": {\"a\": {\"x\": 1}}}"),
        Some(2),
        "“b” is not one of the states",
    );
    assert_fails(read("{\"A\": [[1]], \"B\": [[\nnull]]}"), Some(2), "not “null”");
    assert_fails(read(&format!("{{\"A\": {}", "[".repeat(64))), None, "64 levels");
}

#[test]
fn csv_tables_with_titles_corners_or_neither() {
    let titled = "Start;;\nH;0,6\nF;0,4\n\nTransition matrix:\n;H;F\nH;0,7;0,3\n\nF;0,4;0,6\nemissions;1;2;3\nH;0,5;0,4;0,1\nF;0,1;0,3;0,6";
    assert_is_textbook(titled, ["1", "2", "3"], ["H", "H", "F"], None);
    let bare = ".7, .3\n.4, .6\n\n.5, .4, .1\n.1, .3, .6\n\n.6, .4\n";
    assert_is_textbook(bare, ["0", "1", "2"], ["0", "0", "1"], None);
    let edited = tropiscope::edit::weight::set_in_model(
        titled,
        &Default::default(),
        tropiscope::edit::weight::WeightLocation::Arc(1),
        0.0,
    );
    assert_eq!(edited.unwrap(), titled.replace("0,7;0,3", "0,7;1"));
    assert_fails(Hmm::read(b".7, .3\n.4, .6"), None, "no emission table");
    assert_fails(Hmm::read(titled.replace("F;0,4;0,6", "F;0,4;x").as_bytes()), Some(9), "“x”");
}

const START: &str = "H 0.6\nF 0.4\n";
const TRANSITIONS: &str = "H H 0.7\nH F 0.3\nF H 0.4\nF F 0.6\n";
const EMISSIONS: &str = "H 1 0.5\nH 2 0.4\nH 3 0.1\nF 1 0.1\nF 2 0.3\nF 3 0.6\n";

/// Returns the lines with `before` and `after` around each.
fn around(before: &str, lines: &str, after: &str) -> String {
    lines.lines().map(|line| format!("{before}{line}{after}\n")).collect()
}

fn is_hmm(text: &str) -> bool {
    FstOrHmm::read(text.as_bytes(), &Default::default()).is_ok_and(|model| model.hmm().is_some())
}

#[test]
fn a_line_for_each_probability() {
    let bare = format!("{START}{TRANSITIONS}{EMISSIONS}");
    let tagged = around("trans ", TRANSITIONS, "") + &around("emit ", EMISSIONS, "");
    let with_logs = around("", &(around("BOS ", START, "") + TRANSITIONS), " -0.2");
    for text in [
        format!("2 3\n{bare}"),
        bare.replace(' ', ", "),
        bare.replace(' ', ";").replace('.', ","),
        format!("from,to,probability\n{}{TRANSITIONS}{EMISSIONS}", around("<s> ", START, ""))
            .replace(' ', ","),
        around("trans init ", START, "") + &tagged,
        (around("start ", START, "") + &tagged).replace(' ', ","),
        around("T <s> ", START, "") + &tagged.replace("trans", "T").replace("emit", "E"),
        format!(
            "state_num=3\nsym_num=3\n\n\\init\nBOS 1.0 0.0\n\\transition\n{with_logs}\\emission\n{EMISSIONS}"
        ),
        format!("transitions\n{}{TRANSITIONS}\nemissions\n{EMISSIONS}", around("# ", START, "")),
        format!(
            "start\nH,F\n.6,.4\ntransitions\n,H,F\nH,.7,.3\nF,.4,.6\nemissions\nstate symbol p\n{EMISSIONS}"
        ),
        format!(
            "start\n{START}transitions\nto from p\nH H .7\nF H .3\nH F .4\nF F .6\nemissions\n{EMISSIONS}"
        ),
    ] {
        assert!(is_hmm(&text), "{text}");
        assert_is_textbook(&text, ["1", "2", "3"], ["H", "H", "F"], None);
    }
    let numbered = format!("start\n{START}transitions\n{TRANSITIONS}emissions\n{EMISSIONS}");
    assert_is_textbook(
        &numbered.replace('H', "0").replace('F', "1"),
        ["1", "2", "3"],
        ["0", "0", "1"],
        None,
    );
    assert_fails(Hmm::read(bare.replace("F 2 0.3", "F 2 O.3").as_bytes()), Some(11), "“F 2 O.3”");
    assert_fails(Hmm::read(format!("{bare}H F 0.3").as_bytes()), Some(13), "given twice");
}

#[test]
fn long_form_has_end_probabilities() {
    let text = "trans init A 1\ntrans A A 0.75\ntrans A final 0.25\nemit A end 1";
    let hmm = Hmm::read(text.as_bytes()).unwrap();
    let input = Input::observations(&hmm, &["end", "end"]).unwrap();
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, Beam::default()).unwrap();
    assert_close(run.cost(), -(0.75f64 * 0.25).ln(), 1e-12);
}

#[test]
fn a_state_may_be_reached_only_from_the_start() {
    let text = b"T <s> A .5\nT <s> B .5\nT A A 1\nE A x 1\nE B y 1";
    assert_eq!(Hmm::read(text).unwrap().fst().num_arcs(), 3);
}

#[test]
fn machines_lexicons_and_scores_are_not_long_form() {
    for text in [
        "0 1 1\n1 0 1\n1 2 1\n2",
        "0 1 a 0.5\n1 1 b 1\n1 0.5",
        "peu p 2\np p 1\np e 1\nheure 9 R\nun 9 1",
        "a 0.5 a\na 0.5 b\nb 1 b",
        "a 0.1 0.9\nb 0.8 0.2",
        "a 0 1\nb 1 0",
        "the cat 0.5\nthe end 0.2\nthe dog 0.3\ncat the 1",
    ] {
        assert!(!is_hmm(text), "{text}");
    }
}

#[test]
fn a_key_or_a_record_for_each_probability() {
    let table = |lines: &str, pattern: &str| {
        let entry = |line: &str| {
            let fields = line.split(' ').zip(["FROM", "TO", "NUMBER"]);
            fields.fold(pattern.to_owned(), |entry, (field, name)| entry.replace(name, field))
        };
        let entries = Vec::from_iter(lines.lines().map(entry)).join(", ");
        if pattern.starts_with(['[', '{']) {
            format!("[{entries}]")
        } else {
            format!("{{{entries}}}")
        }
    };
    for pattern in [
        "'FROM->TO': NUMBER",
        "'FROM TO': NUMBER",
        "'FROMTO': NUMBER",
        "('FROM', \"TO\"): NUMBER",
        "['FROM', 'TO', NUMBER]",
        "{p: NUMBER, to: 'TO', from: 'FROM'}",
    ] {
        let (transitions, emissions) = (table(TRANSITIONS, pattern), table(EMISSIONS, pattern));
        let text = format!(
            "{{pi: [['H', 0.6], ['F', 0.4]], A: {transitions}, emission_list: {emissions}}}"
        );
        assert_is_textbook(&text, ["1", "2", "3"], ["H", "H", "F"], None);
    }
    let (transitions, emissions) =
        (table(TRANSITIONS, "'TO|FROM': NUMBER"), table(EMISSIONS, "'FROM,TO': NUMBER"));
    let text = format!("{{pi: {{H: 0.6, F: 0.4}}, A: {transitions}, B: {emissions}}}");
    assert_is_textbook(&text, ["1", "2", "3"], ["H", "H", "F"], Some("a given b"));
}

#[test]
fn a_line_number_counts_within_its_own_file() {
    let read = |transitions: &[u8], emissions: &[u8]| {
        read_tables(&[("transitions", "t.csv", transitions), ("emissions", "e.csv", emissions)])
    };
    let (transitions, emissions) =
        (b"state,P,Q\nP,0.7,0.3\nQ,0.4,0.6\n", b"state,x,y\nP,0.9,0.1\nQ,0.2,0.7");
    let (text, hmm) = read(transitions, emissions).unwrap();
    assert_eq!(
        text,
        join_tables(&[("transitions", transitions), ("emissions", emissions)]).unwrap()
    );
    assert!(hmm.fst().warnings()[1].starts_with("e.csv: Line 3: the emission row"));

    assert_fails(read(transitions, b"state,x,y\nR,0.9,0.1\nQ,0.2,0.8"), None, "e.csv: Line 2: “R”");
    assert_fails(read(b"\n,P,Q\nP,0.7,0.3\nQ,n/a,0.6", emissions), None, "t.csv: Line 4: “n/a”");
    assert_fails(read(transitions, b"P x 1\nQ x .5\nQ y ?"), None, "e.csv: Line 3: Expected");
    assert_fails(read(transitions, b""), None, "e.csv: The file holds no row");
    assert_fails(read(transitions, b"\0\x01\x02"), None, "e.csv: The file is");
    assert_fails(
        read(b"[[1,0],\n[0,1]]", b"\nB = [[1],\n[x]]"),
        None,
        "e.csv: Line 3: Expected a number",
    );
    assert_fails(read(b"[[1,0],\n[0,x]]", b"[[1],[1]]"), None, "t.csv: Line 2: Expected a number");
    assert_fails(read(transitions, &floats("(2, 1)", &[1.0, -3.0])), None, "e.csv: −3 is not");
    let unnamed = read_tables(&[("transitions", "", transitions), ("emissions", "", b"P,1\nR,1")]);
    assert_fails(unnamed, Some(2), "See “emissions”");
}
