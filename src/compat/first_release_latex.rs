//! The first release's reader of LaTeX, which must not change.
//!
//! Today's reader knows more commands and leaves out drawings, so it gives other words for the same file.

use std::iter::Peekable;
use std::vec;

use crate::input::extension;
use crate::util::lines;

/// Commands whose arguments are not running text, with how many such arguments they have.
const SILENT: [(&[&str], usize); 3] = [
    (
        &[
            "begin", "end", "label", "ref", "eqref", "pageref", "autoref", "cref", "Cref", "cite", "citep", "citet",
            "parencite", "textcite", "autocite", "nocite", "includegraphics", "input", "include", "documentclass",
            "usepackage", "bibliography", "bibliographystyle", "bibitem", "vspace", "hspace", "href", "textcolor",
            "color", "pagestyle", "thispagestyle", "index", "hypertarget", "hypersetup", "geometry", "fancyhead",
            "fancyfoot", "lhead", "chead", "rhead", "lfoot", "cfoot", "rfoot",
        ],
        1,
    ),
    (
        &[
            "newcommand", "renewcommand", "providecommand", "setlength", "setcounter", "addtolength", "multicolumn",
            "markboth",
        ],
        2,
    ),
    (&["newenvironment", "addcontentsline", "definecolor"], 3),
];
/// Environments that take one more argument, such as a table's columns.
const WITH_ARGUMENT: [&str; 5] = ["tabular", "longtable", "array", "minipage", "thebibliography"];
const VERBATIM: [&str; 3] = ["verbatim", "lstlisting", "minted"];
/// Each accent command with its combining character.
const ACCENTS: [(&str, char); 13] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("=", '\u{304}'),
    ("u", '\u{306}'),
    (".", '\u{307}'),
    ("\"", '\u{308}'),
    ("r", '\u{30A}'),
    ("H", '\u{30B}'),
    ("v", '\u{30C}'),
    ("c", '\u{327}'),
    ("k", '\u{328}'),
];
/// Each a command, a colon and its text.
const SYMBOLS: &[&str] = &[
    "ss:ß", "ae:æ", "AE:Æ", "oe:œ", "OE:Œ", "o:ø", "O:Ø", "aa:å", "AA:Å", "l:ł", "L:Ł", "i:i", "j:j", "ldots:…",
    "dots:…", "LaTeX:LaTeX", "TeX:TeX", "textendash:–", "textemdash:—", "textquotesingle:'", "textquoteright:’",
];
const LIGATURES: [(&str, &str); 5] = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")];

struct FirstLatexReader<'a> {
    source: &'a str,
    at: usize,
    text: String,
    /// The ends of the source's lines that the text has not reached yet.
    line_ends: Peekable<vec::IntoIter<usize>>,
    /// An accent that waits for its letter.
    accent: Option<char>,
}

pub(super) fn is_latex(path: &str) -> bool {
    matches!(&*extension(path), "tex" | "latex" | "ltx")
}

/// The text without its commands. Each word stays on the line that it has in the source.
pub(super) fn read(source: &str) -> String {
    let line_ends = lines::ends(source.as_bytes()).collect::<Vec<_>>().into_iter().peekable();
    let mut reader = FirstLatexReader { source, at: 0, text: String::new(), line_ends, accent: None };
    if let Some(body) = source.find("\\begin{document}") {
        if let Some(title) = source[..body].find("\\title{") {
            reader.at = title + "\\title".len();
            reader.skip_group('{', '}');
            let end = std::mem::replace(&mut reader.at, title);
            reader.read_to(end);
        }
        reader.at = body;
    }
    reader.read_to(source.rfind("\\end{document}").unwrap_or(source.len()));
    reader.text + "\n"
}

impl<'a> FirstLatexReader<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// Adds text that stands at byte `at` of the source.
    fn push(&mut self, at: usize, text: &str) {
        while self.line_ends.next_if(|&end| end <= at).is_some() {
            self.text.push('\n');
        }
        self.text.extend(text.chars().filter(|c| !matches!(c, '\n' | '\r')));
    }

    fn emit(&mut self, text: &str) {
        self.push(self.at.saturating_sub(1), text);
        self.text.extend(self.accent.take());
    }

    fn read_to(&mut self, end: usize) {
        while let Some(c) = self.rest().chars().next().filter(|_| self.at < end) {
            if let Some((typed, shown)) = LIGATURES.iter().find(|(typed, _)| self.rest().starts_with(typed)) {
                self.at += typed.len();
                self.emit(shown);
                continue;
            }
            self.at += c.len_utf8();
            match c {
                '%' => self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()),
                '\\' => self.command(),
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
        let symbol = SYMBOLS.iter().find_map(|symbol| symbol.strip_prefix(name)?.strip_prefix(':'));
        let accent = ACCENTS.iter().find(|accent| accent.0 == name);
        if letters > 0 && (symbol.is_some() || accent.is_some()) && self.rest().starts_with(' ') {
            self.at += 1;
        }
        if let Some((_, accent)) = accent {
            self.accent = Some(*accent).filter(|_| !self.rest().starts_with("{}"));
        } else if let Some(symbol) = symbol.or(Some(name).filter(|name| "%&$#_{}".contains(name))) {
            self.emit(symbol);
        } else if let Some((_, arguments)) = SILENT.iter().find(|(names, _)| names.contains(&name)) {
            let first = self.skip_argument();
            let more = if name == "begin" { usize::from(WITH_ARGUMENT.contains(&first)) } else { arguments - 1 };
            (0..more).for_each(|_| _ = self.skip_argument());
            if name == "begin" {
                self.start_environment(first);
            }
        } else if !matches!(name, "-" | "/" | "@" | "emph" | "underline") && !name.starts_with("text") {
            self.at += usize::from(self.rest().starts_with('*'));
            self.emit(" ");
        }
    }

    fn start_environment(&mut self, name: &str) {
        self.skip_group('[', ']');
        if name == "thebibliography" {
            self.emit("References");
        } else if name == "comment" || VERBATIM.contains(&name) {
            let content = self.rest().split(&format!("\\end{{{name}}}")).next().unwrap_or_default();
            for line in lines::spans(content).filter(|_| name != "comment") {
                self.push(self.at + line.start, &content[line]);
            }
            self.at += content.len();
        }
    }

    /// Skips an argument and the options before it, and returns the argument.
    fn skip_argument(&mut self) -> &'a str {
        self.at += usize::from(self.rest().starts_with('*'));
        while self.skip_group('[', ']').is_some() {}
        self.skip_group('{', '}').unwrap_or_default()
    }

    /// Skips a balanced group. One that is still open after `MAX_GROUP_BYTES` bytes is a mistake, and is not one.
    fn skip_group(&mut self, open: char, close: char) -> Option<&'a str> {
        const MAX_GROUP_BYTES: usize = 2000;
        let (inside, mut depth) = (self.rest().strip_prefix(open)?, 1);
        let length = inside[..inside.floor_char_boundary(MAX_GROUP_BYTES)].find(|c| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth == 0
        })?;
        self.at += length + 2;
        Some(&inside[..length])
    }
}
