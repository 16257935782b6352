//! No bytes make a reader panic: what is accepted can be worked with, and a refusal helps.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tropiscope::decode::{Decoder, Input, Scores};
use tropiscope::edit::weight::{WeightLocation, set_in_model};
use tropiscope::format::symbol_string::read_input;
use tropiscope::format::vocabulary::Vocabulary;
use tropiscope::format::{File, FstOrHmm, Transcripts, TransitionModel, matrix, word_list};
use tropiscope::fst::{EPSILON, Fst, Hmm, Symbols};
use tropiscope::transform::{
    Total, Trim, determinize, minimize, push, remove_epsilons, shortest_paths,
};
use tropiscope::tropical::INF;
use tropiscope::{Cycle, Error};

use crate::support::files::{decode_with, floats, gzip, integers, npy, npz};
use crate::support::random::{is_full_suite, seeded};
use crate::support::{fst, kaldi, theta};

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
        "xy\n----\nx y\n----\nA B\n----\n\tA\tB\nA\t.5\t.5\nB\t1\t0\n----\n\tx\ty\nA\t1\t0\nB\t0\t1\n",
        "{log_A: [[-0.1, -2.3], [-0.7, -0.7]], log_B: [[0], [0]], end: [1, 0], obs: [1, 1]}",
        "{\"<pad>\": 0, \"|\": 2, \"é\": 1}",
        "# letters\n'a' => 0\n'<b>' => 1\n====\n'blank_label' => '<b>'\n",
        "| 90\nH 50\n",
        "\\data\\\nngram 1=3\nngram 2=1\n\\1-grams:\n-99 <s> -1\n-1 </s>\n-1 H 0.5\n\\2-grams:\n-1 <s> H\n\\end\\\n",
        ";;; c\né 0.5 é |\né(2) 1 H H # remark\nH\tH #1\n",
        "0\t1\t@0@\t0\n1\t2\t@U.A.B@\t\t1\n2\t3\ta@_SPACE_@b\t@_IDENTITY_SYMBOL_@\n3\n",
        "Counts\nsep=;\nrank;word;n\n1;cat;\"1,200\"\n;;\n2;dog;1.200\n;Total;2400\n",
    ];
    let utf16 = format!("\u{feff}{}", texts[0]).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut constant = fst("0 1").to_binary()[..4].to_vec();
    constant.extend(b"\x05\0\0\0const\x08\0\0\0standard\x02\0\0\0\0\0\0\0");
    constant.extend([0i64, 0, 1, 1].map(i64::to_le_bytes).as_flattened());
    constant.extend([0, 0, 1, 0, 0, 1, 1, 0, 0].map(i32::to_le_bytes).as_flattened());
    let binary =
        [utf16, constant, fst(texts[0]).to_binary(), npy("<f4", "True", "(2, 2)", &[1; 16])];
    let square = || floats("(2, 2)", &[0.5; 4]);
    let packed = [
        gzip(texts[0].as_bytes()),
        npy("<f2", "False", "(2, 1, 2)", &[60; 8]),
        npy("<U1", "False", "(2,)", b"a\0\0\0b\0\0\0"),
        npz(&[("logits", floats("(2, 1, 2)", &[0.5; 4])), ("lengths", integers("(2,)", &[1, 0]))]),
        npz(&[("A", square()), ("B", square())]),
        [kaldi::entry("a", 2, &[0]), kaldi::entry("b", 2, &[1])].concat(),
        [&b"c \0BCM \0\0\0\0\0\0\x80?\x02\0\0\0\x01\0\0\0"[..], &[7; 10]].concat(),
        kaldi::tuples_binary(),
        kaldi::TUPLES_TEXT.into(),
    ];
    texts.map(Vec::from).into_iter().chain(binary).chain(packed).collect()
}

/// Tells whether any cycle has a negative weight, by Bellman-Ford from every state at once.
fn has_negative_cycle(fst: &Fst) -> bool {
    let mut distances = vec![0.0; fst.num_states()];
    (0..=fst.num_states()).all(|_| {
        let mut has_improved = false;
        for (source, arc) in fst.arcs() {
            let distance = distances[source as usize] + arc.weight;
            if distance < distances[arc.target as usize] {
                distances[arc.target as usize] = distance;
                has_improved = true;
            }
        }
        has_improved
    })
}

/// Tells whether a state has two arcs with the same pair of labels.
fn has_repeated_label_pair(fst: &Fst) -> bool {
    fst.states().any(|state| {
        let arcs = fst.arcs_from(state);
        let label_pairs = HashSet::<_>::from_iter(arcs.iter().map(|arc| (arc.input, arc.output)));
        label_pairs.len() < arcs.len()
    })
}

