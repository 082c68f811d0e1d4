//! Splits source code into lexemes. It accepts any input, and skips the characters that it does not recognise.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Language;
use super::ends::{Ending, is_name_byte, line_end};
use super::jsx::Jsx;
use super::syntax::Syntax;
use crate::token::script::is_invisible;
use crate::util::ranges::{Span, index};

const CONSTANTS: &[&str] =
    &["true", "false", "null", "nil", "nullptr", "undefined", "True", "False", "None", "TRUE", "FALSE", "NULL", "NA"];
const OPERATORS: [&[u8; 2]; 20] = [
    b"==", b"!=", b"<=", b">=", b"&&", b"||", b"++", b"--", b"+=", b"-=", b"*=", b"/=", b"%=", b"&=", b"|=", b"^=",
    b"->", b"=>", b"::", b":=",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LexemeKind {
    Name,
    Literal,
    /// A keyword or an operator.
    Fixed,
    /// `int`, `long` and the like. The lexer calls these `Fixed`, and the last canonical rule relabels them.
    IntegerType,
    Comment,
}

pub(super) struct Lexeme {
    pub kind: LexemeKind,
    pub bytes: Span,
    pub starts_line: bool,
}

/// Each unclosed string or comment costs a search to the end of the file. After this many, the search stops at the end
/// of the line, so that lexing does not take quadratic time.
const MAX_UNCLOSED: usize = 32;
/// Each `<<` that might open a heredoc costs a search for its end. After this many that found none, or that were on the
/// line of another heredoc, no more heredocs are recognised, so that lexing does not take quadratic time.
const MAX_WASTED_HEREDOC_SEARCHES: usize = 4096;
/// If strings, or comments, that look like code make up more than this share of a file, the lexer has probably mistaken
/// something for an opening mark.
const MAX_SWALLOWED_SHARE: [(LexemeKind, f32); 2] = [(LexemeKind::Literal, 0.25), (LexemeKind::Comment, 0.5)];

pub(super) struct Lexer<'a> {
    pub language: &'a Language,
    keywords: FxHashSet<&'static str>,
    /// Whether a byte can start a comment, a literal or a quoted name.
    may_open: [bool; 256],
}

/// One pass over a text.
struct Pass<'a> {
    lexer: &'a Lexer<'a>,
    source: &'a str,
    /// The kinds of lexeme that may not span lines in this pass.
    single_line_kinds: &'a [LexemeKind],
    /// Whether the previous lexeme could end an expression, so that `/` is a division and not a regex.
    after_value: bool,
    /// The end of a pending heredoc's body, which is skipped once the current line ends.
    heredoc_end: usize,
    unclosed: usize,
    wasted_heredoc_searches: usize,
    jsx: Jsx,
}

impl<'a> Lexer<'a> {
    pub fn new(language: &'a Language) -> Self {
        let mut may_open = [false; 256];
        let forms = language.comments.iter().chain(language.literals).chain(language.quoted_names);
        forms.flat_map(Syntax::first_bytes).for_each(|&byte| may_open[usize::from(byte)] = true);
        Self { language, keywords: language.keywords.split(' ').collect(), may_open }
    }

    /// A misread quote or comment mark can swallow most of a program. If that seems to have happened, the text is lexed
    /// again, with strings or comments limited to one line.
    pub fn lex(&self, source: &str) -> Vec<Lexeme> {
        self.lex_doubting(source, |_| true)
    }

    /// Like [`Self::lex`], for code that is known to be well formed. A comment or string that starts a line is then what it
    /// seems to be, even if it is full of code.
    pub fn lex_well_formed(&self, source: &str) -> Vec<Lexeme> {
        let starts_line =
            |start: usize| source[..start].chars().rfind(|c| !matches!(c, ' ' | '\t')).is_none_or(|c| c == '\n');
        self.lex_doubting(source, |bytes| !starts_line(bytes.start))
    }

