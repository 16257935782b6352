//! Gzip and zip. The limit on a file's size holds for what they unpack to.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive, ZipLocator};

use super::store::Store;
use crate::{Error, Result, limits};

fn read_within_limit(reader: impl Read, already: usize, what: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let room = limits::FILE_BYTES.most.saturating_sub(already) as u64 + 1;
    reader.take(room).read_to_end(&mut bytes).map_err(|_| damaged(what))?;
    limits::UNPACKED_BYTES.check(already + bytes.len())?;
    Ok(bytes)
}

fn damaged(what: &str) -> Error {
    Error::syntax(format!("The {what} file is damaged or cut short."))
}

/// The file itself, or what it holds if it is gzipped.
pub(crate) fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    /// Deflate cannot pack more tightly than this.
    const BEST_RATIO: usize = 1032;
    limits::FILE_BYTES.check(bytes.len())?;
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    // The last four bytes give the size, which spares unpacking only to refuse. A file that is
    // cut short has anything there, so a size that cannot be right is passed over.
    let stated = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    if stated / BEST_RATIO <= bytes.len() && bytes.len() < 1 << 20 {
        limits::UNPACKED_BYTES.check(stated)?;
    }
    read_within_limit(MultiGzDecoder::new(bytes), 0, "gzipped").map(Cow::Owned)
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The paths in a zip file; none if it is damaged.
pub(super) fn zip_paths(bytes: &[u8]) -> Vec<String> {
    let Ok(archive) = ZipArchive::from_slice(bytes) else { return Vec::new() };
    let entries = archive.entries().map_while(|entry| entry.ok());
    entries.map(|entry| String::from_utf8_lossy(entry.file_path().as_ref()).into()).collect()
}

/// Each path in a zip file, with its content.
pub(super) fn unzip(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
    let broken = |_| damaged("zip");
    let archive = ZipArchive::from_slice(bytes).map_err(broken)?;
    let headers = archive.entries().collect::<std::result::Result<Vec<_>, _>>().map_err(broken)?;
    let stated = headers.iter().map(|header| header.uncompressed_size_hint());
    limits::UNPACKED_BYTES
        .check(stated.fold(0, u64::saturating_add).try_into().unwrap_or(usize::MAX))?;

    let (mut members, mut total) = (Vec::new(), 0);
    for header in headers {
        let entry = archive.get_entry(header.wayfinder()).map_err(broken)?;
        let packed: Box<dyn Read> = match header.compression_method() {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            _ => return Err(Error::Unsupported("The zip file is not packed by deflate.".into())),
        };
        let content = read_within_limit(entry.verifying_reader(packed), total, "zip")?;
        total += content.len();
        members.push((String::from_utf8_lossy(header.file_path().as_ref()).into(), content));
    }
    Ok(members)
}

struct StoredZip<'a>(&'a dyn Store);

impl rawzip::ReaderAt for StoredZip<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> std::io::Result<usize> {
        let bytes = self.0.read_up_to(offset, buffer.len()).map_err(std::io::Error::other)?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

/// A file inside a zip file that is not held in memory.
#[derive(Debug)]
pub(crate) struct ZipMember {
    pub path: String,
    /// Unpacked.
    pub size: u64,
    packed: Range<u64>,
    is_deflated: bool,
    checksum: u32,
}

pub(super) fn zip_members(store: &dyn Store) -> Result<Vec<ZipMember>> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let located = ZipLocator::new().locate_in_reader(StoredZip(store), &mut buffer, store.size());
    let archive = located.map_err(|_| damaged("zip"))?;
    let (mut headers, mut members) = (archive.entries(&mut buffer), Vec::new());
    while let Some(header) = headers.next_entry().map_err(|_| damaged("zip"))? {
        let entry = archive.get_entry(header.wayfinder()).map_err(|_| damaged("zip"))?;
        let (start, end) = entry.compressed_data_range();
        if start > end || end > store.size() {
            return Err(damaged("zip"));
        }
        members.push(ZipMember {
            path: String::from_utf8_lossy(header.file_path().as_ref()).into(),
            size: header.uncompressed_size_hint(),
            packed: start..end,
            is_deflated: header.compression_method() != CompressionMethod::STORE,
            checksum: header.crc32(),
        });
    }
    Ok(members)
}

impl ZipMember {
    fn reader<'a>(&self, packed: &'a [u8]) -> Box<dyn Read + 'a> {
        if self.is_deflated { Box::new(DeflateDecoder::new(packed)) } else { Box::new(packed) }
    }

    /// As much of its start as `most` packed bytes give, and no more than that many.
    pub fn head(&self, store: &dyn Store, most: usize) -> Result<Vec<u8>> {
        let (packed, mut head) = (store.read_up_to(self.packed.start, most)?, Vec::new());
        // The stream is cut off, so an error is to be expected.
        drop(self.reader(&packed).take(most as u64).read_to_end(&mut head));
        Ok(head)
    }

    pub fn unpack(&self, store: &dyn Store) -> Result<Vec<u8>> {
        let bytes = read_within_limit(self.reader(&store.read(self.packed.clone())?), 0, "zip")?;
        if rawzip::crc32(&bytes) == self.checksum { Ok(bytes) } else { Err(damaged("zip")) }
    }
}
