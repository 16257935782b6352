use tropiscope::format::ReadOptions;
use tropiscope::fst::{EPSILON, Fst, Symbols};

use crate::support::{assert_fails, fst, listing};

fn try_read(text: &str) -> tropiscope::Result<Fst> {
    Fst::read(text.replace(';', "\n").as_bytes(), &Default::default())
}

fn with_output_table(text: &str, table: &str) -> tropiscope::Result<Fst> {
    let mut options = ReadOptions::default();
    options.output_symbols = Some(Symbols::read(table.replace(';', "\n").as_bytes())?);
    Fst::read(text.replace(';', "\n").as_bytes(), &options)
}

#[test]
fn encodings_line_ends_and_blanks_do_not_matter() {
    let clean = "0 1 é ß 0.5\n1 -1\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{clean}").into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        b"0 1 \xe9 \xdf .5\r1 -1".into(),
        "\r\n  0\t1   é\u{a0}ß 5e-1 \r\n\r\n1 −1\r\n".into(),
        "# a comment\n0 1 é ß 0,5\n1 -1\u{1a}".into(),
        "0 1 é ß 1/2\n1 3\n1 -1".into(),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        let machine = Fst::read(bytes, &Default::default()).unwrap();
        assert_eq!(listing(&machine), "0 1 é ß 0.5; 1 -1");
        assert_eq!(
            machine.warnings().len(),
            usize::from(index == 3),
            "only the code page is a guess"
        );
    }
}

#[test]
fn acceptor_or_transducer_is_decided_once() {
    for (text, expected, warns) in [
        ("0 1 a; 1 2 b 2; 2", "0 1 a a 0; 1 2 b b 2; 2", false),
        ("0 1 a 0.5; 1", "0 1 a a 0.5; 1", true),
        ("0 1 1 2; 1", "0 1 1 2 0; 1", true),
        ("0 1 1 2; 1 2 1 2 3; 2", "0 1 1 2 0; 1 2 1 2 3; 2", false),
        ("0 1 a b; 1", "0 1 a b 0; 1", false),
    ] {
        assert_eq!(
            (listing(&fst(text)).as_str(), !fst(text).warnings().is_empty()),
            (expected, warns)
        );
    }
    let mut options = ReadOptions::default();
    options.acceptor = Some(true);
    assert_eq!(listing(&Fst::read(b"0 1 1 2\n1", &options).unwrap()), "0 1 1 1 2; 1");
}

#[test]
fn starts_finals_and_ids() {
    let machine = fst("9007199254740991 1; 7 ∞; 9007199254740991 7 a a; 9007199254740991 2");
    assert_eq!(
        Vec::from_iter(machine.states().map(|state| machine.id(state))),
        [7, 9007199254740991]
    );
    // Text gives a free number to an id that OpenFst cannot hold.
    assert_eq!(listing(&machine), "0 7 a a 0; 0 2; 7 Infinity");
    assert_eq!(fst("").num_states(), 0);
}

#[test]
fn epsilon_has_many_spellings_but_a_table_has_the_last_word() {
    for spelling in ["<eps>", "<epsilon>", "eps", "ε", "@0@", "@_EPSILON_SYMBOL_@"] {
        assert_eq!(fst(&format!("0 1 {spelling} #0; 1 2 0 a; 2 3 b b")).arc(0).1.input, EPSILON);
    }
    assert_ne!(fst("0 1 0 0; 1 2 a a").arc(0).1.input, EPSILON);
    let tabled =
        with_output_table("0 1 a - 1; 1 2 a 0 1; 2 3 a <eps> 1", "- 0; 0 1; <eps> 2").unwrap();
    assert_eq!(
        tabled.arcs().map(|(_, arc)| arc.output == EPSILON).collect::<Vec<_>>(),
        [true, false, false]
    );
}

#[test]
fn label_numbers_take_their_names_from_a_table() {
    let machine = with_output_table("0 1 5 2 1; 1 2 0 0 1; 2 3 5 9 1", "NO 2; <eps> 0").unwrap();
    assert_eq!(listing(&machine), "0 1 5 NO 1; 1 2 0 <eps> 1; 2 3 5 9 1; 3 Infinity");
    assert!(machine.warnings()[0].contains("no name for label 9"));
}

#[test]
fn hfst_foma_and_k2() {
    assert_eq!(fst("0 1 @_SPACE_@ @_TAB_@; 1").inputs().name(1), " ");
    assert_eq!(listing(&fst("0\t1\t \ta; 1")), "0 1 @_SPACE_@ a 0; 1");
    let mut options = ReadOptions::default();
    options.index = Some(2);
    assert_eq!(listing(&Fst::read(b"0 1 a a\n--\n--\n5 2\n", &options).unwrap()), "5 2");
    assert!(fst("0; --; 1").warnings()[0].contains("2 machines"));
    assert_eq!(listing(&fst("0 1 7 0.5; 1 2 -1 0; 2")), "0 1 7 7 -0.5; 1 2 0 0 0; 2");
}

#[test]
fn errors_say_where_and_why() {
    assert_fails(try_read("0 1 a b 1; ; 1 x a b 1"), Some(3), "“x” is not a state");
    assert_fails(try_read("0 1 a b heavy"), Some(1), "“heavy” is not a number");
    assert_fails(try_read("0 1 a b 1; 1 NaN"), Some(2), "not a number");
    assert_fails(try_read("0 1 a b -inf"), Some(1), "−∞");
    assert_fails(try_read("0 1 a b -1e308"), Some(1), "overflow");
    assert_fails(try_read("0 1 a b 1 2"), Some(1), "more than 5 columns");
    assert_fails(try_read("0 1 a; 1 2 a b 1; 2 3 a b 1"), Some(1), "3 columns");
    assert_fails(with_output_table("0 1 a x; 1 2 a y", "x 1"), Some(2), "“y” is not in the output");
    assert_fails(with_output_table("0", "x 1; y"), Some(2), "name number");
    assert_fails(Fst::read(b"\x1f\x8b\x08", &Default::default()), None, "gzip");
}
