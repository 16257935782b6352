//! Spells out a job's model as a *chain*: machines that are read from files, and steps that apply
//! operations to them. The web page stores a chain in its workspace, where the user can change it.

use serde::Serialize;

use super::model::{HmmTables, Machine, Model, Recogniser};
use super::settings::Settings;
use super::source::Source;
use crate::format::{
    FstOrHmm, ModelKind, ModelOptions, TransitionModel, arpa, container, hmm, read_ngrams,
};
use crate::fst::{Fst, Symbols};
use crate::operation::{Operation, Value};
use crate::transform::Progress;
use crate::{Error, Result};

/// The operation that takes its cost from the job's settings.
const SPELL_OTHER_WORDS: &str = "spellOtherWords";

/// A machine of a chain: its files, and the options with which to read them.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct ChainMachine {
    /// The name of a recogniser's part, such as “G (lm.arpa)”. A machine that is alone has none.
    pub name: Option<String>,
    pub options: ModelOptions,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Content"))]
    pub source: Source,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Content | null"))]
    pub input_symbols: Option<Source>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Content | null"))]
    pub output_symbols: Option<Source>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Content | null"))]
    pub transition_model: Option<Source>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Content | null"))]
    pub phones: Option<Source>,
}

impl ChainMachine {
    fn new(machine: Machine, options: ModelOptions) -> Self {
        let Machine { source, input_symbols, output_symbols, transition_model, phones } = machine;
        Self {
            name: None,
            options,
            source,
            input_symbols,
            output_symbols,
            transition_model,
            phones,
        }
    }

    /// Reads the machine. An error names the file at fault.
    pub(super) fn read(&self) -> Result<FstOrHmm> {
        if self.options.kind == ModelKind::NGrams {
            let model = read_ngrams(&*self.source.bytes, &mut Progress::default());
            return model.map_err(|error| error.in_file(&self.source.name));
        }
        if self.options.kind == ModelKind::Arpa {
            // The header shows at once whether the model is too large, or in another format.
            let head = self.source.bytes.read_up_to(0, 1 << 16);
            head.and_then(|head| arpa::check_head(&head, arpa::Use::AsMachine))
                .map_err(|error| error.in_file(&self.source.name))?;
        }
        let read_table = |table: &Option<Source>| {
            table.as_ref().map(|table| table.parse(Symbols::read)).transpose()
        };
        let tables = [read_table(&self.input_symbols)?, read_table(&self.output_symbols)?];
        let model = match self.source.parsed.as_deref() {
            Some((options, model))
                if *options == self.options && tables.iter().all(Option::is_none) =>
            {
                model.clone()
            }
            _ => self.source.parse(|bytes| self.options.build_model(bytes, tables))?,
        };
        let Some(file) = &self.transition_model else { return Ok(model) };
        let phones = read_table(&self.phones)?;
        TransitionModel::read_from(&*file.bytes)
            .and_then(|transitions| model.with_transition_model(&transitions, phones.as_ref()))
            .map_err(|error| error.in_file(&file.name))
    }
}

/// An operation of a chain.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ChainStep {
    pub name: String,
    pub operation: &'static str,
    /// The operands' indices. The machines are numbered first, and the steps follow them.
    pub operands: Vec<usize>,
    /// A step that is not enabled yields its first operand.
    pub enabled: bool,
}

/// Machines and steps. The last step makes the decoding graph, and the first machine reads the
/// input.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Chain {
    /// The machines that are read from files.
    pub machines: Vec<ChainMachine>,
    /// The steps, in the order in which they are applied.
    pub steps: Vec<ChainStep>,
}

impl Chain {
    /// Returns the chain that builds `model`. `options` are for reading its first machine. A
    /// machine that is already made has an empty chain.
    pub(super) fn of(model: &Model, options: &ModelOptions, settings: &Settings) -> Result<Self> {
        let with_kind = |kind| ModelOptions { kind, ..options.clone() };
        let machine = match model {
            Model::Fst(_) => return Ok(Self::default()),
            Model::Recogniser(parts) => return Self::of_recogniser(parts, options, settings),
            Model::Machine(machine) => ChainMachine::new(
                Machine { source: as_editable_text(&machine.source)?, ..machine.clone() },
                with_kind(ModelKind::Machine),
            ),
            Model::HmmTables(tables) => {
                ChainMachine::new(Machine::new(join_tables(tables)?), ModelOptions::default())
            }
            Model::WordList(list) => {
                ChainMachine::new(Machine::new(list.clone()), ModelKind::Words.into())
            }
        };
        Ok(Self { machines: vec![machine], steps: Vec::new() })
    }

