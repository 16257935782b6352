//! Utterances with their transcripts, ready to be swept.

use super::{Opened, ScoreOptions, ScoreSet, Transcripts};
use crate::decode::Input;
use crate::fst::{Fst, Shared};
use crate::tune::test_set::{Contender, Measured, SweepOptions, SweepPlan, TestUtterance, measure};
use crate::{Error, Result};

#[doc(hidden)]
pub enum TestSet {
    Opened(Shared<Opened>),
    Scores(Shared<ScoreSet>, ScoreOptions, Transcripts),
}

#[doc(hidden)]
impl TestSet {
    fn names(&self) -> &[String] {
        match self {
            Self::Opened(opened) => opened.names(),
            Self::Scores(set, ..) => set.names(),
        }
    }

    fn transcripts(&self) -> &Transcripts {
        match self {
            Self::Opened(opened) => &opened.transcripts,
            Self::Scores(.., transcripts) => transcripts,
        }
    }

    fn input(&self, utterance: usize, fst: &Fst, scale: f64) -> Result<Input> {
        match self {
            Self::Opened(opened) => opened.input_at(utterance, fst, scale),
            Self::Scores(set, options, _) => {
                set.input(utterance, fst, &ScoreOptions { scale, ..options.clone() })
            }
        }
    }

    pub fn plan(&self, options: &SweepOptions, first: &Contender) -> Result<SweepPlan> {
        const SAMPLES: usize = 5;
        let count = self.names().len();
        if count == 0 {
            return Err(Error::Mismatch(
                "None of the files is an input: scores, or a string of symbols.".into(),
            ));
        }
        let sampled = (0..count).step_by(count.div_ceil(SAMPLES));
        let lengths = Vec::from_iter(
            sampled.map(|at| Ok(self.input(at, first.decoder.fst(), 1.0)?.num_frames())),
        );
        let read = Vec::from_iter(lengths.iter().flatten().copied());
        // If none can be read, the fault is the whole set's.
        let frames = match read.len() {
            0 => Result::clone(&lengths[0])?,
            count => read.iter().sum::<usize>() / count,
        };
        SweepPlan::new(options, &first.decoder, (count, frames), !self.transcripts().is_empty())
    }

    pub fn measure(
        &self,
        plan: &SweepPlan,
        contenders: &[Contender],
        utterance: usize,
    ) -> Result<Measured> {
        let name = self.names().get(utterance).map_or("", String::as_str);
        let input = &|fst: &Fst, scale| self.input(utterance, fst, scale);
        measure(
            plan,
            contenders,
            &TestUtterance { name, said: self.transcripts().of(utterance), input },
        )
    }
}
