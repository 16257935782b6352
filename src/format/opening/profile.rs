//! One file, and its readings. Each is made only if some assignment asks for it.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::hint::{Hint, hint_in};
use super::look::{Look, look_of};
use super::{File, Role};
use crate::decode::ScoreKind;
use crate::format::kaldi::{TransitionModel, binary_archive};
use crate::format::scores::{ScoreFile, guess};
use crate::format::table::Table;
use crate::format::vocabulary::Vocabulary;
use crate::format::{container, encoding, hmm, npy, openfst, symbol_string, text, word_list};
use crate::fst::{Fst, Symbols};
use crate::transform::TokenInventory;
use crate::{Error, Result};

/// No vocabulary, table of an HMM or input string is longer.
const LARGEST_SMALL: usize = 16 << 20;
const LARGEST_EDITABLE: usize = 1 << 20;

/// The first utterance of a file of scores, which stands for the rest.
pub(super) struct Numbers {
    pub table: Table,
    pub utterances: usize,
    pub keys: Vec<String>,
    pub lengths_wanted: Vec<usize>,
    pub is_kaldi: bool,
    /// The kind in which its rows are distributions, if there is one.
    pub normalised: Option<ScoreKind>,
    pub seems_transposed: bool,
}

pub(super) struct Profile<'a> {
    /// Its place among the files as they were given.
    pub place: usize,
    pub name: &'a str,
    pub bytes: Cow<'a, [u8]>,
    /// The user's choice.
    pub role: Option<Role>,
    /// Whether it belongs to the work that is open already.
    pub is_open: bool,
    pub hint: Option<Hint>,
    /// Or why it cannot be read in any way.
    pub look: Result<Look>,
    /// If it is text that is short enough to edit.
    pub text: Option<String>,
    pub is_legacy_text: bool,
    /// Lines from its head and from all through it, if it is text.
    pub sample: String,
    tokens: OnceCell<Option<TokenInventory>>,
    /// As a lexicon, a language model and a word list.
    parts: [OnceCell<Result<Fst>>; 3],
    table: OnceCell<Result<Symbols>>,
    transition_model: OnceCell<Result<TransitionModel>>,
    numbers: OnceCell<Result<Numbers>>,
    vocabulary: OnceCell<Result<Vocabulary>>,
    string: OnceCell<Option<String>>,
}

impl<'a> Profile<'a> {
    /// `fault` is why its bytes could not be had.
    pub fn new(place: usize, file: &'a File, is_open: bool, fault: Option<&Error>) -> Self {
        let unpacked = fault
            .map_or_else(|| container::gunzip_if_needed(&file.bytes), |fault| Err(fault.clone()));
        let mut profile = Self {
            place,
            name: &file.name,
            role: file.role,
            is_open,
            hint: hint_in(&file.name),
            look: unpacked.as_ref().map(|_| Look::Symbols).map_err(Error::clone),
            bytes: unpacked.unwrap_or_default(),
            text: None,
            is_legacy_text: false,
            sample: String::new(),
            tokens: OnceCell::new(),
            parts: Default::default(),
            table: OnceCell::new(),
            transition_model: OnceCell::new(),
            numbers: OnceCell::new(),
            vocabulary: OnceCell::new(),
            string: OnceCell::new(),
        };
        if profile.look.is_ok() {
            profile.look = profile.examine();
        }
        profile
    }

    fn examine(&mut self) -> Result<Look> {
        let bytes = &*self.bytes;
        if npy::recognises(bytes) {
            let array = npy::Array::read(bytes)?;
            let is_list = array.shape.len() < 2 || (!array.is_float() && array.shape[1..] == [1]);
            return Ok(if is_list { Look::Symbols } else { Look::Scores });
        }
        if openfst::is_fst(bytes) || hmm::join::is_hmm_archive(bytes) {
            return Ok(Look::Model);
        }
        if npy::is_archive(bytes) || binary_archive::recognises(bytes) {
            return Ok(Look::Scores);
        }
        if TransitionModel::recognises(bytes) {
            return Ok(Look::TransitionModel);
        }
        if openfst::is_symbol_table(bytes) {
            return Ok(Look::SymbolTable);
        }
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        if TransitionModel::recognises(text.as_bytes()) {
            return Ok(Look::TransitionModel);
        }
        self.is_legacy_text = !warnings.is_empty();
        self.text = (text.len() <= LARGEST_EDITABLE).then(|| text.to_string());
        if text.trim().is_empty() && self.role.is_none() {
            return Err(Error::syntax("The file is empty."));
        }
        self.sample = sample_of(&text);
        Ok(look_of(&text))
    }

