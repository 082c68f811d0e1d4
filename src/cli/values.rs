//! The values that an option and its key in `shingler.toml` both take.

use clap::ValueEnum;
use serde::Deserialize;

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ignorable {
    Quotes,
    References,
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum UnitName {
    File,
    Folder,
    Row,
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum KeepName {
    Longest,
    Newest,
    First,
}

impl From<KeepName> for crate::dedup::Keep {
    fn from(name: KeepName) -> Self {
        match name {
            KeepName::Longest => Self::Longest,
            KeepName::Newest => Self::Newest,
            KeepName::First => Self::First,
        }
    }
}
