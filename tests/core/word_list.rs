use tropiscope::decode::{Beam, Decoder};
use tropiscope::detect::plan::plan;
use tropiscope::format::symbol_string::read_input;
use tropiscope::format::{File, Role, word_list};

use crate::support::files::{decoded, texts};
use crate::support::{assert_close, assert_fails};

#[test]
fn words_cost_minus_the_log_of_their_share() {
    for list in
        ["to 6\ntoé 2", "word,count\nto,4\ntoé,2\nto,2", "  3 to\n  1 toé", "to\nto\ntoé\nto"]
    {
        let fst = word_list::read(list.as_bytes()).unwrap();
        let input = read_input("toé  to\n".as_bytes(), &fst, None, None).unwrap();
        let run = Decoder::new(&fst).unwrap().decode(&input, Beam::default()).unwrap();
        assert_eq!((run.output().join(" ").as_str(), fst.num_states()), ("toé to", 5));
        assert_close(run.cost(), -(0.25f64 * 0.75).ln(), 1e-12);
    }
    assert_fails(word_list::read(b"a 1\nb 0"), Some(2), "a count above 0");
}

#[test]
fn counts_are_told_from_symbol_numbers() {
    let role = |text: &str| {
        let files = [File::new("", text)];
        plan(&files, &Default::default()).files[0].role == Role::Words
    };
    assert_eq!(
        ["the 90\ncat 1", "a,7\nb,9", "<eps> 0\na 1", "a 1\nb 2"].map(role),
        [true, true, false, false]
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

#[test]
fn lists_as_spreadsheets_save_them() {
    let plain = word_list::read(b"cat 1200\ndog 30").unwrap().to_text();
    for (text, warning) in [
        ("Word counts, 2026\n\nword,count\ncat,1200\ndog,30", "title"),
        ("sep=;\nword;count\ncat;1200\n;\ndog;30\n;\n", ""),
        ("word,count,share\ncat,\"1,200\",0.98\ndog,30,0.02", "Other columns"),
        ("rank\tword\tfreq\n1\tcat\t1200\n2\tdog\t30", "Other columns"),
        ("Top 100\ncat,1200\ndog,30", "title"),
        ("cat,1200\ndog,30\nTotal,1230", "Total"),
    ] {
        let read = word_list::read(text.as_bytes()).unwrap();
        assert_eq!(read.to_text(), plain, "{text}");
        assert!(read.warnings().join(" ").contains(warning), "{text}: {:?}", read.warnings());
    }
    let doubtful = word_list::read(b"cat;1.200\ndog;30").unwrap();
    assert!(doubtful.warnings().join(" ").contains("1.200"));
}

#[test]
fn a_plain_list_beside_a_string_is_of_words() {
    for list in ["cat\ndog", "word\ncat\ndog"] {
        let found = decoded(&texts(&[("a.txt", list), ("b.txt", "cat cat dog")]));
        assert_eq!(found.texts(), ["cat cat dog"]);
        assert_close(found.runs[0].cost(), 3.0 * 2f64.ln(), 1e-9);
    }
}
