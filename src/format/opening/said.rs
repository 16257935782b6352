//! The files that say what was said. They are told by their keys, so they need no fitting.

use rustc_hash::FxHashSet;

use super::hint::{hint_in, is_keyed_companion, is_named_as_lexicon, is_named_as_transcripts};
use super::look::Look;
use super::plan::Content;
use super::profile::Profile;
use super::sorting::{Part, Sorted};
use super::{File, Role};
use crate::format::transcripts::{UtteranceKeys, json_to_lines, stem_of};
use crate::format::{encoding, npy, text};

fn text_of(file: &File) -> Option<String> {
    let text = encoding::decode(&file.bytes, &mut Vec::new()).ok()?;
    Some(json_to_lines(&text).unwrap_or_else(|| text.into()))
}

impl Sorted {
    /// Sets aside each `a.txt` or `a.lab` beside its `a.npy`, if there are several, and gives their lines.
    pub fn take_single_transcripts(&mut self) -> Vec<String> {
        let is_scores = |&(file, part): &(&File, &Part)| {
            matches!(part, Part::Follows(_)) || npy::is_one_utterance(&file.bytes)
        };
        let scores = self.stand_ins.iter().zip(&self.parts).filter(is_scores);
        let stems = FxHashSet::from_iter(scores.map(|(file, _)| stem_of(&file.name)));
        let line_of = |(place, file): (usize, &File)| {
            let stem = stem_of(&file.name);
            let suits = [".txt", ".lab", ".wrd"].iter().any(|ending| file.name.ends_with(ending))
                && file.role.is_none_or(|role| role == Role::Transcripts)
                && stems.contains(stem);
            let said = text_of(file).filter(|said| suits && text::lines(said).nth(1).is_none())?;
            Some((place, format!("{stem}\t{}\n", said.trim())))
        };
        let found = Vec::from_iter(self.stand_ins.iter().enumerate().filter_map(line_of));
        if found.len() < 2 {
            return Vec::new();
        }
        found.iter().for_each(|&(place, _)| self.parts[place] = Part::Transcripts);
        let mut lines = Vec::from_iter(found.into_iter().map(|(_, line)| line));
        lines.sort_unstable();
        lines
    }

    /// Takes the files of transcripts out of `files`, and gives them, with `singles`, as one.
    pub fn take_transcripts(
        &self,
        files: &mut Vec<Profile>,
        singles: Vec<String>,
    ) -> (Vec<usize>, Option<Content>) {
        let scores = Vec::from_iter(files.iter().filter(|file| file.looks(Look::Scores)));
        let in_small = scores.iter().filter_map(|file| file.numbers().as_ref().ok());
        let mut names = Vec::from_iter(in_small.flat_map(|numbers| numbers.keys.clone()));
        names.extend(scores.iter().map(|file| file.name.to_owned()));
        names.extend_from_slice(&self.keys);
        // A batch's keys are numbers, and so are a machine's states.
        names.retain(|name| name.parse::<u64>().map_or(true, |number| number.to_string() != *name));
        names.sort_unstable();
        names.dedup();
        let keys = UtteranceKeys::new(&names);

        let has_scores = !scores.is_empty();
        let is_named = |file: &Profile| {
            let is_text = !file.sample.is_empty() && !file.looks(Look::Model);
            let is_table = file.looks(Look::Scores) && file.numbers().is_ok();
            has_scores && is_named_as_transcripts(file.name) && is_text && !is_table
        };
        let has_keys = |file: &Profile| {
            let is_other = is_keyed_companion(file.name) || is_named_as_lexicon(file.name);
            if is_other || file.sample.is_empty() || !file.is_small() {
                return false;
            }
            let text = text_of(&self.stand_ins[file.place]).unwrap_or_default();
            let is_speech = |said: &str| said.contains(char::is_alphabetic) && !said.contains('[');
            let keyed = keys.keyed_transcripts(&text).into_iter();
            let count = keyed.filter(|(_, said)| is_speech(said)).count();
            count > usize::from(hint_in(file.name).is_some() || text::lines(&text).nth(1).is_some())
        };
        let chosen = |test: &dyn Fn(&Profile) -> bool| {
            let new = files.iter().filter(|file| !file.is_open);
            Vec::from_iter(
                new.filter(|file| file.may_be(Role::Transcripts, || test(file)))
                    .map(|file| file.place),
            )
        };
        let mut places = chosen(&is_named);
        if places.is_empty() && singles.is_empty() {
            places = chosen(&has_keys);
        }
        files.retain(|file| !places.contains(&file.place));

        let content = match places[..] {
            [] if singles.is_empty() => None,
            [place] if singles.is_empty() => Some(Content::File(place)),
            _ => {
                let whole = places.iter().filter_map(|&place| text_of(&self.stand_ins[place]));
                let name = format!("{} files of transcripts", places.len() + singles.len());
                let text = whole.map(|text| text + "\n").chain(singles).collect();
                Some(Content::Made { name, text })
            }
        };
        (places, content)
    }
}
