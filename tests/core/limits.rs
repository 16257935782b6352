//! The limits that can be met cheaply. tests/package/limits.test.js meets the rest at full size.

use tropiscope::decode::{Decoder, Input, Scores};
use tropiscope::format::{File, open};
use tropiscope::fst::{Fst, Hmm, Symbols};
use tropiscope::limits::Limits;
use tropiscope::tune::ReferenceRun;
use tropiscope::tune::transcript::{Transcript, TranscriptPath};

use crate::support::files::{floats, gzip, npy, npz};
use crate::support::{assert_fails, fst, theta};

#[test]
fn every_reader_refuses_a_file_over_256_mb() {
    let huge = vec![0; (256 << 20) + 1];
    assert_fails(Fst::read(&huge, &Default::default()), None, "256 MB");
    assert_fails(Scores::read(&huge, &Default::default()), None, "256 MB");
    assert_fails(Hmm::read(&huge), None, "256 MB");
    assert_fails(Symbols::read(&huge), None, "256 MB");
    assert_fails(open(&[File::new("", huge)], &Default::default()), None, "256 MB");
}

#[test]
fn the_limit_applies_to_the_unpacked_size() {
    // A gzip file may be several in a row, which saves packing 257 MB.
    let bomb = gzip(&vec![b'0'; 1 << 20]).repeat(257);
    assert!(bomb.len() < 1 << 20);
    assert_fails(Scores::read(&bomb, &Default::default()), None, "256 MB");
}

#[test]
fn frames_cells_and_depth() {
    let read = |bytes: &[u8]| Scores::read(bytes, &Default::default());
    assert_fails(
        read(&npy("|u1", "False", "(1000001, 1)", &vec![0; 1_000_001])),
        None,
        "1 million frames",
    );
    assert_fails(
        read(&npy("|u1", "False", "(1000000, 51)", &vec![0; 51_000_000])),
        None,
        "50 million cells",
    );
    assert_fails(Input::symbols(&fst("0 0 a a"), &vec!["a"; 1_000_001]), None, "1 million frames");
    let nested = |depth: usize| format!("{}1{}", "[".repeat(depth), "]".repeat(depth));
    assert_fails(read(nested(65).as_bytes()), None, "64 levels");
    assert_fails(read(nested(64).as_bytes()), Some(1), "Expected a number");
}

#[test]
fn a_program_can_lower_and_raise_a_limit() {
    let read = |frames: usize| {
        Scores::read(
            &npy("|u1", "False", &format!("({frames}, 1)"), &vec![0; frames]),
            &Default::default(),
        )
    };
    let mut limits = Limits::default();
    limits.frames = 2;
    assert!(limits.apply(|| read(2)).is_ok());
    assert_fails(limits.apply(|| read(3)), None, "limit of 2 frames");
    limits.frames = 2_000_000;
    assert_eq!(limits.apply(|| read(1_000_001)).unwrap().costs().len(), 1_000_001);
    assert_fails(read(1_000_001), None, "1 million frames");
}

#[test]
fn a_gzip_trailer_is_believed_only_if_the_data_bears_it_out() {
    let read = |bytes: &[u8]| Symbols::read(bytes);
    // Only the first members are sound, so this is refused as too large only if no more is
    // unpacked.
    let mut large = gzip(&vec![b'0'; 1 << 20]).repeat(10);
    large.resize(30 * large.len(), 0xff);
    large.extend((300u32 << 20).to_le_bytes());
    assert_fails(read(&large), None, "Unpacked, the file is over the limit of 256 MB");

    let mut cut = gzip(&vec![b'0'; 1 << 20]).repeat(10);
    cut.truncate(cut.len() - 20);
    cut.extend((300u32 << 20).to_le_bytes());
    assert_fails(read(&cut), None, "damaged or cut short");
}

#[test]
fn the_members_of_a_gzip_file_count_together() {
    let members = [gzip(b"1,2\n3,4\n".repeat(50).as_slice()), gzip(b"5,6\n"), gzip(b"")].concat();
    let mut limits = Limits::default();
    limits.file_bytes = 404;
    let read = || Scores::read(&members, &Default::default());
    assert_eq!(limits.apply(read).unwrap().costs().len(), 202);
    limits.file_bytes = 403;
    assert_fails(limits.apply(read), None, "Unpacked, the file is over the limit of 403 bytes");
}

#[test]
fn a_zip_member_is_judged_by_its_directory_entry() {
    let archive = npz(&[("a", floats("(1, 2)", &[1.0, 2.0]))]);
    let entry = archive.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    let read_with = |offset: usize, value: &[u8]| {
        let mut changed = archive.clone();
        changed[entry + offset..][..value.len()].copy_from_slice(value);
        Scores::read(&changed, &Default::default())
    };
    // The entry has the compression method at offset 10, and the unpacked size at offset 24.
    assert_fails(read_with(10, &[12]), None, "not packed by deflate");
    assert_fails(read_with(24, &(300u32 << 20).to_le_bytes()), None, "256 MB");
    assert_fails(read_with(24, &[5]), None, "damaged");
}

#[test]
fn a_language_model_is_refused_from_its_header() {
    let model = gzip(b"\\data\\\nngram 1=4000000\nngram 2=7000000\n\n\\1-grams:\n-1 a\n");
    // The file is cut short, which unpacking all of it would report.
    assert_fails(Fst::arpa(&model[..model.len() - 6]), None, "at least 11000000 n-grams");
}

#[test]
fn a_matrix_on_one_line_is_refused_before_it_is_parsed() {
    let mut limits = Limits::default();
    limits.cells = 4;
    let read = |text: &str| limits.apply(|| Scores::read(text.as_bytes(), &Default::default()));
    assert_fails(read("1,2,3,4,5,6,x"), None, "4 cells");
    assert!(read("0,5;1,5;2,5;3,5").is_ok());
}

#[test]
fn a_transcript_is_followed_without_composing_every_word_at_every_place() {
    // As in a determinized lexicon, each of the 300 words is written only at its end.
    let word = |n: u32| format!("0 {n} x{n} <eps>\n{n} 0 y w{n} 1\n");
    let machine = fst(&((1..=300).map(word).collect::<String>() + "0"));
    let input = Input::symbols(&machine, &["x7", "y"].repeat(10)).unwrap();
    let decoder = Decoder::new(&machine).unwrap();
    let reference = ReferenceRun::new(&decoder, &input).unwrap();
    let transcript =
        Transcript::new(machine.outputs(), &vec!["w7".into(); 10], &Default::default());
    let mut limits = Limits::default();
    limits.arcs = 1000;
    let path = limits.apply(|| TranscriptPath::find(&reference, &transcript)).unwrap();
    assert_eq!(path.unwrap().excess_cost, 0.0);
}

#[test]
fn a_decode_that_hit_a_limit_leaves_nothing_behind_for_the_next() {
    let machine = fst("0 0 a A 1\n0 1 a B 2\n1 1 a C 0\n1 0 <eps> <eps> 1\n0\n1");
    let input = |length| Input::symbols(&machine, &vec!["a"; length]).unwrap();
    let decoder = Decoder::new(&machine).unwrap();
    let beam = theta(5.0);
    let mut limits = Limits::default();
    limits.trace_bytes = 1000;
    assert!(limits.apply(|| decoder.decode(&input(100_000), beam)).is_err());
    let run = decoder.decode(&input(3), beam).unwrap();
    assert_eq!((run.text(), run.cost(), run.total_survivors()), ("B C C".into(), 2.0, 6));
}
