//! What the whole class says about the prose, or the code, that pairs share.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::holder_sets::{Frequency, SetId};
use super::supplied;
use super::window_index::WindowIndex;
use super::window_runs::SharedWindow;
use crate::collection::{Kind, PerKind};
use crate::matching::exact::Common;
use crate::thresholds::{
    LITTLE_OWN_CODE, MIN_MAJORITY, MIN_RING_LENGTH, MIN_RING_MEMBER_SHARE, MIN_RING_SHARE, WINDOW,
};
use crate::util::ranges::Ranges;

/// If most of a class has less than this share of its own, it has handed in one text, and that is no template.
const MIN_OWN_SHARE: f32 = 0.02;

pub(super) struct Holders<'a> {
    pub index: WindowIndex<'a>,
    /// For code, the index in which names and literals must be equal too.
    unmasked: Option<WindowIndex<'a>>,
    pub common: &'a Common,
    /// For each document, the tokens that nearly the whole class has.
    pub template: Vec<Ranges>,
    /// For each document, the tokens that are data, output, a version of the starter or a variant of the task.
    pub supplied: Vec<Ranges>,
    /// The documents that are supplied as a whole, since no one edits them.
    pub starter_files: FxHashSet<usize>,
    /// For each submission, the tokens of prose that no one else has, or the windows of code that few others have.
    own_work: Vec<f32>,
    /// For each set of holders, how many of them have next to no work of their own of this kind.
    with_little_own: Vec<u32>,
    /// For each submission, whether it has little besides code that only a ring has. Always false for prose.
    pub is_ring_member: Vec<bool>,
    /// For each set of holders, how many of them are members of a ring.
    ring_members: Vec<u32>,
}

/// Finds the holders of prose and of code together. A student who wrote their own code is not in a ring just because
/// their only prose is the starter's README.
pub(super) fn find<'a>(indexes: PerKind<WindowIndex<'a>>, common: &'a Common) -> PerKind<Holders<'a>> {
    let [mut prose, mut code] = [indexes.prose, indexes.code].map(|index| Holders::new(index, common));
    let (typical_prose, typical_code) = (prose.typical_own_work(), code.typical_own_work());
    let (writes_prose, writes_code) =
        (typical_prose >= MIN_RING_LENGTH.prose, typical_code >= 2.0 * WINDOW.code as f32);
    let has_little_own = |student: usize| {
        let little_prose = prose.own_work[student] <= (1.0 - MIN_RING_SHARE) * prose.free_length(student);
        let little_code = code.own_work[student] <= (LITTLE_OWN_CODE * typical_code).max(WINDOW.code as f32);
        // In a class that writes only code, no one has prose of their own, so their code decides for both kinds. In a
        // class that writes only prose, their prose does.
        (
            little_prose && (little_code || writes_prose || !writes_code),
            little_code && (little_prose || writes_code || !writes_prose),
        )
    };
    let (in_prose, in_code) = (0..prose.own_work.len()).map(has_little_own).unzip();
    prose.set_little_own(in_prose);
    code.set_little_own(in_code);
    PerKind { prose, code }
}

impl<'a> Holders<'a> {
    fn new(index: WindowIndex<'a>, common: &'a Common) -> Self {
        let starter_files = supplied::starter_files(&index);
        let (template, supplied) = (find_template(&index), supplied::find(&index, &starter_files));
        let (own_work, with_little_own, is_ring_member, ring_members) = Default::default();
        let unmasked = (index.kind == Kind::Code).then(|| WindowIndex::of_unmasked_code(index.collection));
        let holders = Self {
            index,
            unmasked,
            common,
            template,
            supplied,
            starter_files,
            own_work,
            with_little_own,
            is_ring_member,
            ring_members,
        };
        Self { own_work: holders.count_own_work(), ..holders }
    }

