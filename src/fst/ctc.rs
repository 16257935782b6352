//! The machine that reads CTC frames and writes the collapsed string.

use super::hmm::check_distinct;
use super::{Arc, EPSILON, Fst, Parts, State, Symbols};
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits};

const BLANK: &str = "<blank>";

impl Fst {
    /// The CTC topology: repeats merge and blanks vanish. `alphabet` is in column order without the
    /// blank, and `blank` is the blank's column. State `c` means "column `c` was read last".
    pub fn ctc(alphabet: &[String], blank: usize) -> Result<Self> {
        if blank > alphabet.len() {
            let range = format!("a column from 0 to {}", alphabet.len());
            return Err(Error::option("blank", range, blank));
        }
        let mut columns = alphabet.to_vec();
        columns.insert(blank, BLANK.into());
        check_distinct("symbol", &columns)?;
        limits::ARCS.check(columns.len().saturating_mul(columns.len()))?;

        let (count, blank) = (columns.len() as State, blank as State);
        let mut arcs = Groups::new();
        for last in 0..count {
            arcs.push_group((0..count).map(|target| {
                let silent = target == blank || target == last;
                let output = if silent { EPSILON } else { target + State::from(target < blank) };
                Arc { target, input: target + 1, output, ..Arc::default() }
            }));
        }
        let sides = [Symbols::from_names(&columns), Symbols::from_names(alphabet)];
        let mut parts = Parts::numbered(blank, vec![0.0; columns.len()], arcs, sides);
        parts.state_names = (1..=count).map(|label| parts.inputs.shown(label).into()).collect();
        Ok(parts.into())
    }
}
