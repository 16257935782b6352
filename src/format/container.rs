//! Decompresses gzip and zip files, from memory or from a file that is read in chunks. The limit on
//! a file's size also applies to the decompressed data.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive, ZipLocator};

use super::byte_source::ByteSource;
use crate::{Error, Result, limits};

const GZIP_SIGNATURE: [u8; 2] = [0x1f, 0x8b];
/// The highest compression ratio that deflate can reach.
const MAX_RATIO: usize = 1032;
/// The number of unpacked bytes from which a gzip file's compression ratio is estimated.
const PROBE_BYTES: usize = 8 << 20;

/// Reads a decompressor's output, or returns `None` as soon as it is longer than `size`.
/// `packed_size` is the length of the decompressor's input, and `format_name` is for messages.
fn read_at_most(
    reader: &mut dyn Read,
    size: usize,
    packed_size: usize,
    format_name: &str,
) -> Result<Option<Vec<u8>>> {
    // A damaged file may declare a size that its data cannot reach.
    let mut bytes = Vec::with_capacity(size.min(packed_size.saturating_mul(MAX_RATIO)) + 1);
    reader.take(size as u64 + 1).read_to_end(&mut bytes).map_err(|_| damaged(format_name))?;
    Ok((bytes.len() <= size).then_some(bytes))
}

/// Returns the error for a file that cannot be decompressed.
pub(super) fn damaged(format_name: &str) -> Error {
    Error::syntax(format!("The {format_name} file is damaged or cut short."))
}

/// Returns the decompressed content of a gzip file, and any other file unchanged.
pub(crate) fn gunzip_if_needed(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    limits::FILE_BYTES.check(bytes.len())?;
    if !bytes.starts_with(&GZIP_SIGNATURE) {
        return Ok(bytes.into());
    }
    let unpack = |size| read_at_most(&mut MultiGzDecoder::new(bytes), size, bytes.len(), "gzipped");
    // The last four bytes give the unpacked size, modulo 2³². They count only the last member of a
    // file that has several, and they are arbitrary in a truncated file.
    let declared_size = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    if declared_size <= limits::UNPACKED_BYTES.current()
        && let Some(content) = unpack(declared_size)?
    {
        return Ok(content.into());
    }
    unpack(measure_gzip(bytes, declared_size)?)?.map(Cow::Owned).ok_or_else(|| damaged("gzipped"))
}

/// Returns the unpacked size of a gzip file without keeping its content. Fails if the size is over
/// the limit, or the file is damaged.
fn measure_gzip(bytes: &[u8], declared_size: usize) -> Result<usize> {
    let (mut decoder, mut buffer) = (MultiGzDecoder::new(bytes), vec![0; 1 << 16]);
    let mut size = 0;
    loop {
        match decoder.read(&mut buffer).map_err(|_| damaged("gzipped"))? {
            0 => return Ok(size),
            count => size += count,
        }
        limits::UNPACKED_BYTES.check(size)?;
        // A file that declares too large a size is either too large or truncated, so only the
        // message is in doubt. The declared size is believed if the ratio so far bears it out.
        let share_read = 1.0 - decoder.get_ref().len() as f64 / bytes.len() as f64;
        let credible_size = limits::UNPACKED_BYTES.current().min(declared_size / 2);
        if size >= PROBE_BYTES && size as f64 > share_read * credible_size as f64 {
            limits::UNPACKED_BYTES.check(declared_size)?;
        }
    }
}

/// Returns up to `max_bytes` of what a decompressor gives before it ends or fails.
fn read_head(reader: &mut dyn Read, max_bytes: usize) -> Vec<u8> {
    let mut head = Vec::new();
    // The compressed stream is cut off, so the decompressor's error is expected.
    drop(reader.take(max_bytes as u64).read_to_end(&mut head));
    head
}

/// Returns up to `max_bytes` unpacked bytes from the head of a gzip file, and the head of any other
/// file unchanged. A damaged stream gives the bytes that come before the damage.
pub(crate) fn gunzip_head(head: &[u8], max_bytes: usize) -> Cow<'_, [u8]> {
    match head.starts_with(&GZIP_SIGNATURE) {
        true => read_head(&mut MultiGzDecoder::new(head), max_bytes).into(),
        false => head.into(),
    }
}

/// Returns whether the bytes begin as a gzip file does.
pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&GZIP_SIGNATURE)
}

/// Returns whether the bytes begin with the signature of a zip file.
pub(crate) fn is_zip(bytes: &[u8]) -> bool {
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
    check_zip_size(
        headers.iter().map(|header| header.uncompressed_size_hint()).fold(0, u64::saturating_add),
    )?;

    let mut members = Vec::new();
    for header in headers {
        let entry = archive.get_entry(header.wayfinder()).map_err(to_error)?;
        let (method, size) = (header.compression_method(), header.uncompressed_size_hint());
        let content = unpack_member(entry.data(), method, size as usize, header.crc32())?;
        members.push((String::from_utf8_lossy(header.file_path().as_ref()).into(), content));
    }
    Ok(members)
}

/// Fails if an unpacked size from a zip file's directory is over the limit.
fn check_zip_size(size: u64) -> Result<()> {
    limits::UNPACKED_BYTES.check(size.try_into().unwrap_or(usize::MAX))
}

/// Returns a reader that decompresses a zip member's data. Fails for a method such as bzip2 or
/// LZMA.
fn member_reader(data: &[u8], method: CompressionMethod) -> Result<Box<dyn Read + '_>> {
    match method {
        CompressionMethod::STORE => Ok(Box::new(data)),
        CompressionMethod::DEFLATE => Ok(Box::new(DeflateDecoder::new(data))),
        _ => Err(Error::Unsupported(
            "The zip file is not packed by deflate. Unpack it, and open the files in it.".into(),
        )),
    }
}

/// Returns a zip member's content. Fails unless it has the size and the CRC-32 that the directory
/// gives.
fn unpack_member(
    data: &[u8],
    method: CompressionMethod,
    size: usize,
    checksum: u32,
) -> Result<Vec<u8>> {
    let content = read_at_most(&mut member_reader(data, method)?, size, data.len(), "zip")?;
    let is_intact = |content: &Vec<u8>| content.len() == size && rawzip::crc32(content) == checksum;
    content.filter(is_intact).ok_or_else(|| damaged("zip"))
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
    method: CompressionMethod,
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
            method: header.compression_method(),
            checksum: header.crc32(),
        });
    }
    Ok(members)
}

impl ZipMember {
    /// Returns the beginning of the member's content. Reads at most `max_bytes` compressed bytes,
    /// and returns at most as many decompressed bytes.
    pub fn head(&self, source: &dyn ByteSource, max_bytes: usize) -> Result<Vec<u8>> {
        let data = source.read_up_to(self.compressed.start, max_bytes)?;
        Ok(read_head(&mut member_reader(&data, self.method)?, max_bytes))
    }

    /// Returns the member's whole content, after verifying its checksum.
    pub fn unpack(&self, source: &dyn ByteSource) -> Result<Vec<u8>> {
        check_zip_size(self.size)?;
        let data = source.read(self.compressed.clone())?;
        unpack_member(&data, self.method, self.size as usize, self.checksum)
    }
}
