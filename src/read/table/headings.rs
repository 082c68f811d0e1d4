//! What a column's heading says that it holds.

use crate::input::student::name_words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    GivenName,
    FamilyName,
    Name,
    /// An address, login or number that belongs to one person.
    PersonId,
    /// An identifier of the record and not of its author.
    Key,
    Time,
    Answer,
    /// What everyone was asked, or should have answered.
    Question,
    /// What the teacher wrote about an answer.
    Feedback,
}

/// The known headings, in lower case and without accents, spaces or trailing numbers.
const HEADINGS: &[(Meaning, &[&str])] = &[
    (
        Meaning::GivenName,
        &["firstname", "first", "givenname", "forename", "prenom", "vorname", "nombre", "nome", "voornaam", "имя"],
    ),
    (
        Meaning::FamilyName,
        &[
            "surname", "lastname", "last", "familyname", "nom", "nomdefamille", "nachname", "apellido", "apellidos",
            "sobrenome", "cognome", "achternaam", "фамилия",
        ],
    ),
    (
        Meaning::Name,
        &[
            "name", "fullname", "yourname", "yourfullname", "whatisyourname", "firstandlastname", "student",
            "studentname", "pupil", "learner", "candidate", "author", "respondent", "participant", "nomcomplet",
            "nombrecompleto", "naam", "фио", "姓名", "氏名", "名前",
        ],
    ),
    (
        Meaning::PersonId,
        &[
            "email", "emailaddress", "mail", "emailadresse", "adressedecourriel", "courriel", "direcciondecorreo",
            "correo", "username", "user", "login", "userid", "studentid", "studentnumber", "idnumber", "sid", "sisid",
            "sisuserid", "matrikelnummer",
        ],
    ),
    (
        Meaning::Key,
        &["id", "key", "uid", "uuid", "docid", "documentid", "essayid", "file", "filename", "path", "url", "title"],
    ),
    (
        Meaning::Time,
        &[
            "timestamp", "completed", "completiontime", "submitted", "submittedat", "datesubmitted", "submissiontime",
            "horodateur", "zeitstempel", "marcatemporal",
        ],
    ),
    (Meaning::Answer, &["response", "answer", "reponse", "antwort", "respuesta", "text", "essay", "content", "body"]),
    (
        Meaning::Question,
        &["question", "rightanswer", "correctanswer", "prompt", "frage", "richtigeantwort", "pregunta"],
    ),
    (Meaning::Feedback, &["feedback", "feedbackcomments", "teachercomment", "teachercomments", "markercomments"]),
];

/// The words with which a form turns a heading into a question, as in "What is your first name?".
const QUESTION_WORDS: &[&str] = &[
    "what", "whats", "is", "your", "please", "enter", "type", "write", "here", "the", "student", "students", "pupil",
    "preferred", "legal", "quel", "est", "votre", "ton", "wie", "lautet", "ist", "ihr", "dein", "cual", "es", "tu",
    "su", "qual", "e", "o", "seu", "ваше", "ваша",
];

pub(crate) fn meaning(heading: &str) -> Option<Meaning> {
    let look_up = |words: &[String]| {
        let letters = words.concat();
        let letters = letters.trim_end_matches(|c: char| c.is_ascii_digit());
        HEADINGS.iter().find(|(_, headings)| headings.contains(&letters)).map(|(meaning, _)| *meaning)
    };
    let as_question = || {
        // A form may number its questions, and add advice after a question mark or in brackets.
        let question = heading.split(['?', '(']).next().unwrap_or_default();
        let mut words = name_words(question);
        words.retain(|word| !QUESTION_WORDS.contains(&&**word) && word.parse::<u8>().is_err());
        look_up(&words).filter(|meaning| !matches!(meaning, Meaning::Key | Meaning::Question | Meaning::Feedback))
    };
    look_up(&name_words(heading)).or_else(as_question)
}

/// A column's letters, as a spreadsheet shows them.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
