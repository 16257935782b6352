//! The recipe T ∘ minimize(determinize(L ∘ G)), as machines and steps.

use serde::Serialize;

use super::Role;
use super::hint::Hint;
use super::look::Look;
use super::parts::Parts;
use super::plan::{Content, Plan};
use super::profile::Profile;
use crate::format::{ModelKind, ModelOptions};
use crate::fst::Fst;
use crate::operation::Operation;
use crate::{Result, transform};

/// A machine beside the plan's model.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedPart {
    pub name: String,
    pub content: Content,
    pub recipe: ModelOptions,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedStep {
    pub name: String,
    pub operation: &'static str,
    /// The model is 0. The parts follow it, and then the steps.
    pub operands: Vec<usize>,
    pub enabled: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Recogniser {
    pub model_name: String,
    pub parts: Vec<PlannedPart>,
    /// The last makes the decoding graph.
    pub steps: Vec<PlannedStep>,
    /// A narrower beam than this seldom lets a whole word through.
    pub least_theta: f64,
}

const MODEL: usize = 0;
const USUAL_THETA: f64 = 20.0;

fn titled(title: &str, file: &Profile) -> String {
    if file.name.is_empty() { title.into() } else { format!("{title} ({})", file.name) }
}

impl Recogniser {
    fn add_part(&mut self, title: &str, file: &Profile, kind: ModelKind) -> usize {
        let recipe = ModelOptions { kind, ..ModelOptions::default() };
        self.parts.push(PlannedPart {
            name: titled(title, file),
            content: Content::File(file.place),
            recipe,
        });
        self.parts.len()
    }

    fn add_step(&mut self, name: String, operation: &'static str, operands: &[usize]) -> usize {
        self.steps.push(PlannedStep { name, operation, operands: operands.into(), enabled: true });
        self.parts.len() + self.steps.len()
    }

    /// `model` is the tokens if there are any, and else the lexicon.
    fn of(files: &[Profile], model: &Profile, has_tokens: bool, parts: Parts) -> Self {
        let mut made = Self {
            model_name: titled(if has_tokens { "T" } else { "L" }, model),
            least_theta: USUAL_THETA,
            ..Self::default()
        };
        let lexicon =
            parts.lexicon.map(|at| made.add_part("Lexicon", &files[at], ModelKind::Lexicon));
        let list_title = if parts.language_model.is_some() { "Words" } else { "G" };
        let list = parts.words.map(|at| made.add_part(list_title, &files[at], ModelKind::Grammar));
        let grammar =
            parts.language_model.map(|at| made.add_part("G", &files[at], ModelKind::Arpa)).or(list);

        let mut last = match (lexicon, list.or(grammar)) {
            (Some(lexicon), _) => {
                made.add_step("L, fitted".into(), "fitLexicon", &[lexicon, MODEL])
            }
            (None, Some(words)) if has_tokens => {
                made.add_step("L, spelled".into(), "spell", &[words, MODEL])
            }
            _ => MODEL,
        };
        let mut formula = "L".to_owned();
        if let Some(grammar) = grammar {
            formula = "L ∘ G".into();
            last = made.add_step(formula.clone(), "compose", &[last, grammar]);
        }
        for (short, operation) in [("det", "determinize"), ("min", "minimize")] {
            formula = format!("{short}({formula})");
            last = made.add_step(formula.clone(), operation, &[last]);
        }
        if has_tokens {
            made.add_step(format!("T ∘ {formula}"), "compose", &[MODEL, last]);
        }
        made
    }

    /// `machines` has the model and then the parts.
    pub(super) fn build(&self, machines: Vec<Fst>) -> Result<Fst> {
        let mut made = Vec::from_iter(machines.into_iter().map(Some));
        for (at, step) in self.steps.iter().enumerate() {
            let operands =
                Vec::from_iter(step.operands.iter().filter_map(|&used| made[used].as_ref()));
            let result = match step.enabled {
                true => Operation::named(step.operation)?.apply(&operands, &[])?.fst,
                false => operands[0].clone(),
            };
            // These can be large, so each goes after its last use.
            for &used in &step.operands {
                if !self.steps[at + 1..].iter().any(|later| later.operands.contains(&used)) {
                    made[used] = None;
                }
            }
            made.push(Some(result));
        }
        Ok(made.pop().flatten().expect("a recogniser has steps"))
    }
}

impl Plan {
    pub(super) fn add_recogniser(&mut self, files: &[Profile], model: (usize, Role), parts: Parts) {
        let mut made = Recogniser::of(files, &files[model.0], model.1 == Role::Alphabet, parts);
        for (at, role) in parts.files() {
            let file = &files[at];
            match file.part(role) {
                Err(error) => self.errors.push(error.in_file(file.name)),
                Ok(grammar)
                    if role == Role::LanguageModel && transform::potentials(grammar).is_err() =>
                {
                    made.steps
                        .iter_mut()
                        .for_each(|step| step.enabled = step.operation != "minimize");
                    self.warnings.push(format!(
                        "The back-off weights of {} make a cycle of negative cost, so the graph is not pushed or minimized. It gives the same words, and may need a wider beam.",
                        file.name
                    ));
                }
                Ok(_) => {}
            }
            let is_guessed =
                file.role.is_none() && !file.looks(Look::Words) && !file.is_hinted(&[Hint::Words]);
            if role == Role::Words && is_guessed {
                self.warnings.push(format!(
                    "{} was taken for a word list, so only its words can come out.",
                    file.name
                ));
            }
        }
        self.recogniser = Some(made);
    }
}
