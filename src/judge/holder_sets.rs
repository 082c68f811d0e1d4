//! The set of submissions that has each window, and what that set says about a pair that shares the window.
//!
//! The windows of one copied text nearly all have the same holders, so each distinct set is stored once. The sets form
//! a trie: each is an earlier set plus one submission.

use crate::collection::Kind;
use crate::thresholds::{
    CLASS_WIDE_SHARE, MIN_MAJORITY, PROSE_WEIGHTS, STUDENTS_PER_HOLDER, WIDESPREAD_STUDENTS, code_weight,
    max_holders_below_widespread, max_rare_holders,
};

/// An index into [`HolderSets`]. 0 is the empty set.
pub(super) type SetId = u32;

/// How many submissions have a window.
#[derive(Clone, Copy, Default)]
pub(super) struct Frequency {
    pub students: u32,
    pub sources: u32,
    /// How many students did the exercises in which it is found.
    pub class: u32,
}

/// A submission that is being added to the sets.
#[derive(Clone, Copy)]
pub(super) struct NewHolder {
    pub submission: usize,
    /// For a student, their exercise and the number of students who did it.
    pub exercise: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: SetId,
    /// The member that was added last.
    submission: u32,
    frequency: Frequency,
}

pub(super) struct HolderSets {
    nodes: Vec<Node>,
    /// For each set, the set that was last made by adding to it.
    last_child: Vec<SetId>,
    /// The exercise that is being added, and the first set that was made for it.
    exercise: Option<(usize, SetId)>,
}

impl HolderSets {
    pub fn new() -> Self {
        let empty = Node { parent: 0, submission: u32::MAX, frequency: Frequency::default() };
        Self { nodes: vec![empty], last_child: vec![0], exercise: None }
    }

    /// The set with one more member. All calls for one submission must come together, and likewise for one exercise.
    #[inline]
    pub fn with(&mut self, set: SetId, holder: NewHolder) -> SetId {
        let submission = holder.submission as u32;
        let child = self.last_child[set as usize];
        if self.nodes[set as usize].submission == submission {
            return set;
        }
        if self.nodes[child as usize].submission == submission {
            return child;
        }
        let (new, mut frequency) = (self.nodes.len() as SetId, self.frequency(set));
        match holder.exercise {
            Some((exercise, class)) => {
                let current = self.exercise.filter(|&(current, _)| current == exercise).unwrap_or((exercise, new));
                self.exercise = Some(current);
                frequency.students += 1;
                frequency.class += if set < current.1 { class as u32 } else { 0 };
            }
            None => frequency.sources += 1,
        }
        self.nodes.push(Node { parent: set, submission, frequency });
        self.last_child.push(0);
        self.last_child[set as usize] = new;
        new
    }

    #[inline]
    pub fn frequency(&self, set: SetId) -> Frequency {
        self.nodes[set as usize].frequency
    }

    /// The submissions of a set, the last added first.
    pub fn members(&self, set: SetId) -> impl Iterator<Item = usize> + '_ {
        let chain = std::iter::successors(Some(set), |&set| Some(self.nodes[set as usize].parent));
        chain.take_while(|&set| set != 0).map(|set| self.nodes[set as usize].submission as usize)
    }

    /// For each set, how many of its members pass a test.
    pub fn count_members(&self, passes: impl Fn(usize) -> bool) -> Vec<u32> {
        let mut counts = vec![0; self.nodes.len()];
        for (set, node) in self.nodes.iter().enumerate().skip(1) {
            counts[set] = counts[node.parent as usize] + u32::from(passes(node.submission as usize));
        }
        counts
    }
}

impl Frequency {
    pub fn holders(self) -> usize {
        (self.students + self.sources) as usize
    }

    pub fn is_majority(self) -> bool {
        self.students as usize >= MIN_MAJORITY && 2 * self.students > self.class
    }

    pub fn is_class_wide(self) -> bool {
        self.is_majority() && self.students as f32 > CLASS_WIDE_SHARE * self.class as f32
    }

    pub fn is_widespread(self, kind: Kind) -> bool {
        let students = self.students as usize;
        self.is_majority()
            || match kind {
                Kind::Prose => students >= WIDESPREAD_STUDENTS,
                Kind::Code => students > max_holders_below_widespread(self.class as usize),
            }
    }

    /// Whether two students who have it are best explained by a source, and not by everyone's having it.
    pub fn points_to_source(self) -> bool {
        (1..WIDESPREAD_STUDENTS).contains(&(self.sources as usize)) && !self.is_class_wide()
    }

    /// From 0 to 1, how much it says about two students, or else about a student and a source.
    pub fn weight(self, kind: Kind, is_between_students: bool) -> f32 {
        let (students, sources) = (self.students as usize, self.sources as usize);
        if self.is_majority() || is_between_students && sources > 0 {
            return 0.0;
        }
        let holders =
            if is_between_students { students } else { 1 + sources + students.saturating_sub(1) / STUDENTS_PER_HOLDER };
        match kind {
            Kind::Prose => PROSE_WEIGHTS.get(holders.saturating_sub(2)).copied().unwrap_or(0.0),
            Kind::Code if holders <= max_rare_holders(self.class as usize) => code_weight(holders),
            Kind::Code => 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sets_and_their_counts_are_those_of_plain_sets() {
        // Submissions 0 to 3 are sources. The others are students, in exercises of four.
        let exercise_of = |submission: usize| (submission >= 4).then_some((submission / 4, 4));
        let mut random = fastrand::Rng::with_seed(1);
        let (mut sets, mut ids, mut plain) = (HolderSets::new(), [0; 200], vec![BTreeSet::new(); 200]);
        for submission in 0..16 {
            for window in (0..80).map(|_| random.usize(..200)) {
                ids[window] = sets.with(ids[window], NewHolder { submission, exercise: exercise_of(submission) });
                plain[window].insert(submission);
            }
        }
        let odd_members = sets.count_members(|member| member % 2 == 1);
        for (&id, expected) in ids.iter().zip(&plain) {
            let exercises: BTreeSet<_> = expected.iter().filter_map(|&member| exercise_of(member)).collect();
            let frequency = sets.frequency(id);
            assert_eq!(&sets.members(id).collect::<BTreeSet<_>>(), expected);
            assert_eq!(
                (frequency.holders(), frequency.sources as usize),
                (expected.len(), expected.range(..4).count())
            );
            assert_eq!(frequency.class as usize, 4 * exercises.len());
            assert_eq!(odd_members[id as usize] as usize, expected.iter().filter(|&member| member % 2 == 1).count());
            assert!(ids.iter().zip(&plain).all(|(&other, members)| (other == id) == (members == expected)));
        }
    }
}
