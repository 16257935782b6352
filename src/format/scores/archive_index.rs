//! Indexes the utterances of a Kaldi archive or a large NumPy `.npz` archive without loading the
//! archive into memory. The bytes of each entry are a valid file of scores by themselves.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::format_first_few;
use crate::format::byte_source::ByteSource;
use crate::format::container::{self, ZipMember};
use crate::format::kaldi::{Entries, binary_archive, text_archive};
use crate::format::npy;
use crate::{Error, Result};

/// Text and `.npz` archives of up to this size are loaded whole instead of being indexed, because
/// only that supports every text encoding and padded batches.
const MAX_BYTES_LOADED_WHOLE: u64 = 16 << 20;
/// How many bytes at the start of a file are read to recognise its format.
pub(crate) const HEAD_BYTES: usize = 4096;

/// Where one utterance's scores are in an archive.
#[derive(Debug)]
pub(crate) enum EntryLocation {
    /// A byte range of a Kaldi archive.
    Bytes(Range<u64>),
    /// A member of an `.npz` archive.
    Member(ZipMember),
}

impl EntryLocation {
    /// Returns the entry's bytes, decompressed if it is a zip member.
    pub fn read<'a>(&self, source: &'a dyn ByteSource) -> Result<Cow<'a, [u8]>> {
        match self {
            Self::Bytes(range) => source.read(range.clone()),
            Self::Member(member) => member.unpack(source).map(Cow::Owned),
        }
    }
}

/// The index of an archive's utterances.
#[derive(Default)]
pub(crate) struct ArchiveIndex {
    /// Each utterance's key and location, in the order of the archive.
    pub entries: Vec<(String, EntryLocation)>,
    pub warnings: Vec<String>,
    /// Why the rest of the archive cannot be read, if it is cut short or damaged.
    pub damage: Option<Error>,
}

impl ArchiveIndex {
    /// Indexes an archive, or returns `None` if the file has to be loaded whole. Indexing may stop
    /// early once it has `enough_entries` entries.
    pub fn scan(source: &dyn ByteSource, enough_entries: usize) -> Result<Option<Self>> {
        let head = source.read_up_to(0, HEAD_BYTES)?;
        if container::is_zip(&head) {
            return Ok(Self::index_npz(source));
        }
        // A text archive that is cut short is indexed too, so that its whole matrices can be used.
        let is_cut_short = || {
            let tail = source.read_up_to(source.size().saturating_sub(16), 16).unwrap_or_default();
            tail.trim_ascii_end()
                .last()
                .is_some_and(|byte| byte.is_ascii_graphic() && *byte != b']')
        };
        let is_indexed_text = text_archive::recognises(&String::from_utf8_lossy(&head))
            && (source.size() > MAX_BYTES_LOADED_WHOLE || is_cut_short());
        let Entries { ranges, damage } = match () {
            () if binary_archive::recognises(&head) => {
                binary_archive::entries(source, enough_entries)?
            }
            () if is_indexed_text => text_archive::scan_entries(source, enough_entries)?,
            () => return Ok(None),
        };
        if let (true, Some(error)) = (ranges.is_empty(), &damage) {
            // The reader of a whole text gives the line of the fault.
            return if is_indexed_text { Ok(None) } else { Err(error.clone()) };
        }
        let entries = ranges.into_iter().map(|(key, range)| (key, EntryLocation::Bytes(range)));
        Ok(Some(Self { entries: entries.collect(), damage, ..Self::default() }))
    }

    /// Indexes an `.npz` archive that is large and has a matrix for each utterance. Returns `None`
    /// for any other, and for a damaged archive, whose error is reported when it is loaded whole.
    fn index_npz(source: &dyn ByteSource) -> Option<Self> {
        /// An archive with fewer matrices than this is loaded whole, so that their keys can show
        /// which of them are scores.
        const MIN_MATRICES: usize = 5;
        let members = container::zip_members(source).ok()?;
        let size = members.iter().map(|member| member.size).fold(0, u64::saturating_add);
        if size <= MAX_BYTES_LOADED_WHOLE {
            return None;
        }
        let (mut index, mut other_keys) = (Self::default(), Vec::new());
        for member in members {
            let key = member.path.strip_suffix(".npy").unwrap_or(&member.path).to_owned();
            match npy::is_one_utterance(&member.head(source, HEAD_BYTES).ok()?) {
                true => index.entries.push((key, EntryLocation::Member(member))),
                false => other_keys.push(key),
            }
        }
        // An array of lengths means that the matrices are padded. Padding is removed only when the
        // archive is loaded whole.
        if other_keys.iter().any(|key| key.to_lowercase().contains("len")) {
            return None;
        }
        if !other_keys.is_empty() {
            let keys = format_first_few(other_keys.iter().map(String::as_str));
            index.warnings.push(format!("The archive's arrays {keys} were ignored."));
        }
        (index.entries.len() >= MIN_MATRICES).then_some(index)
    }
}
