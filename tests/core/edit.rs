use tropiscope::edit::weight::{WeightLocation, set_in_matrix, set_in_model};
use tropiscope::fst::Hmm;
use tropiscope::tropical::INF;

use crate::support::{assert_close, assert_fails};

#[test]
fn only_the_weight_changes() {
    for (text, site, weight, expected) in [
        (
            "# é\n1 2  b B 7 \n0 1 a A\n2",
            WeightLocation::Arc(1),
            0.5,
            "# é\n1 2  b B 0.5 \n0 1 a A\n2",
        ),
        ("0\t1\ta\tA\n1", WeightLocation::Arc(0), INF, "0\t1\ta\tA\tInfinity\n1"),
        ("0 1 5\n1", WeightLocation::Arc(0), 2.0, "0 1 5 2.0\n1"),
        ("0 1 7 0.5\n1 2 -1 0\n2", WeightLocation::Arc(0), 1.5, "0 1 7 -1.5\n1 2 -1 0\n2"),
        ("0 1 a A\n1 3\n1\n", WeightLocation::Final(1), -2.0, "0 1 a A\n1 3\n1 -2\n"),
        ("0 1 a A\n--\n0", WeightLocation::Final(0), 1.0, "0 1 a A\n0 1\n--\n0"),
    ] {
        assert_eq!(set_in_model(text, &Default::default(), site, weight).unwrap(), expected);
    }
    assert_fails(
        set_in_model("0 1 a A", &Default::default(), WeightLocation::Between(1, 0), 1.0),
        None,
        "needs labels",
    );
    assert_fails(
        set_in_model("0 1 a A", &Default::default(), WeightLocation::Arc(0), -INF),
        None,
        "a number or ∞",
    );
}

#[test]
fn an_hmm_gets_the_probability() {
    let text = "{/* é */ pi: [1/2, .5],\nA: [[1, 0], [.5, .5]], B: [[1], [1]]}";
    let set = |site, weight| set_in_model(text, &Default::default(), site, weight).unwrap();
    assert_eq!(set(WeightLocation::Between(0, 1), 0.0), text.replace("[1, 0]", "[1, 1]"));
    assert_eq!(set(WeightLocation::Arc(3), INF), text.replace("1/2", "0"));
    let changed = Hmm::read(set(WeightLocation::Arc(2), 1.25).as_bytes()).unwrap();
    assert_close(changed.fst().matrix().unwrap()[(1, 1)], 1.25, 1e-10);
}

#[test]
fn a_typed_matrix_keeps_its_brackets() {
    let text = "[[4, 1], [., −2]]";
    assert_eq!(
        set_in_matrix(text, WeightLocation::Between(1, 0), 3.0).unwrap(),
        "[[4, 1], [3, −2]]"
    );
    assert_eq!(set_in_matrix(text, WeightLocation::Arc(2), INF).unwrap(), "[[4, 1], [., ∞]]");
    assert_fails(set_in_matrix("1 2\n3", WeightLocation::Arc(0), 0.0), Some(2), "needs 2");
}
