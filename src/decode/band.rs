//! The cheapest survivors of a frame. The best path seldom leaves them.

use super::frontier::Token;
use crate::tropical::{INF, TIE};

const SAMPLES: usize = 2048;

pub(super) struct Band {
    /// It has every survivor that costs no more.
    limit: f64,
    /// Among all the survivors, ascending.
    positions: Vec<u32>,
    pub tokens: Vec<Token>,
}

impl Band {
    /// Of about `size` survivors. It is empty if ties would make it much larger.
    pub fn of(survivors: &[Token], size: usize) -> Self {
        let stride = survivors.len().div_ceil(SAMPLES).max(1);
        let mut sample = Vec::from_iter(survivors.iter().step_by(stride).map(|token| token.cost));
        let limit = match size / stride {
            rank if rank < sample.len() => *sample.select_nth_unstable_by(rank, f64::total_cmp).1,
            _ => INF,
        };
        let within = (0..).zip(survivors).filter(|(_, token)| token.cost <= limit);
        let (positions, tokens): (Vec<u32>, Vec<Token>) = within.take(2 * size + 1).unzip();
        match tokens.len() > 2 * size {
            true => Self { limit, positions: Vec::new(), tokens: Vec::new() },
            false => Self { limit, positions, tokens },
        }
    }

    /// The survivor at this position, if the band has it and all that tie with it.
    pub fn find(&self, position: usize) -> Option<Token> {
        let token = self.tokens[self.positions.binary_search(&(position as u32)).ok()?];
        (token.cost + TIE <= self.limit).then_some(token)
    }
}