/// Tells whether the cycle's arcs are arcs of the machine that lead through its states and back.
fn has_cycle(fst: &Fst, cycle: &Cycle) -> bool {
    let arcs = Vec::from_iter(fst.arcs());
    let next_states = cycle.states.iter().cycle().skip(1);
    let mut steps = cycle.arcs.iter().zip(cycle.states.iter().zip(next_states));
    !cycle.arcs.is_empty()
        && steps.all(|(&index, (&from, &to))| {
            let (source, arc) = arcs[index as usize];
            (fst.id(source), fst.id(arc.target)) == (from, to)
        })
}

/// Tells whether a complete path reads `input` and writes `output`.
fn transduces(fst: &Fst, input: &[String], output: &[String]) -> bool {
    // Returns the position in a string after an arc with this label, if the label fits there.
    let advance = |symbols: &Symbols, label, string: &[String], position: usize| match label {
        EPSILON => Some(position),
        _ => (string.get(position)? == symbols.name(label)).then_some(position + 1),
    };
    let mut pending = Vec::from_iter(fst.start().map(|start| (start, 0, 0)));
    let mut visited = HashSet::new();
    while let Some((state, read, written)) = pending.pop() {
        if visited.insert((state, read, written)) {
            pending.extend(fst.arcs_from(state).iter().filter_map(|arc| {
                let read = advance(fst.inputs(), arc.input, input, read)?;
                Some((arc.target, read, advance(fst.outputs(), arc.output, output, written)?))
            }));
        }
    }
    let mut finals = fst.states().filter(|&state| fst.final_weights()[state as usize] < INF);
    finals.any(|state| visited.contains(&(state, input.len(), output.len())))
}

/// Checks that an operation failed for a reason that it documents, and that the reason is true.
fn assert_justified(operation: &str, error: &Error, fst: &Fst) {
    let is_justified = match (operation, error) {
        (_, Error::NegativeCycle(cycle)) => cycle.weight < 0.0 && has_negative_cycle(fst),
        ("determinize", Error::TwoOutputs { input, outputs, .. }) => {
            outputs[0] != outputs[1] && outputs.iter().all(|output| transduces(fst, input, output))
        }
        ("determinize", Error::NotDeterminizable { cycles, .. }) => {
            cycles[0] != cycles[1] && cycles.iter().all(|cycle| has_cycle(fst, cycle))
        }
        ("minimize", Error::Mismatch(_)) => has_repeated_label_pair(fst),
        _ => false,
    };
    assert!(is_justified, "{operation} gave {error:?} for {:?}", fst.to_text());
}

/// Checks that the DOT has one statement for each state and arc, and that no label escapes its quotes.
fn assert_dot_lists(fst: &Fst) {
    let dot = fst.to_dot();
    let without_escapes = dot.replace(r"\\", "").replace("\\\"", "");
    let outside_quotes = String::from_iter(without_escapes.split('"').step_by(2));
    let statements = Vec::from_iter(outside_quotes.lines().map(str::trim));
    let arcs = fst
        .arcs()
        .map(|(source, arc)| format!("{} -> {} [label=];", fst.id(source), fst.id(arc.target)));
    let states = fst.states().map(|state| {
        let is_final = fst.final_weights()[state as usize] < INF;
        let shape = if is_final { ", shape=doublecircle" } else { "" };
        format!("{} [label={shape}];", fst.id(state))
    });
    let mut expected =
        vec!["digraph {".into(), "rankdir=LR;".into(), "node [shape=circle];".into()];
    if let Some(start) = fst.start() {
        expected.push("start [shape=point];".into());
        expected.push(format!("start -> {} [label=];", fst.id(start)));
    }
    expected.extend(states.chain(arcs).chain(["}".into()]));
    assert_eq!(statements, expected, "{dot}");
}

