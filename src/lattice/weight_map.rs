//! The weight map of one input: the best path at every scale and word penalty in a rectangle.
//!
//! If the lattice of all the paths is small enough, the map is exact. Otherwise it is the map of the paths
//! in five lattices, which are decoded at settings that are spread over the rectangle.

use serde::{Deserialize, Serialize};

use super::build::MAX_LATTICE_ARCS;
use super::graph::Lattice;
use super::weight_polynomial::{MapCell, WeightRanges, cells_of};
use crate::Result;
use crate::decode::weights::Weights;
use crate::decode::{Beam, Decoder, Input, Status};
use crate::number::format_short;
use crate::tropical::INF;

/// The beam of the five decodes, unless the user gives a θ.
const SPREAD_BEAM: (f64, usize) = (16.0, 1000);
/// The width of their lattices, and the most arcs in each.
const SPREAD_LATTICE: (f64, usize) = (8.0, 200_000);
/// Their settings, as fractions of the ranges. Those with one word penalty come together, since each new
/// penalty needs a decoder of its own.
const SPREAD_POINTS: [(f64, f64); 5] = [(0.1, 0.2), (0.7, 0.2), (0.3, 0.5), (0.1, 0.8), (0.7, 0.8)];

/// The options of a weight map.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "WeightMapOptions"))]
#[serde(rename_all = "camelCase", default)]
pub struct MapOptions {
    /// The least and the greatest scale. The default is from a third of the input's scale to three times it.
    pub scale: Option<(f64, f64)>,
    /// The least and the greatest word penalty. The default is 6 either side of the machine's penalty.
    pub word_penalty: Option<(f64, f64)>,
    /// The beam of the decodes. By default nothing is pruned, unless the paths would be too many.
    pub theta: Option<f64>,
}

/// The best path at every scale and word penalty in a rectangle.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WeightMap {
    /// The cells, which together cover the rectangle. There are none if no path reads the input.
    pub cells: Vec<MapCell>,
    /// The least and the greatest scale, after any narrowing.
    pub scale: (f64, f64),
    /// The least and the greatest word penalty, after any narrowing.
    pub word_penalty: (f64, f64),
    /// Whether the map is that of all the paths, and not only of those that some decodes kept.
    pub is_exact: bool,
    /// Messages about what was narrowed or left out.
    pub warnings: Vec<String>,
}

/// Returns the lattices of five decodes. Only those that end as well as any of them are kept, since a
/// partial path pays no final weight.
fn spread_lattices(
    decoder: &Decoder,
    input: &Input,
    ranges: WeightRanges,
    beam: Beam,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Lattice>> {
    let (mut decoder, mut lattices) = (decoder.clone(), Vec::new());
    for (right, up) in SPREAD_POINTS {
        let Weights { scale, word_penalty } = ranges.at(right, up);
        decoder = decoder.with_word_penalty(word_penalty)?;
        let search = decoder.search(&input.with_scale(scale), beam)?;
        // With a small machine and the user's θ, the lattice has all the paths that θ keeps.
        let (delta, max_arcs) = SPREAD_LATTICE;
        let delta = if beam.kappa().is_none() { INF } else { delta };
        lattices.push((
            search.status,
            Lattice::with_max_arcs(&search, delta, max_arcs, &mut Vec::new())?,
        ));
        progress(0.1 * lattices.len() as f64);
    }
    let best_status = lattices.iter().map(|&(status, _)| status).min().unwrap_or(Status::NoPath);
    Ok(lattices
        .into_iter()
        .filter(|&(status, _)| status == best_status)
        .map(|(_, lattice)| lattice)
        .collect())
}

/// Returns the lattice of all the paths, if it is small enough.
fn whole_lattice(decoder: &Decoder, input: &Input) -> Result<Option<Lattice>> {
    let fst = decoder.fst();
    let num_histories = decoder.search_space().map_or(1, |space| space.model.num_ids());
    // Many arcs lie on no complete path in a given frame, so this overestimates the lattice.
    let estimate = fst.num_arcs() as f64 * num_histories as f64 * (input.num_frames() + 1) as f64;
    if estimate > 4.0 * MAX_LATTICE_ARCS as f64 {
        return Ok(None);
    }
    let lattice = Lattice::new(&decoder.search(input, Beam::default())?, INF, &mut Vec::new())?;
    Ok(Some(lattice).filter(|lattice| lattice.delta == INF))
}

/// Returns the weight map of an input. `progress` receives the fraction of the work that is done.
pub fn weight_map(
    decoder: &Decoder,
    input: &Input,
    options: MapOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<WeightMap> {
    let defaults = WeightRanges::around(Weights {
        scale: input.scale,
        word_penalty: decoder.fst().word_penalty(),
    });
    let asked = WeightRanges {
        scale: options.scale.unwrap_or(defaults.scale),
        word_penalty: options.word_penalty.unwrap_or(defaults.word_penalty),
    };
    asked.check()?;
    let theta = options.theta.filter(|&theta| theta != INF);
    let whole = if theta.is_none() { whole_lattice(decoder, input)? } else { None };
    let (is_exact, mut warnings) = (whole.is_some(), Vec::new());
    let lattices = match (whole, theta) {
        (Some(whole), _) => vec![whole],
        (None, Some(theta)) => spread_lattices(
            decoder,
            input,
            asked,
            Beam::new(theta, decoder.default_beam().kappa())?,
            progress,
        )?,
        (None, None) => {
            let beam = Beam::new(SPREAD_BEAM.0, Some(SPREAD_BEAM.1))?;
            warnings.push(format!(
                "All the paths would be too many, so the map has only those of five lattices, decoded with {}.",
                beam.describe()
            ));
            spread_lattices(decoder, input, asked, beam, progress)?
        }
    };
    let (mut ranges, mut reach) = (asked, 0.5);
    loop {
        let (cells, is_complete) = cells_of(&lattices, ranges)?;
        if is_complete || reach < 1e-4 {
            if ranges != asked {
                let [left, right, bottom, top] =
                    [ranges.scale.0, ranges.scale.1, ranges.word_penalty.0, ranges.word_penalty.1]
                        .map(format_short);
                warnings.push(format!(
                    "The map would have too many cells, so it was narrowed to the scales from {left} to {right} and the word penalties from {bottom} to {top}."
                ));
            }
            let is_exact = is_exact && is_complete;
            return Ok(WeightMap {
                cells,
                scale: ranges.scale,
                word_penalty: ranges.word_penalty,
                is_exact,
                warnings,
            });
        }
        // The default ranges have the present setting a quarter of the way along the scales.
        reach /= 3.0;
        let (low, high) =
            (asked.at(0.25 - reach / 2.0, 0.5 - reach), asked.at(0.25 + 1.5 * reach, 0.5 + reach));
        ranges = WeightRanges {
            scale: (low.scale, high.scale),
            word_penalty: (low.word_penalty, high.word_penalty),
        };
    }
}
