//! Removes what the files' properties and paths say about people.

use std::collections::BTreeMap;

use crate::extract::Properties;
use crate::report::{Report, SharedPropertyKind};

impl Report {
    /// Replaces each author with a label such as `person-1`, and drops the times and applications, by which a file can
    /// be recognised. `replace` gives a path or a submission's name its alias.
    ///
    /// Call this after the documents have been sorted by alias, since the labels are numbered in their order.
    pub(in crate::report) fn anonymize_file_context(&mut self, mut replace: impl FnMut(&mut String)) {
        let mut labels = BTreeMap::new();
        let mut label = |name: String| {
            let next = format!("person-{}", labels.len() + 1);
            labels.entry(name).or_insert(next).clone()
        };
        for document in &mut self.documents {
            let Some(properties) = document.properties.take() else { continue };
            let (author, last_saved_by) = (properties.author.map(&mut label), properties.last_saved_by.map(&mut label));
            let masked = Properties { author, last_saved_by, ..Properties::default() };
            document.properties = (masked != Properties::default()).then(|| Box::new(masked));
        }
        for property in self.pairs.iter_mut().flat_map(|pair| &mut pair.shared_properties) {
            let name = property.value.take().filter(|_| property.kind == SharedPropertyKind::Author);
            property.value = name.map(&mut label);
            replace(&mut property.a);
            replace(&mut property.b);
        }
        for same in &mut self.same_files {
            same.paths.iter_mut().chain(&mut same.submissions).chain(&mut same.inside).for_each(&mut replace);
            // The old order would reveal the order of the real names.
            let mut copies: Vec<_> = same.paths.drain(..).zip(same.submissions.drain(..)).collect();
            copies.sort();
            (same.paths, same.submissions) = copies.into_iter().unzip();
            same.inside.sort();
        }
    }
}
