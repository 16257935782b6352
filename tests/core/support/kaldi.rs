//! Kaldi's files, written out byte by byte.

/// Phones 1 and 2 have one state, whose self-loop has a pdf of its own, as in a chain model.
pub const TUPLES_TEXT: &str = "<TransitionModel> \n<Topology> \n<TopologyEntry> \n<ForPhones> \n1 2 \n</ForPhones> \n\
    <State> 0 <ForwardPdfClass> 0 <SelfLoopPdfClass> 1 <Transition> 0 0.5 <Transition> 1 0.5 </State> \n\
    <State> 1 </State> \n</TopologyEntry> \n</Topology> \n<Tuples> 2 \n1 0 0 1 \n2 0 2 1 \n</Tuples> \n\
    <LogProbs> \n [ 0 -0.69 -0.69 -0.69 -0.69 ]\n</LogProbs> \n</TransitionModel> \n<Nnet3> ";

/// Ids 1 and 2 are the loop and the exit of phone 1, and 3 and 4 those of phone 2.
pub const GRAPH: &str = "0 1 2 1 0\n1 1 1 0 0\n1 0 0 0 0\n0 2 4 2 0\n2 2 3 0 0\n2 0 0 0 0\n0\n";

fn integers(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| [&[4][..], &value.to_le_bytes()].concat()).collect()
}

fn vector(values: &[i32]) -> Vec<u8> {
    let items = values.iter().flat_map(|value| value.to_le_bytes());
    integers(&[values.len() as i32]).into_iter().chain(items).collect()
}

/// The same model as [`TUPLES_TEXT`].
pub fn tuples_binary() -> Vec<u8> {
    let half = 0.5f32.to_bits() as i32;
    [
        &b"\0B<TransitionModel> <Topology> "[..],
        &vector(&[1, 2]),
        &vector(&[-1, 0, 0]),
        &integers(&[-1, 1, 2, 0, 1, 2, 0, half, 1, half, -1, -1, 0]),
        b"</Topology> <Tuples> ",
        &integers(&[2, 1, 0, 0, 1, 2, 0, 2, 1]),
        b"</Tuples> <LogProbs> \xff\0\0",
    ]
    .concat()
}

/// An `FM` entry in which each frame is won by the given column.
pub fn entry(key: &str, columns: usize, winners: &[usize]) -> Vec<u8> {
    let cells = winners.iter().flat_map(|&winner| {
        (0..columns)
            .flat_map(move |column| if column == winner { -1f32 } else { -9.0 }.to_le_bytes())
    });
    let head =
        [format!("{key} \0BFM ").into_bytes(), integers(&[winners.len() as i32, columns as i32])];
    head.concat().into_iter().chain(cells).collect()
}
