//! Which files make up one submission.

use std::collections::{BTreeMap, BTreeSet};

use super::by_folder;
use crate::input::export::{self, Export, Recognised};
use crate::input::{HandIn, Member, Owner, Role};
use crate::read::InputNames;
use crate::settings::Unit;

#[derive(Default)]
pub(crate) struct Grouping {
    /// For each member, its submission, unless it is one by itself.
    pub owners: Vec<Option<Owner>>,
    /// When members were handed in, where that is known.
    pub times: BTreeMap<usize, String>,
    /// The members that belong to a site and not to a student.
    pub paperwork: BTreeSet<usize>,
    pub exports: Vec<Export>,
    /// The submissions of which everything was passed over, each with one such path.
    pub absent: BTreeMap<(Role, Owner), String>,
}

pub(crate) fn group(members: &[Member], unit: Option<Unit>) -> Grouping {
    let mut grouping = Grouping { owners: vec![None; members.len()], ..Grouping::default() };
    if unit != Some(Unit::File) {
        let Recognised { exports, hand_ins, paperwork } = export::recognise(members);
        let times =
            hand_ins.iter().enumerate().filter_map(|(number, hand_in)| Some((number, hand_in.as_ref()?.time.clone()?)));
        grouping = Grouping { owners: name_owners(&hand_ins), times: times.collect(), paperwork, exports, ..grouping };
    }
    if unit == Some(Unit::Folder) {
        by_folder::assign(members, &mut grouping.owners);
    }
    grouping.paperwork.extend((0..members.len()).filter(|&member| export::is_bare_record(&members[member])));
    grouping.absent = absent(members, &grouping.owners);
    grouping
}

/// Makes each role's argument one submission, as in a comparison of two folders.
pub(crate) fn group_by_argument(members: &[Member], unit: Option<Unit>, arguments: &InputNames) -> Grouping {
    let owner = |member: &Member| {
        let (_, name) = arguments.iter().find(|(role, name)| *role == member.role && *name != member.path)?;
        Some(Owner::at(name))
    };
    let Grouping { paperwork, times, .. } = group(members, unit);
    Grouping { owners: members.iter().map(owner).collect(), paperwork, times, ..Grouping::default() }
}

/// A submission goes by its student's name, and by more only if a namesake has that too.
fn name_owners(hand_ins: &[Option<HandIn>]) -> Vec<Option<Owner>> {
    let mut namesakes: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for hand_in in hand_ins.iter().flatten() {
        namesakes.entry(&hand_in.student.name).or_default().insert(distinction(hand_in));
    }
    let owner = |hand_in: &HandIn| {
        let name = &hand_in.student.name;
        Owner {
            name: if namesakes[&**name].len() > 1 {
                format!("{name} ({})", distinction(hand_in))
            } else {
                name.clone()
            },
            student: (!hand_in.is_key).then(|| hand_in.student.clone()),
            lot: hand_in.lot.clone(),
        }
    };
    hand_ins.iter().map(|hand_in| hand_in.as_ref().map(owner)).collect()
}

fn distinction(hand_in: &HandIn) -> &str {
    match &*hand_in.student.id {
        "" => hand_in.place.as_ref().unwrap_or(&hand_in.lot),
        id => id,
    }
}

fn absent(members: &[Member], owners: &[Option<Owner>]) -> BTreeMap<(Role, Owner), String> {
    let owned = || members.iter().zip(owners).filter_map(|(member, owner)| Some((member, owner.as_ref()?)));
    let present: BTreeSet<_> = owned()
        .filter(|(member, _)| !member.is_passed_over)
        .map(|(member, owner)| (member.role, &owner.name))
        .collect();
    let missing = owned().rev().filter(|(member, owner)| !present.contains(&(member.role, &owner.name)));
    missing.map(|(member, owner)| ((member.role, owner.clone()), member.path.to_owned())).collect()
}
