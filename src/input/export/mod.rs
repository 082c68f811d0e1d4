//! The names that course sites give to submitted files. One file for each site.

mod blackboard;
mod brightspace;
mod canvas;
mod folders;
mod gradescope;
mod moodle;
mod site;

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

pub(crate) use blackboard::Receipt;
use site::{Claimed, Download, Entry, Site, entries};

use super::member::{HandIn, Member};

/// Those whose forms are surest come first.
const SITES: [Site; 7] = [
    moodle::SITE,
    blackboard::SITE,
    brightspace::SITE,
    gradescope::SITE,
    folders::GITHUB,
    folders::TEAMS,
    canvas::SITE,
];

/// A course site's download.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Export {
    /// The site's name, such as "Moodle".
    pub site: String,
    /// The folder or zip.
    pub path: String,
    /// How many students it holds.
    pub students: usize,
}

/// The exports among some files.
pub(crate) struct Recognised {
    pub exports: Vec<Export>,
    /// For each member.
    pub hand_ins: Vec<Option<HandIn>>,
    /// The members that belong to a site and not to a student.
    pub paperwork: BTreeSet<usize>,
}

/// Whether a file may be a site's own record of who handed in what.
pub(crate) fn is_record(path: &str) -> bool {
    super::file_name(path) == gradescope::METADATA || blackboard::has_receipt_name(path)
}

/// Whether a site may have named a file or folder after a student.
pub(crate) fn names_a_student(name: &str) -> bool {
    let entry = Entry { folder: "", name, below: "" };
    [moodle::SITE, blackboard::SITE].iter().any(|site| (site.read)(entry).is_some())
}

/// What one path says by itself. Without the rest of its folder, that may be chance.
pub(crate) fn guess(path: &str) -> Option<HandIn> {
    SITES.iter().find_map(|site| first_student(site, entries(path))).map(|(_, hand_in)| hand_in)
}

fn first_student<'a>(site: &Site, mut entries: impl Iterator<Item = Entry<'a>>) -> Option<(Entry<'a>, HandIn)> {
    let (entry, mut hand_in) = entries.find_map(|entry| Some((entry, (site.read)(entry)?)))?;
    if hand_in.lot.is_empty() {
        hand_in.lot = shown(entry.folder).into();
    }
    Some((entry, hand_in))
}

fn shown(folder: &str) -> &str {
    if folder.is_empty() { "." } else { folder.trim_end_matches('/') }
}

pub(crate) fn recognise(members: &[Member]) -> Recognised {
    let hand_ins = members.iter().map(|member| member.hand_in.cloned()).collect();
    let mut recognised = Recognised { exports: Vec::new(), hand_ins, paperwork: BTreeSet::new() };
    let mut by_path: Vec<usize> = (0..members.len()).collect();
    by_path.sort_by_key(|&number| members[number].path);
    for site in &SITES {
        for (folder, files) in claims(site, members, &recognised.hand_ins) {
            let from_folder = &by_path[by_path.partition_point(|&number| members[number].path < folder)..];
            let inside =
                &from_folder[..from_folder.partition_point(|&number| members[number].path.starts_with(folder))];
            let mut download =
                Download { folder, files, members: inside.iter().map(|&number| &members[number]).collect() };
            if (site.confirm)(&mut download) {
                let is_own = |number: &&usize| site.own_file == Some(&members[**number].path[folder.len()..]);
                recognised.paperwork.extend(inside.iter().filter(is_own));
                recognised.add(site, download);
            }
        }
    }
    recognised
}

/// The unclaimed files whose paths have a site's form, by the folder that would be the export.
fn claims<'a>(site: &Site, members: &[Member<'a>], known: &[Option<HandIn>]) -> BTreeMap<&'a str, Vec<Claimed<'a>>> {
    let mut folders: BTreeMap<&str, Vec<Claimed>> = BTreeMap::new();
    for (number, member) in members.iter().enumerate().filter(|(number, _)| known[*number].is_none()) {
        // The argument itself may be a student's entry, as in `scan download/*`, but not a folder above it.
        let steps = entries(member.path).filter(|entry| entry.folder.len() + entry.name.len() + 1 >= member.root);
        if let Some((entry, hand_in)) = first_student(site, steps) {
            folders.entry(entry.folder).or_default().push(Claimed { number, entry, text: member.text, hand_in });
        }
    }
    folders
}

impl Recognised {
    fn add(&mut self, site: &Site, Download { folder, files, .. }: Download) {
        let students = files.iter().map(|file| &file.hand_in.student).collect::<BTreeSet<_>>().len();
        self.exports.push(Export { site: site.name.into(), path: shown(folder).into(), students });
        for Claimed { number, mut hand_in, .. } in files {
            if hand_in.lot.is_empty() {
                hand_in.lot = shown(folder).into();
            }
            self.hand_ins[number] = Some(hand_in);
        }
    }
}

/// Whether a file is a site's record, with nothing in it that a student wrote.
pub(crate) fn is_bare_record(member: &Member) -> bool {
    let is_bare_receipt = |text| Receipt::parse(member.path, text).is_some_and(|receipt| receipt.answer.is_none());
    super::file_name(member.path) == gradescope::METADATA || member.text.is_some_and(is_bare_receipt)
}
