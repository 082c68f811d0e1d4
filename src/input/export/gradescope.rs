//! `submission_7001/` for programs and `7001.pdf` for papers. A metadata file beside them says who submitted each.

use std::collections::BTreeMap;

use super::site::{Download, PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::student::NAME_SEPARATOR;

pub(super) const METADATA: &str = "submission_metadata.yml";
pub(super) const SITE: Site = Site { name: "Gradescope", read, confirm, is_site_file: |path| path == METADATA };

fn read(component: PathComponent) -> Option<Attribution> {
    let id = component.name.strip_prefix("submission_").or_else(|| component.name.strip_suffix(".pdf"))?;
    is_number(id).then(|| attribution(component.name, id))
}

fn confirm(download: &mut Download) -> bool {
    let metadata = download.all_files.iter().filter(|file| &file.path[download.folder.len()..] == METADATA);
    let known: BTreeMap<_, _> = metadata.filter_map(|file| file.text).flat_map(submitters).collect();
    for file in &mut download.files {
        if let Some(mut found) = known.get(file.component.name).cloned() {
            if found.student.id.is_empty() {
                found.student.id = std::mem::take(&mut file.attribution.student.id);
            }
            file.attribution = found;
        }
    }
    !known.is_empty()
}

/// Each submission in the metadata, with its submitters as one student.
///
/// The file is YAML, but only `:created_at:` and the `:submitters:` list under each top-level key matter.
fn submitters(metadata: &str) -> Vec<(String, Attribution)> {
    /// The indentation of the keys that belong to the submission itself, and not to an earlier attempt.
    const OWN_INDENT: usize = 2;
    let (mut found, mut list_indent): (Vec<(String, Attribution)>, _) = (Vec::new(), None);
    for line in metadata.lines() {
        let content = line.trim_start_matches([' ', '-']);
        let indent = line.len() - content.len();
        let Some((key, value)) = content.trim_start_matches(':').split_once(':') else { continue };
        let value = unquote(value);
        list_indent = list_indent.filter(|&list| indent > list);
        if indent == 0 {
            found.push((unquote(key), Attribution::default()));
        }
        let Some((_, Attribution { student, time, .. })) = found.last_mut() else { continue };
        match key {
            "submitters" if student.name.is_empty() => list_indent = Some(indent),
            "name" if list_indent.is_some() => append(&mut student.name, NAME_SEPARATOR, &value),
            "sid" | "email" if list_indent.is_some() => append(&mut student.id, " ", &value),
            "created_at" if indent == OWN_INDENT => *time = to_the_minute(&value),
            _ => {}
        }
    }
    found.retain(|(_, attribution)| !attribution.student.name.is_empty());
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

/// Shortens `2026-03-02 09:00:00.000000000 -05:00` to `2026-03-02 09:00 -05:00`, skipping any YAML anchor before it.
fn to_the_minute(time: &str) -> Option<String> {
    let mut parts = time.split_whitespace().skip_while(|part| part.starts_with('&'));
    let (day, clock) = (parts.next()?, parts.next()?.get(.."00:00".len())?);
    let zone = parts.next().map_or(String::new(), |zone| format!(" {}", zone.replace('Z', "UTC")));
    Some(format!("{day} {clock}{zone}"))
}
