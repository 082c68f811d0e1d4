//! Says in a few words why a pair stands out.

use super::Reason;
use super::terminal::counted;
use crate::judge::Evidence;

/// For example "40 lines of code and 9 comments that no one else has". `None` if there is no evidence.
///
/// If only two submissions were compared, so that there are no others, it is left unsaid that no one else has it.
pub(super) fn describe(evidence: &[Evidence], has_others: bool) -> Option<String> {
    let mut clauses = Vec::new();
    for (is_exclusive, who) in [(true, "that no one else has"), (false, "that few others have")] {
        let who = if has_others { who } else { "in common" };
        let amounts: Vec<String> =
            evidence.iter().filter(|evidence| evidence.is_exclusive == is_exclusive).filter_map(rare_amount).collect();
        match &amounts[..] {
            [] => {}
            [one] => clauses.push(format!("{one} {who}")),
            [first @ .., last] => clauses.push(format!("{} and {last} {who}", first.join(", "))),
        }
    }
    clauses.extend(evidence.iter().filter_map(other_clause));
    (!clauses.is_empty()).then(|| clauses.join("; "))
}

fn rare_amount(&Evidence { reason, amount, .. }: &Evidence) -> Option<String> {
    match reason {
        Reason::RareWording => Some(format!("{} of prose", counted(amount, "word"))),
        Reason::RareCode => Some(format!("{} of code", counted(amount, "line"))),
        Reason::RareNames => Some(format!("{} of code, with their names,", counted(amount, "line"))),
        Reason::SharedComments => Some(counted(amount, "comment")),
        _ => None,
    }
}

fn other_clause(&Evidence { reason, amount, .. }: &Evidence) -> Option<String> {
    match reason {
        Reason::SameText => Some("nearly all that they wrote is the same text".into()),
        Reason::SameProgram => Some("nearly all that they wrote is the same program".into()),
        Reason::SimilarCode if amount == 0 => Some("much code in common".into()),
        Reason::SimilarCode => Some("far more code in common than is usual among these programs".into()),
        Reason::Reworded => Some(format!("rare words in the same order, over {} of prose", counted(amount, "word"))),
        Reason::PossibleSummary => Some("rare words in the same order, in what may be a summary".into()),
        Reason::CodeFromRing => {
            Some(format!("{} of code that a group of near-identical programs also has", counted(amount, "line")))
        }
        Reason::RareWording | Reason::RareCode | Reason::RareNames | Reason::SharedComments => None,
    }
}
