//! Times rustfst: `rustfst-peer push|rmepsilon IN.fst OUT.fst REPEATS` prints the seconds as JSON.

use std::time::Instant;

use rustfst::algorithms::rm_epsilon::rm_epsilon;
use rustfst::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [operation, input, output, repeats] = &arguments[..] else {
        return Err("expected an operation, an input, an output and a count".into());
    };
    let mut seconds = Vec::new();
    for _ in 0..repeats.parse()? {
        // A clone would share its arcs, and copy them inside the timed part.
        let mut fst = VectorFst::<TropicalWeight>::read(input)?;
        let began = Instant::now();
        match operation.as_str() {
            "push" => push_weights(&mut fst, ReweightType::ReweightToInitial)?,
            _ => rm_epsilon(&mut fst)?,
        }
        seconds.push(began.elapsed().as_secs_f64());
        fst.write(output)?;
    }
    println!("{seconds:?}");
    Ok(())
}