/// Transforms, writes and decodes a machine that a reader accepted.
fn exercise(fst: &Fst) {
    let results = [
        ("push", push(fst, Total::Arcs)),
        ("remove_epsilons", remove_epsilons(fst, Trim::Useless)),
        ("determinize", determinize(fst, 2.0)),
        ("minimize", minimize(fst)),
        ("shortest_paths", shortest_paths(fst, 3)),
    ];
    let mut machines = vec![fst.clone()];
    for (operation, result) in results {
        match result {
            Ok(machine) => machines.push(machine),
            Err(error) => assert_justified(operation, &error, fst),
        }
    }
    for machine in machines {
        let mut weights = machine.arcs().map(|(_, arc)| &arc.weight).chain(machine.final_weights());
        assert!(weights.all(|&weight| weight > -INF));
        assert_dot_lists(&machine);
        assert!(!machine.to_text().contains("\tNaN\n"));

        // The binary format has no initial weight, so one is written as a new state and its arc.
        let added = usize::from(machine.initial_weight() != 0.0 && machine.start().is_some());
        let reread = Fst::read(&machine.to_binary(), &Default::default()).unwrap();
        assert_eq!(reread.num_states(), machine.num_states() + added);
        assert_eq!(reread.num_arcs(), machine.num_arcs() + added);

        match (Decoder::new(&machine), Input::symbols(&machine, &["a", "10"])) {
            (Ok(decoder), Ok(input)) => {
                assert!(decoder.decode(&input, theta(2.0)).unwrap().cost() > -INF);
            }
            (Err(error), _) => assert_justified("decode", &error, &machine),
            (_, Err(error)) => assert_eq!(error.code(), "unknown-symbol", "{error}"),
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
    // What was expected is not in the file.
    let found = message.rsplit_once("”, not ").map_or(&*message, |(_, found)| found);
    let quoted = found
        .split_once('“')
        .filter(|(before, _)| !before.contains(" no "))
        .and_then(|(_, rest)| rest.split_once('”'));
    if let (Some((quoted, _)), Some(line), true) =
        (quoted, error.line(), file.chars().all(is_plain))
    {
        let unquoted = |text: &str| text.replace(['"', '\'', '\\', '…', ' ', '\t'], "");
        // A cell's name stands in the header above it.
        let so_far = Vec::from_iter(file.lines().take(line as usize)).join("\n");
        assert!(unquoted(&so_far).contains(&unquoted(quoted)), "{message} for {file:?}");
    }
}

fn read_every_way(bytes: &[u8]) {
    let has_costs = |scores: &Scores| assert!(scores.costs().iter().all(|&cost| cost > -INF));
    let text = String::from_utf8_lossy(bytes);
    let errors = [
        FstOrHmm::read(bytes, &Default::default()).inspect(|model| exercise(model.fst())).err(),
        Hmm::read(bytes).inspect(|hmm| exercise(hmm.fst())).err(),
        Scores::read(bytes, &Default::default()).inspect(has_costs).err(),
        Symbols::read(bytes).err(),
        TransitionModel::read(bytes)
            .and_then(|model| model.apply_to(fst(kaldi::GRAPH), None))
            .inspect(exercise)
            .err(),
        Transcripts::read(bytes, &["a".into(), "one.npy".into()]).err(),
        Vocabulary::read(bytes)
            .and_then(|tokens| tokens.to_ctc_fst(&Default::default()))
            .inspect(exercise)
            .err(),
        word_list::read(bytes).inspect(exercise).err(),
        Fst::arpa(bytes).inspect(exercise).err(),
        Fst::pronunciations(bytes).inspect(exercise).err(),
        read_input(bytes, &fst("0 0 a a\n0 0 é é"), None, None).err(),
        matrix::read(&text).err(),
        set_in_model(&text, &Default::default(), WeightLocation::Arc(1), 2.0).err(),
        set_in_model(&text, &Default::default(), WeightLocation::Final(1), 2.0).err(),
    ];
    errors.iter().flatten().for_each(|error| assert_helps(error, bytes));
}

/// Whatever the damaged file is taken for, the set is decoded or refused, in either order alike.
fn open_beside(bytes: &[u8], name: &str, other: &[u8]) {
    let mut files = [File::new(name, bytes), File::new("other", other)];
    let outcome = |files: &[File]| {
        decode_with(files, &Default::default()).map(|decoded| (decoded.texts(), decoded.warnings))
    };
    let forwards = outcome(&files);
    files.reverse();
    assert_eq!(forwards, outcome(&files));
}

fn mutated() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), select(&b"\0\xff019-.,; \t\n\r[]{}\"'\\"[..])];
    (select(samples()), vec((any::<Index>(), 0..3u8, byte), 1..5)).prop_map(|(mut bytes, edits)| {
        for (place, edit, byte) in edits {
            let at = place.index(bytes.len());
            match edit {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => drop(bytes.remove(at)),
            }
        }
        bytes
    })
}

#[test]
fn every_truncation() {
    // The quick suite tries each whole sample, and every tenth length below that.
    let step = if is_full_suite() { 1 } else { 10 };
    for sample in samples() {
        (0..=sample.len()).rev().step_by(step).for_each(|end| read_every_way(&sample[..end]));
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn arbitrary_bytes(bytes in vec(prop_oneof![any::<u8>(), select(&b"01-.,; \t\n[]{}\"'#:/e"[..])], 0..60)) {
        read_every_way(&bytes);
    }

    #[test]
    fn mutated_samples(bytes in mutated()) {
        read_every_way(&bytes);
    }

    #[test]
    fn mutated_samples_in_sets(
        bytes in mutated(),
        name in select(&["file", "tokens.txt", "words.txt", "trans.csv", "scores.csv", "lengths.txt", "in.txt", "G.fst", "text"][..]),
        other in select(samples()),
    ) {
        open_beside(&bytes, name, &other);
    }
}
