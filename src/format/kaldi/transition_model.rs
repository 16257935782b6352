//! Reads the `<TransitionModel>` with which Kaldi's GMM and neural models (`final.mdl`) begin, in
//! text or binary form. It maps the transition ids that `HCLG.fst` reads to pdfs and phones, so
//! that the graph can be decoded with scores that have a column for each pdf.

use rustc_hash::FxHashMap;

use super::token_reader::{TokenReader, begins_with_transition_model, damaged};
use crate::format::{ByteSource, container, encoding, unsupported};
use crate::fst::{Fst, Label, Naming, Shared, Side, Symbols, Transition, TransitionIds};
use crate::{Error, Result, limits};

/// One phone HMM: for each state, the target states of its transitions.
type PhoneHmm = Vec<Vec<u32>>;

/// Kaldi's `HmmTopology`, without its probabilities and pdf classes.
#[derive(Default)]
struct Topology {
    hmms: Vec<PhoneHmm>,
    /// The index in `hmms` for each phone id.
    hmm_of_phone: FxHashMap<u32, usize>,
}

impl Topology {
    /// Reads a binary topology, after its opening tag.
    fn read_binary(reader: &mut TokenReader) -> Result<Self> {
        // The list of phones is skipped. The next vector has each phone's HMM index, or −1.
        reader.vector()?;
        let hmm_indices = (0..).zip(reader.vector()?);
        let hmm_of_phone = hmm_indices
            .filter_map(|(phone, index)| Some((phone, index.try_into().ok()?)))
            .collect();
        // A count of −1 marks the format in which each state has a forward and a self-loop pdf
        // class. The real count follows it.
        let (classes_per_state, count) = match reader.integer()? {
            -1 => (2, reader.integer()?),
            count => (1, count),
        };
        let read_state = |reader: &mut TokenReader| {
            (0..classes_per_state).try_for_each(|_| reader.integer().map(drop))?;
            (0..reader.index()?).map(|_| read_target(reader)).collect::<Result<Vec<_>>>()
        };
        let hmms = (0..count).map(|_| (0..reader.index()?).map(|_| read_state(reader)).collect());
        let hmms = hmms.collect::<Result<_>>()?;
        reader.expect("</Topology>")?;
        Ok(Self { hmms, hmm_of_phone })
    }

    /// Reads a text topology, after its opening tag.
    fn read_text(reader: &mut TokenReader) -> Result<Self> {
        let mut topology = Self::default();
        while !reader.skip_if_next("</Topology>") {
            reader.expect("<TopologyEntry>")?;
            reader.expect("<ForPhones>")?;
            while !reader.skip_if_next("</ForPhones>") {
                topology.hmm_of_phone.insert(reader.index()?, topology.hmms.len());
            }
            let mut hmm = PhoneHmm::new();
            while !reader.skip_if_next("</TopologyEntry>") {
                reader.expect("<State>")?;
                reader.index()?;
                for class in ["<PdfClass>", "<ForwardPdfClass>", "<SelfLoopPdfClass>"] {
                    if reader.skip_if_next(class) {
                        reader.integer()?;
                    }
                }
                let mut targets = Vec::new();
                while reader.skip_if_next("<Transition>") {
                    targets.push(read_target(reader)?);
                }
                reader.expect("</State>")?;
                hmm.push(targets);
            }
            topology.hmms.push(hmm);
        }
        Ok(topology)
    }
}

/// Reads one transition and returns its target state. The probability is skipped, because the
/// graph's weights already include it.
fn read_target(reader: &mut TokenReader) -> Result<u32> {
    let target = reader.index()?;
    reader.skip_float()?;
    Ok(target)
}

/// The pdf, phone and HMM state of each of a Kaldi model's transition ids.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct TransitionModel {
    /// The transition with id i is at index i − 1.
    transitions: Vec<Transition>,
    /// One more than the largest pdf id, and so the number of columns that the scores need.
    pub(crate) num_pdfs: usize,
}

#[doc(hidden)]
impl TransitionModel {
    /// Returns whether the bytes begin with the `<TransitionModel>` tag.
    pub(crate) fn recognises(bytes: &[u8]) -> bool {
        begins_with_transition_model(bytes)
    }

    /// Returns the bytes of the transition model, or `None` if the file is not a Kaldi model. The
    /// acoustic model that follows can be very large, and is not needed.
    pub(crate) fn read_head(source: &dyn ByteSource) -> Result<Option<Vec<u8>>> {
        const MAX_BYTES: usize = 32 << 20;
        if !Self::recognises(&source.read_up_to(0, 100)?) {
            return Ok(None);
        }
        let bytes = source.read_up_to(0, MAX_BYTES)?;
        let end_of_closing_tag = |offset: usize| {
            let mut closings = [&b"</Triples>"[..], b"</Tuples>"].into_iter();
            closings
                .find(|closing| bytes[offset..].starts_with(closing))
                .map(|tag| offset + tag.len())
        };
        let end =
            (0..bytes.len()).filter(|&offset| bytes[offset] == b'<').find_map(end_of_closing_tag);
        Ok(Some(bytes[..end.unwrap_or(bytes.len())].into()))
    }

