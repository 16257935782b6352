//! Lattices and weight maps, compared with a list of all the paths.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use tropiscope::decode::{Beam, Decoder, Input, Run, Status};
use tropiscope::lattice::{
    Lattice, MapOptions, Sums, alternatives, timed_words, weight_map, word_lattice,
};
use tropiscope::tropical::INF;
use tropiscope::tune::alignment::align_words;
use tropiscope::tune::scoring::Scoring;
use tropiscope::tune::transcript::Transcript;

use crate::support::all_paths::{ListedPath, best_of_each_output, list_paths, total_of};
use crate::support::assert_close;
use crate::support::random::{case_count, cost_rows, machines, read, scores, seeded};

struct Case {
    decoder: Decoder,
    input: Input,
    run: Run,
    paths: Vec<ListedPath>,
}

impl Case {
    fn lattice(&self, delta: f64) -> Lattice {
        Lattice::new(&self.run.search().unwrap(), delta, &mut Vec::new()).unwrap()
    }
}

/// Returns random runs that have from two to a few thousand complete paths, under each beam in turn.
fn cases(beams: &[(f64, Option<usize>)]) -> impl Iterator<Item = Case> {
    let mut runner = TestRunner::new(seeded(1));
    let beams = beams.iter().map(|&(theta, kappa)| Beam::new(theta, kappa).unwrap());
    let case_with = move |beam| {
        let (text, rows) = (machines(5), cost_rows(4)).new_tree(&mut runner).unwrap().current();
        let fst = read(&text);
        let (decoder, input) =
            (Decoder::new(&fst).ok()?, Input::scores(&fst, &scores(&rows)).ok()?);
        let run =
            decoder.decode(&input, beam).ok().filter(|run| run.status() == Status::Complete)?;
        let paths = list_paths(&run, &rows).filter(|paths| (2..5000).contains(&paths.len()))?;
        Some(Case { decoder, input, run, paths })
    };
    beams.cycle().filter_map(case_with).take(case_count(300) as usize)
}

const BEAMS: [(f64, Option<usize>); 4] = [(INF, None), (1.0, None), (2.5, None), (INF, Some(2))];

#[test]
fn the_total_and_the_posteriors_are_sums_over_the_paths() {
    for case in cases(&BEAMS) {
        let sums = Sums::new(case.lattice(INF)).unwrap();
        assert_close(sums.total, total_of(&case.paths), 1e-9);
        for frame in 0..=case.run.num_frames() {
            let posteriors = sums.posteriors(frame);
            for state in case.run.fst().states() {
                let through =
                    case.paths.iter().filter(|path| path.visits.contains(&(frame, state)));
                let found = posteriors.iter().find(|&&(id, _)| id == case.run.fst().id(state));
                let expected = (sums.total - total_of(through)).exp();
                assert_close(found.map_or(0.0, |&(_, share)| share), expected, 1e-9);
            }
        }
    }
}

#[test]
fn the_alternatives_are_the_cheapest_paths_with_different_outputs() {
    for case in cases(&BEAMS) {
        let found = alternatives(&case.run.search().unwrap(), 6, &mut Vec::new()).unwrap();
        let expected = best_of_each_output(&case.paths);
        assert_eq!(found.len(), expected.len().min(6));
        assert_eq!(found[0].output, case.run.output());
        for (rank, alternative) in found.iter().enumerate() {
            assert_close(alternative.cost, expected[rank].cost(), 1e-9);
            assert_close(alternative.graph_cost + alternative.score_cost, alternative.cost, 1e-9);
            let same = expected.iter().find(|path| path.output == alternative.output).unwrap();
            assert_close(alternative.cost, same.cost(), 1e-9);
            assert!(found[..rank].iter().all(|earlier| earlier.output != alternative.output));
        }
    }
}

#[test]
fn the_word_lattice_gives_each_output_within_delta_its_best_cost() {
    for (case, delta) in cases(&BEAMS).zip([INF, 0.6, 2.1].into_iter().cycle()) {
        let words = word_lattice(&case.lattice(delta), 10_000, &mut Vec::new()).unwrap();
        let decoder = Decoder::new(&words).unwrap();
        for path in best_of_each_output(&case.paths) {
            let run =
                decoder.decode(&Input::symbols(&words, &path.output).unwrap(), Beam::default());
            let run = run.ok().filter(|run| run.status() == Status::Complete);
            let cost = run.map_or(INF, |run| run.cost());
            match path.cost() <= case.paths[0].cost() + delta {
                true => assert_close(cost, path.cost(), 1e-6),
                false => assert!(cost >= path.cost() - 1e-6),
            }
        }
    }
}

#[test]
fn a_confidence_lies_between_the_shares_of_the_best_path_and_of_all_paths_with_the_word() {
    for case in cases(&BEAMS) {
        let sums = Sums::new(case.lattice(INF)).unwrap();
        let best = &alternatives(&case.run.search().unwrap(), 1, &mut Vec::new()).unwrap()[0];
        let words = timed_words(&sums, &best.path, None);
        assert_eq!(Vec::from_iter(words.iter().map(|word| word.word.clone())), best.output);
        for word in words {
            let with_word = case.paths.iter().filter(|path| path.output.contains(&word.word));
            let (least, most) = (sums.share_of(best.cost), sums.share_of(total_of(with_word)));
            assert!((least - 1e-9..=most + 1e-9).contains(&word.confidence), "{word:?}");
        }
    }
}

#[test]
fn the_oracle_has_the_fewest_errors_of_any_path() {
    let sentences = ["", "1", "2 1", "3 3 1", "1 2 3 2"];
    for (case, sentence) in cases(&BEAMS).zip(sentences.into_iter().cycle()) {
        let words = Vec::from_iter(sentence.split_whitespace().map(String::from));
        let errors_of = |path: &ListedPath| {
            let pairs = align_words(&words, &path.output);
            pairs.iter().filter(|pair| pair.reference != pair.hypothesis).count()
        };
        let transcript = Transcript::new(case.run.fst().outputs(), &words, &Scoring::default());
        let fewest = case.paths.iter().map(errors_of).min().unwrap();
        assert_eq!(transcript.oracle_errors(&case.lattice(INF)), fewest);
    }
}

#[test]
fn the_cells_of_a_map_cover_it_and_each_has_the_cheapest_path_at_its_corners() {
    let options =
        MapOptions { scale: Some((0.1, 3.0)), word_penalty: Some((-2.0, 3.0)), theta: None };
    for case in cases(&[(INF, None)]) {
        let map = weight_map(&case.decoder, &case.input, options, &mut |_| {}).unwrap();
        assert!(map.is_exact);
        let mut area = 0.0;
        for cell in &map.cells {
            let next_corners = cell.polygon.iter().cycle().skip(1);
            for (&(scale, penalty), next) in cell.polygon.iter().zip(next_corners) {
                let costs = case.paths.iter().map(|path| path.cost_at(scale, penalty));
                let own =
                    cell.graph_cost + scale * cell.score_cost + penalty * cell.output.len() as f64;
                assert_close(own, costs.fold(INF, f64::min), 1e-7);
                area += (scale * next.1 - next.0 * penalty) / 2.0;
            }
        }
        assert_close(area, 2.9 * 5.0, 1e-6);
    }
}
