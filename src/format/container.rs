//! Decompresses gzip and zip files, from memory or from a file that is read in chunks. The limit on
//! a file's size also applies to the decompressed data.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive, ZipLocator};

use super::byte_source::ByteSource;
use crate::{Error, Result, limits};

/// Reads a decompressor to its end, and fails once the output passes the size limit. `bytes_so_far`
/// counts earlier members of the same archive, and `format_name` is for messages.
fn read_within_limit(reader: impl Read, bytes_so_far: usize, format_name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // One byte past the limit is read, which shows whether the limit is exceeded.
    let allowance = limits::FILE_BYTES.current().saturating_sub(bytes_so_far) as u64 + 1;
    reader.take(allowance).read_to_end(&mut bytes).map_err(|_| damaged(format_name))?;
    limits::UNPACKED_BYTES.check(bytes_so_far + bytes.len())?;
    Ok(bytes)
}

/// Returns the error for a file that cannot be decompressed.
fn damaged(format_name: &str) -> Error {
    Error::syntax(format!("The {format_name} file is damaged or cut short."))
}

/// Returns the decompressed content of a gzip file, and any other file unchanged.
pub(crate) fn gunzip_if_needed(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    /// The highest compression ratio that deflate can reach.
    const MAX_RATIO: usize = 1032;
    const GZIP_SIGNATURE: [u8; 2] = [0x1f, 0x8b];
    limits::FILE_BYTES.check(bytes.len())?;
    if !bytes.starts_with(&GZIP_SIGNATURE) {
        return Ok(bytes.into());
    }
    // The last four bytes of a gzip file give its decompressed size, so a file under 1 MiB that
    // expands past the limit is rejected without being decompressed. A truncated file ends in
    // arbitrary bytes, so an impossible size is ignored.
    let declared_size = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    if declared_size / MAX_RATIO <= bytes.len() && bytes.len() < 1 << 20 {
        limits::UNPACKED_BYTES.check(declared_size)?;
    }
    read_within_limit(MultiGzDecoder::new(bytes), 0, "gzipped").map(Cow::Owned)
}

/// Returns whether the bytes begin with the signature of a zip file.
pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Returns the paths in a zip file, as far as its directory can be read.
pub(super) fn zip_paths(bytes: &[u8]) -> Vec<String> {
    let Ok(archive) = ZipArchive::from_slice(bytes) else { return Vec::new() };
    let entries = archive.entries().map_while(|entry| entry.ok());
    entries.map(|entry| String::from_utf8_lossy(entry.file_path().as_ref()).into()).collect()
}

/// Returns the path and the decompressed content of each member of a zip file.
pub(super) fn unzip(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
    let to_error = |_| damaged("zip");
    let archive = ZipArchive::from_slice(bytes).map_err(to_error)?;
    let headers =
        archive.entries().collect::<std::result::Result<Vec<_>, _>>().map_err(to_error)?;
    let declared_size = headers.iter().map(|header| header.uncompressed_size_hint());
    limits::UNPACKED_BYTES
        .check(declared_size.fold(0, u64::saturating_add).try_into().unwrap_or(usize::MAX))?;

    let (mut members, mut total) = (Vec::new(), 0);
    for header in headers {
        let entry = archive.get_entry(header.wayfinder()).map_err(to_error)?;
        let reader: Box<dyn Read> = match header.compression_method() {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            _ => return Err(Error::Unsupported("The zip file is not packed by deflate.".into())),
        };
        let content = read_within_limit(entry.verifying_reader(reader), total, "zip")?;
        total += content.len();
        members.push((String::from_utf8_lossy(header.file_path().as_ref()).into(), content));
    }
    Ok(members)
}

/// Lets the rawzip crate read a zip file in chunks.
struct ZipReader<'a>(&'a dyn ByteSource);

impl rawzip::ReaderAt for ZipReader<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> std::io::Result<usize> {
        let bytes = self.0.read_up_to(offset, buffer.len()).map_err(std::io::Error::other)?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

/// The location of one file inside a zip file that is not held in memory.
#[derive(Debug)]
pub(crate) struct ZipMember {
    pub path: String,
    /// The decompressed size in bytes.
    pub size: u64,
    /// The byte range of the compressed data in the zip file.
    compressed: Range<u64>,
    is_deflated: bool,
    /// The CRC-32 of the decompressed data.
    checksum: u32,
}

/// Lists the members of a zip file without reading their data.
pub(super) fn zip_members(source: &dyn ByteSource) -> Result<Vec<ZipMember>> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let located = ZipLocator::new().locate_in_reader(ZipReader(source), &mut buffer, source.size());
    let archive = located.map_err(|_| damaged("zip"))?;
    let (mut headers, mut members) = (archive.entries(&mut buffer), Vec::new());
    while let Some(header) = headers.next_entry().map_err(|_| damaged("zip"))? {
        let entry = archive.get_entry(header.wayfinder()).map_err(|_| damaged("zip"))?;
        let (start, end) = entry.compressed_data_range();
        if start > end || end > source.size() {
            return Err(damaged("zip"));
        }
        members.push(ZipMember {
            path: String::from_utf8_lossy(header.file_path().as_ref()).into(),
            size: header.uncompressed_size_hint(),
            compressed: start..end,
            is_deflated: header.compression_method() != CompressionMethod::STORE,
            checksum: header.crc32(),
        });
    }
    Ok(members)
}

impl ZipMember {
    /// Returns a reader that decompresses this member's data.
    fn reader<'a>(&self, compressed: &'a [u8]) -> Box<dyn Read + 'a> {
        if self.is_deflated {
            Box::new(DeflateDecoder::new(compressed))
        } else {
            Box::new(compressed)
        }
    }

    /// Returns the beginning of the member's content. Reads at most `max_bytes` compressed bytes,
    /// and returns at most as many decompressed bytes.
    pub fn head(&self, source: &dyn ByteSource, max_bytes: usize) -> Result<Vec<u8>> {
        let (compressed, mut head) =
            (source.read_up_to(self.compressed.start, max_bytes)?, Vec::new());
        // The compressed stream is cut off, so the decompressor's error is expected.
        drop(self.reader(&compressed).take(max_bytes as u64).read_to_end(&mut head));
        Ok(head)
    }

    /// Returns the member's whole content, after verifying its checksum.
    pub fn unpack(&self, source: &dyn ByteSource) -> Result<Vec<u8>> {
        let bytes =
            read_within_limit(self.reader(&source.read(self.compressed.clone())?), 0, "zip")?;
        if rawzip::crc32(&bytes) == self.checksum { Ok(bytes) } else { Err(damaged("zip")) }
    }
}
