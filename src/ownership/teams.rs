//! Merges the submissions of each team into one.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::team_list::TeamList;
use crate::Error;
use crate::collection::{TeamSummary, UnmatchedMember};
use crate::hash::stable_hash;
use crate::input::student::{NAME_SEPARATOR, Student, name_words, rotations};
use crate::input::{Owner, file_name, stem};

/// A name is taken for a misspelling of another if at most one letter in this many differs.
const LETTERS_PER_TYPO: usize = 4;

/// Maps the submission of each team member to the team's merged submission. A team gets a separate submission in each
/// container, so that its work on different exercises is not merged.
pub(crate) fn merge(
    list: &[Vec<String>],
    submissions: &BTreeSet<Owner>,
) -> Result<(BTreeMap<Owner, Owner>, TeamSummary), Error> {
    let index = NameIndex::new(submissions);
    let (mut merged, mut summary, mut problems) = (BTreeMap::new(), TeamSummary::default(), BTreeSet::new());
    for team in (TeamList { is_student: &|name| !index.find(name).is_empty() }).read(list) {
        let mut containers: BTreeMap<&str, Vec<&Owner>> = BTreeMap::new();
        for spellings in team {
            let name = &spellings[0];
            // An id settles which of two namesakes is meant.
            let fitting = spellings.iter().map(|spelling| index.find(spelling)).filter(|found| !found.is_empty());
            let found = fitting.min_by_key(Vec::len).unwrap_or_default();
            problems.extend(ambiguity(name, &found));
            if found.is_empty() {
                summary.unmatched.push(UnmatchedMember { name: name.clone(), similar: None });
            }
            for owner in found {
                if merged.contains_key(owner) {
                    problems.insert(format!("{name} is in two teams"));
                }
                let members = containers.entry(&owner.container).or_default();
                if !members.contains(&owner) {
                    members.push(owner);
                }
            }
            summary.members.push(name.clone());
        }
        summary.with_work += usize::from(!containers.is_empty());
        for members in containers.values() {
            let owner = team_owner(members, containers.len() > 1);
            merged.extend(members.iter().map(|&member| (member.clone(), owner.clone())));
        }
    }
    if !problems.is_empty() {
        return Err(Error::setting("teams", Vec::from_iter(problems).join("; ")));
    }
    let without_team = submissions.iter().filter(|owner| !merged.contains_key(owner)).map(short_name);
    let without_team: Vec<_> = without_team.map(Spelling::new).collect();
    for member in &mut summary.unmatched {
        member.similar = similar_name(&Spelling::new(&member.name), &without_team).map(String::from);
    }
    Ok((merged, summary))
}

fn team_owner(members: &[&Owner], is_in_several_containers: bool) -> Owner {
    let container = members[0].container.clone();
    if members.iter().all(|member| member.student.is_some()) {
        let student = Student::together(members.iter().filter_map(|member| member.student.as_ref()));
        let names = members.iter().map(|member| &*member.name).collect::<Vec<_>>().join(NAME_SEPARATOR);
        let is_unique = !is_in_several_containers || names != student.name;
        return Owner {
            name: if is_unique { names } else { format!("{names} ({container})") },
            student: Some(student),
            author: None,
            container,
        };
    }
    let names = members.iter().map(|member| short_name(member)).collect::<Vec<_>>().join(NAME_SEPARATOR);
    let author = members[0].author.is_some().then(|| names.clone());
    let name = if container.is_empty() { names } else { format!("{container}/{names}") };
    Owner { name, student: None, author, container }
}

/// What a teacher would call a submission.
fn short_name(owner: &Owner) -> &str {
    let student = owner.student.as_ref().map(|student| &student.name);
    student.or(owner.author.as_ref()).map_or_else(|| stem(&owner.name), String::as_str)
}

/// Finds submissions by their ids, and by any spelling that [`names_agree`](crate::input::student::names_agree) accepts.
#[derive(Default)]
struct NameIndex<'a> {
    /// By a name as the report shows it, or by an id in lower case.
    exact: FxHashMap<String, Vec<&'a Owner>>,
    /// By the letters of a name, with its words in their own order.
    in_order: FxHashMap<String, Vec<&'a Owner>>,
    /// The same with each word put first in turn.
    rotated: FxHashMap<String, Vec<&'a Owner>>,
}

