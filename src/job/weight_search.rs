//! Searches a test set for its scale and word penalty, with no hint from the user.
//!
//! 1. A few scales far apart are tried on a sample of the utterances, and the best is the first setting.
//! 2. Each *round* decodes the set into lattices at the setting, adds up their weight maps, and moves to the
//!    middle of the good region. A lattice knows only the paths near its own setting, so the rounds go on until
//!    the choice has settled.
//! 3. Real decodes check how far from that setting the last map holds, and count the errors at the choice.

use super::test_set::TestSet;
use crate::decode::weights::{CostParts, Weights};
use crate::decode::{Beam, Decoder};
use crate::lattice::{Lattice, WeightRanges, cells_of, winner_at};
use crate::number::{format_percent, format_short};
use crate::tune::scoring::Scoring;
use crate::tune::transcript::Transcript;
use crate::tune::weights::{
    Conversions, ErrorGrid, GoodRegion, SetMap, WeightTuning, tolerance_for,
};
use crate::{Error, Result};

/// The θ and κ of every decode.
const BEAM: (f64, usize) = (16.0, 500);
/// The width δ of the lattices, and the most arcs in one of them.
const LATTICE: (f64, usize) = (6.0, 300_000);
/// The first scales, which range from a network's to a GMM's. Among equally good ones the earliest is taken.
const FIRST_SCALES: [f64; 5] = [1.0, 0.3, 3.0, 0.1, 0.03];
const MAX_ROUNDS: usize = 6;
/// The most utterances on which the first scales are tried, and on which the map is checked.
const SAMPLE_SIZE: usize = 24;
/// The set is divided into this many parts, and each part is left out of one choice.
const NUM_FOLDS: usize = 5;
/// The fractions of the way to the map's edge at which it is checked, until a decode agrees with it.
const REACHES: [f64; 3] = [1.0, 0.5, 0.25];

const NO_CONVERSION: &str = "There is none. This model writes letters or word pieces, and pays the \
                             penalty for each one. Other decoders pay it for each word.";

/// The parts of each cell's cost in an utterance's map, with the cell's errors. There is at least one cell.
type ScoredCells = Vec<(CostParts, u32)>;

struct Round {
    /// The errors of each fold.
    folds: Vec<ErrorGrid>,
    /// The maps of the sample's utterances.
    sample_maps: Vec<ScoredCells>,
    num_narrowed: usize,
}

/// A search of one test set.
pub struct WeightSearch<'a> {
    set: &'a TestSet,
    /// A decoder with the word penalty that was last needed.
    decoder: Decoder,
    beam: Beam,
    /// The index of each utterance that can be read and has a transcript, with that transcript.
    utterances: Vec<(usize, Transcript)>,
    unit: &'static str,
    report: &'a mut dyn FnMut(f64) -> bool,
    /// The utterances that have been decoded, counting each decode.
    num_decoded: usize,
}

/// Rounds a setting to two digits of the scale and to a tenth of the penalty.
fn rounded(Weights { scale, word_penalty }: Weights) -> Weights {
    let scale = format!("{scale:.1e}").parse().unwrap_or(scale);
    // Adding 0 turns −0 into 0.
    Weights { scale, word_penalty: (10.0 * word_penalty).round() / 10.0 + 0.0 }
}

fn choice_in(grid: &ErrorGrid, region: &GoodRegion) -> Weights {
    rounded(grid.setting_at(ErrorGrid::offset_at(region.choice())))
}

impl<'a> WeightSearch<'a> {
    /// Prepares the search. `report` receives an estimate of the fraction that is done, and cancels the search
    /// by returning false. Fails unless some utterance has scores and a transcript.
    pub fn new(
        set: &'a TestSet,
        decoder: &Decoder,
        scoring: &Scoring,
        report: &'a mut dyn FnMut(f64) -> bool,
    ) -> Result<Self> {
        let (fst, mut utterances) = (decoder.fst(), Vec::new());
        for index in 0..set.names().len() {
            if let Some(words) =
                set.transcripts.words_of(index).filter(|_| set.input(index, fst, 1.0).is_ok())
            {
                utterances.push((index, Transcript::new(fst.outputs(), words, scoring)));
            }
        }
        if utterances.is_empty() || !set.has_scores() {
            return Err(Error::Mismatch(
                "The scale and the word penalty can be tuned only on scores that have transcripts."
                    .into(),
            ));
        }
        let unit =
            scoring.unit_name(utterances.iter().flat_map(|(_, transcript)| transcript.units()));
        let beam = Beam::new(BEAM.0, Some(BEAM.1))?;
        Ok(Self { set, decoder: decoder.clone(), beam, utterances, unit, report, num_decoded: 0 })
    }

