//! Reads a list of teams in the forms in which teachers keep one.
//!
//! | Form | Example |
//! | --- | --- |
//! | a row for each team, with or without its name | `Ann Lee, Ben Roy` or `Team 1: Ann Lee, Ben Roy` |
//! | a row for each student | `Lee, Ann, Team 1` |
//! | a column for each team | `Team 1, Team 2`, with the members below |
//! | a line for each team's name, and then one for each member | `Team 1`, `Ann Lee`, `Ben Roy` |
//!
//! Headings say what a column holds. Without them, the students who handed in work show which columns are names.

use std::collections::{BTreeMap, BTreeSet};

use super::student_folders::names_a_class;
use crate::input::student::name_words;
use crate::read::table::{Meaning, meaning};

const TEAM_WORDS: &[&str] =
    &["team", "group", "groupname", "pair", "equipe", "groupe", "equipo", "grupo", "gruppe", "gruppo", "groep"];
const MEMBER_WORDS: &[&str] =
    &["member", "members", "partner", "student", "students", "names", "leader", "membre", "miembro", "mitglied"];
const SECTION_WORDS: &[&str] = &["section", "sections", "class", "period", "cohort"];
/// A title and some notes may come before the headings.
const HEADING_SEARCH_ROWS: usize = 5;

/// The ways in which the list refers to one student, with their name first.
pub(super) type Member = Vec<String>;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Team,
    Section,
    /// One name or several.
    Members,
    /// A given or a family name. Two such columns make one name.
    NamePart,
    /// An address, login or number of the member before it.
    Id,
    Other,
}

#[derive(Default)]
struct Row {
    team: String,
    section: String,
    members: Vec<Member>,
}

pub(super) struct TeamList<'a> {
    /// Whether a name fits someone who handed in work.
    pub is_student: &'a dyn Fn(&str) -> bool,
}

