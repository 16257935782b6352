//! The limits that can be met cheaply. tests/package/limits.test.js meets the rest at full size.

use tropiscope::decode::{Input, Scores};
use tropiscope::format::{File, open};
use tropiscope::fst::{Fst, Hmm, Symbols};

use crate::support::files::{gzip, npy};
use crate::support::{assert_fails, fst};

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