    /// Returns the step between the positions of the sample's utterances.
    fn sample_step(&self) -> usize {
        self.utterances.len().div_ceil(SAMPLE_SIZE)
    }

    /// Counts some decodes, and reports the progress. The number of rounds is not known in advance, so the
    /// fraction only approaches 1.
    fn count_decodes(&mut self, count: usize) -> Result<()> {
        self.num_decoded += count;
        let usual = 10 * self.utterances.len() + 18 * self.utterances.len().min(SAMPLE_SIZE);
        let fraction = 1.0 - libm::exp(-2.0 * self.num_decoded as f64 / usual as f64);
        if (self.report)(fraction) { Ok(()) } else { Err(Error::Cancelled) }
    }

    /// Decodes every `step`-th utterance at a setting, and returns their errors.
    fn errors_at(&mut self, setting: Weights, step: usize) -> Result<u32> {
        self.decoder = self.decoder.with_word_penalty(setting.word_penalty)?;
        let mut errors = 0;
        for position in (0..self.utterances.len()).step_by(step) {
            let (fst, (index, transcript)) = (self.decoder.fst(), &self.utterances[position]);
            let decoded =
                self.decoder.transcribe(&self.set.input(*index, fst, setting.scale)?, self.beam)?;
            errors += transcript.errors_in(fst.outputs(), &decoded.output) as u32;
            self.count_decodes(1)?;
        }
        Ok(errors)
    }

    fn first_setting(&mut self) -> Result<Weights> {
        let mut best = (u32::MAX, Weights { scale: 1.0, word_penalty: 0.0 });
        for scale in FIRST_SCALES {
            let setting = Weights { scale, word_penalty: 0.0 };
            let errors = self.errors_at(setting, self.sample_step())?;
            if errors < best.0 {
                best = (errors, setting);
            }
        }
        Ok(best.1)
    }

    /// Returns the map of the utterance at a position, and whether it was narrowed or cut short.
    fn map_of(&self, position: usize, centre: Weights) -> Result<(ScoredCells, bool)> {
        let (fst, (index, transcript)) = (self.decoder.fst(), &self.utterances[position]);
        let search = self.decoder.search(&self.set.input(*index, fst, centre.scale)?, self.beam)?;
        let lattice = Lattice::with_max_arcs(&search, LATTICE.0, LATTICE.1, &mut Vec::new())?;
        let is_narrowed = lattice.delta < LATTICE.0;
        let (cells, is_complete) = cells_of(&[lattice], WeightRanges::around(centre))?;
        let scored = cells
            .iter()
            .map(|cell| (cell.parts(), transcript.errors_in(fst.outputs(), &cell.output) as u32));
        let without_path =
            cells.is_empty().then(|| (CostParts::default(), transcript.units().len() as u32));
        Ok((scored.chain(without_path).collect(), is_narrowed || !is_complete))
    }

    fn round_at(&mut self, centre: Weights) -> Result<Round> {
        self.decoder = self.decoder.with_word_penalty(centre.word_penalty)?;
        let num_folds = NUM_FOLDS.min(self.utterances.len());
        let mut round = Round {
            folds: vec![ErrorGrid::around(centre); num_folds],
            sample_maps: Vec::new(),
            num_narrowed: 0,
        };
        for position in 0..self.utterances.len() {
            let name = &self.set.names()[self.utterances[position].0];
            let (cells, is_narrowed) =
                self.map_of(position, centre).map_err(|error| error.in_file(name))?;
            round.folds[position % num_folds].add(&cells);
            round.num_narrowed += usize::from(is_narrowed);
            if position % self.sample_step() == 0 {
                round.sample_maps.push(cells);
            }
            // A lattice and its map take about as long as three decodes.
            self.count_decodes(3)?;
        }
        Ok(round)
    }

    /// Returns the errors of the whole set at a setting, on the grid around it. This is one round.
    pub fn grid_around(&mut self, centre: Weights) -> Result<ErrorGrid> {
        Ok(ErrorGrid::sum(centre, self.round_at(centre)?.folds.iter()))
    }

