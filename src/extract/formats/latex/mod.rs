//! LaTeX without its commands. The text keeps its line numbers. Macros are not expanded.

mod commands;

use commands::*;

use super::line_writer::LineWriter;
use crate::extract::Extracted;
use crate::util::ranges::{Span, index};

const MAX_GROUP_BYTES: usize = 2000;
/// A shorter listing is an example, and part of the prose around it.
const MIN_LISTING_LINES: usize = 5;
/// The limit on the name and parameters of a macro that is being defined.
const MAX_MACRO_NAME_BYTES: usize = 80;

struct LatexReader<'a> {
    source: &'a str,
    at: usize,
    text: LineWriter,
    /// A combining accent, to be written after the next letter.
    accent: Option<char>,
    /// The offset in the source at which the current quotation ends.
    quoted_until: usize,
    /// Whether babel's German shorthands apply, such as `"u` for ü.
    has_shorthands: bool,
    /// The language that `\lstset` gives to listings that name none.
    default_language: &'a str,
    /// The offset in the source at which the current highlighted listing ends.
    highlighted_until: usize,
    listings: Vec<(String, Span)>,
}

pub(super) fn read(source: &str) -> Extracted {
    let preamble = source.split("\\begin{document}").next().unwrap_or_default();
    let has_shorthands = preamble.contains("german");
    let mut reader = LatexReader {
        source,
        at: 0,
        text: LineWriter::new(source),
        accent: None,
        quoted_until: 0,
        has_shorthands,
        default_language: source
            .find("\\lst")
            .and_then(|settings| language_in(&source[settings..]))
            .unwrap_or_default(),
        highlighted_until: 0,
        listings: Vec::new(),
    };
    if let Some(body) = source.find("\\begin{document}") {
        if let Some(title) = source[..body].find("\\title{") {
            reader.at = title + "\\title".len();
            reader.skip_group('{', '}');
            let end = reader.at;
            reader.at = title;
            reader.read_to(end);
        }
        reader.at = body;
    }
    reader.read_to(source.rfind("\\end{document}").unwrap_or(source.len()));
    reader.text.text.push('\n');
    Extracted { embedded: reader.listings, ..reader.text.finish() }
}

/// The value of the first `language` among some options of a listing, without a dialect as in `language={[ANSI]C}`.
fn language_in(options: &str) -> Option<&str> {
    let values = options.split("language").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('='));
    let value = values.map(|value| value.trim_start_matches([' ', '{'])).next()?;
    let name = match value.strip_prefix('[').and_then(|dialect| dialect.split_once(']')) {
        Some(("Sharp", _)) => "csharp",
        Some((_, name)) => name,
        None => value,
    };
    name.split([',', '}', ']', '\n', '\r']).next()
}

