//! Each fast path against its plain reference, on the case that a seed gives. It runs natively and
//! as wasm, where proptest does not.

use tropiscope::decode::{Beam, ControllerKind, Decoder, Input, Policy, ScoreKind, Scores};
use tropiscope::fst::Fst;
use tropiscope::tropical::{INF, Matrix};

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    /// Quarters make ties, and sevenths make rounding.
    pub fn weight(&mut self, parts: f64) -> f64 {
        self.below(24) as f64 / parts
    }
}

pub fn check_decoder(seed: u64) {
    let random = &mut Random(seed);
    let (is_dense, parts) = (seed.is_multiple_of(2), if seed % 4 < 2 { 4.0 } else { 7.0 });
    // From 64 states the dense product is bounded. Few distinct weights defeat the bound, and many suit it.
    let is_large = is_dense && seed % 50 < 4;
    let has_many_weights = is_large && seed % 100 < 50;
    let states = match is_dense {
        true if is_large => 64 + random.below(50),
        true => 8 + random.below(20),
        false => 2 + random.below(150),
    };
    let mut text = "0 Infinity\n".to_owned();
    for _ in 0..if is_dense { states * states } else { 4 * states } {
        let (from, to) = (random.below(states), random.below(states));
        let input = if is_dense { 1 + to % 4 } else { random.below(5) };
        let fine = if has_many_weights { random.below(64) as f64 / 256.0 } else { 0.0 };
        let weight = random.weight(parts) + fine - if input == 0 { 0.0 } else { 2.0 };
        text += &format!("{from} {to} {input} {} {weight}\n", random.below(9));
    }
    (0..states).step_by(3).for_each(|state| text += &format!("{state} {}\n", random.weight(parts)));
    let fst = Fst::read(text.as_bytes(), &Default::default()).unwrap();
    // Enough for a bound that has failed to be tried again.
    let frames = if is_large { 20 } else { 12 };
    let costs = (0..4 * frames)
        .map(|_| if random.below(12) == 0 { INF } else { random.weight(parts) - 1.0 });
    let input =
        Input::scores(&fst, &Scores::new(costs.collect(), 4, ScoreKind::Cost, 1.0).unwrap())
            .unwrap();

    let [fast, plain] = [Decoder::new(&fst), Decoder::plain(&fst)].map(Result::unwrap);
    let expected = if is_dense { "dense" } else { "sparse" };
    assert_eq!((fast.method(), plain.method()), (expected, "plain"), "seed {seed}");

    for beam in [
        Beam::default(),
        Beam::new(random.weight(parts), None).unwrap(),
        Beam::new(3.0, Some(1 + random.below(9))).unwrap(),
    ] {
        let steered = Policy::from(beam)
            .controlled(ControllerKind::Surprise.defaults().controller().unwrap());
        for policy in [beam.into(), steered] {
            let whole = fast.decode(&input, policy.clone()).unwrap();
            let runs =
                [whole, fast.decode_in_segments(&input, policy, 1 + random.below(200)).unwrap()];
            let [whole, lean] = runs
                .each_ref()
                .map(|run| (run.cost(), run.path(), run.total_survivors(), run.failed_frame()));
            assert_eq!(whole, lean, "seed {seed}");
        }
        let [fast, plain] = [&fast, &plain].map(|decoder| decoder.decode(&input, beam).unwrap());
        let outcomes = [&fast, &plain].map(|run| (run.status(), run.cost(), run.total_survivors()));
        assert_eq!(outcomes[0], outcomes[1], "seed {seed}");
        for frame in 1..=frames {
            assert_eq!(
                (fast.frame(frame), fast.metrics(frame)),
                (plain.frame(frame), plain.metrics(frame)),
                "seed {seed}"
            );
        }
        // Rounding can merge two costs into a tie, which each may then break its own way.
        assert!(parts != 4.0 || fast.path() == plain.path(), "seed {seed}");
    }
}

pub fn check_matrices(seed: u64) {
    let (random, size) = (&mut Random(seed), 1 + seed as usize);
    let mut cell = || if random.below(3) == 0 { random.weight(4.0) } else { INF };
    let rows = Vec::from_iter((0..size).map(|_| Vec::from_iter((0..size).map(|_| cell()))));
    let (mut square, mut gamma) = (vec![vec![INF; size]; size], rows.clone());
    for (k, i, j) in (0..size.pow(3)).map(|at| (at / size / size, at / size % size, at % size)) {
        square[i][j] = square[i][j].min(rows[i][k] + rows[k][j]);
        gamma[i][j] = gamma[i][j].min(gamma[i][k] + gamma[k][j]);
    }
    let a = Matrix::from_rows(&rows).unwrap();
    assert_eq!(
        (a.min_plus(&a).unwrap().to_rows(), a.gamma().unwrap().to_rows()),
        (square, gamma),
        "seed {seed}"
    );
}