    /// The index whose holders have the very words of a window. Whatever a report quotes must come from this one.
    pub fn verbatim_index(&self) -> &WindowIndex<'a> {
        self.unmasked.as_ref().unwrap_or(&self.index)
    }

    /// The upper quartile, since most of a class may be in one ring.
    fn typical_own_work(&self) -> f32 {
        let mut amounts: Vec<f32> = self.index.students.iter().map(|&student| self.own_work[student]).collect();
        amounts.sort_unstable_by(f32::total_cmp);
        amounts.get(amounts.len() * 3 / 4).copied().unwrap_or_default()
    }

    fn set_little_own(&mut self, has_little_own: Vec<bool>) {
        let is_counted = |member: usize| self.index.collection.is_student(member) && has_little_own[member];
        self.with_little_own = self.index.sets.count_members(is_counted);
        let is_member = |submission| {
            self.index.kind == Kind::Code && is_counted(submission) && self.is_mostly_ring_code(submission)
        };
        self.is_ring_member = (0..has_little_own.len()).map(is_member).collect();
        self.ring_members = self.index.sets.count_members(|member| self.is_ring_member[member]);
    }

    fn is_mostly_ring_code(&self, student: usize) -> bool {
        let in_document = |document: usize| {
            // A ring's own files look like a starter's, since none of its members has edited them.
            let is_data = |window: &SharedWindow| {
                !self.starter_files.contains(&document) && self.supplied[document].intersects(&window.tokens)
            };
            let frequent = self
                .index
                .all_in(document)
                .filter(|window| self.index.frequency(window).weight(Kind::Code, true) == 0.0);
            let windows = frequent.filter(|window| self.is_ring(window.set) && !is_data(window));
            windows.map(|window| window.tokens).collect::<Ranges>().count()
        };
        let ring_tokens = self.index.documents_of(student).map(in_document).sum::<usize>() as f32;
        ring_tokens >= MIN_RING_LENGTH.code && self.own_work[student] <= (1.0 - MIN_RING_SHARE) * ring_tokens
    }

    /// Whether most of a set are members of a ring of programs, and the set is not most of the class.
    pub fn is_mostly_ring_members(&self, set: SetId) -> bool {
        let (frequency, members) = (self.index.sets.frequency(set), self.ring_members[set as usize]);
        members as usize >= MIN_MAJORITY
            && members as f32 >= MIN_RING_SHARE * frequency.holders() as f32
            && !frequency.is_majority()
    }

    /// Whether nearly all the students in a set have little of their own. So it is with a ring, but not with the
    /// students who were given one starter.
    pub fn is_ring(&self, set: SetId) -> bool {
        let students = self.index.sets.frequency(set).students;
        self.with_little_own[set as usize] as f32 >= MIN_RING_MEMBER_SHARE * students as f32
    }

    /// The tokens of a document that are the template's or supplied.
    pub fn given(&self, document: usize) -> Ranges {
        self.template[document].iter().chain(self.supplied[document].iter()).collect()
    }

    /// How many tokens a submission has besides what it was given.
    fn free_length(&self, submission: usize) -> f32 {
        let free =
            |document: usize| self.index.collection.documents[document].tokens.len() - self.given(document).count();
        self.index.documents_of(submission).map(free).sum::<usize>() as f32
    }

    fn count_own_work(&self) -> Vec<f32> {
        let index = &self.index;
        let own_in = |document: usize| {
            let length = index.collection.documents[document].tokens.len();
            match index.kind {
                Kind::Prose => {
                    let shared = index.tokens_where(document, |_| true);
                    length - shared.iter().chain(self.supplied[document].iter()).collect::<Ranges>().count()
                }
                Kind::Code => {
                    let is_frequent = |window: &SharedWindow| {
                        index.frequency(window).weight(Kind::Code, true) == 0.0
                            || self.supplied[document].intersects(&window.tokens)
                    };
                    (length + 1).saturating_sub(WINDOW.code) - index.all_in(document).filter(is_frequent).count()
                }
            }
        };
        let submissions = (0..index.collection.submissions.len()).into_par_iter();
        submissions.map(|submission| index.documents_of(submission).map(own_in).sum::<usize>() as f32).collect()
    }
}

fn find_template(index: &WindowIndex) -> Vec<Ranges> {
    let documents = &index.collection.documents;
    let class_wide = |document| index.tokens_where(document, Frequency::is_class_wide);
    let mut template: Vec<Ranges> = (0..documents.len()).into_par_iter().map(class_wide).collect();
    let has_own_work = |&&student: &&usize| {
        let all = index.collection.submissions[student].documents.clone();
        let length: usize = all.map(|document| documents[document].tokens.len()).sum();
        let in_template: usize = index.documents_of(student).map(|document| template[document].count()).sum();
        (in_template as f32) < (1.0 - MIN_OWN_SHARE) * length as f32
    };
    if 5 * index.students.iter().filter(has_own_work).count() < index.students.len() {
        template.fill(Ranges::default());
    }
    template
}
