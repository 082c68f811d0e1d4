//! Merges the submissions of each team into one.

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::input::student::{NAME_SEPARATOR, Student, name_words, names_agree};
use crate::input::{Owner, file_name, stem};

/// Maps the submission of each team member to the team's merged submission. A team gets a separate submission in each
/// container, so that its work on different exercises is not merged.
pub(crate) fn merge(teams: &[Vec<String>], submissions: &BTreeSet<Owner>) -> Result<BTreeMap<Owner, Owner>, Error> {
    let mut merged = BTreeMap::new();
    for team in teams {
        let mut containers: BTreeMap<&str, Vec<&Owner>> = BTreeMap::new();
        for name in team {
            for owner in find_by_name(name, submissions)? {
                if merged.contains_key(owner) {
                    return Err(Error::setting("teams", format!("{name} is in two teams")));
                }
                let members = containers.entry(&owner.container).or_default();
                if !members.contains(&owner) {
                    members.push(owner);
                }
            }
        }
        for members in containers.values() {
            let owner = team_owner(members, containers.len() > 1);
            merged.extend(members.iter().map(|&member| (member.clone(), owner.clone())));
        }
    }
    Ok(merged)
}

fn team_owner(members: &[&Owner], is_in_several_containers: bool) -> Owner {
    let container = members[0].container.clone();
    if members.iter().all(|member| member.student.is_some()) {
        let student = Student::together(members.iter().filter_map(|member| member.student.as_ref()));
        let names = members.iter().map(|member| &*member.name).collect::<Vec<_>>().join(NAME_SEPARATOR);
        let is_unique = !is_in_several_containers || names != student.name;
        return Owner {
            name: if is_unique { names } else { format!("{names} ({container})") },
            student: Some(student),
            author: None,
            container,
        };
    }
    let names = members.iter().map(|member| short_name(member)).collect::<Vec<_>>().join(NAME_SEPARATOR);
    let author = members[0].author.is_some().then(|| names.clone());
    let name = if container.is_empty() { names } else { format!("{container}/{names}") };
    Owner { name, student: None, author, container }
}

/// What a teacher would call a submission.
fn short_name(owner: &Owner) -> &str {
    let student = owner.student.as_ref().map(|student| &student.name);
    student.or(owner.author.as_ref()).map_or_else(|| stem(&owner.name), String::as_str)
}

/// The submissions that a name in the list of teams refers to. It is an error if there is none, or if the name fits
/// several students in one container.
fn find_by_name<'a>(name: &str, submissions: &'a BTreeSet<Owner>) -> Result<Vec<&'a Owner>, Error> {
    let is_exactly = |owner: &&Owner| {
        let has_id = |student: &Student| student.id.split(' ').any(|id| id.eq_ignore_ascii_case(name));
        owner.name == name
            || owner.student.as_ref().is_some_and(|student| has_id(student) || student.identity() == name)
    };
    let has_name = |owner: &&Owner| match &owner.student {
        Some(student) => student.has_name(name),
        None => names_agree(short_name(owner), name) || names_agree(file_name(&owner.name), name),
    };
    let found: Vec<&Owner> = submissions.iter().filter(|owner| is_exactly(owner) || has_name(owner)).collect();
    let has_namesake = |owner: &&&Owner| {
        owner.student.is_some()
            && found.iter().any(|other| other.container == owner.container && other.name != owner.name)
    };
    let namesakes: Vec<&str> = found.iter().filter(has_namesake).map(|owner| &*owner.name).collect();
    if !namesakes.is_empty() {
        return Err(Error::setting("teams", format!("{name} could be {}; write one of those", namesakes.join(" or "))));
    }
    if found.is_empty() {
        let hint = nearest(name, submissions).map_or(String::new(), |near| format!("; the nearest name is {near}"));
        return Err(Error::setting("teams", format!("no submission is by {name}{hint}")));
    }
    Ok(found)
}

/// The submission name with the smallest edit distance to `name`, whichever of its words is put first.
fn nearest<'a>(name: &str, submissions: &'a BTreeSet<Owner>) -> Option<&'a str> {
    let words = name_words(name);
    let distance = |other: &&str| {
        let other = name_words(other).concat();
        let orders = (0..words.len()).map(|first| words[first..].concat() + &words[..first].concat());
        orders.map(|letters| strsim::damerau_levenshtein(&letters, &other)).min()
    };
    submissions.iter().map(short_name).min_by_key(distance)
}
