//! Aliases, and the key that gives the name behind each.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::report::csv;

pub(crate) const HEADER: &str = "alias,name";

// Each alias is one of these and a number. A file's is its submission's alias, then `FILE` and a number.
pub(crate) const SUBMISSION: &str = "submission-";
pub(crate) const SOURCE: &str = "source-";
pub(crate) const OTHER: &str = "other-";
pub(crate) const FILE: &str = "/file-";

/// The aliases that earlier reports use, each with its name. The name is `None` if it is unknown, or if two keys
/// disagree about it. Such an alias is never used again.
pub(crate) type EarlierAliases = BTreeMap<String, Option<String>>;

/// The name behind each alias in an anonymized report.
#[derive(Clone, Debug, Default)]
pub struct Key {
    /// Maps each real name or path to its alias.
    aliases: BTreeMap<String, String>,
}

impl Key {
    /// Writes the key as CSV.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        writer.write_all(self.appended_to("", |_| true).as_bytes())
    }

    /// The text of an earlier key, which may be empty, followed by the rows of the aliases that `is_new` accepts.
    pub(crate) fn appended_to(&self, earlier: &str, is_new: impl Fn(&str) -> bool) -> String {
        let by_alias: BTreeMap<_, _> = self.aliases.iter().map(|(name, alias)| (alias, name)).collect();
        let new_rows = by_alias.into_iter().filter(|(alias, _)| is_new(alias));
        let new_rows: String = new_rows.map(|(alias, name)| format!("{alias},{}\r\n", csv::cell(name))).collect();
        let earlier = if earlier.is_empty() { HEADER } else { earlier };
        let line_end = if earlier.ends_with('\n') { "" } else { "\r\n" };
        let mark = csv::byte_order_mark(earlier.is_ascii() && new_rows.is_ascii());
        format!("{mark}{earlier}{line_end}{new_rows}")
    }
}

/// Hands out aliases. A name keeps the alias that it had earlier, and a new name gets a number that was never used.
#[derive(Default)]
pub(super) struct Aliases {
    key: Key,
    /// The earlier aliases, by their prefix and their name as a key writes it.
    earlier: FxHashMap<(String, String), String>,
    /// The numbers in use after each prefix.
    numbering: FxHashMap<String, Numbering>,
}

struct Numbering {
    highest: u64,
    /// Numbers are padded with zeros to this width.
    digits: usize,
}

impl Aliases {
    pub fn after(earlier: &EarlierAliases) -> Self {
        let mut aliases = Self::default();
        for (alias, name) in earlier {
            let (prefix, digits) = alias.split_at(alias.trim_end_matches(|c: char| c.is_ascii_digit()).len());
            let Ok(number) = digits.parse::<u32>() else { continue };
            let numbering =
                aliases.numbering.entry(prefix.into()).or_insert(Numbering { highest: 0, digits: digits.len() });
            numbering.highest = numbering.highest.max(number.into());
            numbering.digits = numbering.digits.min(digits.len());
            if let Some(name) = name {
                aliases.earlier.insert((prefix.into(), csv::cell(name)), alias.clone());
            }
        }
        aliases
    }

    /// The alias of a name. If it has none yet, it gets one with this prefix, and with at least this many digits
    /// unless earlier ones had fewer.
    pub fn assign(&mut self, name: &str, prefix: &str, digits: usize) -> String {
        if let Some(alias) = self.key.aliases.get(name) {
            return alias.clone();
        }
        let alias = self.earlier.remove(&(prefix.into(), csv::cell(name))).unwrap_or_else(|| {
            let numbering = self.numbering.entry(prefix.into()).or_insert(Numbering { highest: 0, digits });
            numbering.highest += 1;
            format!("{prefix}{:01$}", numbering.highest, numbering.digits)
        });
        self.key.aliases.insert(name.into(), alias.clone());
        alias
    }

    pub fn replace(&mut self, name: &mut String) {
        *name = self.assign(name, OTHER, 1);
    }

    pub fn into_key(self) -> Key {
        self.key
    }
}
