use proptest::prelude::*;
use tropiscope::fst::{Builder, Symbols};
use tropiscope::transform::{Total, push};
use tropiscope::tropical::INF;

use crate::support::random::{machines, read, seeded};
use crate::support::{assert_fails, decode, listing, theta};

#[test]
fn a_built_machine_can_be_transformed_and_decoded() -> tropiscope::Result<()> {
    let mut builder = Builder::new();
    builder.final_state(30, 9.0)?.final_state(30, 0.0)?.start(40)?;
    builder.arc(10, 30, "b", "X", 42.0)?.arc(20, 30, "b", "Y", 3.0)?.arc(30, 40, "", "", 1.0)?;
    builder.arc(40, 10, "a", "A", 1.0)?.arc(40, 20, "a", "", 2.0)?;
    let machine = builder.build()?;
    assert_eq!(decode(&machine, "a b", theta(0.5)).cost(), 43.0);
    let pushed = push(&machine, Total::Arcs)?;
    assert_eq!(pushed.start().map(|start| pushed.id(start)), Some(41));
    let run = decode(&pushed, "a b", theta(0.5));
    assert_eq!((run.cost(), run.output()), (5.0, vec!["Y".to_owned()]));
    assert_eq!(Builder::new().build()?.start(), None);
    Ok(())
}

#[test]
fn what_a_machine_cannot_hold_is_refused() {
    let table = Symbols::read(b"<eps> 0\na 7").unwrap();
    let mut builder = Builder::with_symbols(table.clone(), table);
    assert_fails(builder.arc(0, 1, "a", "b", 0.0), None, "“b” is not in the output symbol table");
    assert_fails(builder.arc(0, 1, "a", "a", f64::NAN), None, "A weight must be");
    assert_fails(builder.final_state(0, -INF), None, "A weight must be");
    assert_fails(builder.start(1 << 53), None, "below 2⁵³");
    builder.arc(2, 3, "a", "a", 0.5).unwrap();
    assert_fails(builder.build(), None, "no start state");
    let machine = builder.start(2).unwrap().build().unwrap();
    assert_eq!(listing(&machine), "2 3 a a 0.5; 3 Infinity");
    assert_eq!(machine.inputs().number(machine.arcs_from(0)[0].input), 7);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn building_what_was_read_gives_the_same_machine(text in machines(6)) {
        let machine = read(&text);
        let (inputs, outputs) = (machine.inputs(), machine.outputs());
        let mut builder = Builder::with_symbols(inputs.clone(), outputs.clone());
        builder.start(machine.id(machine.start().unwrap())).unwrap();
        for (source, arc) in machine.arcs() {
            let (from, to) = (machine.id(source), machine.id(arc.target));
            builder.arc(from, to, inputs.name(arc.input), outputs.name(arc.output), arc.weight).unwrap();
        }
        for (state, &weight) in machine.states().zip(machine.final_weights()) {
            builder.final_state(machine.id(state), weight).unwrap();
        }
        prop_assert_eq!(builder.build().unwrap().to_text(), machine.to_text());
    }
}
