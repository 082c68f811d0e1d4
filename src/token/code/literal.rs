//! The ways that languages write strings and comments.

use super::ends::{Found, count, heredoc, is_name_byte, line_end, nested, regex, until};
use super::later::Later;

/// Strings in the code inside strings are followed this deep.
const DEEPEST: usize = 16;

pub(in crate::token::code) enum Form {
    /// From a mark to the end of the line.
    Line(&'static str),
    /// The same, but only at the start of a word.
    AfterSpace(&'static str),
    /// Haskell's `--`, unless it is part of an operator.
    Dashes,
    Nested(&'static str, &'static str),
    /// Code can follow `hole`, up to the bracket that closes it.
    Quoted {
        open: &'static str,
        close: &'static str,
        escapes: bool,
        spans_lines: bool,
        hole: &'static str,
    },
    /// The quote is written twice to stand for itself.
    Doubling(&'static str),
    /// `'a'` or `'\n'`, but not a lifetime or a prime.
    Character,
    /// MATLAB's `'text'`, where `a'` is a transpose.
    UnlessTranspose,
    /// Python's `f"…"`, `rb'…'` and the like.
    Prefixed,
    /// Rust's `r#"…"#` and Swift's `#"…"#`.
    Hashed,
    /// C++'s `R"x(…)x"` and R's `r"(…)"`.
    Delimited,
    Heredoc(&'static str),
    /// Ruby's `%w[…]`.
    Percent,
    Regex,
    /// The page around PHP, from `?>` to `<?php`.
    Markup,
    /// A form that came after the first edition.
    Later(Later),
}

impl Form {
    /// The bytes that it can start with.
    pub fn first_bytes(&self) -> &'static [u8] {
        match self {
            Self::Line(open)
            | Self::AfterSpace(open)
            | Self::Nested(open, _)
            | Self::Quoted { open, .. }
            | Self::Doubling(open)
            | Self::Heredoc(open) => &open.as_bytes()[..1],
            Self::Dashes => b"-",
            Self::Character | Self::UnlessTranspose => b"'",
            Self::Prefixed => b"fFrRbBuU",
            Self::Hashed => b"rb#",
            Self::Delimited => b"rR",
            Self::Percent => b"%",
            Self::Regex => b"/",
            Self::Markup => b"?<",
            Self::Later(form) => form.first_bytes(),
        }
    }

    /// `after_value` says whether the token before could end an expression. `all` are the language's
    /// forms of literal.
    pub fn find(&self, text: &[u8], at: usize, after_value: bool, all: &[Self], depth: usize) -> Option<Found> {
        let rest = &text[at..];
        let after = |mark: &str| rest.starts_with(mark.as_bytes()).then_some(at + mark.len());
        let before = text[..at].last().copied().unwrap_or(b' ');
        let end = match *self {
            Self::Later(ref form) => return form.find(text, at, after_value),
            Self::Line(mark) => Some(line_end(text, after(mark)?)),
            Self::AfterSpace(mark) => Some(line_end(text, after(mark).filter(|_| before.is_ascii_whitespace())?)),
            Self::Dashes => {
                let next = rest.get(count(rest, |byte| byte == b'-')).copied().unwrap_or(b' ');
                Some(line_end(text, after("--").filter(|_| !b"!#$%&*+./<=>?@\\^|~:".contains(&next))?))
            }
            Self::Nested(open, close) => nested(text, after(open)?, open.as_bytes(), close.as_bytes()),
            Self::Quoted { open, close, escapes, spans_lines, hole } => {
                quoted(text, after(open)?, close, escapes, spans_lines, hole, all, depth)
            }
            Self::Doubling(open) => {
                let quote = &open.as_bytes()[open.len() - 1..];
                std::iter::successors(until(text, after(open)?, quote), |&end| until(text, end + 1, quote))
                    .find(|&end| !text[end..].starts_with(quote))
            }
            Self::Character => {
                let inside = text.get(after("'")?..)?;
                let length = match inside {
                    [b'\\', _, tail @ ..] => {
                        2 + count(&tail[..tail.len().min(10)], |byte| {
                            byte.is_ascii_alphanumeric() || b"{}".contains(&byte)
                        })
                    }
                    [_, tail @ ..] => 1 + count(tail, |byte| byte & 0xC0 == 0x80),
                    [] => return None,
                };
                Some(
                    (inside.get(length) == Some(&b'\'') && !(after_value && is_name_byte(before) && inside[0] == b' '))
                        .then_some(at + length + 2)?,
                )
            }
            Self::UnlessTranspose if is_name_byte(before) || b")]}.'".contains(&before) => return None,
            Self::UnlessTranspose => {
                return Self::Doubling("'").find(&text[..line_end(text, at)], at, false, all, depth);
            }
            Self::Prefixed => {
                let prefix = count(&rest[..rest.len().min(2)], |byte| b"fFrRbBuU".contains(&byte));
                let quote = ["\"\"\"", "'''", "\"", "'"]
                    .into_iter()
                    .find(|quote| rest[prefix..].starts_with(quote.as_bytes()))?;
                let hole = if rest[..prefix].iter().any(|byte| b"fF".contains(byte)) { "{" } else { "" };
                quoted(text, at + prefix + quote.len(), quote, true, quote.len() == 3, hole, all, depth)
            }
            Self::Hashed => {
                let prefix = after("br").or(after("r")).unwrap_or(at);
                let hashes = count(&text[prefix..text.len().min(prefix + 255)], |byte| byte == b'#');
                text.get(prefix + hashes).filter(|&&byte| byte == b'"' && prefix + hashes > at)?;
                until(text, prefix + hashes + 1, &[b"\"", &text[prefix..prefix + hashes]].concat())
            }
            Self::Delimited => {
                let inside = rest.get(1..)?.strip_prefix(b"\"")?;
                let label = &inside[..inside.iter().take(17).position(|&byte| byte == b'(')?];
                until(text, at + label.len() + 3, &[b")", label, b"\""].concat())
            }
            Self::Heredoc(mark) => return heredoc(text, after(mark)?),
            Self::Percent => {
                let prefix = 1 + usize::from(rest.get(1).is_some_and(|byte| b"qQwWiIr".contains(byte)));
                let pair = [b"()", b"[]", b"{}", b"<>"]
                    .into_iter()
                    .find(|pair| rest.get(prefix) == Some(&pair[0]) && (prefix == 2 || !after_value))?;
                nested(text, at + prefix + 1, &pair[..1], &pair[1..])
            }
            Self::Regex if after_value || before == b'<' => return None,
            Self::Regex => Some(regex(text, after("/")?)?),
            Self::Markup => {
                let from =
                    after("?>").or(Some(at).filter(|_| rest.starts_with(b"<") && text[..at].trim_ascii().is_empty()))?;
                Some(
                    until(text, from, b"<?")
                        .map_or(text.len(), |end| end + if text[end..].starts_with(b"php") { 3 } else { 0 }),
                )
            }
        };
        Some(end.map_or(Found::Unclosed, Found::Closed))
    }
}

#[expect(clippy::too_many_arguments, reason = "they are the fields of one form")]
fn quoted(
    text: &[u8],
    mut at: usize,
    close: &str,
    escapes: bool,
    spans_lines: bool,
    hole: &str,
    all: &[Form],
    depth: usize,
) -> Option<usize> {
    loop {
        at = match text.get(at..)? {
            [] => return None,
            rest if rest.starts_with(close.as_bytes()) => return Some(at + close.len()),
            [b'{', b'{', ..] if hole == "{" => at + 2,
            rest if !hole.is_empty() && depth < DEEPEST && rest.starts_with(hole.as_bytes()) => skip_hole(
                text,
                at + hole.len(),
                if hole.contains('(') { b"()" } else { b"{}" },
                spans_lines,
                all,
                depth + 1,
            )?,
            [b'\\', b'\r', b'\n', ..] if escapes => at + 3,
            [b'\\', ..] if escapes => at + 2,
            [b'\n' | b'\r', ..] if !spans_lines => return None,
            _ => at + 1,
        };
    }
}

/// Skips the code inside a string, which may hold strings of its own.
fn skip_hole(
    text: &[u8],
    mut at: usize,
    brackets: &[u8; 2],
    spans_lines: bool,
    all: &[Form],
    depth: usize,
) -> Option<usize> {
    let mut open = 1;
    while open > 0 {
        let byte = *text.get(at).filter(|byte| spans_lines || !b"\r\n".contains(byte))?;
        open += i32::from(byte == brackets[0]) - i32::from(byte == brackets[1]);
        at = match all
            .iter()
            .filter(|form| b"\"'`".contains(&byte) || matches!(form, Form::Later(Later::Escape)))
            .filter(|form| form.first_bytes().contains(&byte))
            .find_map(|form| form.find(text, at, true, all, depth))
        {
            Some(Found::Closed(end)) => end,
            Some(_) => return None,
            None => at + 1,
        };
    }
    Some(at)
}
