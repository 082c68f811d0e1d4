//! What a column's heading says that it holds.

use crate::input::student::name_words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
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
];

pub(super) fn meaning(heading: &str) -> Option<Meaning> {
    let letters = name_words(heading).concat();
    let letters = letters.trim_end_matches(|c: char| c.is_ascii_digit());
    HEADINGS.iter().find(|(_, headings)| headings.contains(&letters)).map(|(meaning, _)| *meaning)
}

/// A column's letters, as a spreadsheet shows them.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
