//! Stage 1: what each file is. Most binary files are recognised from their first bytes. Each way of
//! parsing a file runs only if a rule asks for it, and its result is kept.

use std::cell::OnceCell;

use super::file::File;
use super::kind::{Kind, is_arpa, kind_of_text};
use super::names::{self, Hint};
use super::shape::Shape;
use crate::format::kaldi::{binary_archive, text_archive};
use crate::format::scores::archive_index::ArchiveIndex;
use crate::format::vocabulary::Vocabulary;
use crate::format::{
    FstOrHmm, ModelKind, ModelOptions, TransitionModel, container, encoding, hmm, npy, openfst,
    read_ngrams, symbol_string, unsupported,
};
use crate::fst::{Shared, Symbols};
use crate::job::{Role, Source};
use crate::transform::Progress;
use crate::{Error, Result};

/// The number of bytes from which a file's format is recognised.
const HEAD_BYTES: usize = 16 << 10;
/// No vocabulary, table of an HMM or input string is larger than this.
const MAX_SMALL_BYTES: u64 = 16 << 20;

/// The first bytes of audio, pictures, documents and scripts.
const IRRELEVANT_SIGNATURES: [&[u8]; 11] = [
    b"RIFF",
    b"fLaC",
    b"OggS\0",
    b"ID3\x03",
    b"ID3\x04",
    b"NIST_1A",
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"%PDF-",
    b"%!PS",
    b"#!/",
];

/// A result that the file keeps, with its error.
type Cached<'a, T> = std::result::Result<T, &'a Error>;

/// What a first look at a file shows.
struct Examination {
    kind: Kind,
    /// The number of columns, if the header of a binary file of scores gives it.
    columns: Option<usize>,
    /// Lines from the start of a text and from all through it.
    sample: String,
    is_legacy_text: bool,
}

impl From<Kind> for Examination {
    fn from(kind: Kind) -> Self {
        Self { kind, columns: None, sample: String::new(), is_legacy_text: false }
    }
}

/// A file, with all that has been found out about it.
pub(super) struct Inspected<'a> {
    /// The file's index in the order in which the files were given.
    pub index: usize,
    pub name: &'a str,
    pub hint: Option<Hint>,
    /// The role that the user has given the file.
    pub role: Option<Role>,
    /// Whether the file belongs to the work that the page already has open.
    pub is_open: bool,
    pub file: &'a File,
    examination: OnceCell<Result<Examination>>,
    model: OnceCell<Result<Shared<(ModelOptions, FstOrHmm)>>>,
    table: OnceCell<Result<Symbols>>,
    shifted_table: OnceCell<Option<Symbols>>,
    kaldi_model: OnceCell<Result<TransitionModel>>,
    vocabulary: OnceCell<Result<Vocabulary>>,
    shape: OnceCell<Result<Shape>>,
    string: OnceCell<Option<String>>,
}

impl<'a> Inspected<'a> {
    pub fn new(index: usize, file: &'a File, is_open: bool) -> Self {
        Self {
            index,
            name: &file.name,
            hint: names::hint(&file.name),
            role: file.role,
            is_open,
            file,
            examination: OnceCell::new(),
            model: OnceCell::new(),
            table: OnceCell::new(),
            shifted_table: OnceCell::new(),
            kaldi_model: OnceCell::new(),
            vocabulary: OnceCell::new(),
            shape: OnceCell::new(),
            string: OnceCell::new(),
        }
    }

