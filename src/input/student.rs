//! Students' names, and when two spellings are one name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Separates the names of students who submitted together.
pub(crate) const NAME_SEPARATOR: &str = " & ";

/// Words in the names of files and folders that describe the content and not the author.
const GENERIC_WORDS: &[&str] = &[
    "answer", "answers", "app", "assignment", "code", "copy", "data", "doc", "document", "draft", "essay", "file",
    "final", "homework", "hw", "index", "lab", "lib", "main", "my", "new", "notes", "paper", "program", "project",
    "readme", "report", "slides", "solution", "src", "submission", "task", "test", "tests", "text", "thesis",
    "untitled", "util", "utils", "v", "work",
];

/// A student, or several who handed in together.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub name: String,
    /// The site's numbers, logins or addresses for them, separated by spaces. It may be empty.
    pub id: String,
}

impl Student {
    pub fn new(name: &str, id: &str) -> Self {
        Self { name: name.into(), id: id.into() }
    }

    /// The form that archives store.
    pub fn identity(&self) -> String {
        format!("{} ({})", self.name, self.id)
    }

    pub fn from_identity(identity: &str) -> Self {
        let (name, id) = identity.rsplit_once(" (").unwrap_or((identity, ""));
        Self::new(name, id.strip_suffix(')').unwrap_or(id))
    }

    pub fn together<'a>(students: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let names: Vec<&str> = students.clone().map(|student| &*student.name).collect();
        let ids: Vec<&str> = students.flat_map(|student| student.id.split_whitespace()).collect();
        Self { name: names.join(NAME_SEPARATOR), id: ids.join(" ") }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.name.split(NAME_SEPARATOR)
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names().any(|own| names_agree(own, name))
    }
}

/// The words of a name, in lower case and without accents, because sites and teachers often drop them.
pub(crate) fn name_words(name: &str) -> Vec<String> {
    let is_accent = |c: char| is_combining_mark(c) && c < '\u{370}';
    // Decomposing is slow, and every short line of a document comes here in the search for headings.
    let plain: String = match name.is_ascii() {
        true => name.replace('\'', ""),
        false => name.nfkd().filter(|&c| !is_accent(c) && !matches!(c, '\'' | '’')).collect(),
    };
    let is_break = |c: char| !c.is_alphanumeric() && (c.is_ascii() || !is_combining_mark(c));
    plain.to_lowercase().split(is_break).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// The words run together with each put first in turn, so that the family name can be at either end.
pub(crate) fn rotations(words: &[String]) -> impl Iterator<Item = String> {
    (0..words.len()).map(|first| words[first..].concat() + &words[..first].concat())
}

fn spells(letters: &str, words: &[String]) -> bool {
    rotations(words).any(|rotation| rotation == letters)
}

/// Whether two spellings are the same name, as `Ann Lee`, `Lee, Ann` and Canvas's `leeann` are.
pub(crate) fn names_agree(a: &str, b: &str) -> bool {
    let (a, b) = (name_words(a), name_words(b));
    spells(&a.concat(), &b) || spells(&b.concat(), &a)
}

/// Whether a student's name appears in a file's name, as in `essay - Ann Lee.docx`.
pub(crate) fn mentions(file: &str, name: &str) -> bool {
    const MAX_NAME_WORDS: usize = 6;
    let (words, name) = (name_words(file), name_words(name));
    let is_name = |run: &[String]| spells(&run.concat(), &name) || spells(&name.concat(), run);
    (1..=MAX_NAME_WORDS).any(|length| words.windows(length).any(is_name))
}

/// Whether a name, such as `Essay 2 final`, says nothing about who did the work.
pub(crate) fn is_generic(name: &str) -> bool {
    let is_generic_word = |word: &String| {
        let letters = word.trim_matches(|c: char| c.is_ascii_digit());
        GENERIC_WORDS.contains(&letters) || word.len() == 1 || letters.is_empty() && word.len() < 4
    };
    name_words(name).iter().all(is_generic_word)
}