    /// Reads the transition model at the start of a file, without the rest if that is possible.
    pub(crate) fn read_from(source: &dyn ByteSource) -> Result<Self> {
        match Self::read_head(source)? {
            Some(head) => Self::read(&head),
            None => Self::read(&source.read_all()?),
        }
    }

    /// Parses the transition model at the start of a Kaldi model, which may be gzipped.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let unpacked = container::gunzip_if_needed(bytes)?;
        unsupported::reject_by_head(&unpacked)?;
        // A text model may be in another encoding, such as UTF-16.
        let decoded_text = (!Self::recognises(&unpacked))
            .then(|| encoding::decode(&unpacked, &mut Vec::new()).ok())
            .flatten();
        let bytes = decoded_text.as_deref().map_or(&*unpacked, str::as_bytes);
        if !Self::recognises(bytes) {
            let message = "This is no Kaldi model: it does not begin with <TransitionModel>.";
            return Err(Error::syntax(message));
        }
        let reader = &mut TokenReader::new(bytes);
        reader.expect("<TransitionModel>")?;
        reader.expect("<Topology>")?;
        let read_topology =
            if reader.is_binary { Topology::read_binary } else { Topology::read_text };
        let topology = read_topology(reader)?;
        let has_loop_pdfs = reader.skip_if_next("<Tuples>");
        if !has_loop_pdfs {
            reader.expect("<Triples>")?;
        }
        // Kaldi numbers the transitions in the order of the (phone, state, pdf) tuples, and within
        // a tuple in the order of the topology.
        let mut transitions = Vec::new();
        for _ in 0..reader.index()? {
            let (phone, state, pdf) = (reader.index()?, reader.index()?, reader.index()?);
            let loop_pdf = if has_loop_pdfs { reader.index()? } else { pdf };
            let hmm = topology.hmm_of_phone.get(&phone).and_then(|&hmm| topology.hmms.get(hmm));
            let Some((hmm, targets)) = hmm.and_then(|hmm| Some((hmm, hmm.get(state as usize)?)))
            else {
                return Err(damaged(format!("its topology has no state {state} of phone {phone}")));
            };
            limits::ARCS.check(transitions.len() + targets.len())?;
            transitions.extend(targets.iter().map(|&target| Transition {
                pdf: if target == state { loop_pdf } else { pdf } as usize,
                phone,
                state,
                is_self_loop: target == state,
                ends_phone: target as usize + 1 == hmm.len(),
                names: None,
            }));
        }
        reader.expect(if has_loop_pdfs { "</Tuples>" } else { "</Triples>" })?;
        let num_pdfs = transitions.iter().map(|transition| transition.pdf + 1).max().unwrap_or(0);
        Ok(Self { transitions, num_pdfs })
    }

    /// Fails unless every input label of `fst` is one of this model's transition ids.
    pub(crate) fn check_covers(&self, fst: &Fst) -> Result<()> {
        let (symbols, count) = (fst.inputs(), self.transitions.len());
        // Transition ids are label numbers. A machine whose file had only names has none, and a
        // graph from the k2 toolkit numbers its labels by score column.
        if symbols.naming == Naming::Appearance || symbols.number_is_column {
            let message = "The machine does not read transition ids, as HCLG.fst does.";
            return Err(Error::Mismatch(message.into()));
        }
        match fst.labels_used(Side::Input).iter().map(|&label| symbols.number(label)).max() {
            Some(highest) if highest as usize > count => Err(Error::Mismatch(format!(
                "The Kaldi model has {count} transition ids, but the graph reads id {highest}. Was the graph built with another model?"
            ))),
            _ => Ok(()),
        }
    }

    /// Returns whether the symbol table `phones` has every phone id that the model uses.
    pub(crate) fn has_all_phones_in(&self, phones: &Symbols) -> bool {
        self.transitions.iter().all(|transition| phones.find_number(transition.phone).is_some())
    }

    /// Returns the graph with this model attached to its input labels, so that it can read scores
    /// by pdf. With `phones`, the labels are displayed as phone names.
    pub fn apply_to(&self, mut fst: Fst, phones: Option<&Symbols>) -> Result<Fst> {
        self.check_covers(&fst)?;
        let symbols = Shared::make_mut(&mut Shared::make_mut(&mut fst.0).inputs);
        let transition_of = |label: Label| {
            let transition =
                self.transitions.get((symbols.number(label) as usize).checked_sub(1)?)?;
            let name =
                phones.and_then(|table| Some(table.name(table.find_number(transition.phone)?)));
            // The names are the phone's and its HMM state's, such as `AH` and `AH.1`.
            let names =
                name.map(|name| (name.into(), format!("{name}.{}", transition.state).into()));
            Some(Transition { names, ..transition.clone() })
        };
        let by_label = (0..symbols.count() as Label).map(transition_of).collect();
        symbols.transition_ids = Some(Box::new(TransitionIds {
            num_pdfs: self.num_pdfs,
            num_ids: self.transitions.len(),
            by_label,
        }));
        Ok(fst)
    }
}
