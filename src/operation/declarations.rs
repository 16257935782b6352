//! Declares every operation: its name, its text for the page, its operands, its settings and the
//! function that runs it. The build copies these declarations into the web page and the JavaScript
//! package.
//!
//! [`Operation`] explains the fields. Each `run` receives the operands, the checked settings and a
//! progress reporter. It returns a [`Derived`]: the new machine, with the operand states that each
//! of its states came from.

use super::definition::{Effect, Operation};
use super::setting::{Form, Range, Setting, Settings};
use crate::fst::{Fst, Side};
use crate::transform::{self, Derived, Progress, Total, Trim};
use crate::tropical::INF;
use crate::{Error, Result};

/// Every operation, in the order in which the page offers them.
pub(super) static OPERATIONS: &[Operation] = &[
    REMOVE_EPSILONS,
    PUSH,
    DETERMINIZE,
    MINIMIZE,
    TRIM,
    REWEIGHT,
    COMPOSE,
    UNION,
    CONCAT,
    CLOSURE,
    INVERT,
    PROJECT,
    REVERSE,
    BEST_PATHS,
    PENALIZE,
    SPELL,
    FIT_LEXICON,
    SPELL_OTHER_WORDS,
    REMOVE_LOCAL_EPSILONS,
];

/// The operand names of a unary operation.
const ONE_MACHINE: &[&str] = &["machine"];
/// The operand names of a binary operation.
const TWO_MACHINES: &[&str] = &["first", "second"];

const REMOVE_EPSILONS: Operation = Operation {
    name: "removeEpsilons",
    title: "Remove ε arcs",
    progress_label: "Removing ε arcs",
    summary: "Each state takes over the arcs that it could reach through ε:ε arcs.",
    effect: Effect::Adjusts,
    operands: ONE_MACHINE,
    settings: &[Setting::named("trim", "Trim useless states", Form::Flag { default: true })],
    run: |operands, settings, _| {
        let trim = if settings.flag("trim") { Trim::Useless } else { Trim::Nothing };
        Ok(Derived::with_same_ids(operands[0], transform::remove_epsilons(operands[0], trim)?))
    },
};

const PUSH: Operation = Operation {
    name: "push",
    title: "Push weights",
    progress_label: "Pushing weights",
    summary: "Weight moves towards the start: an arc p → q now weighs w − v(p) + v(q).",
    effect: Effect::Adjusts,
    operands: ONE_MACHINE,
    settings: &[Setting::named(
        "total",
        "The total goes",
        Form::Choice { options: &[("arcs", "on the first arcs"), ("initial", "into λ")] },
    )],
    run: |operands, settings, _| {
        let total = if settings.choice("total") == "arcs" { Total::Arcs } else { Total::Initial };
        Ok(Derived::with_same_ids(operands[0], transform::push(operands[0], total)?))
    },
};

const DETERMINIZE: Operation = Operation {
    name: "determinize",
    title: "Determinize",
    progress_label: "Determinizing",
    summary: "Paths that read the same input are merged, so each state has one arc at most for each label. A new state is a vector of costs over the old ones.",
    effect: Effect::Rebuilds,
    operands: ONE_MACHINE,
    settings: &[Setting::named(
        "theta",
        "Drop entries above θ",
        Form::Number { default: INF, range: Range::NonNegative },
    )],
    run: |operands, settings, progress| {
        transform::determinize::determinize_with_origins(
            operands[0],
            settings.number("theta"),
            progress,
        )
    },
};

const MINIMIZE: Operation = Operation {
    name: "minimize",
    title: "Minimize",
    progress_label: "Minimizing",
    summary: "The weights are pushed, and then states with the same future become one.",
    effect: Effect::Rebuilds,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, progress| transform::minimize::minimize_with_origins(operands[0], progress),
};

const TRIM: Operation = Operation {
    name: "trim",
    title: "Trim",
    progress_label: "Trimming",
    summary: "States and arcs that lie on no path from the start to a final state are dropped.",
    effect: Effect::Adjusts,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, _| Ok(Derived::with_same_ids(operands[0], transform::trim(operands[0]))),
};

const REWEIGHT: Operation = Operation {
    name: "reweight",
    title: "Reweight",
    progress_label: "Reweighting",
    summary: "You give states a potential u, or leave it at 0. An arc p → q now weighs \
              w − u(p) + u(q).",
    effect: Effect::Adjusts,
    operands: ONE_MACHINE,
    settings: &[Setting::named("potentials", "Potentials", Form::StateWeights)],
    run: reweight,
};

/// Runs the `reweight` operation. A state that the setting does not list has the potential 0.
fn reweight(operands: &[&Fst], settings: &Settings, _: &mut Progress) -> Result<Derived> {
    let fst = operands[0];
    let mut potentials = vec![0.0; fst.num_states()];
    for &(id, potential) in settings.state_weights("potentials") {
        let missing = || Error::Mismatch(format!("There is no state {id} to give a potential to."));
        potentials[fst.state(id).ok_or_else(missing)? as usize] = potential;
    }
    Ok(Derived::with_same_ids(fst, transform::reweight(fst, &potentials)?))
}

const COMPOSE: Operation = Operation {
    name: "compose",
    title: "Compose",
    progress_label: "Composing",
    summary: "The second machine reads what the first writes, and their costs add. A new state is a pair of old ones.",
    effect: Effect::Changes,
    operands: TWO_MACHINES,
    settings: &[],
    run: |operands, _, progress| {
        transform::compose::compose_with_origins(operands[0], operands[1], progress)
    },
};

