//! Decides whose work each file is.
//!
//! A scan takes these steps in order:
//!
//! 1. [`group`] makes submissions of the files, from a course site's download, [`by_folder`] or [`student_folders`].
//! 2. [`teams`] merges the submissions of students who worked together.
//! 3. [`earlier`] links a source to the subject that it is a draft of.
//! 4. [`exercises`] recognises one class's work on several exercises.
//! 5. [`same_author`] says whether two submissions are one person's.
//!
//! [`assign`] applies the first three to the files of a scan, and [`batches`] applies the first to files that are
//! added to an archive.

pub(crate) mod assign;
pub(crate) mod batches;
mod by_folder;
pub(crate) mod earlier;
pub(crate) mod exercises;
mod folder_tree;
mod group;
mod layout;
mod same_author;
mod student_folders;
mod team_list;
mod teams;

pub(crate) use group::{FileGrouping, group_by_argument, group_class};
pub(crate) use same_author::Authors;
