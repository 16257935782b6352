//! Reads a model (an FST or an HMM) from a file in any supported format. [`FstOrHmm::read`] recognises
//! the format from the content. A [`ModelOptions`] also covers files from which a machine has to be
//! built, such as a CTC vocabulary or a word list.

use serde::{Deserialize, Serialize};

use super::ctc_columns::{BlankSide, CtcOptions};
use super::read_options::ReadOptions;
use super::vocabulary::Vocabulary;
use super::{ByteSource, TransitionModel, arpa, att, container, encoding, hmm, openfst, word_list};
use crate::fst::{Fst, Hmm, Shared, Symbols};
use crate::transform::Progress;
use crate::{Error, Result};

impl Fst {
    /// Reads a machine from AT&T text or OpenFst's binary format.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        match FstOrHmm::read(bytes, options)? {
            FstOrHmm::Fst(fst) => Ok(fst),
            FstOrHmm::Hmm(_) => Err(Error::Unsupported("This is an HMM: use Hmm.read.".into())),
        }
    }
}

/// A model that the decoder can run: an FST, or an HMM with its equivalent FST.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum FstOrHmm {
    Fst(Fst),
    Hmm(Hmm),
}

#[doc(hidden)]
impl FstOrHmm {
    /// Reads an FST or an HMM, whichever the bytes hold. The file may be gzipped.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let (bytes, mut warnings) = (&*container::gunzip_if_needed(bytes)?, Vec::new());
        if hmm::join::is_hmm_archive(bytes) {
            return Hmm::read(bytes).map(Self::Hmm);
        }
        let mut fst = if openfst::is_fst(bytes) {
            openfst::read(bytes, options)?
        } else {
            let text = encoding::decode(bytes, &mut warnings)?;
            if hmm::recognises(&text) {
                return hmm::read(&text, warnings).map(Self::Hmm);
            }
            att::read(&text, options)?
        };
        // The machine's warnings begin with those about the text's encoding and the symbol tables.
        for warning in [fst.inputs(), fst.outputs()].iter().flat_map(|table| &table.warnings) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        Shared::make_mut(&mut fst.0).warnings.splice(0..0, warnings);
        Ok(Self::Fst(fst))
    }

    /// Attaches a Kaldi transition model to a graph, so that it can read scores by pdf. Fails for
    /// an HMM.
    pub fn with_transition_model(
        self,
        model: &TransitionModel,
        phones: Option<&Symbols>,
    ) -> Result<Self> {
        match self {
            Self::Fst(fst) => model.apply_to(fst, phones).map(Self::Fst),
            Self::Hmm(_) => {
                Err(Error::Mismatch("A Kaldi model goes with a graph, not an HMM.".into()))
            }
        }
    }

    /// Returns the HMM, or `None` if the model is a plain FST.
    pub fn hmm(&self) -> Option<&Hmm> {
        if let Self::Hmm(hmm) = self { Some(hmm) } else { None }
    }

    /// Returns the FST, or the HMM's equivalent FST.
    pub fn fst(&self) -> &Fst {
        match self {
            Self::Fst(fst) => fst,
            Self::Hmm(hmm) => hmm.fst(),
        }
    }
}

/// What a model's file holds, which determines how a machine is built from it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ModelKind {
    /// An FST or an HMM.
    #[default]
    Machine,
    /// A CTC vocabulary, built into the CTC topology, which merges repeated tokens and drops
    /// blanks.
    Alphabet,
    /// A word list, built into a machine that reads letters and writes words.
    Words,
    /// A word list, built into a unigram acceptor over words.
    Grammar,
    /// An ARPA language model.
    Arpa,
    /// An ARPA language model that is applied during the search. Its machine has only the unigrams.
    NGrams,
    /// A pronunciation lexicon.
    Lexicon,
}

/// The settings with which a model is built from a file. The web page saves these settings with
/// each machine.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct ModelOptions {
    pub kind: ModelKind,
    /// Whether an arc line of AT&T text has one label. If unset, this is inferred from the columns.
    pub acceptor: Option<bool>,
    /// Which machine to read, counted from 0, if the text has several separated by `--` lines.
    pub index: Option<usize>,
    /// Whether the machine will decode a score matrix. Input label 0 of a graph from the k2 toolkit
    /// is then the CTC blank, and not ε.
    pub reads_scores: bool,
    /// The number of columns in the score matrix that goes with a CTC vocabulary, if that is known.
    pub columns: Option<usize>,
    /// The column of the CTC blank, if the vocabulary does not list the blank.
    pub blank: BlankSide,
    /// The token that is the CTC blank. If unset, the blank is recognised by its name.
    pub blank_token: Option<String>,
    /// The language to take from a CTC vocabulary file that has several. If unset, the language is
    /// chosen by the number of columns.
    #[serde(default)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string | null"))]
    pub language: Option<String>,
}

#[doc(hidden)]
impl ModelOptions {
    /// Returns the options for reading an FST, given its input and output symbol tables.
    pub fn read_options(
        &self,
        [input_symbols, output_symbols]: [Option<Symbols>; 2],
    ) -> ReadOptions {
        let Self { acceptor, index, reads_scores, .. } = *self;
        ReadOptions { input_symbols, output_symbols, acceptor, index, reads_scores }
    }

    /// Returns the options for matching a CTC vocabulary to score columns.
    pub fn ctc_options(&self) -> CtcOptions {
        CtcOptions {
            columns: self.columns,
            side: self.blank,
            blank: self.blank_token.clone(),
            language: self.language.clone(),
        }
    }

    /// Builds the model from a file's bytes. `tables` has the input and output symbol tables, which
    /// only an FST uses.
    pub fn build_model(&self, bytes: &[u8], tables: [Option<Symbols>; 2]) -> Result<FstOrHmm> {
        match self.kind {
            ModelKind::Machine => FstOrHmm::read(bytes, &self.read_options(tables)),
            ModelKind::Alphabet => {
                Vocabulary::read(bytes)?.to_ctc_fst(&self.ctc_options()).map(FstOrHmm::Fst)
            }
            ModelKind::Words => word_list::read(bytes).map(FstOrHmm::Fst),
            ModelKind::Grammar => word_list::read_grammar(bytes).map(FstOrHmm::Fst),
            ModelKind::Arpa => Fst::arpa(bytes).map(FstOrHmm::Fst),
            ModelKind::NGrams => read_ngrams(&bytes, &mut Progress::default()),
            ModelKind::Lexicon => Fst::pronunciations(bytes).map(FstOrHmm::Fst),
        }
    }
}

/// Reads a language model that is applied during the search. The file need not fit in memory.
pub(crate) fn read_ngrams(source: &dyn ByteSource, progress: &mut Progress) -> Result<FstOrHmm> {
    arpa::store::read(source, progress).map(FstOrHmm::Fst)
}

impl From<ModelKind> for ModelOptions {
    fn from(kind: ModelKind) -> Self {
        Self { kind, ..Self::default() }
    }
}
