use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::tropical::{INF, Matrix};

use crate::support::assert_close;
use crate::support::random::{quarters, seeded};

#[test]
fn the_worked_example() {
    let a = Matrix::from_rows(&[[4.0, 1.0, INF], [2.0, 5.0, 3.0], [1.0, INF, 6.0]]).unwrap();
    let [found] = &a.eigenvalues().unwrap()[..] else { panic!("one component") };
    assert_eq!((found.value, &found.cycle[..]), (1.5, &[0, 1][..]));
    assert_eq!(found.vectors, [[0.0, 0.5, -0.5]]);
}

#[test]
fn separate_critical_cycles_give_separate_vectors() {
    let a = Matrix::from_rows(&[[1.0, 3.0], [2.0, 1.0]]).unwrap();
    assert_eq!(a.eigenvalues().unwrap()[0].vectors, [[0.0, 1.0], [2.0, 0.0]]);
    assert!(
        Matrix::from_rows(&[[INF, 1.0], [INF, INF]]).unwrap().eigenvalues().unwrap().is_empty()
    );
}

/// Every path from `path`'s end that repeats no row, with its weight.
fn walk(a: &Matrix, path: &mut Vec<usize>, weight: f64, visit: &mut impl FnMut(&[usize], f64)) {
    visit(path, weight);
    let end = path[path.len() - 1];
    for next in 0..a.rows() {
        if a[(end, next)] < INF && !path.contains(&next) {
            path.push(next);
            walk(a, path, weight + a[(end, next)], visit);
            path.pop();
        }
    }
}

fn sparse_matrices() -> impl Strategy<Value = Vec<Vec<f64>>> {
    (1..=6usize)
        .prop_flat_map(|n| vec(vec(prop_oneof![2 => Just(INF), 1 => quarters(-8..12)], n), n))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn eigenvalues_agree_with_cycle_enumeration(rows in sparse_matrices()) {
        let (a, n) = (Matrix::from_rows(&rows).unwrap(), rows.len());
        let (mut reaches, mut least_mean_through) = (vec![vec![false; n]; n], vec![INF; n]);
        for start in 0..n {
            walk(&a, &mut vec![start], 0.0, &mut |path, weight| {
                let end = path[path.len() - 1];
                reaches[start][end] = true;
                least_mean_through[start] = least_mean_through[start].min((weight + a[(end, start)]) / path.len() as f64);
            });
        }
        let found = a.eigenvalues().unwrap();
        for (row, mean) in least_mean_through.iter().enumerate() {
            let homes = found.iter().filter(|one| one.component.contains(&(row as u32))).count();
            prop_assert_eq!(homes, usize::from(*mean < INF));
        }
        for one in &found {
            let first = one.cycle[0] as usize;
            let component: Vec<u32> = (0..n).filter(|&row| reaches[first][row] && reaches[row][first]).map(|row| row as u32).collect();
            prop_assert_eq!(&one.component, &component);
            prop_assert_eq!(one.value, component.iter().map(|&row| least_mean_through[row as usize]).fold(INF, f64::min));
            let is_undercut = (0..n).any(|row| reaches[row][first] && least_mean_through[row] < one.value);
            prop_assert_eq!(one.vectors.is_empty(), is_undercut);
            for x in &one.vectors {
                let product = a.min_plus(&Matrix::from_rows(&[x]).unwrap().transpose()).unwrap();
                product.cells().iter().zip(x).for_each(|(&left, &x)| assert_close(left, one.value + x, 1e-9));
                prop_assert!(x.contains(&0.0));
            }
        }
    }
}
