//! What HFST, foma, k2 and OpenFst's tools write.

use tropiscope::format::File;

use crate::support::files::{decoded, texts};
use crate::support::{assert_close, fst};

fn output(machine: &str, input: &str) -> Vec<String> {
    decoded(&texts(&[("m.att", machine), ("in.txt", input)])).runs[0].output()
}

#[test]
fn zero_is_a_symbol_where_epsilon_is_spelled_out() {
    assert_eq!(output("0\t1\t1\t0\n1\t2\t0\t@0@\n2\n", "10"), ["0"]);
}

#[test]
fn escapes_inside_symbols() {
    assert_eq!(output("0\t1\ta\tx@_COLON_@y@_TAB_@z\n1\n", "a"), ["x:y\tz"]);
}

#[test]
fn flags_and_identity_symbols_are_named() {
    let machine =
        "0\t1\t@U.CASE.NOM@\t@U.CASE.NOM@\n1\t2\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n2\n";
    let found = decoded(&texts(&[("m.att", machine)]));
    found.assert_warns("@U.CASE.NOM@");
    found.assert_warns("@_IDENTITY_SYMBOL_@");
}

#[test]
fn a_zero_width_space_stays_inside_its_word() {
    let files = texts(&[
        ("m.txt", "0 1 a x\u{200b}y\n1"),
        ("syms.txt", "<eps> 0\na 1\nx\u{200b}y 2"),
        ("in.txt", "a"),
    ]);
    assert_eq!(decoded(&files).runs[0].output(), ["x\u{200b}y"]);
}

#[test]
fn latin_1_symbols_in_a_binary() {
    let mut bytes = fst("0 1 a cafX\n1").to_binary();
    let at = bytes.windows(4).position(|window| window == b"cafX").unwrap();
    bytes[at + 3] = 0xe9;
    assert_eq!(decoded(&[File::new("m.fst", bytes), File::new("in.txt", "a")]).texts(), ["café"]);
}

#[test]
fn a_k2_graph_reads_the_blank_from_column_0() {
    let graph = "0 1 0 0 0\n1 2 2 7 -0.5\n2 3 -1 -1 0\n3\n";
    let found = decoded(&texts(&[
        ("HLG.txt", graph),
        ("words.txt", "<eps> 0\nhi 7"),
        ("s.csv", ".5,.3,.2\n.25,.25,.5"),
    ]));
    assert_eq!(found.texts(), ["hi"]);
    assert_close(found.runs[0].cost(), 0.5 - 0.25f64.ln(), 1e-9);
}

#[test]
fn exported_ids_fit_the_32_bits_of_fstcompile() {
    let text = fst("0 4294967296 a a\n4294967296 1 b b\n1").to_text();
    let written = fst(&text);
    assert_eq!(written.num_states(), 3);
    assert!(written.states().all(|state| written.id(state) < 1 << 31), "{text}");
}
