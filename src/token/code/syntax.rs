//! The ways that languages write strings and comments.

use memchr::memmem;

use super::ends::{Ending, count, heredoc, heredoc_at, heredoc_body, is_name_byte, line_end, nested, regex, until};

const BRACKETS: [&[u8; 2]; 4] = [b"()", b"[]", b"{}", b"<>"];
/// How deeply strings can be nested through interpolation.
const MAX_DEPTH: usize = 16;

pub(in crate::token::code) enum Syntax {
    /// From a mark to the end of the line.
    Line(&'static str),
    /// The same, but only at the start of a word.
    AfterSpace(&'static str),
    /// Haskell's `--`, unless it is part of an operator.
    Dashes,
    Nested(&'static str, &'static str),
    /// A string between two marks. Unless `interpolation` is empty, it opens code that runs to the matching bracket.
    Quoted {
        open: &'static str,
        close: &'static str,
        escapes: bool,
        spans_lines: bool,
        interpolation: &'static str,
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
    /// A backslash and the character that it escapes.
    Escape,
    /// `$'` and the like: a variable whose name is a punctuation mark.
    Sigil(&'static str),
    /// Ruby's `?'`.
    Question,
    /// Prolog's `0'a`.
    CharacterCode,
    /// Verilog's `8'hFF`, from its quote.
    Based,
    /// A line comment whose mark starts the line, is doubled, or is followed by a space or by words. `#4` is an
    /// operand.
    Spaced(&'static str),
    /// PHP's comments end with the line or at `?>`.
    BeforePage(&'static str),
    /// Fortran's `C` or `*` in the first column.
    FirstColumn,
    /// Between two marks that each have a line to themselves.
    Alone(&'static str, &'static str),
    /// From a mark that starts a line to a closing mark, or to the end of the file if the closing mark is empty.
    Section(&'static str, &'static str),
    /// Perl's documentation.
    Pod,
    /// A string in which a quote may be either doubled or escaped, since dialects differ.
    Loose {
        quote: &'static str,
        spans_lines: bool,
    },
    /// SQL Server's `[order date]`.
    Bracketed,
    /// Lua's `[==[…]==]`, after a mark.
    LongBracket(&'static str),
    /// `r"(…)"`, with any bracket and dashes.
    RawInR,
    /// Ruby's `%q|…|`.
    PercentMark,
    /// A pattern as a Ruby method's argument: `split /,/`.
    Argument,
    /// Perl's `q{…}`, `s/…/…/` and their kin.
    QuoteLike,
    /// A shell's heredoc may have any label.
    ShellHeredoc,
    /// A heredoc whose label is in quotes or starts with `_`, and may then be in lower case.
    MarkedHeredoc(&'static str),
    /// `url(…)` in CSS, without quotes.
    Address,
    /// The text between two tags.
    BetweenTags,
}

impl Syntax {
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
            Self::LongBracket("") | Self::Bracketed => b"[",
            Self::Sigil(open)
            | Self::Spaced(open)
            | Self::BeforePage(open)
            | Self::MarkedHeredoc(open)
            | Self::Alone(open, _)
            | Self::Section(open, _)
            | Self::Loose { quote: open, .. }
            | Self::LongBracket(open) => &open.as_bytes()[..1],
            Self::Escape => b"\\",
            Self::Question => b"?",
            Self::CharacterCode => b"0",
            Self::Based => b"'",
            Self::FirstColumn => b"cC*",
            Self::Pod => b"=",
            Self::RawInR => b"rR",
            Self::PercentMark => b"%",
            Self::Argument => b"/",
            Self::QuoteLike => b"qmsty",
            Self::ShellHeredoc => b"<",
            Self::Address => b"u",
            Self::BetweenTags => b">",
        }
    }

    /// Whether this form is a heredoc, and `text` starts with its operator.
    pub(super) fn opens_heredoc(&self, text: &[u8]) -> bool {
        match self {
            Self::Heredoc(mark) | Self::MarkedHeredoc(mark) => text.starts_with(mark.as_bytes()),
            Self::ShellHeredoc => text.starts_with(b"<<"),
            _ => false,
        }
    }

    /// If this form starts at `at`, returns where it ends. `after_value` says whether the previous token could end an
    /// expression. `literals` are all the language's forms of literal, which interpolated code may use.
    pub fn find(&self, text: &[u8], at: usize, after_value: bool, literals: &[Self], depth: usize) -> Option<Ending> {
        let rest = &text[at..];
        let after = |mark: &str| rest.starts_with(mark.as_bytes()).then_some(at + mark.len());
        let before = text[..at].last().copied().unwrap_or(b'\n');
        let (starts_line, next) = (matches!(before, b'\n' | b'\r'), rest.get(1).copied().unwrap_or(b'\n'));
        let end = match *self {
            Self::Line(mark) => Some(line_end(text, after(mark)?)),
            Self::AfterSpace(mark) => Some(line_end(text, after(mark).filter(|_| before.is_ascii_whitespace())?)),
            Self::Dashes => {
                let next = rest.get(count(rest, |byte| byte == b'-')).copied().unwrap_or(b' ');
                Some(line_end(text, after("--").filter(|_| !b"!#$%&*+./<=>?@\\^|~:".contains(&next))?))
            }
            Self::Nested(open, close) => nested(text, after(open)?, open.as_bytes(), close.as_bytes()),
            Self::Quoted { open, close, escapes, spans_lines, interpolation } => {
                quoted(text, after(open)?, close, escapes, spans_lines, interpolation, literals, depth)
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
                return Self::Doubling("'").find(&text[..line_end(text, at)], at, false, literals, depth);
            }
            Self::Prefixed => {
                let prefix = count(&rest[..rest.len().min(2)], |byte| b"fFrRbBuU".contains(&byte));
                let quote = ["\"\"\"", "'''", "\"", "'"]
                    .into_iter()
                    .find(|quote| rest[prefix..].starts_with(quote.as_bytes()))?;
                let interpolation = if rest[..prefix].iter().any(|byte| b"fF".contains(byte)) { "{" } else { "" };
                quoted(text, at + prefix + quote.len(), quote, true, quote.len() == 3, interpolation, literals, depth)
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
            Self::Escape if matches!(next, b'\n' | b'\r') => return None,
            Self::Escape => Some(at + 2),
            Self::Sigil(mark) => Some(after(mark).filter(|_| b"'\"`#/".contains(&next))? + 1),
            Self::Question => Some((!after_value && b"'\"`#/".contains(&next)).then_some(at + 2)?),
            Self::CharacterCode => Some(match rest {
                [_, b'\'', b'\\', _, ..] | [_, b'\'', b'\'', b'\'', ..] => at + 4,
                [_, b'\'', _, ..] => at + 3,
                _ => return None,
            }),
            Self::Based => Some(
                is_name_byte(next).then(|| at + 1 + count(&rest[1..], |byte| is_name_byte(byte) || byte == b'?'))?,
            ),
            Self::Spaced(mark) => {
                let is_comment = next.is_ascii_whitespace()
                    || next == rest[0]
                    || is_first_on_line(text, at)
                    || has_words_after(rest);
                Some(line_end(text, after(mark).filter(|_| is_comment)?))
            }
            Self::BeforePage(_) if rest.starts_with(b"#[") => return None,
            Self::BeforePage(mark) => {
                let from = after(mark)?;
                let end = from
                    + (from..text.len())
                        .take_while(|&at| !matches!(text[at..], [b'\n' | b'\r', ..] | [b'?', b'>', ..]))
                        .count();
                Some(end)
            }
            Self::FirstColumn => Some(starts_line.then(|| line_end(text, at))?),
            Self::Alone(open, close) => {
                let is_alone = |at: usize| {
                    is_first_on_line(text, at) && text[at + open.len()..line_end(text, at)].trim_ascii().is_empty()
                };
                let from = after(open).filter(|_| is_alone(at))?;
                memmem::find_iter(&text[from..], close)
                    .map(|offset| from + offset)
                    .find(|&at| is_alone(at))
                    .map(|at| at + close.len())
            }
            Self::Section(open, "") => Some(after(open).filter(|_| starts_line).map(|_| text.len())?),
            Self::Section(open, close) => until(text, after(open).filter(|_| starts_line)?, close.as_bytes()),
            Self::Pod if starts_line && next.is_ascii_lowercase() => until(text, at, b"\n=cut").or(Some(text.len())),
            Self::Pod => return None,
            Self::Loose { spans_lines, .. } => loose(text, at, spans_lines),
            Self::Bracketed if after_value && !before.is_ascii_whitespace() || !next.is_ascii_alphabetic() => {
                return None;
            }
            Self::Bracketed => {
                Some(at + 1 + rest.iter().take(128).take_while(|&&byte| byte != b'\n').position(|&byte| byte == b']')?)
            }
            Self::LongBracket(mark) => {
                let inside = text.get(after(mark)?..)?.strip_prefix(b"[")?;
                let level = &inside[..count(inside, |byte| byte == b'=')];
                inside.get(level.len()).filter(|&&byte| byte == b'[')?;
                until(text, at + mark.len() + level.len() + 2, &[b"]", level, b"]"].concat())
            }
            Self::RawInR => {
                let inside = rest.get(2..).filter(|_| b"\"'".contains(&next))?;
                let dashes = &inside[..count(inside, |byte| byte == b'-')];
                let pair = BRACKETS[..3].iter().find(|pair| inside.get(dashes.len()) == Some(&pair[0]))?;
                until(text, at + 3 + dashes.len(), &[&pair[1..], dashes, &[next]].concat())
            }
            Self::PercentMark => {
                let mark = rest.get(2).filter(|mark| b"qQwWiIrxs".contains(&next) && mark.is_ascii_punctuation());
                delimited(text, mark.filter(|_| !after_value || before == b' ').map(|_| at + 2)?)
            }
            Self::Argument if before == b' ' && !b" =".contains(&next) => Some(regex(text, at + 1)?),
            Self::Argument => return None,
            Self::QuoteLike if b"$@%&>-".contains(&before) => return None,
            Self::QuoteLike => return quote_like(text, at),
            Self::ShellHeredoc => return shell_heredoc(text, after("<<").filter(|_| before != b'<')?),
            Self::MarkedHeredoc(mark) => return marked_heredoc(text, after(mark)?),
            Self::Address => {
                let from = after("url(").filter(|&from| !matches!(text.get(from), Some(b'"' | b'\'')))?;
                until(text, from, b")")
            }
            Self::BetweenTags => {
                let end = memchr::memchr(b'<', rest).unwrap_or(rest.len());
                Some((!rest[1..end].trim_ascii().is_empty()).then(|| at + rest[..end].trim_ascii_end().len())?)
            }
        };
        Some(end.map_or(Ending::Unclosed, Ending::Closed))
    }
}

#[expect(clippy::too_many_arguments, reason = "they are the fields of one form")]
fn quoted(
    text: &[u8],
    mut at: usize,
    close: &str,
    escapes: bool,
    spans_lines: bool,
    interpolation: &str,
    literals: &[Syntax],
    depth: usize,
) -> Option<usize> {
    loop {
        at = match text.get(at..)? {
            [] => return None,
            rest if rest.starts_with(close.as_bytes()) => return Some(at + close.len()),
            [b'{', b'{', ..] if interpolation == "{" => at + 2,
            rest if !interpolation.is_empty() && depth < MAX_DEPTH && rest.starts_with(interpolation.as_bytes()) => {
                skip_interpolation(
                    text,
                    at + interpolation.len(),
                    if interpolation.contains('(') { b"()" } else { b"{}" },
                    spans_lines,
                    literals,
                    depth + 1,
                )?
            }
            [b'\\', b'\r', b'\n', ..] if escapes => at + 3,
            [b'\\', ..] if escapes => at + 2,
            [b'\n' | b'\r', ..] if !spans_lines => return None,
            _ => at + 1,
        };
    }
}

/// Skips the code inside a string, which may hold strings of its own.
fn skip_interpolation(
    text: &[u8],
    mut at: usize,
    brackets: &[u8; 2],
    spans_lines: bool,
    literals: &[Syntax],
    depth: usize,
) -> Option<usize> {
    let mut open = 1;
    while open > 0 {
        let byte = *text.get(at).filter(|byte| spans_lines || !b"\r\n".contains(byte))?;
        open += i32::from(byte == brackets[0]) - i32::from(byte == brackets[1]);
        at = match literals
            .iter()
            .filter(|form| b"\"'`".contains(&byte) || matches!(form, Syntax::Escape))
            .filter(|form| form.first_bytes().contains(&byte))
            .find_map(|form| form.find(text, at, true, literals, depth))
        {
            Some(Ending::Closed(end)) => end,
            Some(_) => return None,
            None => at + 1,
        };
    }
    Some(at)
}

fn is_first_on_line(text: &[u8], at: usize) -> bool {
    text[..at].iter().rev().find(|byte| !b" \t".contains(byte)).is_none_or(|byte| b"\r\n".contains(byte))
}

/// Whether a mark is followed by three words, as an operand or a temporary table seldom is: `#the next item`.
fn has_words_after(rest: &[u8]) -> bool {
    let line = &rest[1..line_end(&rest[..rest.len().min(80)], 0).max(1)];
    let is_word =
        |word: &&[u8]| !word.is_empty() && word.iter().all(|&byte| byte.is_ascii_lowercase() || byte == b'\'');
    let is_prose = line.contains(&b'\'') && !line.contains(&b'=') && !line.contains(&b'(');
    line.split(|&byte| byte == b' ').take_while(is_word).count() >= 3
        || is_prose && line.iter().filter(|&&byte| byte == b'\'').count() == 1
}

/// Finds the end of a [`Syntax::Loose`] string. The quote in `'it\'s'` is escaped, but the last one in `'C:\'` is not.
/// A quote after a backslash counts as escaped if a word follows it or the string is closed later on the line.
fn loose(text: &[u8], start: usize, spans_lines: bool) -> Option<usize> {
    let (quote, mut at) = (text[start], start + 1);
    let is_closed_later = |from: usize| {
        text[from..].iter().take(200).take_while(|&&byte| byte != b'\n').filter(|&&byte| byte == quote).count() % 2 == 1
    };
    loop {
        at += match text[at..] {
            [] => return None,
            [b'\n' | b'\r', ..] if !spans_lines => return None,
            [b'\\', b'\\', ..] => 2,
            [b'\\', mark, next, ..] if mark == quote && (is_name_byte(next) || is_closed_later(at + 2)) => 2,
            [first, second, ..] if first == quote && second == quote => 2,
            [mark, ..] if mark == quote => return Some(at + 1),
            _ => 1,
        };
    }
}

/// From a mark to the same, or from a bracket to its partner.
fn delimited(text: &[u8], at: usize) -> Option<usize> {
    let mark = *text.get(at)?;
    if let Some(pair) = BRACKETS.iter().find(|pair| pair[0] == mark) {
        return nested(text, at + 1, &pair[..1], &pair[1..]);
    }
    let mut at = at + 1;
    while *text.get(at)? != mark {
        at += 1 + usize::from(text[at] == b'\\');
    }
    Some(at + 1)
}

fn quote_like(text: &[u8], at: usize) -> Option<Ending> {
    let word = &text[at..at + count(&text[at..], is_name_byte)];
    let has_two_parts = match word {
        b"q" | b"qq" | b"qw" | b"qr" | b"qx" | b"m" => false,
        b"s" | b"tr" | b"y" => true,
        _ => return None,
    };
    let open = at + word.len() + usize::from(word[0] == b'q' && text.get(at + word.len()) == Some(&b' '));
    let mark = *text.get(open).filter(|mark| b"/{([<|!#~@%'\"^+:".contains(mark))?;
    let mut end = delimited(text, open);
    if has_two_parts {
        let is_bracket = BRACKETS.iter().any(|pair| pair[0] == mark);
        end = end.and_then(|end| {
            delimited(
                text,
                if is_bracket { end + count(&text[end..], |byte| byte.is_ascii_whitespace()) } else { end - 1 },
            )
        });
    }
    Some(
        end.map_or(Ending::Unclosed, |end| Ending::Closed(end + count(&text[end..], |byte| byte.is_ascii_lowercase()))),
    )
}

fn shell_heredoc(text: &[u8], at: usize) -> Option<Ending> {
    heredoc(text, at).or_else(|| {
        let start = at + count(&text[at..], |byte| b"- \t'\"\\".contains(&byte));
        let label = &text[start..start + count(&text[start..], is_name_byte)];
        let opened = start + label.len() + usize::from(matches!(text.get(start + label.len()), Some(b'\'' | b'"')));
        let (mut end, nearby) = heredoc_body(text, opened);
        let is_label = |line: &[u8]| {
            end += line.len();
            !label.is_empty() && line.trim_ascii() == label
        };
        nearby.split_inclusive(|&byte| byte == b'\n').any(is_label).then(|| Ending::Heredoc(opened, end - 1))
    })
}

fn marked_heredoc(text: &[u8], at: usize) -> Option<Ending> {
    let start = match text[at..] {
        [b'\'' | b'"', ..] | [b'~' | b'-', b'_', ..] => at + 1,
        [b'_', ..] => at,
        _ => return None,
    };
    let label = &text[start..start + count(&text[start..], is_name_byte)];
    heredoc_at(text, start, Some(label).filter(|label| !label.is_empty())?)
}
