//! Sweeps a small test set whose transcripts are given directly.

use tropiscope::decode::{ControllerOptions, Decoder, Input};
use tropiscope::format::{File, OpenOptions, open};
use tropiscope::fst::Fst;
use tropiscope::tune::test_set::{
    Curve, SweepOptions, SweepPlan, SweepResults, TestUtterance, measure,
};

pub fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(Into::into).collect()
}

/// Sweeps a set that has one utterance, and returns the results with its machine and input.
pub fn sweep_one(
    files: &[File],
    transcript: &str,
    options: &SweepOptions,
    controller: Option<ControllerOptions>,
) -> (SweepResults, Decoder, Input) {
    let opened = open(files, &OpenOptions::default()).unwrap();
    let (decoder, input) = (Decoder::new(opened.fst()).unwrap(), opened.input(0).unwrap());
    let plan = SweepPlan::new(options, &decoder, 1, input.num_frames(), true).unwrap();
    let mut results = SweepResults::new(plan.clone(), vec![controller.is_some()]);
    let utterance = TestUtterance {
        name: "u1",
        transcript: Some(&words(transcript)),
        read_input: &|_: &Fst, _| Ok(input.clone()),
    };
    let curve = Curve { decoder: decoder.clone(), controller };
    results.add(0, measure(&plan, &[curve], &utterance).unwrap());
    (results, decoder, input)
}