impl TeamList<'_> {
    pub fn read(&self, cells: &[Vec<String>]) -> Vec<Vec<Member>> {
        let heading_row = cells.iter().take(HEADING_SEARCH_ROWS).position(|row| self.is_heading(row));
        let (headings, body) = heading_row.map_or((&[][..], cells), |at| (&cells[at][..], &cells[at + 1..]));
        let width = cells.iter().map(Vec::len).max().unwrap_or(0);
        let values: Vec<Vec<&str>> = (0..width).map(|at| body.iter().map(|row| cell(row, at)).collect()).collect();
        if headings.len() > 1 && headings.iter().all(|heading| is_team_name(heading)) && self.are_members(&values[0]) {
            return values.iter().map(|team| team.iter().flat_map(|text| self.members(text)).collect()).collect();
        }
        let columns = self.columns(headings, &values);
        let mut rows: Vec<Row> = body.iter().map(|row| self.row(row, &columns)).collect();
        carry_names_down(&mut rows);
        join_rows(rows)
    }

    fn is_heading(&self, row: &[String]) -> bool {
        let filled = row.iter().filter(|text| !text.is_empty()).count();
        let known = row.iter().filter(|text| column_headed(text).is_some()).count();
        let is_title = filled == 1 && column_headed(&row[row.len() - 1]) == Some(Column::Team);
        2 * known >= filled && !is_title && !row.iter().any(|text| self.names_a_student(text))
    }

    fn names_a_student(&self, text: &str) -> bool {
        self.members(text).iter().any(|member| (self.is_student)(&member[0]))
    }

    fn count_students(&self, values: &[&str]) -> usize {
        values.iter().filter(|text| self.names_a_student(text)).count()
    }

    /// A team's number may be a student's id too, so numbers do not count here.
    fn are_members(&self, values: &[&str]) -> bool {
        values.iter().any(|text| text.parse::<u64>().is_err() && text.len() > 1 && self.names_a_student(text))
    }

    fn columns(&self, headings: &[String], values: &[Vec<&str>]) -> Vec<Column> {
        let mut columns: Vec<Option<Column>> = (0..values.len()).map(|at| column_headed(cell(headings, at))).collect();
        for at in 1..values.len() {
            let (first, second) = (&values[at - 1], &values[at]);
            let joined = first.iter().zip(second).filter(|(a, b)| (self.is_student)(&format!("{a} {b}")));
            let are_parts = columns[at - 1].is_none_or(|column| column == Column::Members)
                && joined.count() > self.count_students(first) + self.count_students(second);
            if are_parts {
                columns[at - 1..=at].fill(Some(Column::NamePart));
            }
        }
        // "Team leader" has a team's word in it.
        for (column, values) in columns.iter_mut().zip(values) {
            column.take_if(|column| *column == Column::Team && self.are_members(values));
        }
        let has_team_column = columns.contains(&Some(Column::Team));
        let guess = |at: usize| match self.guess_column(&values[at], at == 0 && values.len() > 1) {
            Column::Team if has_team_column => Column::Other,
            Column::Members if !cell(headings, at).is_empty() && self.count_students(&values[at]) == 0 => Column::Other,
            column => column,
        };
        columns.iter().enumerate().map(|(at, column)| column.unwrap_or_else(|| guess(at))).collect()
    }

    fn guess_column(&self, values: &[&str], is_first: bool) -> Column {
        let filled: Vec<&str> = values.iter().copied().filter(|text| !text.is_empty()).collect();
        let is_true_of_most =
            |test: fn(&str) -> bool| 2 * filled.iter().filter(|text| test(text)).count() > filled.len();
        let has_repeats = filled.iter().collect::<BTreeSet<_>>().len() < filled.len();
        let has_students = self.count_students(&filled) > 0;
        let counts_from_one = (1..).zip(&filled).all(|(number, text)| text.parse() == Ok(number));
        match () {
            _ if is_true_of_most(|text| text.contains('@')) && !is_first && !has_students => Column::Id,
            _ if self.are_members(&filled) => Column::Members,
            _ if is_true_of_most(names_a_class) => Column::Section,
            _ if has_repeats || is_true_of_most(is_team_name) => Column::Team,
            _ if is_first && filled.len() > 1 && (!has_students || counts_from_one) => Column::Team,
            _ => Column::Members,
        }
    }

    fn row(&self, cells: &[String], columns: &[Column]) -> Row {
        let (mut row, mut first_part) = (Row::default(), None);
        for (text, column) in cells.iter().zip(columns).filter(|(text, _)| !text.is_empty()) {
            match (column, row.members.last_mut()) {
                (Column::Team, _) => row.team += &format!("{}/", name_words(text).join(" ")),
                (Column::Section, _) => row.section += text,
                (Column::Id, Some(member)) => member.push(text.clone()),
                (Column::NamePart, Some(member)) if first_part.is_some() => {
                    member[0] = format!("{} {text}", first_part.take().unwrap_or_default());
                }
                (Column::NamePart, _) => {
                    first_part = Some(text.as_str());
                    row.members.push(vec![text.clone()]);
                }
                (Column::Members | Column::Id, _) => {
                    row.team += &name_words(self.split_team_name(text).0).join(" ");
                    row.members.extend(self.members(text));
                }
                (Column::Other, _) => {}
            }
        }
        // In a roster, an id may come before the name.
        let is_about_one = columns.iter().filter(|column| **column == Column::Members).count() <= 1
            && columns.iter().position(|column| *column == Column::Id)
                < columns.iter().position(|column| matches!(column, Column::Members | Column::NamePart));
        if is_about_one && columns.contains(&Column::Id) && row.members.len() == 2 {
            row.members = vec![row.members.into_iter().rev().flatten().collect()];
        }
        row
    }

    /// Splits `Team 1: Ann Lee` into the team's name and the rest. Either may be empty.
    fn split_team_name<'t>(&self, text: &'t str) -> (&'t str, &'t str) {
        let dashed = || text.split_once(" - ").or(text.split_once(" – ")).filter(|(team, _)| is_team_name(team));
        match text.split_once([':', '：']).or_else(dashed) {
            _ if (self.is_student)(text) => ("", text),
            Some((team, rest)) => (team, rest.trim()),
            None if is_team_name(text) && !text.contains([',', ';']) => (text, ""),
            None => ("", text),
        }
    }

    /// The members in one cell. It is split only if that finds a student, since `Orr, Cy` is one name.
    fn members(&self, text: &str) -> Vec<Member> {
        let (_, text) = self.split_team_name(text);
        let separated = text.replace(" and ", ";").replace(['&', '+', '\n', '、'], ";");
        let parts = |separators: &[char]| {
            let parts = separated.split(separators).map(str::trim);
            parts.filter(|part| !part.is_empty() && !is_team_name(part)).map(String::from).collect::<Vec<_>>()
        };
        let readings = [vec![text.to_owned()], parts(&[';', ',', '/']), parts(&[';'])];
        let students = |names: &Vec<String>| names.iter().filter(|name| (self.is_student)(name)).count();
        let best = readings.into_iter().rev().max_by_key(students).unwrap_or_default();
        best.into_iter().filter(|name| !name.is_empty()).map(|name| vec![name]).collect()
    }
}

