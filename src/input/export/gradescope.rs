//! `submission_7001/` for programs and `7001.pdf` for papers. A file beside them says whose each is.

use std::collections::BTreeMap;

use super::site::{Download, Entry, Site, hand_in, is_number};
use crate::input::member::HandIn;
use crate::input::student::AND;

pub(super) const METADATA: &str = "submission_metadata.yml";
pub(super) const SITE: Site = Site { name: "Gradescope", read, confirm, own_file: Some(METADATA) };

fn read(entry: Entry) -> Option<HandIn> {
    let id = entry.name.strip_prefix("submission_").or_else(|| entry.name.strip_suffix(".pdf"))?;
    is_number(id).then(|| hand_in(entry.name, id))
}

fn confirm(download: &mut Download) -> bool {
    let metadata = download.members.iter().filter(|member| &member.path[download.folder.len()..] == METADATA);
    let known: BTreeMap<_, _> = metadata.filter_map(|member| member.text).flat_map(submitters).collect();
    for file in &mut download.files {
        if let Some(mut found) = known.get(file.entry.name).cloned() {
            if found.student.id.is_empty() {
                found.student.id = std::mem::take(&mut file.hand_in.student.id);
            }
            file.hand_in = found;
        }
    }
    !known.is_empty()
}

/// Each submission in the metadata, with its submitters as one student.
///
/// The file is YAML, but only `:created_at:` and the `:submitters:` list under each top-level key matter.
fn submitters(metadata: &str) -> Vec<(String, HandIn)> {
    /// Of the keys that belong to the submission itself, and not to an earlier attempt.
    const OWN_INDENT: usize = 2;
    let (mut found, mut list_indent): (Vec<(String, HandIn)>, _) = (Vec::new(), None);
    for line in metadata.lines() {
        let content = line.trim_start_matches([' ', '-']);
        let indent = line.len() - content.len();
        let Some((key, value)) = content.trim_start_matches(':').split_once(':') else { continue };
        let value = unquote(value);
        list_indent = list_indent.filter(|&list| indent > list);
        if indent == 0 {
            found.push((unquote(key), HandIn::default()));
        }
        let Some((_, HandIn { student, time, .. })) = found.last_mut() else { continue };
        match key {
            "submitters" if student.name.is_empty() => list_indent = Some(indent),
            "name" if list_indent.is_some() => append(&mut student.name, AND, &value),
            "sid" | "email" if list_indent.is_some() => append(&mut student.id, " ", &value),
            "created_at" if indent == OWN_INDENT => *time = to_the_minute(&value),
            _ => {}
        }
    }
    found.retain(|(_, hand_in)| !hand_in.student.name.is_empty());
    found
}

fn unquote(value: &str) -> String {
    match value.trim() {
        quoted if quoted.starts_with('\'') => quoted.trim_matches('\'').replace("''", "'"),
        plain => serde_json::from_str(plain).unwrap_or_else(|_| plain.trim_matches('"').to_owned()),
    }
}

fn append(list: &mut String, separator: &str, value: &str) {
    if !list.is_empty() && !value.is_empty() {
        list.push_str(separator);
    }
    list.push_str(value);
}

/// `2026-03-02 09:00:00.000000000 -05:00` as `2026-03-02 09:00 -05:00`. A YAML anchor may stand before it.
fn to_the_minute(time: &str) -> Option<String> {
    let mut parts = time.split_whitespace().skip_while(|part| part.starts_with('&'));
    let (day, clock) = (parts.next()?, parts.next()?.get(.."00:00".len())?);
    let zone = parts.next().map_or(String::new(), |zone| format!(" {}", zone.replace('Z', "UTC")));
    Some(format!("{day} {clock}{zone}"))
}
