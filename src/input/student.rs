//! Students' names, and when two spellings are one name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What stands between the names of those who handed in together.
pub(crate) const NAME_SEPARATOR: &str = " & ";

/// What files and folders are called for what they hold, whoever made them.
const ORDINARY_WORDS: &[&str] = &[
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

/// The words of a name, without case or accents, which sites and teachers drop as they please.
pub(crate) fn name_words(name: &str) -> Vec<String> {
    let is_accent = |c: char| is_combining_mark(c) && c < '\u{370}';
    let plain: String = name.nfkd().filter(|&c| !is_accent(c) && !matches!(c, '\'' | '’')).collect();
    let is_break = |c: char| !c.is_alphanumeric() && !is_combining_mark(c);
    plain.to_lowercase().split(is_break).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Whether some letters are these words run together, with the family name at either end.
fn spells(letters: &str, words: &[String]) -> bool {
    (0..words.len()).any(|first| words[first..].concat() + &words[..first].concat() == letters)
}

/// `Ann Lee`, `Lee, Ann` and Canvas's `leeann` agree.
pub(crate) fn names_agree(a: &str, b: &str) -> bool {
    let (a, b) = (name_words(a), name_words(b));
    spells(&a.concat(), &b) || spells(&b.concat(), &a)
}

/// Whether a name stands somewhere in a file's name, as in `essay - Ann Lee.docx`.
pub(crate) fn mentions(file: &str, name: &str) -> bool {
    const MOST_WORDS: usize = 6;
    let (words, name) = (name_words(file), name_words(name));
    let is_name = |run: &[String]| spells(&run.concat(), &name) || spells(&name.concat(), run);
    (1..=MOST_WORDS).any(|length| words.windows(length).any(is_name))
}

/// Whether a name, such as `Essay 2 final`, says nothing of whose the work is.
pub(crate) fn is_generic(name: &str) -> bool {
    let is_ordinary_word = |word: &String| {
        let letters = word.trim_matches(|c: char| c.is_ascii_digit());
        ORDINARY_WORDS.contains(&letters) || word.len() == 1 || letters.is_empty() && word.len() < 4
    };
    name_words(name).iter().all(is_ordinary_word)
}
