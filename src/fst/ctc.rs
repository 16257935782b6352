//! The machine that reads CTC frames and writes the collapsed string.

use super::hmm::check_distinct;
use super::{Arc, EPSILON, Fst, Label, Parts, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits};

pub(crate) const BLANK: &str = "<blank>";

/// Both give every frame sequence the same output and cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topology {
    /// An arc from each column's state to each other's.
    Complete,
    /// By way of a few hub states.
    Hubs,
}

impl Topology {
    /// The complete one, which shows a state for each column and nothing else, if it can be had.
    pub fn complete_if_possible(columns: usize) -> Self {
        if columns.saturating_mul(columns) <= limits::ARCS.most {
            Self::Complete
        } else {
            Self::Hubs
        }
    }
}

impl Fst {
    /// The CTC topology: repeats merge and blanks vanish. `alphabet` is in column order without the
    /// blank, and `blank` is the blank's column. State `c` means "column `c` was read last".
    ///
    /// Where an arc between each two columns would pass the limit on arcs, they are joined through
    /// about log₂ n further states instead.
    pub fn ctc(alphabet: &[String], blank: usize) -> Result<Self> {
        if blank > alphabet.len() {
            let range = format!("a column from 0 to {}", alphabet.len());
            return Err(Error::option("blank", range, blank));
        }
        let mut columns = alphabet.to_vec();
        columns.insert(blank, BLANK.into());
        check_distinct("symbol", &columns)?;
        Self::ctc_over(&columns, blank, Topology::complete_if_possible(columns.len()))
    }

    /// `columns` has the blank in it.
    pub(crate) fn ctc_over(columns: &[String], blank: usize, topology: Topology) -> Result<Self> {
        let (count, blank) = (columns.len() as State, blank as State);
        let entering = |target: State| {
            let output =
                if target == blank { EPSILON } else { target + Label::from(target < blank) };
            Arc { target, input: target + 1, output, ..Arc::default() }
        };
        let arcs = match topology {
            Topology::Complete => complete(count, entering),
            Topology::Hubs => through_hubs(count, blank, entering)?,
        };
        let mut finals = vec![0.0; columns.len()];
        finals.resize(arcs.len(), INF);

        let written = (0..).zip(columns).filter(|&(column, _)| column != blank);
        let mut inputs = Symbols::from_names(columns);
        let mut outputs = Symbols::from_names(written.map(|(_, token)| token));
        inputs.add(BLANK, blank + 1);
        outputs.are_tokens = true;
        let hubs = (1..=arcs.len() - columns.len()).map(|hub| format!("hub {hub}"));
        let state_names = (1..=count).map(|label| inputs.shown(label).into()).chain(hubs).collect();
        Ok(Parts { state_names, ..Parts::numbered(blank, finals, arcs, [inputs, outputs]) }.into())
    }
}

fn repeating(arc: Arc) -> Arc {
    Arc { output: EPSILON, ..arc }
}

fn complete(count: State, entering: impl Fn(State) -> Arc) -> Groups<Arc> {
    let mut arcs = Groups::new();
    for last in 0..count {
        let arc =
            |target| if target == last { repeating(entering(target)) } else { entering(target) };
        arcs.push_group((0..count).map(arc));
    }
    arcs
}

/// Each column gets a set of its own, of half the hubs. It is entered from the hubs in its set, and
/// has ε arcs to the rest. No set lies inside another, so it reaches every column but itself; one
/// hub for all would let a column follow itself with no blank between.
///
/// The blank, which is read most, has arcs of its own from and to every column. That keeps the hubs out
/// of most of a composition.
fn through_hubs(
    count: State,
    blank: State,
    entering: impl Fn(State) -> Arc,
) -> Result<Groups<Arc>> {
    let sets_among = |hubs: u32| (0u32..1 << hubs).filter(move |set| set.count_ones() == hubs / 2);
    let mut hubs = 2;
    loop {
        limits::ARCS.check((count as usize).saturating_mul(hubs as usize + 3))?;
        if sets_among(hubs).count() >= count as usize {
            break;
        }
        hubs += 1;
    }
    let sets = Vec::from_iter((0..count).zip(sets_among(hubs)));
    let mut arcs = Groups::with_capacity((count + hubs) as usize, (count * (hubs + 3)) as usize);
    for &(column, set) in &sets {
        if column == blank {
            arcs.push_group((0..count).map(&entering));
            continue;
        }
        let others = (0..hubs).filter(|hub| set >> hub & 1 == 0);
        let to_hubs = others.map(|hub| Arc { target: count + hub, ..Arc::default() });
        arcs.push_group([repeating(entering(column)), entering(blank)].into_iter().chain(to_hubs));
    }
    for hub in 0..hubs {
        let members = sets.iter().filter(|&&(column, set)| column != blank && set >> hub & 1 == 1);
        arcs.push_group(members.map(|&(column, _)| entering(column)));
    }
    Ok(arcs)
}
