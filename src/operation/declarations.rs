//! The operations, in the order in which the page offers them.

use super::setting::{Form, Setting, Settings};
use super::{Derived, Operation};
use crate::fst::Fst;
use crate::transform::{self, Total, Trim};
use crate::{Error, Result};

pub(super) static OPERATIONS: &[Operation] = &[REMOVE_EPSILONS, PUSH, TRIM, REWEIGHT];

const ONE_MACHINE: &[&str] = &["machine"];

const REMOVE_EPSILONS: Operation = Operation {
    name: "removeEpsilons",
    title: "Remove ε arcs",
    doing: "Removing ε arcs",
    summary: "Each state takes over the arcs that it could reach through ε:ε arcs.",
    operands: ONE_MACHINE,
    settings: &[Setting {
        name: "trim",
        title: "Trim useless states",
        form: Form::Flag { default: true },
    }],
    run: |operands, settings| {
        let trim = if settings.flag("trim") { Trim::Useless } else { Trim::Nothing };
        Ok(Derived::keeping_ids(operands[0], transform::remove_epsilons(operands[0], trim)?))
    },
};

const PUSH: Operation = Operation {
    name: "push",
    title: "Push weights",
    doing: "Pushing weights",
    summary: "Weight moves towards the start: an arc p → q now weighs w − v(p) + v(q).",
    operands: ONE_MACHINE,
    settings: &[Setting {
        name: "total",
        title: "The total goes",
        form: Form::Choice { options: &[("arcs", "on the first arcs"), ("initial", "into λ")] },
    }],
    run: |operands, settings| {
        let total = if settings.choice("total") == "arcs" { Total::Arcs } else { Total::Initial };
        Ok(Derived::keeping_ids(operands[0], transform::push(operands[0], total)?))
    },
};

const TRIM: Operation = Operation {
    name: "trim",
    title: "Trim",
    doing: "Trimming",
    summary: "States and arcs that lie on no path from the start to a final state are dropped.",
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _| Ok(Derived::keeping_ids(operands[0], transform::trim(operands[0]))),
};

const REWEIGHT: Operation = Operation {
    name: "reweight",
    title: "Reweight",
    doing: "Reweighting",
    summary: "You give states a potential u, or leave it at 0. An arc p → q now weighs \
              w − u(p) + u(q).",
    operands: ONE_MACHINE,
    settings: &[Setting { name: "potentials", title: "Potentials", form: Form::StateWeights }],
    run: reweight,
};

fn reweight(operands: &[&Fst], settings: &Settings) -> Result<Derived> {
    let fst = operands[0];
    let mut potentials = vec![0.0; fst.num_states()];
    for &(id, potential) in settings.state_weights("potentials") {
        let missing = || Error::Mismatch(format!("There is no state {id} to give a potential to."));
        potentials[fst.state(id).ok_or_else(missing)? as usize] = potential;
    }
    Ok(Derived::keeping_ids(fst, transform::reweight(fst, &potentials)?))
}
