//! The map from transition ids to pdfs and phones. GMM and neural models both begin with it.

use rustc_hash::FxHashMap;

use super::values::{Values, damaged};
use crate::format::{Store, container, text};
use crate::fst::{Fst, Label, Naming, Shared, Side, Symbols, Transition, TransitionIds};
use crate::{Error, Result, limits};

/// For each state of an HMM, the targets of its transitions.
type Hmm = Vec<Vec<u32>>;

#[derive(Default)]
struct Topology {
    hmms: Vec<Hmm>,
    hmm_of_phone: FxHashMap<u32, usize>,
}

impl Topology {
    fn read_binary(values: &mut Values) -> Result<Self> {
        values.vector()?;
        let entries = (0..).zip(values.vector()?);
        let hmm_of_phone =
            entries.filter_map(|(phone, entry)| Some((phone, entry.try_into().ok()?))).collect();
        let (classes, count) = match values.integer()? {
            -1 => (2, values.integer()?),
            count => (1, count),
        };
        let read_state = |values: &mut Values| {
            (0..classes).try_for_each(|_| values.integer().map(drop))?;
            (0..values.index()?).map(|_| read_target(values)).collect::<Result<Vec<_>>>()
        };
        let hmms = (0..count).map(|_| (0..values.index()?).map(|_| read_state(values)).collect());
        let hmms = hmms.collect::<Result<_>>()?;
        values.expect("</Topology>")?;
        Ok(Self { hmms, hmm_of_phone })
    }

    fn read_text(values: &mut Values) -> Result<Self> {
        let mut topology = Self::default();
        while !values.skip("</Topology>") {
            values.expect("<TopologyEntry>")?;
            values.expect("<ForPhones>")?;
            while !values.skip("</ForPhones>") {
                topology.hmm_of_phone.insert(values.index()?, topology.hmms.len());
            }
            let mut hmm = Hmm::new();
            while !values.skip("</TopologyEntry>") {
                values.expect("<State>")?;
                values.index()?;
                for class in ["<PdfClass>", "<ForwardPdfClass>", "<SelfLoopPdfClass>"] {
                    if values.skip(class) {
                        values.integer()?;
                    }
                }
                let mut targets = Vec::new();
                while values.skip("<Transition>") {
                    targets.push(read_target(values)?);
                }
                values.expect("</State>")?;
                hmm.push(targets);
            }
            topology.hmms.push(hmm);
        }
        Ok(topology)
    }
}

/// The graph has the probability in its weights already.
fn read_target(values: &mut Values) -> Result<u32> {
    let target = values.index()?;
    values.skip_float()?;
    Ok(target)
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct TransitionModel {
    /// Transition id 1 comes first.
    transitions: Vec<Transition>,
    pub(crate) num_pdfs: usize,
}

#[doc(hidden)]
impl TransitionModel {
    pub(crate) fn recognises(bytes: &[u8]) -> bool {
        Values::new(&bytes[..bytes.len().min(100)]).skip("<TransitionModel>")
    }

    /// The part of a model's file that is read, if it is one. The rest can be very large.
    pub(crate) fn head_of(store: &dyn Store) -> Result<Option<Vec<u8>>> {
        const LONGEST: usize = 32 << 20;
        if !Self::recognises(&store.read_up_to(0, 100)?) {
            return Ok(None);
        }
        let bytes = store.read_up_to(0, LONGEST)?;
        let ends_at = |at: usize| {
            let mut closings = [&b"</Triples>"[..], b"</Tuples>"].into_iter();
            closings.find(|closing| bytes[at..].starts_with(closing)).map(|it| at + it.len())
        };
        let end = (0..bytes.len()).filter(|&at| bytes[at] == b'<').find_map(ends_at);
        Ok(Some(bytes[..end.unwrap_or(bytes.len())].into()))
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let unpacked = container::unpacked(bytes)?;
        let recoded = (!Self::recognises(&unpacked))
            .then(|| text::decode(&unpacked, &mut Vec::new()).ok())
            .flatten();
        let bytes = recoded.as_deref().map_or(&*unpacked, str::as_bytes);
        if !Self::recognises(bytes) {
            let message = "This is no Kaldi model: it does not begin with <TransitionModel>.";
            return Err(Error::syntax(message));
        }
        let values = &mut Values::new(bytes);
        values.expect("<TransitionModel>")?;
        values.expect("<Topology>")?;
        let read_topology =
            if values.is_binary { Topology::read_binary } else { Topology::read_text };
        let topology = read_topology(values)?;
        let has_loop_pdfs = values.skip("<Tuples>");
        if !has_loop_pdfs {
            values.expect("<Triples>")?;
        }
        let mut transitions = Vec::new();
        for _ in 0..values.index()? {
            let (phone, state, pdf) = (values.index()?, values.index()?, values.index()?);
            let loop_pdf = if has_loop_pdfs { values.index()? } else { pdf };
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
        values.expect(if has_loop_pdfs { "</Tuples>" } else { "</Triples>" })?;
        let num_pdfs = transitions.iter().map(|transition| transition.pdf + 1).max().unwrap_or(0);
        Ok(Self { transitions, num_pdfs })
    }

    pub(crate) fn check_covers(&self, fst: &Fst) -> Result<()> {
        let (labels, count) = (fst.inputs(), self.transitions.len());
        if labels.naming == Naming::Appearance || labels.reads_own_column {
            let message = "The machine does not read transition ids, as HCLG.fst does.";
            return Err(Error::Mismatch(message.into()));
        }
        match fst.labels_used(Side::Input).iter().map(|&label| labels.number(label)).max() {
            Some(highest) if highest as usize > count => Err(Error::Mismatch(format!(
                "The Kaldi model has {count} transition ids, but the graph reads id {highest}. Was the graph built with another model?"
            ))),
            _ => Ok(()),
        }
    }

    pub(crate) fn is_named_by(&self, phones: &Symbols) -> bool {
        self.transitions.iter().all(|transition| phones.find_number(transition.phone).is_some())
    }

    /// The same graph, able to read scores by pdf, and drawn with the names of `phones`.
    pub fn apply_to(&self, mut fst: Fst, phones: Option<&Symbols>) -> Result<Fst> {
        self.check_covers(&fst)?;
        let labels = Shared::make_mut(&mut Shared::make_mut(&mut fst.0).inputs);
        let meaning = |label: Label| {
            let transition =
                self.transitions.get((labels.number(label) as usize).checked_sub(1)?)?;
            let name =
                phones.and_then(|table| Some(table.name(table.find_number(transition.phone)?)));
            let names =
                name.map(|name| (name.into(), format!("{name}.{}", transition.state).into()));
            Some(Transition { names, ..transition.clone() })
        };
        let by_label = (0..labels.count() as Label).map(meaning).collect();
        labels.transition_ids = Some(Box::new(TransitionIds {
            num_pdfs: self.num_pdfs,
            num_ids: self.transitions.len(),
            by_label,
        }));
        Ok(fst)
    }
}
