//! A file whose use is still to be worked out.

use crate::format::ByteSource;
use crate::fst::Shared;
use crate::job::{Role, Source};

/// A file to open. `File::from(Source::from_path(path)?)` makes one that stays on disk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// The file's name, with any folders before it separated by `/`. It helps to decide the role
    /// where the content leaves a choice.
    pub name: String,
    /// The file's content.
    pub bytes: Vec<u8>,
    /// The file's role, if that is not to be worked out.
    pub role: Option<Role>,
    /// The content, if it is read on demand and so is not in `bytes`.
    stored: Option<Shared<dyn ByteSource>>,
}

impl File {
    /// Returns a file whose role is to be worked out.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), role: None, stored: None }
    }

    /// Returns a file that is read only as far as it is needed.
    #[doc(hidden)]
    pub fn stored(name: impl Into<String>, bytes: Shared<dyn ByteSource>) -> Self {
        Self { stored: Some(bytes), ..Self::new(name, []) }
    }

    pub(super) fn content(&self) -> &dyn ByteSource {
        self.stored.as_deref().unwrap_or(&self.bytes)
    }

    /// Returns the file as a job holds it.
    pub(crate) fn to_source(&self) -> Source {
        let bytes = self.stored.clone().unwrap_or_else(|| Shared::new(self.bytes.clone()));
        Source::stored(&self.name, bytes)
    }
}

impl From<Source> for File {
    fn from(source: Source) -> Self {
        Self::stored(source.name, source.bytes)
    }
}
