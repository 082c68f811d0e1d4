//! The description of a language that the lexer works from.

use crate::token::code::syntax::Syntax::{self, *};

/// Which identifiers a writer is free to rename.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::token::code) enum Naming {
    All,
    /// All but the instruction that starts a statement: registers and labels.
    Operands,
    /// Only classes, ids and variables, and not properties or their values.
    Selectors,
    /// None, since tags and attributes are predefined.
    Nothing,
}

pub(crate) struct Language {
    /// Its name, then others that it goes by, as in `#!` lines.
    pub(in crate::token::code) names: &'static [&'static str],
    pub(in crate::token::code) extensions: &'static [&'static str],
    /// The words that are not masked: keywords, and well-known built-ins.
    pub(in crate::token::code) keywords: &'static str,
    /// The keywords that people also use as variable names. They are masked unless they are called.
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
    /// Strings that distinguish its files from those of a later entry with the same extension. Unless the list is
    /// empty, a file must contain one.
    pub(in crate::token::code) signs: &'static [&'static str],
}

pub(super) const fn quoted(mark: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: false, interpolation: "" }
}

/// A string that can span lines. `interpolation` opens code inside it, unless it is empty.
pub(super) const fn long(mark: &'static str, interpolation: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: true, interpolation }
}

pub(super) const fn raw(open: &'static str, close: &'static str) -> Syntax {
    Quoted { open, close, escapes: false, spans_lines: true, interpolation: "" }
}

pub(super) const fn interpolated(open: &'static str, close: &'static str, interpolation: &'static str) -> Syntax {
    Quoted { open, close, escapes: true, spans_lines: false, interpolation }
}

/// A string on one line, without escapes.
pub(super) const fn on_line(mark: &'static str) -> Syntax {
    Quoted { open: mark, close: mark, escapes: false, spans_lines: false, interpolation: "" }
}
