use tropiscope::decode::{Beam, Decoder, Input};
use tropiscope::format::sniff::{Role, inspect};
use tropiscope::format::symbol_string::read_symbol_string;
use tropiscope::format::word_list;

use crate::support::{assert_close, assert_fails};

#[test]
fn words_cost_minus_the_log_of_their_share() {
    for list in
        ["to 6\ntoé 2", "word,count\nto,4\ntoé,2\nto,2", "  3 to\n  1 toé", "to\nto\ntoé\nto"]
    {
        let fst = word_list::read(list.as_bytes()).unwrap();
        let input = Input::symbols(
            &fst,
            &read_symbol_string("toé  to\n".as_bytes(), fst.inputs()).unwrap(),
        )
        .unwrap();
        let run = Decoder::new(&fst).unwrap().decode(&input, Beam::default()).unwrap();
        assert_eq!((run.output().join(" ").as_str(), fst.num_states()), ("toé to", 5));
        assert_close(run.cost(), -(0.25f64 * 0.75).ln(), 1e-12);
    }
    assert_fails(word_list::read(b"a 1\nb 0"), Some(2), "a count above 0");
}

#[test]
fn counts_are_told_from_symbol_numbers() {
    let role = |text: &str| inspect("", text.as_bytes()).unwrap().role;
    assert_eq!(
        ["the 90\ncat 1", "a,7\nb,9", "<eps> 0\na 1", "a 1\nb 2"].map(role),
        [Role::Words, Role::Words, Role::SymbolTable, Role::SymbolTable]
    );
}

#[test]
fn a_first_line_with_a_count_is_never_a_header() {
    let read = |text: &str| word_list::read(text.as_bytes());
    let costs = |text| tropiscope::transform::potentials(&read(text).unwrap()).unwrap();
    assert_eq!(costs("cat\t1,200\ndog\t30"), costs("cat 1200\ndog 30"));
    for text in ["cat 1 200\ndog 30", "cat,1,200\ndog,30", "cat 1,20\ndog 30"] {
        assert!(read(text).unwrap_err().to_string().contains("Line 1"), "{text}");
    }
}
