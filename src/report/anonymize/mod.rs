//! Replaces every name and path in a report.

mod accounts;
pub(crate) mod key;
mod mask;
mod people;
mod sound;
mod spellings;
mod usage;
mod words;

use std::collections::BTreeMap;

use rayon::prelude::*;

use self::key::{Aliases, EarlierAliases, Key};
use self::mask::{Mask, Writer};
use self::people::People;
use super::locations::excerpt;
use super::{Location, Report};
use crate::hash::stable_hash;
use crate::unreadable::SkipKind;
use crate::util::ranges::index;

impl Report {
    /// Replaces names and paths with aliases, and returns the key. Inside the texts it masks the names and ids that
    /// a course site, a table, a path or a file's properties gave. Any others may remain.
    pub fn anonymize(&mut self) -> Key {
        self.anonymize_after(&EarlierAliases::new())
    }

    /// Anonymizes the report with aliases that agree with those of earlier reports.
    pub(crate) fn anonymize_after(&mut self, earlier: &EarlierAliases) -> Key {
        self.mask_texts();
        let mut aliases = Aliases::after(earlier);
        self.number_submissions(&mut aliases);
        self.replace_names(&mut aliases);
        self.sort_by_alias();
        self.anonymize_file_context(|name| aliases.replace(name));
        aliases.into_key()
    }

    /// Numbers the submissions, the sources, and the files of each.
    fn number_submissions(&self, aliases: &mut Aliases) {
        let mut owners: BTreeMap<&str, (bool, Vec<&String>)> =
            self.documents.iter().map(|document| (document.owner(), (document.against, Vec::new()))).collect();
        for submission in &self.submissions {
            let paths = submission.files.iter().chain(&submission.skipped).collect();
            owners.insert(&submission.name, (submission.against, paths));
        }
        // Numbering in alphabetical order would show anyone with the class list who is who, so sort by a hash.
        let mut owners: Vec<_> = owners.into_iter().collect();
        let salt = owners.iter().fold(0u64, |salt, (name, _)| salt ^ stable_hash(name.as_bytes()));
        owners.sort_by_cached_key(|(name, _)| crate::hash::mix(stable_hash(name.as_bytes()) ^ salt));
        let (sources, subjects): (Vec<_>, Vec<_>) = owners.iter().partition(|(_, (is_source, _))| *is_source);
        for (prefix, owners) in [(key::SUBMISSION, subjects), (key::SOURCE, sources)] {
            let digits = owners.len().to_string().len();
            // A submission may have the name of its only file, so the submissions get their aliases first.
            let owner_aliases: Vec<_> = owners.iter().map(|(name, _)| aliases.assign(name, prefix, digits)).collect();
            for (alias, (_, (_, paths))) in owner_aliases.into_iter().zip(owners) {
                let file_prefix = alias + key::FILE;
                for path in paths {
                    aliases.assign(path, &file_prefix, 1);
                }
            }
        }
    }

    fn replace_names(&mut self, aliases: &mut Aliases) {
        (self.settings.include, self.settings.exclude, self.settings.teams) = Default::default();
        (self.intake.teams.members, self.intake.teams.unmatched) = Default::default();
        self.notices.iter_mut().for_each(|notice| notice.names.clear());
        self.tables.iter_mut().for_each(|table| table.columns.clear());
        let held_texts = self.widespread.iter_mut().chain(&mut self.supplied);
        let names = (self.exports.iter_mut().map(|export| &mut export.path))
            .chain(self.tables.iter_mut().map(|table| &mut table.path))
            .chain(&mut self.exercises)
            .chain(&mut self.unchanged)
            .chain(
                self.recurring
                    .iter_mut()
                    .flat_map(|pair| [&mut pair.a, &mut pair.b].into_iter().chain(&mut pair.exercises)),
            )
            .chain(self.submissions.iter_mut().flat_map(|submission| {
                [&mut submission.name].into_iter().chain(&mut submission.files).chain(&mut submission.skipped)
            }))
            .chain(self.documents.iter_mut().flat_map(|document| {
                let sources = document.sources.iter_mut().map(|source| &mut source.name);
                [&mut document.path].into_iter().chain(&mut document.submission).chain(sources)
            }))
            .chain(self.pairs.iter_mut().flat_map(|pair| [&mut pair.a, &mut pair.b]))
            .chain(self.groups.iter_mut().flat_map(|group| group.members.iter_mut().chain(&mut group.representative)))
            .chain(self.rings.iter_mut().flat_map(|ring| &mut ring.members))
            .chain(held_texts.flat_map(|text| &mut text.holders).map(|holder| &mut holder.name))
            .chain(self.skipped.iter_mut().map(|file| &mut file.path))
            .chain(self.passed_over.iter_mut().flat_map(|files| &mut files.paths));
        names.for_each(|name| aliases.replace(name));
        for location in self.locations_mut() {
            aliases.replace(&mut location.path);
            location.row = None;
        }
    }

