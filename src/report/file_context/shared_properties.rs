//! Finds the authors, creation times and revision ids that the files of exactly two people have.

use std::collections::BTreeMap;

use super::holders::{HeldFile, HeldFiles, count_people};
use crate::collection::FileRecord;
use crate::extract::Properties;
use crate::report::{SharedProperty, SharedPropertyKind};

/// A name that is made of these words was put there by a computer's maker, an installer or a library.
const DEFAULT_NAME_WORDS: &[&str] = &[
    "account", "acer", "admin", "administrador", "administrateur", "administrator", "anonymous", "apache", "asus",
    "author", "autor", "benutzer", "computer", "de", "dell", "docx", "guest", "home", "honor", "hp", "huawei",
    "laptop", "lenovo", "microsoft", "msi", "named", "office", "openpyxl", "owner", "pc", "poi", "python", "root",
    "samsung", "student", "toshiba", "un", "unknown", "user", "usuario", "utente", "utilisateur", "windows", "word",
    "автор", "админ", "администратор", "запись", "майкрософт", "пользователь", "студент", "учетная", "用户",
    "微软用户",
];
/// The creation time in python-docx's own template.
const LIBRARY_CREATION_TIME: &str = "2013-12-23T23:15:00Z";
/// Word's revision ids have 24 random bits.
const POSSIBLE_REVISION_IDS: f64 = (1 << 24) as f64;
/// Two documents must share this many revision ids, and one more for each fifth of an id that chance would give them.
const MIN_REVISION_IDS: f64 = 3.0;
const CHANCE_FACTOR: f64 = 5.0;

/// Returns what two submissions share, under their names in both orders.
pub(super) fn find<'a>(held: &HeldFiles<'a>) -> BTreeMap<[&'a str; 2], Vec<SharedProperty>> {
    let mut shared: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut add = |kind, [a, b]: [&'a FileRecord; 2], value: Option<&String>, count| {
        let property = SharedProperty { kind, value: value.cloned(), count, a: a.path.clone(), b: b.path.clone() };
        shared.entry([&*a.submission, &*b.submission]).or_default().push(property);
    };
    for (name, files) in held.by_shared_value(|file| personal_names(&file.metadata.properties)) {
        file_pairs(&files).into_iter().for_each(|pair| add(SharedPropertyKind::Author, pair, Some(name), None));
    }
    for (time, files) in held.by_shared_value(creation_time) {
        file_pairs(&files).into_iter().for_each(|pair| add(SharedPropertyKind::Created, pair, Some(time), None));
    }

    let mut id_counts = BTreeMap::new();
    for files in held.by_shared_value(|file| &file.metadata.revision_ids).into_values() {
        for pair in file_pairs(&files) {
            let (_, count) = id_counts.entry(pair.map(|file| &file.path)).or_insert((pair, 0));
            *count += 1;
        }
    }
    for (pair, count) in id_counts.into_values() {
        let [ids_a, ids_b] = pair.map(|file| file.metadata.revision_ids.len() as f64);
        let by_chance = ids_a * ids_b / POSSIBLE_REVISION_IDS;
        if count as f64 >= MIN_REVISION_IDS + (CHANCE_FACTOR * by_chance).floor() {
            add(SharedPropertyKind::RevisionIds, pair, None, Some(count));
        }
    }
    shared
}

/// The author and who saved it last, unless they are a default such as "ASUS".
pub(in crate::report) fn personal_names(properties: &Properties) -> impl Iterator<Item = &String> {
    let is_personal = |name: &&String| {
        let lowercase = name.to_lowercase();
        lowercase
            .split(|c: char| !c.is_alphabetic())
            .any(|word| !word.is_empty() && !DEFAULT_NAME_WORDS.contains(&word))
    };
    properties.author.iter().chain(&properties.last_saved_by).filter(is_personal)
}

/// A date without a time of day is left out, since many start an assignment on the same day.
fn creation_time(file: &FileRecord) -> Option<&String> {
    let is_telling =
        |time: &&String| time.contains('T') && !time.contains("T00:00:00") && *time != LIBRARY_CREATION_TIME;
    file.metadata.properties.created.as_ref().filter(is_telling)
}

/// If the files are those of exactly two people, pairs the first file in each submission of one with the first in each
/// submission of the other, in both orders.
fn file_pairs<'a>(files: &[HeldFile<'a>]) -> Vec<[&'a FileRecord; 2]> {
    if count_people(files) != 2 {
        return Vec::new();
    }
    let mut firsts = BTreeMap::new();
    for held in files {
        firsts.entry((held.file.role, &held.file.submission)).or_insert(held);
    }
    let partners = |a: &HeldFile<'a>| {
        let (file, person) = (a.file, a.person);
        firsts.values().filter(move |b| b.person != person).map(move |b| [file, b.file])
    };
    firsts.values().flat_map(|a| partners(a)).collect()
}
