//! A named file of a job, whose bytes may be in memory, on disk, or held by JavaScript.

use std::borrow::Cow;

use serde::Serialize;

use crate::Result;
use crate::format::{ByteSource, FstOrHmm, ModelOptions};
use crate::fst::Shared;

/// A file's name and content. Clones share the content.
#[derive(Clone, Serialize)]
#[serde(into = "Content")]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Shared<dyn ByteSource>,
    /// The file's index among those that were opened together. It is `None` for a generated text.
    pub(crate) index: Option<usize>,
    /// The model that the file gave with these options and no symbol tables, if it has been read
    /// already.
    pub(crate) parsed: Option<Shared<(ModelOptions, FstOrHmm)>>,
}

impl Source {
    /// Returns a file that is held in memory. The name appears in messages, and names the utterance
    /// of a file that holds only one.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::stored(name, Shared::new(bytes.into()))
    }

    /// Returns a file on disk. It is read on demand, so an archive of scores may be of any size.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn from_path(path: impl AsRef<std::path::Path>) -> Result<Self> {
        let file = crate::format::DiskFile::new(path.as_ref())?;
        Ok(Self::stored(path.as_ref().to_string_lossy(), Shared::new(file)))
    }

    /// Returns a file that is read on demand from `bytes`.
    #[doc(hidden)]
    pub fn stored(name: impl Into<String>, bytes: Shared<dyn ByteSource>) -> Self {
        Self { name: name.into(), bytes, index: None, parsed: None }
    }

    /// Returns the file's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Passes the whole content to `parse`, and puts the file's name before any error.
    pub(crate) fn parse<T>(&self, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        parse(&self.read()?).map_err(|error| error.in_file(&self.name))
    }

    /// Returns the whole content. An error names the file.
    pub(crate) fn read(&self) -> Result<Cow<'_, [u8]>> {
        self.bytes.read_all().map_err(|error| error.in_file(&self.name))
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Source({:?}, {} bytes)", self.name, self.bytes.size())
    }
}

/// A source as the web page receives it. The page already has the files, so it gets only an index.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Content {
    /// The file with this index.
    File(usize),
    /// A text that was made from files.
    Generated {
        /// The name under which to show the text.
        name: String,
        /// The text itself.
        text: String,
    },
}

impl From<Source> for Content {
    fn from(source: Source) -> Self {
        source.index.map(Self::File).unwrap_or_else(|| {
            let text = String::from_utf8_lossy(&source.read().unwrap_or_default()).into();
            Self::Generated { name: source.name, text }
        })
    }
}
