//! OpenFst's own tools as the oracle. `npm test` puts them on PATH.

use std::collections::BTreeMap;
use std::process::Command;

use proptest::prelude::*;
use tropiscope::decode::{Beam, Decoder, Input, Status};
use tropiscope::fst::Fst;
use tropiscope::transform::{Total, Trim, potentials, push, remove_epsilons, reweight, trim};
use tropiscope::tropical::INF;

use crate::support::random::{cost_rows, machines, read, scores, seeded};

/// What a pipeline prints. In it, `compile "$1"` compiles the first text, keeping its state ids.
pub fn pipeline(script: &str, texts: &[&str]) -> String {
    String::from_utf8_lossy(&pipeline_bytes(script, texts)).into()
}

pub fn pipeline_bytes(script: &str, texts: &[&str]) -> Vec<u8> {
    let prelude =
        r#"set -eo pipefail; compile() { printf %s "$1" | fstcompile --keep_state_numbering; }"#;
    let script = format!("{prelude}; {script}");
    let output = Command::new("bash").args(["-c", &script, "-"]).args(texts).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// `fstprint` drops zero weights, so four columns must not be taken for an acceptor.
pub fn read_printed(text: &str) -> Fst {
    let mut options = tropiscope::format::ReadOptions::default();
    options.acceptor = Some(false);
    Fst::read(text.as_bytes(), &options).unwrap()
}

/// The least weight of each finite arc and final weight whose state `keep` accepts.
fn weights(fst: &Fst, keep: impl Fn(u64) -> bool) -> BTreeMap<Vec<u64>, f64> {
    let arcs = fst.arcs().filter(|(_, arc)| keep(fst.id(arc.target))).map(|(source, arc)| {
        let labels =
            [fst.inputs().number(arc.input), fst.outputs().number(arc.output)].map(u64::from);
        (vec![fst.id(source), fst.id(arc.target), labels[0], labels[1]], arc.weight)
    });
    let finals =
        fst.states().map(|state| (vec![fst.id(state)], fst.final_weights()[state as usize]));
    let mut least = BTreeMap::new();
    for (key, weight) in arcs.chain(finals).filter(|(key, weight)| *weight < INF && keep(key[0])) {
        least.entry(key).and_modify(|known| *known = weight.min(*known)).or_insert(weight);
    }
    least
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    #[ignore = "needs OpenFst"]
    fn pushing_matches_fstpush(text in machines(8)) {
        // OpenFst adds a start state only if the old one is on a cycle, and we if any arc enters
        // it. The two agree once unreachable states are gone.
        let text = pipeline(r#"compile "$1" | fstconnect | fstprint"#, &[&text]);
        let theirs = read_printed(&pipeline(r#"compile "$1" | fstpush --push_weights | fstprint"#, &[&text]));
        let ours = push(&read_printed(&text), Total::Arcs).unwrap();
        prop_assert_eq!(weights(&ours, |_| true), weights(&theirs, |_| true));
        prop_assert_eq!(ours.start().map(|s| ours.id(s)), theirs.start().map(|s| theirs.id(s)));
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn potentials_match_fstshortestdistance(text in machines(8)) {
        let printed = pipeline(r#"compile "$1" | fstshortestdistance --reverse"#, &[&text]);
        let theirs: Vec<f64> = printed.lines().map(|l| l.split_once('\t').unwrap().1.parse().unwrap()).collect();
        let fst = read(&text);
        for (state, ours) in fst.states().zip(potentials(&fst).unwrap()) {
            prop_assert_eq!(ours, *theirs.get(fst.id(state) as usize).unwrap_or(&INF));
        }
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn epsilon_removal_matches_fstrmepsilon(text in machines(8)) {
        let theirs = read_printed(&pipeline(r#"compile "$1" | fstrmepsilon --connect=false | fstprint"#, &[&text]));
        let untrimmed = remove_epsilons(&read(&text), Trim::Nothing).unwrap();
        prop_assert_eq!(weights(&untrimmed, |_| true), weights(&theirs, |_| true));

        let connected = read_printed(&pipeline(r#"compile "$1" | fstrmepsilon | fstprint"#, &[&text]));
        let trimmed = remove_epsilons(&read(&text), Trim::Useless).unwrap();
        prop_assert_eq!((trimmed.num_states(), trimmed.num_arcs()), (connected.num_states(), connected.num_arcs()));
        prop_assert_eq!(weights(&trimmed, |_| true), weights(&theirs, |id| trimmed.state(id).is_some()));
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn trimming_matches_fstconnect(text in machines(8)) {
        let theirs = read_printed(&pipeline(r#"compile "$1" | fstconnect | fstprint"#, &[&text]));
        let ours = trim(&read(&text));
        prop_assert_eq!((ours.num_states(), ours.num_arcs()), (theirs.num_states(), theirs.num_arcs()));
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn reweighting_matches_fstreweight(text in machines(8)) {
        // With 0 at the start, OpenFst has no initial weight to find a place for.
        let fst = read(&text);
        let start = fst.id(fst.start().unwrap());
        let potential = |id: u64| (id as f64 - start as f64) / 4.0;
        let ids = 0..=fst.id(fst.num_states() as u32 - 1);
        let listed = String::from_iter(ids.map(|id| format!("{id} {}\n", potential(id))));
        let script = r#"fstreweight <(compile "$1") <(printf %s "$2") | fstprint"#;
        let theirs = read_printed(&pipeline(script, &[&text, &listed]));
        let v = Vec::from_iter(fst.states().map(|state| potential(fst.id(state))));
        prop_assert_eq!(weights(&reweight(&fst, &v).unwrap(), |_| true), weights(&theirs, |_| true));
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn decoding_matches_composition_and_fstshortestpath(text in machines(8), rows in cost_rows(6)) {
        let mut lattice = String::new();
        for (frame, row) in rows.iter().enumerate() {
            for (label, cost) in (1..).zip(row) {
                lattice += &format!("{frame} {} {label} {label} {}\n", frame + 1, cost.to_string().replace("inf", "Infinity"));
            }
        }
        lattice += &format!("{}\n", rows.len());
        let script = r#"fstcompose <(compile "$2") <(compile "$1" | fstarcsort) | fstshortestpath | fstprint"#;
        let path = read_printed(&pipeline(script, &[&text, &lattice]));
        let theirs = path.start().map(|_| weights(&path, |_| true).values().sum::<f64>());

        let fst = read(&text);
        let input = Input::scores(&fst, &scores(&rows)).unwrap();
        let run = Decoder::new(&fst).unwrap().decode(&input, Beam::default()).unwrap();
        prop_assert_eq!((run.status() == Status::Complete).then(|| run.cost()), theirs);
    }
}
