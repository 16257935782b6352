//! The CTC topology: the transducer that reads one token for each frame, merges repeated tokens and
//! drops blanks. Its input labels are the columns of the network's score matrix, and each column
//! has a state. A token is one of the network's output units, such as a letter or a word piece.

use std::cmp::Ordering;

use super::hmm::check_distinct;
use super::{Arc, EPSILON, Fst, FstData, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits};

/// The name of the blank token.
pub(crate) const BLANK: &str = "<blank>";

/// The way in which the columns' states are connected. Both give every input the same output and
/// cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topology {
    /// Every column's state has an arc to every column's state, which takes n² arcs for n columns.
    Complete,
    /// The columns' states are connected through a few extra hub states, which takes O(n log n)
    /// arcs.
    Hubs,
}

impl Topology {
    /// Returns the complete topology if it fits within the limit on arcs. It is preferred because
    /// it shows one state for each column and no others.
    pub fn complete_if_possible(columns: usize) -> Self {
        if columns.saturating_mul(columns) <= limits::ARCS.most.min(limits::ARCS.current()) {
            Self::Complete
        } else {
            Self::Hubs
        }
    }
}

impl Fst {
    /// Creates the CTC topology, which merges repeated tokens and drops blanks. `alphabet` lists
    /// the tokens in column order without the blank, and `blank` is the blank's column. State `c`
    /// means that column `c` was read last.
    ///
    /// If an arc between every two of the n columns would exceed the limit on arcs, the columns are
    /// connected through about log₂ n extra states instead.
    pub fn ctc(alphabet: &[String], blank: usize) -> Result<Self> {
        if blank > alphabet.len() {
            let range = format!("a column from 0 to {}", alphabet.len());
            return Err(Error::invalid_option("blank", range, blank));
        }
        let mut columns = alphabet.to_vec();
        columns.insert(blank, BLANK.into());
        check_distinct("symbol", &columns)?;
        Self::ctc_with_topology(&columns, blank, Topology::complete_if_possible(columns.len()))
    }

    /// Creates the given CTC topology. `columns` names every column, including the blank's.
    pub(crate) fn ctc_with_topology(
        columns: &[String],
        blank: usize,
        topology: Topology,
    ) -> Result<Self> {
        let (num_columns, blank) = (columns.len() as State, blank as State);
        // Input labels number the columns from 1. Output labels do the same, but skip the blank.
        let arc_into = |target: State| {
            let output = match target.cmp(&blank) {
                Ordering::Less => target + 1,
                Ordering::Equal => EPSILON,
                Ordering::Greater => target,
            };
            Arc { target, input: target + 1, output, ..Arc::default() }
        };
        let arcs = match topology {
            Topology::Complete => complete_arcs(num_columns, arc_into),
            Topology::Hubs => hub_arcs(num_columns, blank, arc_into)?,
        };
        // `arcs` has one group for each state. The columns' states are final, and any hubs, which
        // come after them, are not.
        let num_states = arcs.len();
        let mut finals = vec![0.0; columns.len()];
        finals.resize(num_states, INF);

        let non_blank = (0..).zip(columns).filter(|&(column, _)| column != blank);
        let mut inputs = Symbols::from_names(columns);
        let mut outputs = Symbols::from_names(non_blank.map(|(_, token)| token));
        // `<blank>` is an alias for the blank's column, whatever the vocabulary calls it.
        inputs.add(BLANK, blank + 1);
        outputs.are_tokens = true;
        let hubs = (1..=num_states - columns.len()).map(|hub| format!("hub {hub}"));
        let state_names =
            (1..=num_columns).map(|label| inputs.display_name(label).into()).chain(hubs).collect();
        Ok(FstData { state_names, ..FstData::numbered(blank, finals, arcs, [inputs, outputs]) }
            .into())
    }
}

/// Turns the arc into a column's state into that state's self-loop, which outputs nothing.
fn as_self_loop(arc: Arc) -> Arc {
    Arc { output: EPSILON, ..arc }
}

/// Returns the arcs of the complete topology. `arc_into` gives the arc that enters a column's
/// state.
fn complete_arcs(num_columns: State, arc_into: impl Fn(State) -> Arc) -> Groups<Arc> {
    let mut arcs = Groups::new();
    for source in 0..num_columns {
        let arc = |target| {
            if target == source { as_self_loop(arc_into(target)) } else { arc_into(target) }
        };
        arcs.push_group((0..num_columns).map(arc));
    }
    arcs
}

/// Returns the arcs of the hub topology. `arc_into` gives the arc that enters a column's state.
///
/// Each column is assigned a different set of half the hubs. The column's state is entered from the
/// hubs in its set, and has ε arcs to the other hubs. No set contains another, so each column
/// reaches every column except itself. A single hub would let a token be output twice with no blank
/// in between.
///
/// The blank is the most frequent input, so it has direct arcs from and to every column. That keeps
/// the hubs out of most of a composition.
fn hub_arcs(
    num_columns: State,
    blank: State,
    arc_into: impl Fn(State) -> Arc,
) -> Result<Groups<Arc>> {
    // A set of hubs is a bit mask. The loop finds the fewest hubs that give every column a set.
    let sets_among =
        |num_hubs: u32| (0u32..1 << num_hubs).filter(move |set| set.count_ones() == num_hubs / 2);
    let mut num_hubs = 2;
    loop {
        // A column has one arc to or from each hub, a self-loop, and arcs to and from the blank.
        limits::ARCS.check((num_columns as usize).saturating_mul(num_hubs as usize + 3))?;
        if sets_among(num_hubs).count() >= num_columns as usize {
            break;
        }
        num_hubs += 1;
    }
    let sets = Vec::from_iter((0..num_columns).zip(sets_among(num_hubs)));
    let mut arcs = Groups::with_capacity(
        (num_columns + num_hubs) as usize,
        (num_columns * (num_hubs + 3)) as usize,
    );
    for &(column, set) in &sets {
        if column == blank {
            arcs.push_group((0..num_columns).map(&arc_into));
            continue;
        }
        let others = (0..num_hubs).filter(|hub| set >> hub & 1 == 0);
        let to_hubs = others.map(|hub| Arc { target: num_columns + hub, ..Arc::default() });
        arcs.push_group(
            [as_self_loop(arc_into(column)), arc_into(blank)].into_iter().chain(to_hubs),
        );
    }
    for hub in 0..num_hubs {
        let members = sets.iter().filter(|&&(column, set)| column != blank && set >> hub & 1 == 1);
        arcs.push_group(members.map(|&(column, _)| arc_into(column)));
    }
    Ok(arcs)
}