impl<'a> NameIndex<'a> {
    fn new(submissions: &'a BTreeSet<Owner>) -> Self {
        let mut index = Self::default();
        for owner in submissions {
            let (names, mut exact): (Vec<&str>, Vec<String>) = match &owner.student {
                Some(student) => {
                    let ids = student.id.split_whitespace().map(str::to_lowercase);
                    (student.names().collect(), ids.chain([student.identity()]).collect())
                }
                None => (vec![short_name(owner), file_name(&owner.name)], Vec::new()),
            };
            exact.push(owner.name.clone());
            exact.into_iter().for_each(|key| index.exact.entry(key).or_default().push(owner));
            for words in names.into_iter().map(name_words).filter(|words| !words.is_empty()) {
                index.in_order.entry(words.concat()).or_default().push(owner);
                rotations(&words).for_each(|letters| index.rotated.entry(letters).or_default().push(owner));
            }
        }
        index
    }

    fn find(&self, name: &str) -> Vec<&'a Owner> {
        let words = name_words(name);
        let lists = [self.exact.get(name), self.exact.get(&name.to_lowercase()), self.rotated.get(&words.concat())];
        let lists = lists.into_iter().chain(rotations(&words).map(|letters| self.in_order.get(&letters)));
        Vec::from_iter(lists.flatten().flatten().copied().collect::<BTreeSet<_>>())
    }
}

/// What to tell the user if a name fits several students in one container.
fn ambiguity(name: &str, found: &[&Owner]) -> Option<String> {
    let has_namesake = |owner: &&&Owner| {
        owner.student.is_some()
            && found.iter().any(|other| other.container == owner.container && other.name != owner.name)
    };
    let namesakes: Vec<&str> = found.iter().filter(has_namesake).map(|owner| &*owner.name).collect();
    (!namesakes.is_empty())
        .then(|| format!("{name} could be {}; write one of those names in the list of teams", namesakes.join(" or ")))
}

/// A name, prepared for comparing with many others.
struct Spelling<'a> {
    name: &'a str,
    words: Vec<String>,
    /// A histogram of its letters, by their code points modulo 32.
    letter_counts: [u8; 32],
    /// A Bloom filter of its words, with one bit for each.
    word_bits: u128,
}

impl<'a> Spelling<'a> {
    fn new(name: &'a str) -> Self {
        let (words, mut letter_counts) = (name_words(name), [0u8; 32]);
        for letter in words.iter().flat_map(|word| word.chars()) {
            let count = &mut letter_counts[letter as usize % 32];
            *count = count.saturating_add(1);
        }
        let word_bits = words.iter().fold(0, |bits, word| bits | 1 << (stable_hash(word.as_bytes()) % 128));
        Self { name, words, letter_counts, word_bits }
    }

    /// A lower bound on the edit distance, which is far quicker to compute. An edit changes two counters at most.
    fn fewest_typos(&self, other: &Self) -> usize {
        let differences = self.letter_counts.iter().zip(other.letter_counts).map(|(&x, y)| u32::from(x.abs_diff(y)));
        differences.sum::<u32>().div_ceil(2) as usize
    }

    fn includes(&self, shorter: &Self) -> bool {
        shorter.word_bits & !self.word_bits == 0
            && !shorter.words.is_empty()
            && shorter.words.iter().all(|word| self.words.contains(word))
    }
}

/// The candidate that a name most likely stands for: one with a few other letters, or with a word more or less, such
/// as a middle name.
fn similar_name<'a>(wanted: &Spelling, candidates: &[Spelling<'a>]) -> Option<&'a str> {
    let spellings: Vec<String> = rotations(&wanted.words).collect();
    let allowed = wanted.words.concat().chars().count() / LETTERS_PER_TYPO;
    let distance = |other: &Spelling<'a>| {
        let differs_by_words = wanted.includes(other) || other.includes(wanted);
        if !differs_by_words && wanted.fewest_typos(other) > allowed {
            return None;
        }
        let letters = other.words.concat();
        let typos = spellings.iter().map(|spelling| strsim::damerau_levenshtein(spelling, &letters)).min()?;
        (typos <= allowed || differs_by_words).then_some((typos, other.name))
    };
    candidates.iter().filter_map(distance).min().map(|(_, name)| name)
}
