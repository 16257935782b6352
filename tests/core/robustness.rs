//! No bytes make a reader panic: what is accepted can be worked with, and a refusal helps.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tropiscope::Error;
use tropiscope::decode::{Decoder, Input, Scores};
use tropiscope::format::alphabet::Alphabet;
use tropiscope::format::edit::{Site, set_in_model};
use tropiscope::format::symbol_string::read_symbol_string;
use tropiscope::format::{Model, matrix, sniff, word_list};
use tropiscope::fst::{Fst, Hmm, Symbols};
use tropiscope::transform::{Total, Trim, push, remove_epsilons};
use tropiscope::tropical::INF;

use crate::read_binary::npy;
use crate::support::random::seeded;
use crate::support::{fst, theta};

fn samples() -> Vec<Vec<u8>> {
    let texts = [
        "0 1 a é 0.5\n1 0 <eps> <eps> -0.25\n1\t2\t \tb\n2 1e3\n--\n0\n",
        "0 1 10 0.1\n1 2 -1 0\n2\n",
        "<eps> 0\na 1\né 2\n",
        "Title\nframe;a;b\n1;0,5;\"1\"\n2;−3;∞\n",
        "one [\n 1 2\n 3 4 ]\ntwo [ 5 6 ]\n",
        "[[1, -Infinity], [{\"a\": 2}, 1/3]]",
        "{/* c */ states: ['H', \"F\"], pi: [.6, .4], A: {H: {F: 1}, F: [1/2, .5]}, B: [[1, 0], [0, 1]],}",
        "start,.6,.4\ntransitions,H,F\nH,.7,.3\nF,.4,.6\n\nemissions\n.5,.5\n.1,.9\n",
        ".7,.3\n.4,.6\n\n.5,.4,.1\n.1,.3,.6\n",
    ];
    let utf16 = format!("\u{feff}{}", texts[0]).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut constant = fst("0 1").to_binary()[..4].to_vec();
    constant.extend(b"\x05\0\0\0const\x08\0\0\0standard\x02\0\0\0\0\0\0\0");
    constant.extend([0i64, 0, 1, 1].map(i64::to_le_bytes).as_flattened());
    constant.extend([0, 0, 1, 0, 0, 1, 1, 0, 0].map(i32::to_le_bytes).as_flattened());
    let binary =
        [utf16, constant, fst(texts[0]).to_binary(), npy("<f4", "True", "(2, 2)", &[1; 16])];
    texts.map(Vec::from).into_iter().chain(binary).collect()
}

fn exercise(fst: &Fst) {
    let changed = [push(fst, Total::Arcs), remove_epsilons(fst, Trim::Useless)];
    for machine in changed.into_iter().flatten().chain([fst.clone()]) {
        let mut weights = machine.arcs().map(|(_, arc)| &arc.weight).chain(machine.final_weights());
        assert!(weights.all(|&weight| weight > -INF));
        assert!(
            !machine.to_dot().is_empty()
                && !machine.to_binary().is_empty()
                && !machine.to_text().contains("\tNaN\n")
        );
        if let (Ok(decoder), Ok(input)) =
            (Decoder::new(&machine), Input::symbols(&machine, &["a", "10"]))
        {
            assert!(decoder.decode(&input, theta(2.0)).unwrap().cost() > -INF);
        }
    }
}

/// A refusal blames the file, in a sentence, and what it points at or quotes is in that file.
fn assert_helps(error: &Error, bytes: &[u8]) {
    let (message, file) = (error.to_string(), String::from_utf8_lossy(bytes));
    let blames_the_file = ["syntax", "unsupported", "mismatch", "limit"].contains(&error.code());
    assert!(blames_the_file, "{error:?} for {file:?}");
    let ends_with_a_command = message.contains("Convert it with: ");
    assert!(message.ends_with(['.', '?']) || ends_with_a_command, "{message} for {file:?}");

    let lines = 1 + bytes.iter().filter(|byte| b"\n\r".contains(byte)).count();
    if let Some(line) = error.line() {
        assert!((1..=lines).contains(&(line as usize)), "{message} for {file:?}");
    }
    let is_plain = |letter: char| letter.is_ascii_graphic() || " \t\n".contains(letter);
    let quoted = message
        .split_once('“')
        .filter(|(before, _)| !before.contains(" no "))
        .and_then(|(_, rest)| rest.split_once('”'));
    if let (Some((quoted, _)), Some(line), true) =
        (quoted, error.line(), file.chars().all(is_plain))
    {
        let unquoted = |text: &str| text.replace(['"', '\'', '\\', '…'], "");
        // A cell's name stands in the header above it.
        let so_far = Vec::from_iter(file.lines().take(line as usize)).join("\n");
        assert!(unquoted(&so_far).contains(&unquoted(quoted)), "{message} for {file:?}");
    }
}

fn read_every_way(bytes: &[u8]) {
    let has_costs = |scores: &Scores| assert!(scores.costs().iter().all(|&cost| cost > -INF));
    let table = Symbols::read(bytes).unwrap_or_else(|_| fst("0 1 a a").inputs().clone());
    let text = String::from_utf8_lossy(bytes);
    let errors = [
        Model::read(bytes, &Default::default()).inspect(|model| exercise(model.fst())).err(),
        Hmm::read(bytes).inspect(|hmm| exercise(hmm.fst())).err(),
        Scores::read(bytes, &Default::default()).inspect(has_costs).err(),
        Symbols::read(bytes).err(),
        sniff::inspect("a.csv", bytes).err(),
        sniff::fitting_sides(bytes, &table).err(),
        Alphabet::read(bytes).err(),
        word_list::read(bytes).inspect(exercise).err(),
        read_symbol_string(bytes, &table).err(),
        matrix::read(&text).err(),
        set_in_model(&text, &Default::default(), Site::Arc(1), 2.0).err(),
        set_in_model(&text, &Default::default(), Site::Final(1), 2.0).err(),
    ];
    errors.iter().flatten().for_each(|error| assert_helps(error, bytes));
}

#[test]
fn every_truncation() {
    for sample in samples() {
        (0..=sample.len()).for_each(|end| read_every_way(&sample[..end]));
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn arbitrary_bytes(bytes in vec(prop_oneof![any::<u8>(), select(&b"01-.,; \t\n[]{}\"'#:/e"[..])], 0..60)) {
        read_every_way(&bytes);
    }

    #[test]
    fn mutated_samples(mut bytes in select(samples()), edits in vec((any::<Index>(), 0..3u8, prop_oneof![any::<u8>(), select(&b"\0\xff019-.,; \t\n\r[]{}\"'\\"[..])]), 1..5)) {
        for (place, edit, byte) in edits {
            let at = place.index(bytes.len());
            match edit {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => drop(bytes.remove(at)),
            }
        }
        read_every_way(&bytes);
    }
}
