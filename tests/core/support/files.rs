//! Files as other programs write them, and sets of them opened and decoded.

use std::io::Write;

use flate2::write::{DeflateEncoder, GzEncoder};
use tropiscope::Result;
use tropiscope::decode::{Beam, Decoder, Run};
use tropiscope::format::{File, OpenOptions, Opened, open};

pub fn npy(dtype: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {fortran}, 'shape': {shape}, }}  \n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

pub fn floats(shape: &str, values: &[f64]) -> Vec<u8> {
    npy("<f8", "False", shape, &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))
}

pub fn integers(shape: &str, values: &[i64]) -> Vec<u8> {
    npy("<i8", "False", shape, &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn zip(entries: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (path, bytes) in entries {
        let file = archive.new_file(path).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Default::default()));
        writer.write_all(bytes).unwrap();
        let (packer, descriptor) = writer.finish().unwrap();
        packer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

pub fn npz(arrays: &[(&str, Vec<u8>)]) -> Vec<u8> {
    zip(&Vec::from_iter(arrays.iter().map(|(key, array)| (format!("{key}.npy"), array.clone()))))
}

pub fn texts(files: &[(&str, &str)]) -> Vec<File> {
    files.iter().map(|&(name, text)| File::new(name, text)).collect()
}

/// Scores in which each frame is won by the given column, as probabilities.
pub fn winning(columns: usize, winners: &[usize]) -> String {
    let cell = |wins: bool| if wins { 0.9 } else { 0.1 / (columns - 1) as f64 }.to_string();
    let row = |&winner: &usize| {
        Vec::from_iter((0..columns).map(|column| cell(column == winner))).join(",")
    };
    Vec::from_iter(winners.iter().map(row)).join("\n")
}

pub struct Decoded {
    pub opened: Opened,
    pub runs: Vec<Run>,
    /// Those of the files and of every input, a line each.
    pub warnings: String,
}

impl Decoded {
    pub fn texts(&self) -> Vec<String> {
        self.runs.iter().map(Run::text).collect()
    }

    #[track_caller]
    pub fn assert_warns(&self, words: &str) {
        assert!(self.warnings.contains(words), "No “{words}” in: {}", self.warnings);
    }
}

pub fn decode_with(files: &[File], options: &OpenOptions) -> Result<Decoded> {
    let opened = open(files, options)?;
    let (decoder, mut warnings, mut runs) =
        (Decoder::new(opened.fst())?, opened.warnings().to_vec(), Vec::new());
    for utterance in 0..opened.utterances().len() {
        let input = opened.input(utterance)?;
        warnings.extend_from_slice(input.warnings());
        runs.push(decoder.decode(&input, Beam::default())?);
    }
    Ok(Decoded { opened, runs, warnings: warnings.join("\n") })
}

#[track_caller]
pub fn decoded(files: &[File]) -> Decoded {
    decode_with(files, &Default::default()).unwrap()
}

/// Returns every order of the items.
pub fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    if items.is_empty() {
        return vec![Vec::new()];
    }
    let beginning_with = |first: usize| {
        let rest = [&items[..first], &items[first + 1..]].concat();
        orders(&rest).into_iter().map(move |order| [&items[first..=first], &order].concat())
    };
    (0..items.len()).flat_map(beginning_with).collect()
}
