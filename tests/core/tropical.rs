use proptest::prelude::*;
use tropiscope::tropical::{INF, Matrix};

use crate::support::random::{machines, read, seeded};
use crate::support::{assert_close, assert_fails, brute_force, cycle_of};

fn matrix<const N: usize>(rows: &[[f64; N]]) -> Matrix {
    Matrix::from_rows(rows).unwrap()
}

#[test]
fn both_products() {
    let (a, b) = (matrix(&[[1.0, 2.0], [0.0, 5.0]]), matrix(&[[42.0], [3.0]]));
    assert_eq!(a.min_plus(&b).unwrap().cells(), [5.0, 8.0]);
    assert_eq!(a.max_plus(&b).unwrap().cells(), [43.0, 42.0]);
    assert_fails(b.min_plus(&a), None, "2×1 ⊞ 2×2");
}

#[test]
fn the_conjugate_times_infinity_is_never_nan() {
    let x = matrix(&[[1.0, INF], [INF, 3.0]]).conjugate();
    assert_eq!(x.max_plus(&matrix(&[[INF], [2.0]])).unwrap().cells(), [INF, -1.0]);
}

#[test]
fn gamma_needs_the_nth_power_on_its_diagonal() {
    let a = matrix(&[[INF, 1.0], [2.0, INF]]);
    assert_eq!(a.gamma().unwrap().cells(), [3.0, 1.0, 2.0, 3.0]);
    assert_eq!(a.delta().unwrap().cells(), [0.0, 1.0, 2.0, 0.0]);
}

#[test]
fn a_negative_cycle_is_returned() {
    let cycle = cycle_of(matrix(&[[INF, 0.0, INF], [INF, INF, 1.0], [INF, -2.0, INF]]).delta());
    assert_eq!((cycle.states, cycle.weight), (vec![1, 2], -1.0));
}

#[test]
fn rounding_cycles_do_not_grow() {
    let rows: Vec<Vec<f64>> = (0..60).map(|_| vec![-1e-9; 60]).collect();
    for &cell in Matrix::from_rows(&rows).unwrap().gamma().unwrap().cells() {
        assert_close(cell, 0.0, 1e-6);
    }
}

#[test]
fn bad_entries_and_sizes_are_refused() {
    assert_fails(Matrix::from_rows(&[[f64::NAN]]), None, "not a number");
    assert_fails(Matrix::from_rows(&[[-INF]]), None, "−∞");
    assert_fails(Matrix::from_rows(&[vec![0.0; 1025]]), None, "1,024");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn gamma_is_the_sum_of_powers_and_delta_the_best_paths(text in machines(6)) {
        let fst = read(&text);
        let a = fst.matrix().unwrap();
        let (mut power, mut sum) = (a.clone(), a.clone());
        for _ in 1..fst.num_states() {
            power = power.min_plus(&a).unwrap();
            sum = sum.min(&power).unwrap();
        }
        prop_assert_eq!(a.gamma().unwrap(), sum);

        let delta = a.delta().unwrap();
        for from in fst.states() {
            let mut best = vec![INF; fst.num_states()];
            brute_force::simple_paths(&fst, from, &|_| true, &mut |to, cost| {
                best[to as usize] = cost.min(best[to as usize]);
            });
            prop_assert_eq!(delta.row(from as usize), best);
        }
    }
}