fn cell(row: &[String], at: usize) -> &str {
    row.get(at).map_or("", String::as_str)
}

fn has_word(text: &str, known: &[&str]) -> bool {
    name_words(text).iter().any(|word| known.contains(&word.trim_end_matches(|c: char| c.is_ascii_digit())))
}

fn is_team_name(text: &str) -> bool {
    has_word(text, TEAM_WORDS) && !has_word(text, MEMBER_WORDS)
}

fn column_headed(heading: &str) -> Option<Column> {
    match meaning(heading) {
        _ if is_team_name(heading) => Some(Column::Team),
        Some(Meaning::GivenName | Meaning::FamilyName) => Some(Column::NamePart),
        Some(Meaning::PersonId) => Some(Column::Id),
        Some(Meaning::Name) => Some(Column::Members),
        Some(_) => Some(Column::Other),
        None if has_word(heading, &["id", "email", "login"]) => Some(Column::Id),
        None if has_word(heading, MEMBER_WORDS) => Some(Column::Members),
        None => has_word(heading, SECTION_WORDS).then_some(Column::Section),
    }
}

/// Where each team's name stands only once, above or beside its first member, gives it to the members below.
fn carry_names_down(rows: &mut [Row]) {
    let names: Vec<&String> = rows.iter().map(|row| &row.team).filter(|team| !team.is_empty()).collect();
    let are_distinct = names.iter().collect::<BTreeSet<_>>().len() == names.len();
    if names.len() < 2 || !are_distinct || rows.iter().any(|row| row.members.len() > 1) {
        return;
    }
    for at in 1..rows.len() {
        if rows[at].team.is_empty() {
            rows[at].team = rows[at - 1].team.clone();
        }
    }
}

/// Joins the rows of a roster that name one team. A row with several members is a team by itself.
fn join_rows(rows: Vec<Row>) -> Vec<Vec<Member>> {
    let mut sections: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    rows.iter().for_each(|row| _ = sections.entry(row.team.clone()).or_default().insert(&row.section));
    // Each section may have its own "Group 1", or a few teams may have members from two sections.
    let is_by_section = 2 * sections.values().filter(|sections| sections.len() > 1).count() > sections.len();
    let is_roster = rows.iter().all(|row| row.members.len() <= 1);
    let (mut teams, mut numbers): (Vec<Vec<Member>>, _) = (Vec::new(), BTreeMap::new());
    for Row { team, section, members } in rows {
        let has_name = is_roster && !team.is_empty() && !is_no_team(&team);
        let key = (team, is_by_section.then_some(section));
        match if has_name { *numbers.entry(key).or_insert(teams.len()) } else { teams.len() } {
            number if number < teams.len() => teams[number].extend(members),
            _ => teams.push(members),
        }
    }
    teams
}

/// Whether a roster says in words that someone works alone. Joining all of those would hide their copies.
fn is_no_team(team: &str) -> bool {
    const WORDS: &[&str] = &["no", "none", "not", "solo", "alone", "individual", "unassigned", "tbd", "tba", "keine"];
    matches!(&*name_words(team).concat(), "" | "na" | "0") || has_word(team, WORDS)
}