    fn lex_doubting(&self, source: &str, may_be_misread: impl Fn(&Range<usize>) -> bool) -> Vec<Lexeme> {
        let lexemes = self.lex_with(source, &[]);
        let has_swallowed = |&&(kind, max_share): &&(LexemeKind, f32)| {
            let ranges = lexemes.iter().filter(|lexeme| lexeme.kind == kind).map(|lexeme| index(&lexeme.bytes));
            let swallowed = ranges.filter(|bytes| {
                may_be_misread(bytes) && self.is_swallowed_code(&source[bytes.clone()]) || is_inside_out(source, bytes)
            });
            swallowed.map(|bytes| bytes.len()).sum::<usize>() as f32 > max_share * source.len() as f32
        };
        match MAX_SWALLOWED_SHARE.iter().filter(has_swallowed).map(|(kind, _)| *kind).collect::<Vec<_>>() {
            single_line_kinds if single_line_kinds.is_empty() => lexemes,
            single_line_kinds => self.lex_with(source, &single_line_kinds),
        }
    }

    /// Whether a string or comment has several lines that are mostly statements. Documentation and the HTML around PHP
    /// are exempt, since they are legitimately long.
    fn is_swallowed_code(&self, text: &str) -> bool {
        const MIN_LINES: usize = 4;
        if !text.contains('\n')
            || ["\"\"\"", "'''", "/**", "=", "__", "?>", "<", ">"].iter().any(|start| text.starts_with(start))
        {
            return false;
        }
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_statement = |line: &&str| {
            let first = line.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
            !line.starts_with(['*', '<'])
                && (line.contains(['=', '{', '}', '$', '|'])
                    || line.ends_with([';', ')', '('])
                    || self.is_keyword(first) && !line.ends_with('.'))
        };
        let count = lines().count();
        count >= MIN_LINES && 5 * lines().filter(is_statement).count() >= 3 * count
    }

    fn is_keyword(&self, word: &str) -> bool {
        !word.is_empty()
            && (self.keywords.contains(word)
                || self.language.ignores_case && self.keywords.contains(&*word.to_ascii_lowercase()))
    }

    fn is_constant(&self, word: &str) -> bool {
        CONSTANTS.contains(&word) || self.language.ignores_case && CONSTANTS.contains(&&*word.to_ascii_lowercase())
    }

    pub fn lex_with(&self, source: &str, single_line_kinds: &[LexemeKind]) -> Vec<Lexeme> {
        let text = source.as_bytes();
        let mut pass = Pass {
            lexer: self,
            source,
            single_line_kinds,
            after_value: false,
            heredoc_end: 0,
            unclosed: 0,
            wasted_heredoc_searches: 0,
            jsx: Jsx::default(),
        };
        let (mut lexemes, mut at, mut starts_line) = (Vec::with_capacity(text.len() / 4), 0, true);
        while let Some(&byte) = text.get(at) {
            if byte <= b' ' || byte == 0x7F {
                starts_line |= matches!(byte, b'\n' | b'\r');
                at = if starts_line { pass.heredoc_end.max(at + 1) } else { at + 1 };
                continue;
            }
            let Some((kind, end)) = pass.enclosed(at).or_else(|| pass.plain(at)) else {
                at = source.ceil_char_boundary(at + 1);
                continue;
            };
            let end = source.ceil_char_boundary(end);
            if kind == LexemeKind::Fixed && self.language.has_jsx {
                pass.jsx.follow(text, at, pass.after_value);
            }
            if kind != LexemeKind::Comment {
                pass.after_value = kind != LexemeKind::Fixed
                    || matches!(&source[at..end], ")" | "]" | "}" | "++" | "--" | "this" | "self");
            }
            // A triple-quoted string that stands by itself is documentation.
            let is_triple = text[at..].starts_with(b"\"\"\"") || text[at..].starts_with(b"'''");
            let is_documentation = starts_line && is_triple && !self.language.needs_semicolons;
            lexemes.push(Lexeme {
                kind: if is_documentation { LexemeKind::Comment } else { kind },
                bytes: at as u32..end as u32,
                starts_line,
            });
            (at, starts_line) = (end, starts_line && kind == LexemeKind::Comment);
        }
        lexemes
    }
}

