//! What differs between a scan, a comparison and a check, up to the point where the documents are collected.

use crate::archive::{Archive, sources};
use crate::collection::Document;
use crate::input::submission::{self, Grouping};
use crate::input::{Member, Owner, Role};
use crate::judge::aside;
use crate::read::{self, Inputs, Item, Rules};
use crate::token::Interner;
use crate::{Error, Settings, report};

/// The inputs of each role, as messages name them.
pub(crate) type Arguments = [(Role, String); 3];

pub(crate) struct Plan {
    pub reading: Rules,
    /// Takes the archives out of the sources.
    pub take_archives: fn(&mut Inputs) -> Result<Vec<Archive>, Error>,
    /// Corrects guessed languages in the light of the other files.
    pub revise_languages: fn(&mut [Item<Document>], &Interner),
    /// Takes out of a document what a program wrote around its text.
    pub remove_markup: fn(&mut Document),
    /// Decides whose each file is.
    pub group: fn(&[Member], &Settings, &Arguments) -> Grouping,
    /// The roles whose work is judged. Only their quotations and references count as such.
    pub judged: &'static [Role],
    /// Has the last word on the files, before they are collected.
    pub select: fn(&mut Vec<Item<Document>>),
}

impl Plan {
    pub const SCAN: Self = Self {
        reading: Rules { is_earlier_output: report::is_report, is_no_document: report::is_report, ..Rules::PLAIN },
        take_archives: sources::take_archives,
        revise_languages: read::reread_code_saved_as_text,
        remove_markup: aside::remove_markup,
        group: |members, settings, _| submission::group(members, settings.by),
        // Dialogue in a novel is no less the novel's text for standing in quotation marks.
        judged: &[Role::Subject],
        select: |_| {},
    };

    /// Two submissions on equal terms, which may even be one file.
    pub const COMPARE: Self = Self {
        reading: Rules { one_role_per_file: false, ..Self::SCAN.reading },
        take_archives: |_| Ok(Vec::new()),
        group: by_argument,
        judged: &[Role::Subject, Role::Source],
        ..Self::SCAN
    };
}

/// Makes each role's argument one submission.
fn by_argument(members: &[Member], settings: &Settings, arguments: &Arguments) -> Grouping {
    let owner = |member: &Member| {
        let (_, name) = arguments.iter().find(|(role, name)| *role == member.role && *name != member.path)?;
        Some(Owner::at(name))
    };
    let Grouping { paperwork, times, .. } = submission::group(members, settings.by);
    Grouping { owners: members.iter().map(owner).collect(), paperwork, times, ..Grouping::default() }
}
