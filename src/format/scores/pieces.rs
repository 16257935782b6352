//! The utterances of an archive, found without holding it. Each piece is a file of scores by itself.

use std::borrow::Cow;
use std::ops::Range;

use crate::Result;
use crate::error::some_of;
use crate::format::container::{self, ZipMember};
use crate::format::kaldi::{binary_archive, text_archive};
use crate::format::npy;
use crate::format::store::Store;

/// Text and `.npz` up to this size are read whole, which allows every encoding and padded batches.
const LARGEST_READ_WHOLE: u64 = 16 << 20;
pub(crate) const HEAD_BYTES: usize = 4096;

#[derive(Debug)]
pub(crate) enum Piece {
    Bytes(Range<u64>),
    Member(ZipMember),
}

impl Piece {
    pub fn read<'a>(&self, store: &'a dyn Store) -> Result<Cow<'a, [u8]>> {
        match self {
            Self::Bytes(range) => store.read(range.clone()),
            Self::Member(member) => member.unpack(store).map(Cow::Owned),
        }
    }
}

#[derive(Default)]
pub(crate) struct Pieces {
    pub keyed: Vec<(String, Piece)>,
    pub warnings: Vec<String>,
}

impl Pieces {
    /// The first `most` or more. Nothing if the file has to be read whole.
    pub fn of(store: &dyn Store, most: usize) -> Result<Option<Self>> {
        let head = store.read_up_to(0, HEAD_BYTES)?;
        if container::is_zip(&head) {
            return Ok(Self::of_npz(store));
        }
        let is_large_text = store.size() > LARGEST_READ_WHOLE
            && text_archive::recognises(&String::from_utf8_lossy(&head));
        let entries = match () {
            () if binary_archive::recognises(&head) => binary_archive::entries(store, most)?,
            () if is_large_text => text_archive::entries_in_store(store, most)?,
            () => return Ok(None),
        };
        let keyed = entries.into_iter().map(|(key, range)| (key, Piece::Bytes(range))).collect();
        Ok(Some(Self { keyed, ..Self::default() }))
    }

    /// If it is large, and has a matrix for each utterance. Reading it whole reports any damage.
    fn of_npz(store: &dyn Store) -> Option<Self> {
        const FEWEST_MATRICES: usize = 5;
        let members = container::zip_members(store).ok()?;
        let size = members.iter().map(|member| member.size).fold(0, u64::saturating_add);
        if size <= LARGEST_READ_WHOLE {
            return None;
        }
        let (mut pieces, mut others) = (Self::default(), Vec::new());
        for member in members {
            let key = member.path.strip_suffix(".npy").unwrap_or(&member.path).to_owned();
            match npy::is_one_utterance(&member.head(store, HEAD_BYTES).ok()?) {
                true => pieces.keyed.push((key, Piece::Member(member))),
                false => others.push(key),
            }
        }
        // Lengths mean padding, which only the whole archive can cut off.
        if others.iter().any(|key| key.to_lowercase().contains("len")) {
            return None;
        }
        if !others.is_empty() {
            let keys = some_of(others.iter().map(String::as_str));
            pieces.warnings.push(format!("The archive's arrays {keys} were ignored."));
        }
        (pieces.keyed.len() >= FEWEST_MATRICES).then_some(pieces)
    }
}