impl<'a> LatexReader<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn emit(&mut self, text: &str) {
        self.text.set_quoting(self.at <= self.quoted_until);
        self.text.push(self.at.saturating_sub(1), text);
        self.text.text.extend(self.accent.take());
    }

    fn read_to(&mut self, end: usize) {
        while let Some(c) = self.rest().chars().next().filter(|_| self.at < end) {
            if let Some((typed, shown)) = LIGATURES.iter().find(|(typed, _)| self.rest().starts_with(typed))
                && self.at >= self.highlighted_until
            {
                self.at += typed.len();
                self.emit(shown);
                continue;
            }
            self.at += c.len_utf8();
            match c {
                _ if self.at <= self.highlighted_until && !"\\{}".contains(c) => self.emit(c.encode_utf8(&mut [0; 4])),
                '%' => self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()),
                '\\' => self.command(),
                '"' if self.has_shorthands => self.shorthand(),
                '{' | '}' | '$' => {}
                '~' | '&' | '_' | '^' => self.emit(" "),
                _ => self.emit(c.encode_utf8(&mut [0; 4])),
            }
        }
    }

    fn command(&mut self) {
        let letters = self.rest().bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &self.rest()[..self.rest().ceil_char_boundary(letters.max(1))];
        self.at += name.len();
        if self.special_command(name) {
            return;
        }
        let symbol = symbol(name);
        let accent = ACCENTS.iter().find(|accent| accent.0 == name);
        if letters > 0 && (symbol.is_some() || accent.is_some()) && self.rest().starts_with(' ') {
            self.at += 1;
        }
        if let Some((_, accent)) = accent {
            self.accent = Some(*accent).filter(|_| !self.rest().starts_with("{}"));
        } else if let Some(symbol) = symbol.or(Some(name).filter(|name| "%&$#_{}".contains(name))) {
            self.emit(symbol);
        } else if let Some((_, arguments)) = NON_TEXT_COMMANDS.iter().find(|(names, _)| names.contains(&name)) {
            let first = self.skip_argument();
            let more = if name == "begin" { usize::from(WITH_ARGUMENT.contains(&first)) } else { arguments - 1 };
            (0..more).for_each(|_| _ = self.skip_argument());
            if name == "begin" {
                self.start_environment(first);
            }
        } else if QUOTING_COMMANDS.contains(&name) {
            self.emit(" ");
            let start = self.at;
            self.skip_argument();
            self.quoted_until = self.quoted_until.max(self.at);
            // The argument was only skipped to find its end. It is still to be read as text.
            self.at = start;
        } else if !is_style(name) {
            self.at += usize::from(self.rest().starts_with('*'));
            self.emit(" ");
        }
    }

    /// Reads a command whose arguments follow rules of their own, and says whether this is one.
    fn special_command(&mut self, name: &str) -> bool {
        if VERBATIM_COMMANDS.contains(&name) {
            self.verbatim_argument();
        } else if name == "iffalse" {
            self.skip_false_branch();
        } else if name == "hyperref" {
            self.skip_group('[', ']');
        } else if name == "\\" {
            self.skip_group('[', ']');
            self.emit(" ");
        } else if matches!(name, "def" | "gdef" | "edef") {
            let line = &self.rest()[..self.rest().floor_char_boundary(MAX_MACRO_NAME_BYTES)];
            self.at += line.find('{').unwrap_or(0);
            self.skip_argument();
        } else if takes_keys(name) {
            self.skip_argument();
            while name.ends_with("cites") && !self.skip_argument().is_empty() {}
        } else {
            return false;
        }
        true
    }

    /// Writes a verbatim argument, which is in braces or between two equal punctuation marks, as in `\verb|text|`.
    fn verbatim_argument(&mut self) {
        self.at += usize::from(self.rest().starts_with('*'));
        self.skip_group('[', ']');
        let text = self.skip_group('{', '}').or_else(|| {
            let mark = self.rest().chars().next().filter(char::is_ascii_punctuation)?;
            let nearby = &self.rest()[1..self.rest().floor_char_boundary(MAX_GROUP_BYTES)];
            let (text, _) = nearby.split_once(mark).filter(|(text, _)| !text.contains('\n'))?;
            self.at += text.len() + 2;
            Some(text)
        });
        self.emit(text.unwrap_or_default());
    }

    /// Skips past the `\else` or `\fi` that belongs to an `\iffalse`.
    fn skip_false_branch(&mut self) {
        let mut depth = 1;
        while depth > 0 {
            let Some(backslash) = self.rest().find('\\') else {
                self.at = self.source.len();
                return;
            };
            self.at += backslash + 1;
            let name = &self.rest()[..self.rest().bytes().take_while(u8::is_ascii_alphabetic).count()];
            self.at += name.len();
            match name {
                "fi" => depth -= 1,
                "else" if depth == 1 => depth = 0,
                "iff" | "ifthenelse" => {}
                _ => depth += usize::from(name.starts_with("if")),
            }
        }
    }

    fn shorthand(&mut self) {
        let text = match self.rest().as_bytes().first() {
            Some(b'a' | b'o' | b'u' | b'A' | b'O' | b'U') => {
                self.accent = Some('\u{308}');
                return;
            }
            Some(b's' | b'z') => "ß",
            Some(b'`') => "„",
            Some(b'\'') => "“",
            Some(b'=') => "-",
            Some(b'-' | b'|') => "",
            _ => return self.emit("\""),
        };
        self.at += 1;
        self.emit(text);
    }

    fn start_environment(&mut self, name: &str) {
        let options = self.skip_group('[', ']').unwrap_or_default();
        let arguments = MORE_ARGUMENTS.iter().find(|(known, _)| *known == name).map_or(0, |(_, count)| *count);
        let last_argument = (0..arguments).fold("", |_, _| self.skip_argument());
        if NON_TEXT_ENVIRONMENTS.contains(&name) {
            self.at += self.rest().find(&format!("\\end{{{name}}}")).unwrap_or(self.rest().len());
        }
        if name == "thebibliography" {
            self.emit("References");
        } else if QUOTING_ENVIRONMENTS.contains(&name) {
            let nearby = &self.rest()[..self.rest().floor_char_boundary(MAX_QUOTATION_BYTES)];
            let length = nearby.find(&format!("\\end{{{name}}}")).unwrap_or(0);
            self.quoted_until = self.quoted_until.max(self.at + length);
        } else if name == "comment" {
            self.at += self.content_of(name).len();
        } else if VERBATIM_ENVIRONMENTS.contains(&name) || HIGHLIGHTED_ENVIRONMENTS.contains(&name) {
            let language = match name {
                "lstlisting" => language_in(options).unwrap_or(self.default_language),
                _ => last_argument,
            };
            let is_verbatim =
                VERBATIM_ENVIRONMENTS.contains(&name) || name == "Verbatim" && !options.contains("commandchars");
            self.listing(self.content_of(name), language, is_verbatim);
        }
    }

    fn content_of(&self, environment: &str) -> &'a str {
        self.rest().split(&format!("\\end{{{environment}}}")).next().unwrap_or_default()
    }

    fn listing(&mut self, content: &str, language: &str, is_verbatim: bool) {
        // A listing inside another is only text there.
        if self.at < self.highlighted_until {
            return;
        }
        let (start, end) = (self.text.text.len() as u32, self.at + content.len());
        if is_verbatim {
            crate::util::lines::spans(content).for_each(|line| self.text.push(self.at + line.start, &content[line]));
            self.at = end;
        } else {
            self.highlighted_until = end;
            self.read_to(end);
        }
        let bytes = start..self.text.text.len() as u32;
        if self.text.text[index(&bytes)].lines().filter(|line| !line.trim().is_empty()).count() >= MIN_LISTING_LINES {
            self.listings.push((language.trim().into(), bytes));
        }
    }

    /// Skips an argument and the options before it, and returns the argument.
    fn skip_argument(&mut self) -> &'a str {
        self.at += usize::from(self.rest().starts_with('*'));
        while self.skip_group('[', ']').is_some() {}
        self.skip_group('{', '}').unwrap_or_default()
    }

    /// Skips a balanced group and returns its content. If it is still open after [`MAX_GROUP_BYTES`] bytes, it is
    /// assumed to be a mistake and nothing is skipped.
    fn skip_group(&mut self, open: char, close: char) -> Option<&'a str> {
        let (inside, mut depth) = (self.rest().strip_prefix(open)?, 1);
        let length = inside[..inside.floor_char_boundary(MAX_GROUP_BYTES)].find(|c| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth == 0
        })?;
        self.at += length + 2;
        Some(&inside[..length])
    }
}
