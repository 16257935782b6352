//! One HMM, written down in each way that people do.

use tropiscope::format::{File, OpenOptions};

use crate::support::files::{decode_with, decoded, floats, integers, npz, texts};
use crate::support::{assert_close, assert_fails};

const START: [f64; 2] = [0.6, 0.4];
const TRANSITIONS: [f64; 4] = [0.7, 0.3, 0.4, 0.6];
const EMISSIONS: [f64; 6] = [0.5, 0.4, 0.1, 0.1, 0.3, 0.6];
const TABLES: &str = "pi: [.6, .4], A: [[.7, .3], [.4, .6]], B: [[.5, .4, .1], [.1, .3, .6]]";
/// Of the states 0 0 1 on the observations 0 1 2: 0.6·0.5 · 0.7·0.4 · 0.3·0.6.
const BEST: f64 = 0.01512;

fn arrays(change: fn(f64) -> f64) -> [Vec<u8>; 3] {
    [
        floats("(2,)", &START.map(change)),
        floats("(2, 2)", &TRANSITIONS.map(change)),
        floats("(2, 3)", &EMISSIONS.map(change)),
    ]
}

#[test]
fn in_numpy_files_plain_and_as_logarithms() {
    let observations = || integers("(3,)", &[0, 1, 2]);
    for change in [|p| p, f64::ln] {
        let apart = |names: [&str; 3]| {
            let tables =
                names.into_iter().zip(arrays(change)).map(|(name, bytes)| File::new(name, bytes));
            Vec::from_iter(tables.chain([File::new("obs.npy", observations())]))
        };
        let [start, transitions, emissions] = arrays(change);
        let unnamed = [
            ("arr_0", emissions.clone()),
            ("arr_1", start.clone()),
            ("arr_2", transitions.clone()),
        ];
        let keyed = [
            ("startprob_", start),
            ("transmat_", transitions),
            ("emissionprob_", emissions),
            ("obs", observations()),
        ];
        for files in [
            apart(["pi.npy", "A.npy", "B.npy"]),
            apart(["x.npy", "y.npy", "z.npy"]),
            vec![File::new("m.npz", npz(&keyed))],
            vec![File::new("m.npz", npz(&unnamed)), File::new("o.csv", "day,obs\n1,0\n2,1\n3,2")],
        ] {
            let found = decoded(&files);
            assert_eq!(found.texts(), ["0 0 1"]);
            assert_close(found.runs[0].cost(), -BEST.ln(), 1e-9);
        }
    }
}

#[test]
fn end_probabilities_weigh_the_last_state() {
    let found = decoded(&texts(&[
        ("m.json", &format!("{{{TABLES}, end_probabilities: [1, .01]}}")),
        ("obs.txt", "0 1 2"),
    ]));
    assert_eq!(found.texts(), ["0 0 0"]);
    assert_close(found.runs[0].cost(), -(0.3f64 * 0.28 * 0.07).ln(), 1e-9);
}

#[test]
fn observations_counted_from_one() {
    let files =
        |observations| texts(&[("m.json", &format!("{{{TABLES}}}")), ("obs.txt", observations)]);
    let found = decoded(&files("1,2,3"));
    assert_close(found.runs[0].cost(), -BEST.ln(), 1e-9);
    found.assert_warns("counted from 1");

    decoded(&files("1 2")).assert_warns("counted from 0");
    let mut options = OpenOptions::default();
    options.counts_from_one = Some(true);
    assert_close(
        decode_with(&files("1 2"), &options).unwrap().runs[0].cost(),
        -0.084f64.ln(),
        1e-9,
    );
}

#[test]
fn an_ignored_key_is_named() {
    decoded(&texts(&[("m.json", &format!("{{{TABLES}, durations: [1, 2]}}"))]))
        .assert_warns("“durations”");
}

#[test]
fn tables_from_a_spreadsheet() {
    let with = |transitions| {
        let emissions = ",x,y\né,0.9,0.1\nb,0.2,0.8";
        decode_with(
            &texts(&[("trans.csv", transitions), ("emis.csv", emissions), ("obs.txt", "x y")]),
            &Default::default(),
        )
    };
    for transitions in [
        "Transition matrix,,\n,,\n,é,b\né,0.7,0.3\nb,0.4,0.6",
        "Report\nMade by: me\nWeek: three\nSheet: first\n\n,é,b\né,0.7,0.3\nb,0.4,0.6",
        ",e\u{301},b\ne\u{301},0.7,0.3\nb,0.4,0.6",
    ] {
        let found = with(transitions).unwrap();
        assert_eq!(found.texts(), ["é b"]);
        assert_close(found.runs[0].cost(), -(0.45f64 * 0.3 * 0.8).ln(), 1e-9);
    }
    assert_fails(with(",é,b\né,0.7,0.3\nb,n/a,0.6").map(drop), None, "trans.csv: Line 3");
}

#[test]
fn rows_of_observations_are_not_scores() {
    for rows in
        [File::new("b.txt", "0 1\n2 2"), File::new("b.npy", integers("(2, 2)", &[0, 1, 2, 2]))]
    {
        let found = decoded(&[File::new("m.json", format!("{{{TABLES}}}")), rows]);
        assert_eq!(found.texts(), ["0 0 1 1"]);
        found.assert_warns("one sequence");
    }
}