const UNION: Operation = Operation {
    name: "union",
    title: "Union",
    progress_label: "Taking the union",
    summary: "A path goes through either machine, so a pair of strings costs the lesser of its two costs.",
    effect: Effect::Changes,
    operands: TWO_MACHINES,
    settings: &[],
    run: |operands, _, _| transform::union::union_with_origins(operands[0], operands[1]),
};

const CONCAT: Operation = Operation {
    name: "concat",
    title: "Concatenate",
    progress_label: "Concatenating",
    summary: "A path goes through the first machine and then through the second, and their costs add.",
    effect: Effect::Changes,
    operands: TWO_MACHINES,
    settings: &[],
    run: |operands, _, _| transform::concat::concat_with_origins(operands[0], operands[1]),
};

const CLOSURE: Operation = Operation {
    name: "closure",
    title: "Closure",
    progress_label: "Taking the closure",
    summary: "A path goes through the machine any number of times, or not at all.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, _| transform::closure::closure_with_origins(operands[0]),
};

const INVERT: Operation = Operation {
    name: "invert",
    title: "Invert",
    progress_label: "Inverting",
    summary: "Each arc now reads what it wrote, and writes what it read.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, _| Ok(Derived::with_same_ids(operands[0], transform::invert(operands[0]))),
};

const PROJECT: Operation = Operation {
    name: "project",
    title: "Project",
    progress_label: "Projecting",
    summary: "Each arc keeps one of its two labels, which makes the machine an acceptor.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[Setting::positional(
        "side",
        "Keep",
        Form::Choice { options: &[("input", "the input"), ("output", "the output")] },
    )],
    run: |operands, settings, _| {
        let side = if settings.choice("side") == "input" { Side::Input } else { Side::Output };
        Ok(Derived::with_same_ids(operands[0], transform::project(operands[0], side)))
    },
};

const REVERSE: Operation = Operation {
    name: "reverse",
    title: "Reverse",
    progress_label: "Reversing",
    summary: "Every arc turns round, so strings are read from their end. A new start leads to the old final states.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, _| transform::reverse::reverse_with_origins(operands[0]),
};

const BEST_PATHS: Operation = Operation {
    name: "bestPaths",
    title: "Best paths",
    progress_label: "Finding the best paths",
    summary: "Only the n cheapest paths are kept, as a tree.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[Setting::positional(
        "n",
        "How many paths",
        Form::Number { default: 1.0, range: Range::Count },
    )],
    run: |operands, settings, progress| {
        transform::shortest_paths::shortest_paths_with_origins(
            operands[0],
            settings.number("n") as usize,
            progress,
        )
    },
};

const PENALIZE: Operation = Operation {
    name: "penalize",
    title: "Word penalty",
    progress_label: "Adding the word penalty",
    summary: "Each arc that writes a label costs this much more.",
    effect: Effect::Changes,
    operands: ONE_MACHINE,
    settings: &[Setting::positional(
        "cost",
        "Cost of a word",
        Form::Number { default: 0.0, range: Range::Finite },
    )],
    run: |operands, settings, _| {
        Ok(Derived::with_same_ids(
            operands[0],
            transform::penalize(operands[0], settings.number("cost"))?,
        ))
    },
};

const SPELL: Operation = Operation {
    name: "spell",
    title: "Spell words",
    progress_label: "Spelling the words",
    summary: "Makes a lexicon that spells the grammar's words in the topology's tokens. An arc #1 keeps a word apart from those that it begins, and reads nothing.",
    effect: Effect::Changes,
    operands: &["grammar", "topology"],
    settings: &[],
    run: |operands, _, _| transform::spell(operands[0], operands[1]).map(Derived::without_origins),
};

const FIT_LEXICON: Operation = Operation {
    name: "fitLexicon",
    title: "Fit a lexicon",
    progress_label: "Fitting the lexicon",
    summary: "Keeps the pronunciations that the topology's tokens can spell, and puts its separator or silence between words. Arcs #1, #2, … keep words that sound alike apart, and read nothing.",
    effect: Effect::Changes,
    operands: &["lexicon", "topology"],
    settings: &[],
    run: |operands, _, _| {
        transform::fit_lexicon(operands[0], operands[1]).map(Derived::without_origins)
    },
};

const SPELL_OTHER_WORDS: Operation = Operation {
    name: "spellOtherWords",
    title: "Spell out other words",
    progress_label: "Adding the other words",
    summary: "Lets L ∘ G write any word in the topology's letters, at a cost. The language model must be applied during the search.",
    effect: Effect::Changes,
    operands: &["machine", "topology"],
    settings: &[Setting::positional(
        "cost",
        "Cost of a letter",
        Form::Number { default: 3.0, range: Range::Finite },
    )],
    run: |operands, settings, _| {
        transform::spell_other_words(operands[0], operands[1], settings.number("cost"))
            .map(Derived::without_origins)
    },
};

const REMOVE_LOCAL_EPSILONS: Operation = Operation {
    name: "removeLocalEpsilons",
    title: "Merge input-ε arcs",
    progress_label: "Merging input-ε arcs",
    summary: "An arc that reads nothing is merged into the arc before it, wherever that is simple.",
    effect: Effect::Adjusts,
    operands: ONE_MACHINE,
    settings: &[],
    run: |operands, _, _| {
        Ok(Derived::with_same_ids(operands[0], transform::remove_local_epsilons(operands[0])?))
    },
};