    /// Returns the chain T ∘ min(det(L ∘ G)), without the steps whose parts are missing. If the
    /// language model is applied during the search, G has only its unigrams, and the chain is
    /// T ∘ push(rmeps(det(L)) ∘ G).
    fn of_recogniser(
        parts: &Recogniser,
        options: &ModelOptions,
        settings: &Settings,
    ) -> Result<Self> {
        let Recogniser { tokens, lexicon, words, language_model } = parts;
        let mut chain = Self::default();
        let token_options = ModelOptions { kind: ModelKind::Alphabet, ..options.clone() };
        let lexicon_title = if tokens.is_some() { "Lexicon" } else { "L" };
        let list_title = if language_model.is_some() { "Words" } else { "G" };
        let tokens = chain.add_part("T", tokens, token_options);
        let lexicon = chain.add_part(lexicon_title, lexicon, ModelKind::Lexicon.into());
        let words = chain.add_part(list_title, words, ModelKind::Grammar.into());
        let is_on_the_fly = language_model
            .as_ref()
            .is_some_and(|model| settings.forces_on_the_fly() || arpa::is_large(&*model.bytes));
        let kind = if is_on_the_fly { ModelKind::NGrams } else { ModelKind::Arpa };
        let grammar = chain.add_part("G", language_model, kind.into()).or(words);
        if let [only] = &mut chain.machines[..] {
            only.name = None;
            return Ok(chain);
        }

        let mut last = match (tokens, lexicon, words.or(grammar)) {
            (Some(tokens), Some(lexicon), _) => {
                chain.add_step("L, fitted", "fitLexicon", &[lexicon, tokens])
            }
            (Some(tokens), None, Some(words)) => {
                chain.add_step("L, spelled", "spell", &[words, tokens])
            }
            (None, Some(lexicon), _) => lexicon,
            _ => return Err(Error::Mismatch("A recogniser needs tokens or a lexicon.".into())),
        };
        let mut formula = "L".to_owned();
        let operations: &[_] = match is_on_the_fly {
            true => &[
                ("det", "determinize"),
                ("rmeps", "removeLocalEpsilons"),
                ("∘", "compose"),
                ("push", "push"),
            ],
            false => &[("∘", "compose"), ("det", "determinize"), ("min", "minimize")],
        };
        for &(abbreviation, operation) in operations {
            if operation != "compose" {
                formula = format!("{abbreviation}({formula})");
                last = chain.add_step(&formula, operation, &[last]);
            } else if let Some(grammar) = grammar {
                formula += " ∘ G";
                last = chain.add_step(&formula, operation, &[last, grammar]);
                if let Some(tokens) = tokens.filter(|_| is_on_the_fly) {
                    last =
                        chain.add_step("Other words, spelled", SPELL_OTHER_WORDS, &[last, tokens]);
                    chain.steps.last_mut().expect("it was just added").enabled =
                        settings.spell_cost.is_some();
                }
            }
        }
        if let Some(tokens) = tokens {
            chain.add_step(&format!("T ∘ {formula}"), "compose", &[tokens, last]);
        }
        Ok(chain)
    }

    /// Adds a recogniser's part if it is present, and returns its index.
    fn add_part(
        &mut self,
        title: &str,
        source: &Option<Source>,
        options: ModelOptions,
    ) -> Option<usize> {
        let source = source.clone()?;
        let name = if source.name.is_empty() {
            title.into()
        } else {
            format!("{title} ({})", source.name)
        };
        let machine = ChainMachine::new(Machine::new(source), options);
        self.machines.push(ChainMachine { name: Some(name), ..machine });
        Some(self.machines.len() - 1)
    }

    /// Adds a step, and returns the index by which later steps refer to it.
    fn add_step(&mut self, name: &str, operation: &'static str, operands: &[usize]) -> usize {
        let (name, operands) = (name.into(), operands.into());
        self.steps.push(ChainStep { name, operation, operands, enabled: true });
        self.machines.len() + self.steps.len() - 1
    }

    /// Applies the steps to the chain's machines, which have been read, and returns the decoding
    /// graph.
    pub(super) fn apply_steps(&self, machines: Vec<Fst>, settings: &Settings) -> Result<Fst> {
        let mut results = Vec::from_iter(machines.into_iter().map(Some));
        for (position, step) in self.steps.iter().enumerate() {
            let operands =
                Vec::from_iter(step.operands.iter().filter_map(|&index| results[index].as_ref()));
            let cost = settings.spell_cost.filter(|_| step.operation == SPELL_OTHER_WORDS);
            let cost = cost.map(|cost| ("cost", Value::Number(cost)));
            let result = match step.enabled {
                true => Operation::named(step.operation)?.apply(&operands, cost.as_slice())?.fst,
                false => operands[0].clone(),
            };
            // An operand can be large, so it is freed after its last use.
            let later_steps = &self.steps[position + 1..];
            for &index in &step.operands {
                if !later_steps.iter().any(|later| later.operands.contains(&index)) {
                    results[index] = None;
                }
            }
            results.push(Some(result));
        }
        Ok(results.pop().flatten().expect("a chain has a machine"))
    }
}

/// Returns an HMM's `.npz` archive as JSON, which the user can edit, and any other file unchanged.
fn as_editable_text(source: &Source) -> Result<Source> {
    if !container::is_zip(&source.bytes.read_up_to(0, 4)?) {
        return Ok(source.clone());
    }
    source.parse(|bytes| match hmm::join::is_hmm_archive(bytes) {
        true => Ok(Source::new(&source.name, hmm::join::archive_as_json(bytes)?)),
        false => Ok(source.clone()),
    })
}

/// Returns one text that holds all of an HMM's tables.
fn join_tables(tables: &HmmTables) -> Result<Source> {
    let titled = tables.titled();
    let contents = titled.iter().map(|(_, source)| source.read()).collect::<Result<Vec<_>>>()?;
    let files = titled.iter().zip(&contents).map(|((title, _), bytes)| (*title, &**bytes));
    let name = Vec::from_iter(titled.iter().map(|(_, source)| source.name())).join(" + ");
    Ok(Source::new(name, hmm::join::join_tables(&Vec::from_iter(files))?))
}
