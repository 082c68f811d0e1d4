//! What there is to know of a language.

use crate::token::code::syntax::Syntax::{self, *};

/// Which of the words that are no keywords a writer can rename.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::token::code) enum Naming {
    All,
    /// All but the instruction that starts a statement: registers and labels.
    Operands,
    /// Only classes, ids and variables, and not properties or their values.
    Selectors,
    /// Tags and attributes are given.
    Nothing,
}

pub(crate) struct Language {
    /// Its name, then others that it goes by, as in `#!` lines.
    pub(in crate::token::code) names: &'static [&'static str],
    pub(in crate::token::code) extensions: &'static [&'static str],
    /// The words that are not masked: keywords, and well-known built-ins.
    pub(in crate::token::code) keywords: &'static str,
    /// Those of them that people also give their variables, and which are masked unless they are called.
    pub(in crate::token::code) built_ins: &'static [&'static str],
    /// The words that start an import, which is left out.
    pub(in crate::token::code) imports: &'static [&'static str],
    pub(in crate::token::code) comments: &'static [Syntax],
    /// Tried in order, so a longer opening comes before its prefix.
    pub(in crate::token::code) literals: &'static [Syntax],
    pub(in crate::token::code) needs_semicolons: bool,
    pub(in crate::token::code) ignores_case: bool,
    /// Names in quotes, which may hold any character.
    pub(in crate::token::code) quoted_names: &'static [Syntax],
    /// What a name may hold after its first character, besides letters, digits, `_` and `$`.
    pub(in crate::token::code) name_marks: &'static str,
    pub(in crate::token::code) naming: Naming,
    pub(in crate::token::code) has_jsx: bool,
    /// Whether it has C's `#define` and `typedef`.
    pub(in crate::token::code) has_macros: bool,
    /// What tells its files from those of a later entry with the same extension. If there is any, one must occur.
    pub(in crate::token::code) signs: &'static [&'static str],
}

pub(super) const fn quoted(mark: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: false, hole: "" }
}

/// A string that can span lines, and hold code after `hole`.
pub(super) const fn long(mark: &'static str, hole: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: true, hole }
}

pub(super) const fn raw(open: &'static str, close: &'static str) -> Syntax {
    Quoted { open, close, escapes: false, spans_lines: true, hole: "" }
}

pub(super) const fn with_holes(open: &'static str, close: &'static str, hole: &'static str) -> Syntax {
    Quoted { open, close, escapes: true, spans_lines: false, hole }
}

/// Without escapes, and within one line.
pub(super) const fn on_line(mark: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: false, spans_lines: false, hole: "" }
}
