//! What a plan says of the files that it leaves out.

use super::Role;
use super::hint::{Hint, is_named_as_transcripts};
use super::look::Look;
use super::parts::{is_plain_list, seems_lexicon};
use super::plan::{Plan, model_name};
use super::profile::Profile;
use super::search::Assignment;
use super::tables::{Side, may_be_table};
use crate::format::encoding::WINDOWS_1252_WARNING;

impl Plan {
    /// Each file that is not used gets its reason. That is an error if the rest is not enough without it.
    pub(super) fn account_for_files(&mut self, files: &[Profile], chosen: &Assignment) {
        let is_complete = self.model.is_some() && !self.inputs.is_empty();
        let uses_any = files
            .iter()
            .zip(&chosen.roles)
            .any(|(file, &role)| !file.is_open && role != Role::Nothing);
        for (file, &role) in files.iter().zip(&chosen.roles).filter(|(file, _)| !file.is_open) {
            if role != Role::Nothing {
                // Text that is opened for editing reaches its reader as UTF-8, and so without this.
                self.warnings.extend(
                    (file.is_legacy_text && file.text.is_some())
                        .then(|| format!("{}: {WINDOWS_1252_WARNING}", file.name)),
                );
                continue;
            }
            let is_needed = !uses_any || !(is_complete || file.is_hinted(&[Hint::Companion]));
            match &file.look {
                _ if file.role == Some(Role::Nothing) => {}
                Err(error) if is_needed => self.errors.push(error.in_file(file.name)),
                Err(error) => self.warnings.push(format!("{} was not used. {error}", file.name)),
                Ok(_) => self.warnings.push(format!(
                    "{} was not used: {}.",
                    file.name,
                    why_unused(files, file, chosen)
                )),
            }
        }
    }
}

fn why_unused(files: &[Profile], file: &Profile, chosen: &Assignment) -> String {
    let machine = chosen.model.and_then(|model| model.model.as_ref()?.as_ref().ok());
    if file.looks(Look::TransitionModel) {
        let misfit = machine
            .zip(file.transition_model().as_ref().ok())
            .and_then(|(graph, model)| model.check_covers(graph.fst()).err());
        return match (chosen.acoustic.model, misfit) {
            (Some(other), None) => format!("the Kaldi model is {}", files[other].name),
            (_, Some(misfit)) => {
                format!("it does not fit. {}", misfit.to_string().trim_end_matches(['.', '?']))
            }
            (None, None) => "a Kaldi model goes with its HCLG.fst".into(),
        };
    }
    if let (Some(machine), true, Ok(table)) = (machine, may_be_table(file), file.table()) {
        let index = usize::from(!file.is_hinted(&[Hint::InputTable, Hint::Units]));
        let side = ["input", "output"][index];
        return match (Side::both(machine.fst())[index].lacking_in(table), chosen.tables[index]) {
            (Some(label), _) => format!("it has no entry for the machine's {side} label {label}"),
            (None, Some(other)) => format!("the {side} labels are named by {}", files[other].name),
            (None, None) => format!("it does not seem to name the machine's {side} labels"),
        };
    }
    let has_tokens = chosen.roles.contains(&Role::Alphabet);
    let language_model = chosen.roles.iter().position(|&role| role == Role::LanguageModel);
    let is_part = seems_lexicon(file) || file.looks(Look::LanguageModel);
    match (&file.look, chosen.model) {
        _ if is_part && chosen.acoustic.model.is_some() => "the graph is built already".into(),
        (Ok(Look::LanguageModel), _) if language_model.is_some() => {
            format!("the language model is {}", files[language_model.unwrap_or(0)].name)
        }
        (Ok(Look::LanguageModel), _) => {
            "a language model goes with a CTC vocabulary or a lexicon".into()
        }
        _ if file.name.ends_with(".scp") => {
            "it only lists files; open the archives that it names".into()
        }
        _ if is_named_as_transcripts(file.name) => "transcripts go with scores".into(),
        _ if seems_lexicon(file) => match (chosen.parts.lexicon, has_tokens) {
            (Some(other), _) => format!("the lexicon is {}", files[other].name),
            (None, true) => {
                "it looks like a lexicon, but its units are not the vocabulary's tokens".into()
            }
            (None, false) => "a lexicon goes with a CTC vocabulary".into(),
        },
        _ if has_tokens && (file.looks(Look::Words) || is_plain_list(file)) => {
            match chosen.parts.lexicon {
                Some(lexicon) => format!("the words are those of {}", files[lexicon].name),
                None => "it is no list of words that the vocabulary's tokens can spell".into(),
            }
        }
        (Ok(Look::Model), Some(model)) => format!("the model is {}", model_name(files, model)),
        _ if matches!(file.hint, Some(Hint::Hmm(_))) => {
            "an HMM's tables have to be opened together, and to fit each other".into()
        }
        _ if file.is_hinted(&[Hint::Lengths]) => {
            "lengths have to be opened together with a padded batch".into()
        }
        (Ok(Look::Scores), _) if !chosen.inputs.is_empty() => {
            let input = &files[chosen.inputs[0]];
            let width = |file: &Profile| Some(file.numbers().as_ref().ok()?.table.columns);
            match width(file).zip(width(input)).filter(|(own, used)| own != used) {
                Some((own, used)) => format!("it has {own} columns, and {} has {used}", input.name),
                None => format!("the input is {}", input.name),
            }
        }
        _ => "it fits none of the other files".into(),
    }
}
