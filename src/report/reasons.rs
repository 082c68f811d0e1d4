//! Says in a few words why a pair stands out.

use super::Reason;
use super::terminal::counted;
use crate::judge::Evidence;

/// For example "40 lines of code and 9 comments that no one else has". `None` if there is no evidence.
pub(super) fn describe(evidence: &[Evidence]) -> Option<String> {
    let mut clauses = Vec::new();
    for (is_exclusive, who) in [(true, "no one else has"), (false, "few others have")] {
        let amounts: Vec<String> =
            evidence.iter().filter(|evidence| evidence.is_exclusive == is_exclusive).filter_map(rare_amount).collect();
        match &amounts[..] {
            [] => {}
            [one] => clauses.push(format!("{one} that {who}")),
            [first @ .., last] => clauses.push(format!("{} and {last} that {who}", first.join(", "))),
        }
    }
    clauses.extend(evidence.iter().filter_map(other_clause));
    (!clauses.is_empty()).then(|| clauses.join("; "))
}

fn rare_amount(&Evidence { reason, amount, .. }: &Evidence) -> Option<String> {
    match reason {
        Reason::RareWording => Some(format!("{} of prose", counted(amount, "word"))),
        Reason::RareCode => Some(format!("{} of code", counted(amount, "line"))),
        Reason::SharedComments => Some(counted(amount, "comment")),
        _ => None,
    }
}

fn other_clause(&Evidence { reason, amount, .. }: &Evidence) -> Option<String> {
    match reason {
        Reason::SameText => Some("one text, with little prose of their own".into()),
        Reason::SameProgram => Some("one program, with little code of their own".into()),
        Reason::SimilarCode if amount == 0 => Some("much code in common".into()),
        Reason::SimilarCode => Some(format!("far more code in common than a typical pair, which scores {amount}%")),
        Reason::Reworded => Some(format!("rare words in the same order, over {} of prose", counted(amount, "word"))),
        Reason::PossibleSummary => Some("rare words in the same order, in what may be a summary".into()),
        Reason::RareWording | Reason::RareCode | Reason::SharedComments => None,
    }
}