    /// Returns, for each direction, the farthest offset at which real decodes of the sample have about the
    /// errors that its maps predict.
    fn trusted_corners(
        &mut self,
        grid: &ErrorGrid,
        sample_maps: &[ScoredCells],
    ) -> Result<Vec<(f64, f64)>> {
        let mut corners = [None; SetMap::DIRECTIONS.len()];
        for reach in REACHES {
            // Directions with one word penalty come together, since each penalty needs a decoder of its own.
            for index in [0, 4, 1, 2, 3, 5, 6, 7] {
                if corners[index].is_some() {
                    continue;
                }
                let offset =
                    (reach * SetMap::DIRECTIONS[index].0, reach * SetMap::DIRECTIONS[index].1);
                let setting = grid.setting_at(offset);
                let errors_of = |cells: &ScoredCells| {
                    winner_at(cells.iter().map(|cell| cell.0), setting).map_or(0, |at| cells[at].1)
                };
                let predicted: u32 = sample_maps.iter().map(errors_of).sum();
                let real = self.errors_at(setting, self.sample_step())?;
                corners[index] =
                    (predicted.abs_diff(real) <= tolerance_for(real).max(1)).then_some(offset);
            }
        }
        Ok(corners.map(Option::unwrap_or_default).into())
    }

    /// Runs the search.
    pub fn run(mut self) -> Result<SetMap> {
        let (mut centre, mut num_rounds) = (self.first_setting()?, 0);
        let (round, grid, region) = loop {
            let round = self.round_at(centre)?;
            let grid = ErrorGrid::sum(centre, round.folds.iter());
            let region = GoodRegion::of(&grid);
            num_rounds += 1;
            if region.is_settled() || num_rounds == MAX_ROUNDS {
                break (round, grid, region);
            }
            centre = choice_in(&grid, &region);
        };
        let choice = choice_in(&grid, &region);
        let trusted = self.trusted_corners(&grid, &round.sample_maps)?;
        let mut tuning = WeightTuning {
            scale: choice.scale,
            word_penalty: choice.word_penalty,
            word_errors: self.errors_at(choice, 1)? as usize,
            words: self.utterances.iter().map(|(_, transcript)| transcript.units().len()).sum(),
            held_out_errors: held_out_errors(&round.folds),
            conversions: Conversions::of(choice),
            other_decoders: match self.decoder.fst().outputs().are_subword_units() {
                true => vec![NO_CONVERSION.into()],
                false => Conversions::describe(choice),
            },
            reasons: Vec::new(),
        };
        tuning.reasons = self.reasons_for(&tuning, &region, &round, num_rounds);
        Ok(SetMap { tuning, grid, most_good_errors: region.most_errors, trusted })
    }

    fn reasons_for(
        &self,
        tuning: &WeightTuning,
        region: &GoodRegion,
        round: &Round,
        num_rounds: usize,
    ) -> Vec<String> {
        let unit = self.unit;
        let count = |errors: usize| {
            format!("{errors} {unit} {}", if errors == 1 { "error" } else { "errors" })
        };
        let with_rate = |errors: usize| {
            format!(
                "{} ({})",
                count(errors),
                format_percent(errors as f64 / tuning.words.max(1) as f64)
            )
        };
        let mut reasons = vec![
            format!(
                "It is in the middle of a wide region with at most {}. The fewest anywhere on the map is {}.",
                count(region.most_errors as usize),
                region.fewest_errors
            ),
            format!(
                "A real decode there, with {}, makes {}.",
                self.beam.describe(),
                with_rate(tuning.word_errors)
            ),
        ];
        reasons.push(match tuning.held_out_errors {
            Some(errors) => format!(
                "If each of {} parts of the set is scored at the setting that the other parts choose, the lattices give {}.",
                round.folds.len(),
                with_rate(errors)
            ),
            None => "One utterance is too few to tell how the setting does on others.".into(),
        });
        if !region.is_settled() {
            reasons.push(format!("The choice was still moving after {num_rounds} rounds of decoding, so a better one may lie further on."));
        }
        if round.num_narrowed > 0 {
            reasons.push(format!(
                "The lattices of {} of the utterances were too large at δ = {}, and were narrowed.",
                round.num_narrowed,
                format_short(LATTICE.0)
            ));
        }
        reasons
    }
}

/// Returns the sum of each fold's errors at the setting that the other folds choose.
fn held_out_errors(folds: &[ErrorGrid]) -> Option<usize> {
    let errors_of = |(left_out, fold): (usize, &ErrorGrid)| {
        let others = folds.iter().enumerate().filter(|&(index, _)| index != left_out);
        let region = GoodRegion::of(&ErrorGrid::sum(fold.centre, others.map(|(_, other)| other)));
        fold.errors[region.choice()] as usize
    };
    (folds.len() > 1).then(|| folds.iter().enumerate().map(errors_of).sum())
}
