//! Reads a text file of any size in blocks of whole lines. A gzipped file is unpacked on the way.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::{ByteSource, container, encoding};
use crate::{Error, Result};

/// The number of bytes that are fetched or unpacked at a time.
const BLOCK_BYTES: usize = 1 << 20;

/// Reads a [`ByteSource`] from its start to its end, a block at a time.
struct Sequential<'a> {
    source: &'a dyn ByteSource,
    /// The offset of the first byte that has not been fetched.
    position: &'a std::cell::Cell<u64>,
    block: std::io::Cursor<std::borrow::Cow<'a, [u8]>>,
}

impl Read for Sequential<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            let block = self.source.read_up_to(self.position.get(), BLOCK_BYTES);
            let block = block.map_err(std::io::Error::other)?;
            self.position.set(self.position.get() + block.len() as u64);
            self.block = std::io::Cursor::new(block);
        }
        self.block.read(buffer)
    }
}

/// Passes each block of lines to `visit`, with the fraction of the file that has been read. Every
/// block ends in a line feed. The bytes are not checked to be UTF-8.
pub(super) fn for_each_block(
    source: &dyn ByteSource,
    warnings: &mut Vec<String>,
    visit: &mut dyn FnMut(&[u8], f64) -> Result<()>,
) -> Result<()> {
    let head = source.read_up_to(0, 1 << 16)?;
    let unpacked_head = container::gunzip_head(&head, 1 << 16);
    // UTF-16, and lines that end only in a carriage return, need the decoder of whole files.
    if unpacked_head.contains(&0) || !unpacked_head.contains(&b'\n') {
        let text = encoding::decode(&source.read_all()?, warnings)?.into_owned() + "\n";
        return visit(text.as_bytes(), 1.0);
    }
    let position = std::cell::Cell::new(0);
    let file = Sequential { source, position: &position, block: Default::default() };
    let mut reader: Box<dyn Read> = match container::is_gzip(&head) {
        true => Box::new(MultiGzDecoder::new(file)),
        false => Box::new(file),
    };
    let mut buffer = vec![0; 2 * BLOCK_BYTES];
    // The buffer begins with this many bytes of a line whose end has not been read.
    let mut num_kept = 0;
    let mut skip = if unpacked_head.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    loop {
        let num_read = reader.read(&mut buffer[num_kept..][..BLOCK_BYTES]).map_err(read_error)?;
        if num_read == 0 {
            buffer[num_kept] = b'\n';
            return visit(&buffer[..=num_kept], 1.0);
        }
        let filled = num_kept + num_read;
        let end = buffer[..filled].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        if end > 0 {
            visit(
                &buffer[std::mem::take(&mut skip)..end],
                position.get() as f64 / source.size() as f64,
            )?;
        }
        buffer.copy_within(end..filled, 0);
        num_kept = filled - end;
        if num_kept >= BLOCK_BYTES {
            return Err(Error::Limit("A line is over the limit of 1 MB.".into()));
        }
    }
}

/// Returns the source's own error, or else an error about the gzip stream.
fn read_error(error: std::io::Error) -> Error {
    error.downcast::<Error>().unwrap_or_else(|_| container::damaged("gzipped"))
}
