//! What a test set's folder comes to before its files are fitted together.
//!
//! An archive is cut to its first utterance, and a model to its head. Of a crowd of like files only a
//! few take part, and the rest follow them.

use std::collections::BTreeMap;

use super::plan::{Content, Plan, PlannedFile};
use super::{File, Role, hint};
use crate::error::format_first_few;
use crate::format::kaldi::{TransitionModel, binary_archive};
use crate::format::npy;
use crate::format::scores::archive_index::{ArchiveIndex, HEAD_BYTES};
use crate::{Error, Result};

const LEADERS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Part {
    /// It is fitted to the others, or reported if it cannot be read.
    Takes(Result<()>),
    /// It has the role of the file in this place.
    Follows(usize),
    /// It is audio or bookkeeping, or lies in a folder of logs and the like.
    Aside,
    Transcripts,
}

pub(super) struct Sorted {
    /// In the order given. Those that take no part may be empty.
    pub stand_ins: Vec<File>,
    pub parts: Vec<Part>,
    /// Those that are known without reading whole archives.
    pub keys: Vec<String>,
    /// The places of the stand-ins that are not the whole of their file.
    cut: Vec<usize>,
}

/// Files of one crowd hold scores in one form, with as many columns.
fn crowd_of(file: &File) -> Option<(bool, usize)> {
    let head = file.store().read_up_to(0, HEAD_BYTES).ok()?;
    let is_plain = file.role.is_none_or(|role| role == Role::Scores) && !hint::is_table(&file.name);
    let in_npy = npy::utterance_columns(&head).map(|columns| (true, columns));
    in_npy.or(binary_archive::columns(&head).map(|columns| (false, columns))).filter(|_| is_plain)
}

fn stand_in(file: &File, keys: &mut Vec<String>) -> Result<Vec<u8>> {
    const KEYS_WANTED: usize = 20;
    let store = file.store();
    if let Some(head) = TransitionModel::read_head(store)? {
        return Ok(head);
    }
    match ArchiveIndex::scan(store, KEYS_WANTED)?.filter(|pieces| !pieces.entries.is_empty()) {
        Some(ArchiveIndex { entries: keyed, .. }) => {
            keys.extend(keyed.iter().map(|(key, _)| key.clone()));
            Ok(keyed[0].1.read(store)?.into())
        }
        None => Ok(store.read_all()?.into()),
    }
}

impl Sorted {
    /// The first `new` of the files are those being opened.
    pub fn of(given: &[&File], new: usize) -> Self {
        let mut parts = vec![Part::Takes(Ok(())); given.len()];
        let mut crowds = BTreeMap::<_, Vec<usize>>::new();
        for (place, file) in given.iter().enumerate().take(new) {
            if file.role.is_none() && hint::is_by_the_way(&file.name) {
                parts[place] = Part::Aside;
            } else if let Some(crowd) = crowd_of(file) {
                crowds.entry(crowd).or_default().push(place);
            }
        }
        let mut keys = Vec::new();
        for crowd in crowds.values_mut() {
            crowd.sort_by_key(|&place| (given[place].role.is_none(), &given[place].name));
            crowd.iter().skip(LEADERS).for_each(|&place| parts[place] = Part::Follows(crowd[0]));
        }
        let mut stand_ins = Vec::new();
        for (file, part) in given.iter().zip(&mut parts) {
            let mut bytes = Vec::new();
            if let Part::Takes(outcome) = part {
                *outcome = stand_in(file, &mut keys).map(|read| bytes = read);
            }
            stand_ins.push(File { role: file.role, ..File::new(&*file.name, bytes) });
        }
        let is_cut =
            |&place: &usize| (stand_ins[place].bytes.len() as u64) < given[place].store().size();
        Self { cut: (0..given.len()).filter(is_cut).collect(), stand_ins, parts, keys }
    }

    pub fn fault(&self, place: usize) -> Option<&Error> {
        if let Part::Takes(Err(error)) = &self.parts[place] { Some(error) } else { None }
    }

    /// `taking` has a value for each file that takes part, in the order given.
    fn spread<T: Clone>(
        &self,
        taking: &[T],
        other: impl Fn(Role) -> T,
        role: impl Fn(&T) -> Role,
    ) -> Vec<T> {
        let mut values = taking.iter();
        let own = Vec::from_iter(
            self.parts
                .iter()
                .map(|part| matches!(part, Part::Takes(_)).then(|| values.next()).flatten()),
        );
        let value = |(place, part): (usize, &Part)| match (own[place], part) {
            (Some(value), _) => value.clone(),
            (None, &Part::Follows(leader)) => other(own[leader].map_or(Role::Nothing, &role)),
            (None, Part::Transcripts) => other(Role::Transcripts),
            (None, _) => other(Role::Nothing),
        };
        self.parts.iter().enumerate().map(value).collect()
    }

    /// Makes a plan for the files that took part into one for them all.
    pub fn complete(&self, plan: &mut Plan) {
        plan.files = self.spread(&plan.files, PlannedFile::bare, |file| file.role);
        for choice in &mut plan.choices {
            choice.roles = self.spread(&choice.roles, |role| role, |&role| role);
        }
        // A first utterance must not be offered for editing in place of its archive.
        self.cut.iter().for_each(|&place| plan.files[place].text = None);
        let mut unused = Vec::new();
        let mut followers = Vec::new();
        for (place, part) in self.parts.iter().enumerate() {
            match (part, plan.files[place].role) {
                (&Part::Follows(leader), Role::Scores) => followers.push((place, leader)),
                (Part::Follows(_) | Part::Aside, _) => unused.push(&*self.stand_ins[place].name),
                _ => {}
            }
        }
        if !unused.is_empty() {
            unused.sort_unstable();
            let (count, names) = (unused.len(), format_first_few(unused));
            plan.warnings.push(format!("Other files that were not used: {count} ({names})."));
        }
        self.add_inputs(plan, &followers);
    }

    /// Each follower comes with its leader, whose kind of scores it has.
    fn add_inputs(&self, plan: &mut Plan, followers: &[(usize, usize)]) {
        let Some(scores) = plan.scores.as_mut().filter(|_| !followers.is_empty()) else { return };
        let mut kinds = BTreeMap::new();
        for (input, &kind) in plan.inputs.iter().zip(&scores.kinds) {
            if let &Content::File(place) = input {
                kinds.insert(place, kind);
            }
        }
        for &(place, leader) in followers {
            kinds.insert(place, kinds.get(&leader).copied().unwrap_or_default());
        }
        let mut inputs = Vec::from_iter(kinds);
        inputs.sort_by_cached_key(|&(place, _)| hint::natural_order(&self.stand_ins[place].name));
        (plan.inputs, scores.kinds) =
            inputs.into_iter().map(|(place, kind)| (Content::File(place), kind)).unzip();
    }
}