    fn examination(&self) -> Cached<'_, &Examination> {
        self.examination.get_or_init(|| self.examine()).as_ref()
    }

    /// Recognises the file from its first bytes if it can, and otherwise reads all of it.
    fn examine(&self) -> Result<Examination> {
        let content = self.file.content();
        let packed_head = content.read_up_to(0, HEAD_BYTES)?;
        let head = &*container::gunzip_head(&packed_head, HEAD_BYTES);
        let head_text = String::from_utf8_lossy(head);
        let columns = npy::utterance_columns(head).or_else(|| binary_archive::columns(head));
        let is_large_archive = || {
            let is_indexed = || matches!(ArchiveIndex::scan(content, 1), Ok(Some(_)));
            // A compressed `.npz` may be small on disk, and large when it is unpacked.
            let may_be_large = !self.is_small() || container::is_zip(head);
            may_be_large && (text_archive::recognises(&head_text) || is_indexed())
        };
        let kind = match () {
            () if columns.is_some() || binary_archive::recognises(head) => Kind::Numbers,
            () if openfst::is_fst(head) => Kind::Machine,
            () if openfst::is_symbol_table(head) => Kind::SymbolTable,
            () if TransitionModel::recognises(head) => Kind::KaldiModel,
            () if is_arpa(&head_text) || unsupported::is_binary_language_model(head) => {
                Kind::LanguageModel
            }
            () if IRRELEVANT_SIGNATURES.iter().any(|start| head.starts_with(start)) => {
                Kind::Irrelevant
            }
            () if is_large_archive() => Kind::Numbers,
            () => {
                return self
                    .parse(|bytes| self.examine_whole(&container::gunzip_if_needed(bytes)?));
            }
        };
        Ok(Examination { columns, ..kind.into() })
    }

    fn examine_whole(&self, bytes: &[u8]) -> Result<Examination> {
        if npy::recognises(bytes) {
            let array = npy::Array::read(bytes)?;
            let is_list = array.shape.len() < 2 || (!array.is_float() && array.shape[1..] == [1]);
            return Ok(if is_list { Kind::Text } else { Kind::Numbers }.into());
        }
        if hmm::join::is_hmm_archive(bytes) {
            return Ok(Kind::Machine.into());
        }
        if npy::is_archive(bytes) {
            return Ok(Kind::Numbers.into());
        }
        let mut encoding_warnings = Vec::new();
        let text = encoding::decode(bytes, &mut encoding_warnings)?;
        if text.trim().is_empty() && self.role.is_none() {
            return Err(Error::syntax("The file is empty."));
        }
        let is_kaldi_model = TransitionModel::recognises(text.as_bytes());
        let kind = if is_kaldi_model {
            Kind::KaldiModel
        } else {
            kind_of_text(&text, self.hint == Some(Hint::Graph))
        };
        let needs_sample = kind != Kind::Numbers || names::may_be_lexicon(self.name);
        Ok(Examination {
            sample: if needs_sample { sample_of(&text) } else { String::new() },
            is_legacy_text: !encoding_warnings.is_empty(),
            ..kind.into()
        })
    }

    /// Passes the whole content to `parse`.
    pub fn parse<T>(&self, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        parse(&self.file.content().read_all()?)
    }

    /// Returns the file's kind, or why it cannot be read in any way.
    pub fn kind(&self) -> Cached<'_, Kind> {
        Ok(self.examination()?.kind)
    }

    pub fn is(&self, kind: Kind) -> bool {
        self.kind() == Ok(kind)
    }

    pub fn is_named(&self, hints: &[Hint]) -> bool {
        self.hint.is_some_and(|hint| hints.contains(&hint))
    }

    pub fn is_small(&self) -> bool {
        self.file.content().size() <= MAX_SMALL_BYTES
    }

    pub fn is_legacy_text(&self) -> bool {
        self.examination().is_ok_and(|examination| examination.is_legacy_text)
    }

    /// Returns whether the user has given the file this role, or has given it none and it `suits`.
    pub fn may_be(&self, role: Role, suits: impl FnOnce() -> bool) -> bool {
        self.role.map_or_else(suits, |given| given == role)
    }

    /// Returns some lines of a text. It is empty for a binary file and for a table of numbers.
    pub fn sample(&self) -> &str {
        self.examination().map_or("", |examination| &examination.sample)
    }

    /// Returns the file's whole text, if it is text.
    pub fn text(&self) -> Option<String> {
        self.parse(|bytes| Ok(encoding::decode(bytes, &mut Vec::new())?.into_owned())).ok()
    }

    /// Returns the model that the file gives without symbol tables. The options of the first call
    /// hold for all later ones.
    pub fn model(&self, options: &ModelOptions) -> Cached<'_, &FstOrHmm> {
        let read = |bytes: &[u8]| {
            Ok(Shared::new((options.clone(), options.build_model(bytes, [None, None])?)))
        };
        // A language model that is applied during the search may be too large to read whole.
        let stream = || {
            let model = read_ngrams(self.file.content(), &mut Progress::default());
            Ok(Shared::new((options.clone(), model.map_err(|error| error.in_file(self.name))?)))
        };
        self.model
            .get_or_init(|| {
                if options.kind == ModelKind::NGrams { stream() } else { self.parse(read) }
            })
            .as_ref()
            .map(|parsed| &parsed.1)
    }

    pub fn table(&self) -> Cached<'_, &Symbols> {
        self.table.get_or_init(|| self.parse(Symbols::read)).as_ref()
    }

    /// Returns the table with every id raised by 1.
    pub fn shifted_table(&self) -> Option<&Symbols> {
        self.shifted_table.get_or_init(|| Some(self.table().ok()?.with_blank_as_label_1())).as_ref()
    }

    pub fn kaldi_model(&self) -> Cached<'_, &TransitionModel> {
        self.kaldi_model.get_or_init(|| TransitionModel::read_from(self.file.content())).as_ref()
    }

    pub fn vocabulary(&self) -> Cached<'_, &Vocabulary> {
        self.vocabulary.get_or_init(|| self.parse(Vocabulary::read)).as_ref()
    }

    pub fn shape(&self) -> Cached<'_, &Shape> {
        self.shape.get_or_init(|| Shape::read(self.file.content())).as_ref()
    }

    /// Returns the number of columns of a binary file of scores, without reading its numbers.
    pub fn columns_in_header(&self) -> Option<usize> {
        self.examination().ok()?.columns
    }

    /// Returns the file as a string of symbols, if it is small enough to be one.
    pub fn string(&self) -> Option<&str> {
        let read = || self.parse(|bytes| symbol_string::read_text(bytes, &mut Vec::new())).ok();
        self.string.get_or_init(|| self.is_small().then(read).flatten()).as_deref()
    }

    /// Returns the file as a job holds it, with its model if that has been read.
    pub fn source(&self) -> Source {
        let parsed = self.model.get().and_then(|model| model.clone().ok());
        Source { index: Some(self.index), parsed, ..self.file.to_source() }
    }
}

/// Returns the first lines of a text, and as many from all through it. A sorted list begins with
/// its oddest words, so the first lines alone would mislead.
fn sample_of(text: &str) -> String {
    const LINES: usize = 100;
    const MAX_LINE_BYTES: usize = 1000;
    let head_end = text.match_indices('\n').nth(LINES).map_or(text.len(), |(offset, _)| offset);
    let (head, rest) = text.split_at(head_end);
    let line_after = |offset: usize| rest.get(offset..)?.split('\n').nth(1);
    let spread = (0..rest.len()).step_by(rest.len() / LINES + 1).filter_map(line_after);
    let mut lines =
        Vec::from_iter(head.split('\n').chain(spread).filter(|line| line.len() <= MAX_LINE_BYTES));
    lines.dedup();
    lines.join("\n")
}
