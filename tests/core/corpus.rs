//! Other people's real files. They are not part of the project; see docs/development.md.

use std::path::PathBuf;

use tropiscope::decode::{Beam, Controller, Decoder, Input, Policy, Rule, Run, ScoreKind, Scores};
use tropiscope::format::{ReadOptions, ScoreOptions};
use tropiscope::fst::{Fst, Symbols};

use crate::support::{assert_close, assert_fails, cycle_of, theta};
use tropiscope::transform::{Total, Trim, potentials, push, remove_epsilons};

fn corpus_folder() -> PathBuf {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    std::env::var_os("TROPISCOPE_CORPUS").map_or_else(beside, PathBuf::from)
}

/// Panics if the file is missing, so a test that reads one says in `#[ignore]` what it needs.
fn read(path: PathBuf) -> Vec<u8> {
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Reads a file of the corpus.
pub fn file(name: &str) -> Vec<u8> {
    read(corpus_folder().join(name))
}

/// Reads a file of the test sets, which lie beside the corpus.
pub fn set_file(name: &str) -> Vec<u8> {
    read(corpus_folder().with_file_name("sets").join(name))
}

fn yes_no(machine: &str) -> (Decoder, Input) {
    let mut options = ReadOptions::default();
    options.output_symbols = Some(Symbols::read(&file("kaldi-yesno/words.txt")).unwrap());
    let fst = Fst::read(&file(machine), &options).unwrap();
    let mut options = ScoreOptions::default();
    (options.kind, options.scale) = (ScoreKind::Loglike, 0.083333);
    let scores = Scores::read(&file("kaldi-yesno/derived.loglikes-by-tid.txt"), &options).unwrap();
    (Decoder::new(&fst).unwrap(), Input::scores(&fst, &scores).unwrap())
}

fn decode_yes_no(beam: Beam) -> Run {
    let (decoder, input) = yes_no("kaldi-yesno/derived.HCLG.txt");
    decoder.decode(&input, beam).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn yes_no_at_each_beam() {
    let right = "YES NO NO NO YES NO NO YES";
    for (width, cost, survivors, output) in [
        (f64::INFINITY, 4402.0796, None, right),
        (8.0, 4402.0796, Some(6613), right),
        (4.0, 4402.0796, Some(3218), right),
        (2.0, 4402.7037, Some(1450), right),
        (0.5, 4746.1127, Some(959), "YES NO NO YES NO NO"),
    ] {
        let run = decode_yes_no(theta(width));
        assert_close(run.cost(), cost, 1e-4);
        assert_eq!((run.output().join(" ").as_str(), run.num_frames()), (output, 621));
        assert_eq!(survivors.map(|_| run.total_survivors()), survivors);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_binary_graph_decodes_like_its_text() {
    let (decoder, input) = yes_no("kaldi-yesno/HCLG.fst");
    let run = decoder.decode(&input, theta(8.0)).unwrap();
    assert_eq!(
        (run.output().join(" ").as_str(), run.total_survivors()),
        ("YES NO NO NO YES NO NO YES", 6613)
    );
    assert_close(run.cost(), 4402.0796, 1e-4);
}

fn machine(name: &str) -> tropiscope::Result<Fst> {
    Fst::read(&file(name), &Default::default())
}

#[test]
#[ignore = "needs the corpus"]
fn every_machine_loads_or_is_refused_for_its_reason() {
    for (name, states, arcs, warning) in [
        ("kaldi-yesno/L.fst", 3, 9, ""),
        ("openfst-binary/const1.fst", 100, 5050, ""),
        ("openfst-binary/empty.fst", 0, 0, ""),
        ("openfst-binary/fst.compiled", 4, 3, ""),
        ("openfst-binary/log.fst", 4, 5, "tropical"),
        ("openfst-binary/log64.fst", 2, 3, "tropical"),
        ("acceptor-3col/excerpt.sentence.txt", 5, 4, ""),
        ("cambridge-practical/eg1.txt", 3, 3, ""),
        ("cambridge-practical/input.txt", 7, 6, ""),
        ("hfst/at_txt.att", 10, 10, ""),
        ("hfst/testfile.att", 2, 1, "4 machines"),
        ("k2-doc/excerpt.fsa.txt", 4, 4, "k2"),
        ("kaldi-digits/G.txt", 1, 11, ""),
    ] {
        let fst = machine(name).unwrap();
        assert_eq!((fst.num_states(), fst.num_arcs()), (states, arcs), "{name}");
        assert!(
            fst.warnings().concat().contains(warning)
                && fst.warnings().is_empty() == warning.is_empty(),
            "{name}"
        );
    }
    assert_fails(
        machine("openfst-binary/compact2.fst"),
        None,
        "“compact_acceptor”, and only vector and const are read. Convert it with: fstconvert",
    );
    for (index, weight) in [(0, -1.0), (1, -1.0)] {
        let mut options = ReadOptions::default();
        options.index = Some(index);
        let fst = Fst::read(&file("hfst/negative_epsilon_cycles.txt"), &options).unwrap();
        assert_eq!(cycle_of(remove_epsilons(&fst, Trim::Useless)).weight, weight);
    }
    assert_eq!(potentials(&machine("k2-doc/excerpt.fsa.txt").unwrap()).unwrap()[0], -0.2);
}

#[test]
#[ignore = "needs the corpus"]
fn openfsts_golden_pairs_are_reproduced() {
    let before = machine("openfst-golden/push-in.fst");
    let golden = |name: &str| machine(&format!("openfst-golden/{name}.fst")).unwrap();
    let lines = |fst: Fst| {
        std::collections::BTreeSet::from_iter(
            Fst::read(&fst.to_binary(), &Default::default())
                .unwrap()
                .to_text()
                .lines()
                .map(String::from),
        )
    };
    assert_eq!(lines(push(&before.unwrap(), Total::Arcs).unwrap()), lines(golden("push-out")));
    assert_eq!(
        lines(remove_epsilons(&golden("rmeps-in"), Trim::Nothing).unwrap()),
        lines(golden("rmeps-out"))
    );
}

#[test]
#[ignore = "needs the corpus"]
fn yes_no_metrics() {
    let run = decode_yes_no(theta(8.0));
    let (frame, metrics) = (run.frame(10).unwrap(), run.metrics(10).unwrap());
    assert_eq!(frame.survivors().count(), 16);
    assert_close(frame.best, 72.600677, 1e-6);
    assert_close(metrics.nu.unwrap(), -0.430505, 1e-6);
    assert_close(metrics.entropy.unwrap(), 0.075347, 1e-6);
    let epsilon = |frame| run.metrics(frame).unwrap().epsilon.unwrap();
    assert_eq!(epsilon(6).log10().round(), -18.0);
    assert_eq!(epsilon(121), 0.0);
}

#[test]
#[ignore = "needs the corpus"]
fn hold_nu_holds_it_on_most_of_the_yes_no_recording() {
    let (decoder, input) = yes_no("kaldi-yesno/derived.HCLG.txt");
    let controller =
        Controller::new(Rule::HoldNu { target: -0.8, stiffness: 0.1 }, 1.25, 32.0).unwrap();
    let run = decoder.decode(&input, Policy::from(theta(8.0)).controlled(controller)).unwrap();
    let mut nu: Vec<f64> = (1..=621).map(|frame| run.metrics(frame).unwrap().nu.unwrap()).collect();
    assert!(nu.iter().filter(|nu| (*nu + 0.8).abs() <= 0.05).count() * 5 >= 621 * 4);
    nu.sort_by(f64::total_cmp);
    assert_close(nu[62], -0.81, 0.005);
    assert_close(nu[558], -0.78, 0.005);
}