    pub fn looks(&self, look: Look) -> bool {
        self.look.as_ref() == Ok(&look)
    }

    pub fn is_hinted(&self, hints: &[Hint]) -> bool {
        self.hint.is_some_and(|hint| hints.contains(&hint))
    }

    /// Whether the user has given it this role, or has given it none and it is `plausible` in it.
    pub fn may_be(&self, role: Role, plausible: impl FnOnce() -> bool) -> bool {
        self.role.map_or_else(|| self.look.is_ok() && plausible(), |given| given == role)
    }

    pub fn is_small(&self) -> bool {
        self.bytes.len() <= LARGEST_SMALL
    }

    pub fn table(&self) -> &Result<Symbols> {
        self.table.get_or_init(|| Symbols::read(&self.bytes))
    }

    pub fn transition_model(&self) -> &Result<TransitionModel> {
        self.transition_model.get_or_init(|| TransitionModel::read(&self.bytes))
    }

    pub fn vocabulary(&self) -> &Result<Vocabulary> {
        self.vocabulary.get_or_init(|| Vocabulary::read(&self.bytes))
    }

    /// As a vocabulary.
    pub fn tokens(&self) -> Option<&TokenInventory> {
        let listed =
            || Some(TokenInventory::from_vocabulary(&self.vocabulary().as_ref().ok()?.tokens));
        self.tokens.get_or_init(listed).as_ref()
    }

    /// As a machine, in the role of a recogniser's part.
    pub fn part(&self, role: Role) -> &Result<Fst> {
        match role {
            Role::Lexicon => self.parts[0].get_or_init(|| Fst::pronunciations(&self.bytes)),
            Role::LanguageModel => self.parts[1].get_or_init(|| Fst::arpa(&self.bytes)),
            _ => self.parts[2].get_or_init(|| word_list::read_grammar(&self.bytes)),
        }
    }

    pub fn string(&self) -> Option<&str> {
        self.string
            .get_or_init(|| symbol_string::read_text(&self.bytes, &mut Vec::new()).ok())
            .as_deref()
    }

    /// As a string: whether it has lines that may each be an input. FASTA's are one by rule.
    pub fn has_several_sequences(&self) -> bool {
        let lines = || text::lines(self.string().unwrap_or_default()).map(|(_, line)| line.trim());
        let is_row = |line: &str| line.chars().count() > 2 && line.parse::<f64>().is_err();
        lines().nth(1).is_some()
            && lines().any(is_row)
            && !lines().any(|line| line.starts_with('>'))
            && (lines().all(|line| line.contains([' ', '\t', ','])) || lines().nth(8).is_none())
    }

    pub fn numbers(&self) -> &Result<Numbers> {
        self.numbers
            .get_or_init(|| self.look.clone().and_then(|_| Numbers::read(&self.bytes, None)))
    }

    /// Its numbers, if it is nothing but a list of them.
    pub fn as_lengths(&self) -> Option<Vec<f64>> {
        let cells = self.string()?.split(|c: char| c.is_whitespace() || ",;[]".contains(c));
        cells
            .filter(|cell| !cell.is_empty())
            .map(|cell| cell.parse().ok().filter(|&length: &f64| length >= 0.0))
            .collect()
    }
}

/// A sorted list begins with its oddest words, so the head alone would mislead.
fn sample_of(text: &str) -> String {
    const LINES: usize = 100;
    const LONGEST_LINE: usize = 1000;
    let head_end = text.match_indices('\n').nth(LINES).map_or(text.len(), |(at, _)| at);
    let (head, rest) = text.split_at(head_end);
    let line_after = |at: usize| rest.get(at..)?.split('\n').nth(1);
    let spread = (0..rest.len()).step_by(rest.len() / LINES + 1).filter_map(line_after);
    let mut lines =
        Vec::from_iter(head.split('\n').chain(spread).filter(|line| line.len() <= LONGEST_LINE));
    lines.dedup();
    lines.join("\n")
}

impl Numbers {
    pub fn read(bytes: &[u8], lengths: Option<&[f64]>) -> Result<Self> {
        let file = ScoreFile::read(bytes, lengths)?;
        let table = file.table(0, false)?;
        Ok(Self {
            utterances: file.count(),
            keys: file.keys.clone(),
            lengths_wanted: file.possible_batch_sizes(),
            is_kaldi: file.is_kaldi(),
            normalised: guess::normalised_kind(&table),
            seems_transposed: guess::has_distributions_down_columns(&table),
            table,
        })
    }
}
