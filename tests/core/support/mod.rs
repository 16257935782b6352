pub mod all_paths;
pub mod brute_force;
pub mod fast_operations;
pub mod fast_paths;
pub mod files;
pub mod kaldi;
pub mod ngrams;
pub mod random;
pub mod sweeps;

use tropiscope::decode::{Beam, Decoder, Input, Run};
use tropiscope::fst::Fst;
use tropiscope::{Cycle, Error};

/// A machine from text in which `;` ends a line.
pub fn fst(text: &str) -> Fst {
    Fst::read(text.replace(';', "\n").as_bytes(), &Default::default()).unwrap()
}

/// A machine as text in the style that `fst` reads.
pub fn listing(fst: &Fst) -> String {
    fst.to_text().trim_end().replace('\t', " ").replace('\n', "; ")
}

pub fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

pub fn theta(theta: f64) -> Beam {
    Beam::new(theta, None).unwrap()
}

pub fn decode(fst: &Fst, symbols: &str, beam: Beam) -> Run {
    let input = Input::symbols(fst, &words(symbols)).unwrap();
    Decoder::new(fst).unwrap().decode(&input, beam).unwrap()
}

pub fn survivor_ids(run: &Run, frame: usize) -> Vec<u64> {
    run.frame(frame).unwrap().survivors().map(|node| run.fst().id(node.state)).collect()
}

pub fn cycle_of<T: std::fmt::Debug>(result: tropiscope::Result<T>) -> Cycle {
    match result {
        Err(Error::NegativeCycle(cycle)) => cycle,
        other => panic!("expected a negative cycle, not {other:?}"),
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        found == expected || (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

#[track_caller]
pub fn assert_fails<T: std::fmt::Debug>(
    result: tropiscope::Result<T>,
    line: Option<u32>,
    why: &str,
) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(why), "“{error}” does not say “{why}”");
    assert_eq!(error.line(), line, "{error}");
}