    /// Sorts the lists again, since their old order would reveal the order of the real names.
    fn sort_by_alias(&mut self) {
        self.submissions.sort_by(|a, b| a.name.cmp(&b.name));
        self.unchanged.sort();
        self.skipped.sort_by(|a, b| a.path.cmp(&b.path));
        self.groups.iter_mut().for_each(|group| group.members.sort());
        self.rings.iter_mut().for_each(|ring| ring.members.sort());
        let mut numbered: Vec<_> = std::mem::take(&mut self.documents).into_iter().enumerate().collect();
        numbered.sort_by(|(_, a), (_, b)| a.path.cmp(&b.path));
        let mut moved_to = vec![0; numbered.len()];
        numbered.iter().enumerate().for_each(|(new, (old, _))| moved_to[*old] = new);
        self.documents = numbered.into_iter().map(|(_, document)| document).collect();
        for location in self.locations_mut() {
            location.document = moved_to.get(location.document).copied().unwrap_or(usize::MAX);
        }
        for passage in self.pairs.iter_mut().flat_map(|pair| &mut pair.passages) {
            for holders in [&mut passage.holders].into_iter().chain(passage.evidence_holders.as_deref_mut()) {
                holders.documents.iter_mut().for_each(|document| *document = moved_to[*document as usize] as u32);
                holders.documents.sort_by_key(|&document| (!self.documents[document as usize].against, document));
            }
        }
        self.common.iter_mut().for_each(|text| text.locations.sort_by_key(|location| location.document));
        for text in self.widespread.iter_mut().chain(&mut self.supplied) {
            text.holders.sort_by(|a, b| a.name.cmp(&b.name));
            text.locations.sort_by_key(|location| location.document);
        }
    }

    fn mask_texts(&mut self) {
        let people = People::of(self);
        self.submissions.iter_mut().for_each(|submission| submission.student = None);
        let mask = Mask::new(&people, &self.documents);
        self.documents.par_iter_mut().for_each(|document| {
            let author = people.students.get(document.owner());
            mask.apply(&mut document.text, Writer::Student(author));
        });

        // The details of why a document was not read may quote it, as a list of a table's headings does.
        for file in self.skipped.iter_mut().filter(|file| file.kind == SkipKind::Document) {
            if let Some(cause) = file.general_cause {
                file.reason = cause.into();
            }
        }
        let flags = self.documents.iter_mut().flat_map(|document| &mut document.flags).map(|flag| &mut flag.message);
        for message in flags.chain(self.skipped.iter_mut().map(|file| &mut file.reason)) {
            mask.apply(message, Writer::Program);
        }
        for passage in self.pairs.iter_mut().flat_map(|pair| &mut pair.passages) {
            passage.excerpt = excerpt(&self.documents[passage.a.document].text[index(&passage.a.bytes)]);
        }
        for comment in self.pairs.iter_mut().flat_map(|pair| &mut pair.comments) {
            comment.excerpt = excerpt(&self.documents[comment.a.document].text[index(&comment.a.bytes)]);
        }
        for quote in self.rings.iter_mut().flat_map(|ring| &mut ring.quote) {
            quote.excerpt = excerpt(&self.documents[quote.location.document].text[index(&quote.location.bytes)]);
        }
        let common = self.common.iter_mut().map(|text| &mut text.excerpt);
        common
            .chain(self.widespread.iter_mut().chain(&mut self.supplied).map(|text| &mut text.excerpt))
            .for_each(|excerpt| mask.apply(excerpt, Writer::Student(None)));
    }

    fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        let in_pairs = self.pairs.iter_mut().flat_map(|pair| {
            let passages = pair.passages.iter_mut().flat_map(|passage| [&mut passage.a, &mut passage.b]);
            passages.chain(pair.comments.iter_mut().flat_map(|comment| [&mut comment.a, &mut comment.b]))
        });
        in_pairs
            .chain(self.common.iter_mut().flat_map(|text| &mut text.locations))
            .chain(self.widespread.iter_mut().chain(&mut self.supplied).flat_map(|text| &mut text.locations))
            .chain(self.rings.iter_mut().flat_map(|ring| &mut ring.quote).map(|quote| &mut quote.location))
            .chain(self.documents.iter_mut().flat_map(|document| &mut document.flags).flat_map(|flag| &mut flag.places))
    }
}
