//! Replaces every name and path in a report.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rayon::prelude::*;

use super::locations::excerpt;
use super::mask::Mask;
use super::{Document, Location, Report, csv};
use crate::hash::stable_hash;
use crate::input::export;
use crate::input::student::{Student, is_generic};
use crate::util::ranges::index;

pub(super) const HEADER: &str = "alias,name";

/// The name behind each alias in an anonymized report.
#[derive(Clone, Debug, Default)]
pub struct Key {
    /// Maps each real name or path to its alias.
    aliases: BTreeMap<String, String>,
}

impl Key {
    /// Writes the key as CSV.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        let by_alias: BTreeMap<_, _> = self.aliases.iter().map(|(name, alias)| (alias, name)).collect();
        write!(writer, "{}{HEADER}\r\n", csv::byte_order_mark(by_alias.values().all(|name| name.is_ascii())))?;
        by_alias.into_iter().try_for_each(|(alias, name)| write!(writer, "{alias},{}\r\n", csv::cell(name)))
    }

    /// Replaces a name with its alias, and makes an alias first if it has none.
    fn replace(&mut self, name: &mut String) {
        let fresh = format!("other-{}", self.aliases.len() + 1);
        *name = self.aliases.entry(std::mem::take(name)).or_insert(fresh).clone();
    }
}

impl Report {
    /// Replaces names and paths with aliases, and returns the key. Inside the texts it masks the names and ids that
    /// a course site or a table gave. Any others remain.
    pub fn anonymize(&mut self) -> Key {
        self.mask_texts();
        let mut key = self.assign_aliases();
        self.replace_names(&mut key);
        self.sort_by_alias();
        key
    }

    /// Numbers the submissions, and the files of each.
    fn assign_aliases(&self) -> Key {
        let mut files: BTreeMap<&str, Vec<&String>> =
            self.documents.iter().map(|document| (document.owner(), Vec::new())).collect();
        files.extend(
            self.submissions
                .iter()
                .map(|submission| (&*submission.name, submission.files.iter().chain(&submission.skipped).collect())),
        );
        // Numbering in alphabetical order would show anyone with the class list who is who, so sort by a hash.
        let mut files: Vec<_> = files.into_iter().collect();
        let salt = files.iter().fold(0u64, |salt, (name, _)| salt ^ stable_hash(name.as_bytes()));
        files.sort_by_cached_key(|(name, _)| crate::hash::mix(stable_hash(name.as_bytes()) ^ salt));
        let (mut key, digits) = (Key::default(), files.len().to_string().len());
        for (number, (name, paths)) in (1..).zip(files) {
            let alias = format!("submission-{number:0digits$}");
            key.aliases.extend((1..).zip(paths).map(|(file, path)| (path.clone(), format!("{alias}/file-{file}"))));
            key.aliases.insert(name.into(), alias);
        }
        key
    }

    fn replace_names(&mut self, key: &mut Key) {
        (self.settings.include, self.settings.exclude, self.settings.teams) = Default::default();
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
        names.for_each(|name| key.replace(name));
        for location in self.locations_mut() {
            key.replace(&mut location.path);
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
        self.common.iter_mut().for_each(|text| text.locations.sort_by_key(|location| location.document));
        for text in self.widespread.iter_mut().chain(&mut self.supplied) {
            text.holders.sort_by(|a, b| a.name.cmp(&b.name));
            text.locations.sort_by_key(|location| location.document);
        }
    }

    fn mask_texts(&mut self) {
        let named = self
            .submissions
            .iter_mut()
            .filter_map(|submission| Some((submission.name.clone(), submission.student.take()?)));
        let students: BTreeMap<String, Student> = named.collect();
        // Files picked out of a course site's download belong to no known student, but their paths still name one.
        let author_of = |document: &Document| {
            let guessed = || {
                export::guess(&document.path)
                    .map(|attribution| attribution.student)
                    .filter(|student| !is_generic(&student.name))
            };
            students.get(document.owner()).cloned().or_else(guessed)
        };
        let authors: Vec<Option<Student>> = self.documents.iter().map(author_of).collect();
        let everyone = students.values().chain(authors.iter().flatten());
        if everyone.clone().next().is_none() {
            return;
        }
        let mask = Mask::new(everyone, self.documents.iter().map(|document| document.text.as_str()));
        self.documents
            .par_iter_mut()
            .zip(&authors)
            .for_each(|(document, author)| mask.apply(&mut document.text, author.as_ref()));

        for flag in self.documents.iter_mut().flat_map(|document| &mut document.flags) {
            mask.apply(&mut flag.message, None);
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
            .for_each(|excerpt| mask.apply(excerpt, None));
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
