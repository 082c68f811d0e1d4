//! `101-7 - Ann Lee - Dec 5, 2024 1149 AM - essay.docx`: the user's number comes first.

use super::site::{PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;

pub(super) const SITE: Site =
    Site { name: "Brightspace", read, confirm: |_| true, is_site_file: |path| path == "index.html" };

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn read(component: PathComponent) -> Option<Attribution> {
    let (ids, rest) = component.name.split_once(" - ")?;
    let (id, _) = ids.split_once('-').filter(|(user, folder)| is_number(user) && is_number(folder))?;
    let (name, rest) = rest.split_once(" - ").filter(|(_, rest)| rest.contains(|c: char| c.is_ascii_digit()))?;
    let written = rest.split(" - ").next()?.trim();
    Some(Attribution {
        time: Some(sortable(written).unwrap_or_else(|| written.into())),
        ..attribution(name.trim(), id)
    })
}

/// Converts `Dec 5, 2024 149 PM` to `2024-12-05 13:49`.
fn sortable(time: &str) -> Option<String> {
    let [month, day, year, clock, half] = time.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let month = 1 + MONTHS.iter().position(|name| month.starts_with(name))?;
    let (day, clock): (u8, u16) = (day.trim_end_matches(',').parse().ok()?, clock.parse().ok()?);
    let hour = clock / 100 % 12 + 12 * ["AM", "PM"].iter().position(|name| half.starts_with(name))? as u16;
    Some(format!("{year}-{month:02}-{day:02} {hour:02}:{:02}", clock % 100))
}
