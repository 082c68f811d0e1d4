//! `Essay 1_alee_attempt_2026-03-02-09-00-00_essay.docx`, with the word for "attempt" in the teacher's language.
//! Each attempt also has a receipt, whose name ends after the time.

use std::collections::BTreeMap;
use std::ops::Range;

use super::site::{Download, PathComponent, Site, attribution};
use crate::input::attribution::Attribution;
use crate::input::file_name;
use crate::input::student::Student;
use crate::util::lines;

pub(super) const SITE: Site = Site { name: "Blackboard", read, confirm, is_site_file: |_| false };

/// The known translations of "attempt". With any other word, only a receipt can show that the files are Blackboard's.
const ATTEMPT: &[&str] = &[
    "attempt", "tentative", "versuch", "intento", "tentativa", "tentativo", "poging", "forsøg", "forsøk", "försök",
    "попытка",
];
const TIME_SHAPE: &str = "0000-00-00-00-00-00";
/// If the student typed no answer, the receipt has one sentence that says so, which is at most this long.
const PLACEHOLDER_CHARACTERS: usize = 110;
const COLONS: [char; 2] = [':', '：'];

struct AttemptName<'a> {
    /// The assignment and the user name, joined by an underscore. Both can contain underscores too.
    owner: &'a str,
    /// The word for "attempt".
    word: &'a str,
    time: &'a str,
    rest: &'a str,
}

impl<'a> AttemptName<'a> {
    fn parse(name: &'a str) -> Option<Self> {
        name.match_indices('_').find_map(|(at, _)| {
            let (owner, word) = name[..at].rsplit_once('_')?;
            let after = &name[at + 1..];
            let (time, rest) =
                after.split_at(after.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(after.len()));
            let shape = time.bytes().map(|byte| if byte == b'-' { byte } else { b'0' });
            let is_time = shape.eq(TIME_SHAPE.bytes()) || word == "attempt" && time.len() >= "0000".len();
            (is_time && owner.contains('_') && !word.contains(|c: char| c.is_ascii_digit())).then_some(Self {
                owner,
                word,
                time,
                rest,
            })
        })
    }

    fn has_known_word(&self) -> bool {
        ATTEMPT.contains(&&*self.word.to_lowercase())
    }
}

/// The id is provisionally the assignment and the user name together. [`confirm`] separates them, by finding the prefix
/// that all the files share.
fn read(component: PathComponent) -> Option<Attribution> {
    let AttemptName { owner, time, .. } = AttemptName::parse(component.name)?;
    let time = (time.len() == TIME_SHAPE.len()).then(|| format!("{} {}", &time[..10], time[11..16].replace('-', ":")));
    Some(Attribution { time, ..attribution(owner.rsplit_once('_')?.1, owner) })
}

fn confirm(download: &mut Download) -> bool {
    let receipts =
        download.files.iter().filter_map(|file| Some((file, Receipt::parse(file.component.name, file.text?)?)));
    let by_receipt: BTreeMap<String, Student> =
        receipts.filter_map(|(file, receipt)| Some((file.attribution.student.id.clone(), receipt.student?))).collect();
    let is_known = download
        .files
        .iter()
        .any(|file| AttemptName::parse(file.component.name).is_some_and(|name| name.has_known_word()));

    let first = download.files[0].attribution.student.id.clone();
    let is_shared =
        |end: &usize| download.files.iter().all(|file| file.attribution.student.id.starts_with(&first[..=*end]));
    let assignment = first.rmatch_indices('_').map(|(end, _)| end).find(is_shared).map(|end| end + 1);
    for student in download.files.iter_mut().map(|file| &mut file.attribution.student) {
        let user = assignment.map_or(&*student.name, |length| &student.id[length..]);
        *student = match by_receipt.get(&student.id) {
            Some(Student { name, id }) => Student::new(name, if id.is_empty() { user } else { id }),
            None => Student::new(user, user),
        };
    }
    is_known || !by_receipt.is_empty()
}

pub(super) fn has_receipt_name(path: &str) -> bool {
    path.ends_with(".txt") && AttemptName::parse(file_name(path)).is_some_and(|name| name.rest == ".txt")
}

/// The site's record of one attempt.
pub(crate) struct Receipt {
    /// The student on its first line. The id is empty unless it agrees with the file's name.
    student: Option<Student>,
    /// The bytes that the student typed as their submission.
    pub answer: Option<Range<usize>>,
}

impl Receipt {
    /// Parses a receipt, whose first line is like `Name: Ann Lee (alee)`.
    pub fn parse(path: &str, text: &str) -> Option<Self> {
        let file = AttemptName::parse(file_name(path)).filter(|name| name.rest == ".txt")?;
        let signature = lines::spans(text).next().and_then(|line| text[line].split_once(COLONS));
        let signature = signature.map_or("", |(_, value)| value.trim());
        let (name, user) = signature.rsplit_once(['(', '（']).unwrap_or((signature, signature));
        let user = user.trim_end_matches([')', '）']);
        let is_owner = file.owner.strip_suffix(user).is_some_and(|assignment| assignment.ends_with('_'));
        let student = (!name.is_empty()).then(|| Student::new(name.trim(), if is_owner { user } else { "" }));
        (is_owner || file.word == "attempt" || file.has_known_word() && student.is_some())
            .then(|| Self { student, answer: typed_answer(text) })
    }
}

/// The byte range of the answer that the student typed. After its header, a receipt has three titled sections: the
/// typed answer, the comments and the files.
fn typed_answer(receipt: &str) -> Option<Range<usize>> {
    let lines: Vec<Range<usize>> = lines::spans(receipt).collect();
    let text = |line: usize| receipt[lines[line].clone()].trim();
    let is_title = |&line: &usize| text(line).ends_with(COLONS) && text(line - 1).is_empty();
    let titles: Vec<usize> = (1..lines.len()).filter(is_title).collect();
    let english = |title: &str| (0..lines.len()).filter(|&line| text(line) == title).collect::<Vec<_>>();
    let (start, end) = match (english("Submission Field:").first(), &titles[..]) {
        (Some(&start), _) => (start, english("Comments:").pop().filter(|&end| end > start)),
        (None, &[start, .., comments, _] | &[start, comments]) => (start, Some(comments)),
        _ => return None,
    };
    let bytes = lines[start].end..end.map_or(receipt.len(), |end| lines[end].start);
    let answer = receipt[bytes.clone()].trim();
    let is_placeholder = !answer.contains(['\n', '<']) && answer.chars().count() <= PLACEHOLDER_CHARACTERS;
    (!is_placeholder).then_some(bytes)
}
