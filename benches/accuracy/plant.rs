//! Plants copies in a real class.

use fastrand::Rng;

/// Shorter work is not worth copying, nor long enough to show it.
const FEWEST_WORDS: usize = 100;
const FEWEST_PROGRAM_WORDS: usize = 120;

pub struct Planted<'a> {
    pub kind: &'static str,
    pub class: Vec<String>,
    pub source: Option<&'a str>,
    /// The students who should stand out.
    pub involved: Vec<usize>,
}

/// How much of an essay is taken. All of it replaces the copier's own, and a part is added to that.
#[derive(Clone, Copy)]
enum Taken {
    All,
    Half,
    Words(usize),
    WordsOfSource(usize),
}

/// Each kind's name, what is taken, by how many, and the share of its words that each changes.
const KINDS: [(&str, Taken, usize, f64); 6] = [
    ("60 words pasted", Taken::Words(60), 1, 0.0),
    ("half an essay, edited", Taken::Half, 1, 0.2),
    ("100 words in four essays", Taken::Words(100), 3, 0.0),
    ("one essay from five", Taken::All, 4, 0.1),
    ("one essay from twelve", Taken::All, 11, 0.05),
    ("80 words from a source", Taken::WordsOfSource(80), 2, 0.0),
];

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// One class for each kind of copy. `outsider` is another answer to the same prompt.
pub fn in_essays<'a>(class: &[String], outsider: &'a str, random: &mut Rng) -> Vec<Planted<'a>> {
    let vocabulary: Vec<&str> = class.iter().flat_map(|essay| words(essay)).collect();
    let mut trials = Vec::new();
    for (kind, taken, copiers, rate) in KINDS {
        let mut students: Vec<usize> = (0..class.len()).collect();
        random.shuffle(&mut students);
        let Some(first) = students.iter().position(|&student| words(&class[student]).len() >= FEWEST_WORDS) else {
            continue;
        };
        let author = students.remove(first);
        let source = matches!(taken, Taken::WordsOfSource(_)).then_some(outsider);
        let original = words(source.unwrap_or(&class[author]));
        let length = match taken {
            Taken::All => original.len(),
            Taken::Half => (original.len() / 2).max(70),
            Taken::Words(length) | Taken::WordsOfSource(length) => length,
        };
        let Some(spare) = original.len().checked_sub(length) else { continue };
        let stretch = &original[random.usize(..=spare)..][..length];

        let (mut planted, mut involved) = (class.to_vec(), students[..copiers].to_vec());
        for &copier in &involved {
            let own = if matches!(taken, Taken::All) { "" } else { &class[copier] };
            planted[copier] = format!("{own}\n\n{}", edited(stretch, rate, &vocabulary, random));
        }
        involved.extend(source.is_none().then_some(author));
        trials.push(Planted { kind, class: planted, source, involved });
    }
    trials
}

/// Drops a share of the words, replaces them, or adds another after them.
fn edited(original: &[&str], rate: f64, vocabulary: &[&str], random: &mut Rng) -> String {
    let mut result = Vec::new();
    for &word in original {
        let other = vocabulary[random.usize(..vocabulary.len())];
        match (random.f64() < rate).then(|| random.u8(..3)) {
            None => result.push(word),
            Some(0) => result.push(other),
            Some(1) => result.extend([word, other]),
            Some(_) => {}
        }
    }
    result.join(" ")
}

/// The class and one program more, which is another's with every one-letter and two-letter name changed.
pub fn in_programs(class: &[String], random: &mut Rng) -> Vec<Planted<'static>> {
    const SHORT_KEYWORDS: [&str; 6] = ["if", "in", "is", "or", "do", "as"];
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_long = |&author: &usize| {
        class[author].split(|c| !is_in_word(c)).filter(|word| !word.is_empty()).count() >= FEWEST_PROGRAM_WORDS
    };
    let Some(author) = random.choice((0..class.len()).filter(is_long).collect::<Vec<_>>()) else { return Vec::new() };
    let (mut renamed, characters) = (String::new(), class[author].chars().collect::<Vec<_>>());
    for piece in characters.chunk_by(|&a, &b| is_in_word(a) == is_in_word(b)) {
        let piece = String::from_iter(piece);
        let is_name = piece.len() <= 2 && piece.starts_with(char::is_alphabetic) && !SHORT_KEYWORDS.contains(&&*piece);
        let is_in_literal = renamed.ends_with(['\\', '%', '\'']);
        renamed += &if is_name && !is_in_literal { format!("my_{piece}") } else { piece };
    }
    let planted = [class, &[renamed]].concat();
    vec![Planted { kind: "a program, renamed", class: planted, source: None, involved: vec![author, class.len()] }]
}