impl Pass<'_> {
    /// The comment, string or quoted name at `at`, and its end.
    fn enclosed(&mut self, at: usize) -> Option<(LexemeKind, usize)> {
        let (text, language) = (self.source.as_bytes(), self.lexer.language);
        if let Some(end) = self.jsx.text_end(text, at).or_else(|| self.typographic_string(at)) {
            return Some((LexemeKind::Literal, end));
        }
        if !self.lexer.may_open[usize::from(text[at])] {
            return None;
        }
        let kinds = [
            (LexemeKind::Comment, language.comments),
            (LexemeKind::Literal, language.literals),
            (LexemeKind::Name, language.quoted_names),
        ];
        let forms = kinds.into_iter().flat_map(|(kind, forms)| forms.iter().map(move |form| (kind, form)));
        let find = |(kind, form): (LexemeKind, &Syntax)| {
            let is_heredoc = form.opens_heredoc(&text[at..]);
            if is_heredoc && self.wasted_heredoc_searches >= MAX_WASTED_HEREDOC_SEARCHES {
                return None;
            }
            let may_span_lines = self.unclosed < MAX_UNCLOSED
                && (!self.single_line_kinds.contains(&kind) || matches!(form, Syntax::Markup | Syntax::Heredoc(_)));
            let reach = if may_span_lines { text } else { &text[..line_end(&text[..text.len().min(at + 4096)], at)] };
            let found = form.find(reach, at, self.after_value || self.jsx.is_in_tag(), language.literals, 0);
            self.wasted_heredoc_searches += usize::from(is_heredoc && (found.is_none() || at < self.heredoc_end));
            Some((kind, found?))
        };
        let (kind, found) = forms.filter(|(_, form)| form.first_bytes().contains(&text[at])).find_map(find)?;
        match found {
            Ending::Closed(end) => Some((kind, end)),
            Ending::Heredoc(opened, end) => {
                self.heredoc_end = self.heredoc_end.max(end);
                Some((kind, opened))
            }
            Ending::Unclosed => {
                self.unclosed += usize::from(!self.single_line_kinds.contains(&kind));
                Some((kind, line_end(text, at)))
            }
        }
    }

    /// The end of a string in curly quotes, which a word processor puts into a program that is typed in it.
    fn typographic_string(&self, at: usize) -> Option<usize> {
        const MAX_BYTES: usize = 500;
        let rest = self.source.get(at..).filter(|rest| rest.starts_with(['“', '‘']))?;
        let close = if rest.starts_with('“') { '”' } else { '’' };
        let line = rest[..rest.floor_char_boundary(MAX_BYTES)].lines().next()?;
        Some(at + line.find(close)? + close.len_utf8())
    }

    /// The number, word or operator at `at`, and its end.
    fn plain(&self, at: usize) -> Option<(LexemeKind, usize)> {
        let (text, rest) = (self.source.as_bytes(), self.source.get(at..)?);
        if text[at].is_ascii_digit() {
            return Some((LexemeKind::Literal, at + number_length(&text[at..])));
        }
        let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '\u{300}'..='\u{36F}');
        if !rest.starts_with(is_part) {
            let is_pair =
                text[at..].first_chunk().is_some_and(|pair| OPERATORS.contains(&pair)) && !self.jsx.is_in_tag();
            return text[at].is_ascii().then_some((LexemeKind::Fixed, at + 1 + usize::from(is_pair)));
        }
        let marks = self.lexer.language.name_marks;
        let continues_name = |c| is_part(c) || marks.contains(c) || is_invisible(c);
        let mut word = &rest[..rest.len() - rest.trim_start_matches(continues_name).len()];
        if rest[word.len()..].starts_with('=') {
            word = word.strip_suffix('!').unwrap_or(word);
        }
        let shown: Cow<str> = match word.is_ascii() {
            true => word.into(),
            false => word.replace(is_invisible, "").into(),
        };
        let kind = match &*shown {
            shown if self.lexer.is_keyword(shown) => LexemeKind::Fixed,
            shown if self.lexer.is_constant(shown) => LexemeKind::Literal,
            _ => LexemeKind::Name,
        };
        Some((kind, at + word.len()))
    }
}

/// Whether the quotes around a string seem to be paired the wrong way. If it spans lines and runs straight into a word,
/// its closing quote most likely opens a real string.
fn is_inside_out(source: &str, bytes: &Range<usize>) -> bool {
    let (text, after) = (&source[bytes.clone()], &source[bytes.end..]);
    text.ends_with(['"', '\'', '`']) && after.starts_with(char::is_alphanumeric) && text.contains(['\n', '\r'])
}

fn number_length(text: &[u8]) -> usize {
    let continues = |at: usize| match text[at - 1..] {
        [_, byte, ..] if is_name_byte(byte) => byte.is_ascii(),
        [_, b'.' | b'\'', next, ..] | [b'e' | b'E', b'+' | b'-', next, ..] => next.is_ascii_digit(),
        _ => false,
    };
    (1..text.len()).find(|&at| !continues(at)).unwrap_or(text.len())
}
