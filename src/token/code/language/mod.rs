//! The programming languages, and which one a file is in.

mod definition;
mod table;

pub(crate) use definition::Language;
pub(super) use definition::Naming;
use table::LANGUAGES;

use crate::Error;
use crate::input::extension;

/// How to decide whether a file is prose or code, and in which language.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    /// Guess from the file's name and content.
    Guess,
    Prose,
    Code(&'static Language),
}

impl Choice {
    /// The language name that selects prose.
    pub const PROSE_NAME: &str = "text";

    pub fn new(name: Option<&str>) -> Result<Self, Error> {
        let Some(name) = name else { return Ok(Self::Guess) };
        if name.eq_ignore_ascii_case(Self::PROSE_NAME) {
            return Ok(Self::Prose);
        }
        Language::named(name).map(Self::Code).ok_or_else(|| {
            let mut known: Vec<_> = LANGUAGES.iter().map(Language::name).collect();
            known.sort_unstable();
            known.dedup();
            Error::setting("language", format!("{name:?} is unknown; choose one of text, {}", known.join(", ")))
        })
    }
}

impl Language {
    /// The name shared by all the languages that have no rules of their own beyond extensions and comments.
    pub const GENERIC: &str = "generic";

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        LANGUAGES.iter().find(|language| language.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
    }

    /// Guesses from a file's extension, or else from its `#!` line. Course sites sometimes rename `a.py` to `a.py.txt`.
    pub fn guess(path: &str, text: &str) -> Option<&'static Self> {
        let extension = extension(path.strip_suffix(".txt").unwrap_or(path));
        let has_sign =
            |language: &Self| language.signs.is_empty() || language.signs.iter().any(|sign| text.contains(sign));
        // Perl and Prolog share `.pl`. A Perl script may contain `:-`, but a Prolog program has none of these.
        let is_perl = || ["my $", "my @", "use strict", "/perl"].iter().any(|sign| text.contains(sign));
        let fits = |language: &&Self| {
            language.extensions.contains(&&*extension)
                && has_sign(language)
                && !(language.name() == "prolog" && is_perl())
        };
        let by_name = LANGUAGES.iter().find(fits);
        by_name.or_else(|| {
            let command = text.strip_prefix("#!")?.lines().next()?;
            command.split(['/', ' ']).find_map(|word| Self::named(word))
        })
    }
}
