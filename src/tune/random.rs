//! A seeded random number generator whose numbers are the same in every release and on every
//! platform. A library's generator is free to change its numbers between versions.

use crate::tropical::weight::least;

/// The SplitMix64 generator. The field is its state, which starts as the seed.
pub(super) struct Random(pub u64);

impl Random {
    /// Returns a uniform number in [0, 1), made of the top 53 bits of the next output.
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Returns a standard normal number, by the Box–Muller transform.
    pub fn normal(&mut self) -> f64 {
        libm::sqrt(-2.0 * libm::log(1.0 - self.uniform()))
            * libm::cos(std::f64::consts::TAU * self.uniform())
    }

    /// Returns an index into `costs`, drawn with probability proportional to e^(−cost). Returns
    /// `None` if no cost is finite.
    pub fn choose_by_cost(&mut self, costs: impl Iterator<Item = f64> + Clone) -> Option<usize> {
        let min_cost = least(costs.clone());
        let masses = costs.map(|cost| libm::exp(min_cost - cost));
        let mut remaining_mass = self.uniform() * masses.clone().sum::<f64>();
        let mut choice = None;
        for (index, mass) in masses.enumerate().filter(|&(_, mass)| mass > 0.0) {
            choice = Some(index);
            remaining_mass -= mass;
            if remaining_mass < 0.0 {
                break;
            }
        }
        choice
    }
}
