//! The languages. To add or change one, add an entry for a new [`Edition`].

use super::literal::Form::{self, *};
use crate::Error;
use crate::input::extension;
use crate::token::Edition;

pub(crate) struct Language {
    /// Its name, then others that it goes by, as in `#!` lines.
    pub(super) names: &'static [&'static str],
    pub(super) extensions: &'static [&'static str],
    /// The first edition that has this entry.
    pub(super) since: Edition,
    /// The words that are never masked: keywords, and built-ins that no one renames.
    pub(super) keywords: &'static str,
    /// The words that start an import, which is left out.
    pub(super) imports: &'static [&'static str],
    pub(super) comments: &'static [Form],
    /// Tried in order, so a longer opening comes before its prefix.
    pub(super) literals: &'static [Form],
    pub(super) needs_semicolons: bool,
    pub(super) ignores_case: bool,
}

const fn quoted(mark: &'static str) -> Form {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: false, hole: "" }
}

/// A string that can span lines, and hold code after `hole`.
const fn long(mark: &'static str, hole: &'static str) -> Form {
    Quoted { open: mark, close: mark, escapes: true, spans_lines: true, hole }
}

const fn raw(open: &'static str, close: &'static str) -> Form {
    Quoted { open, close, escapes: false, spans_lines: true, hole: "" }
}

const fn with_holes(open: &'static str, close: &'static str, hole: &'static str) -> Form {
    Quoted { open, close, escapes: true, spans_lines: false, hole }
}

const TRIPLE: &str = "\"\"\"";
const C_COMMENTS: &[Form] = &[Line("//"), raw("/*", "*/")];
const NESTING_COMMENTS: &[Form] = &[Line("//"), Nested("/*", "*/")];

const C: Language = Language {
    names: &["c"],
    extensions: &["c"],
    since: Edition::FIRST,
    keywords: "auto break case char const continue default define do double else endif enum extern float for goto if ifdef ifndef \
        inline int long register return short signed sizeof static struct switch typedef union unsigned void volatile while \
        bool printf scanf malloc free",
    imports: &["#include", "#pragma"],
    comments: C_COMMENTS,
    literals: &[quoted("\""), Character],
    needs_semicolons: true,
    ignores_case: false,
};

/// The defaults of the languages that need no semicolons.
const SCRIPT: Language = Language { needs_semicolons: false, comments: &[Line("#")], ..C };

const JAVASCRIPT: Language = Language {
    names: &["javascript", "js", "node"],
    extensions: &["js", "jsx", "mjs", "cjs"],
    keywords: "async await break case catch class const continue default delete do else export extends finally for function if in \
        instanceof let new of return static super switch this throw try typeof var void while yield console Math \
        abstract any as boolean declare enum implements interface keyof namespace never number private protected public \
        readonly string unknown",
    imports: &["import"],
    comments: C_COMMENTS,
    literals: &[long("`", "${"), quoted("\""), quoted("'"), Regex],
    ..SCRIPT
};

pub(super) static LANGUAGES: [Language; 18] = [
    C,
    Language {
        names: &["cpp", "c++"],
        extensions: &["cpp", "cc", "cxx", "c++", "h", "hpp", "hh", "hxx", "ino"],
        keywords: "auto bool break case catch char class const constexpr continue default define delete do double else endif enum \
            explicit extern float for friend goto if ifdef ifndef inline int long namespace new operator private protected public \
            return short signed sizeof static struct switch template this throw try typedef typename union unsigned using virtual \
            void volatile while printf scanf malloc free cin cout endl std string vector",
        imports: &["#include", "#pragma", "using"],
        literals: &[Delimited, quoted("\""), Character],
        ..C
    },
    Language {
        names: &["csharp", "c#"],
        extensions: &["cs"],
        keywords: "abstract as async await base bool break byte case catch char class const continue decimal default delegate do \
            double else enum event finally float for foreach get if in int interface internal is lock long namespace new object \
            operator out override params private protected public readonly record ref return sealed set short static string \
            struct switch this throw try typeof uint ulong using var virtual void while yield Console",
        imports: &["using"],
        literals: &[
            raw(TRIPLE, TRIPLE),
            Doubling("@\""),
            Doubling("$@\""),
            Doubling("@$\""),
            with_holes("$\"", "\"", "{"),
            quoted("\""),
            Character,
        ],
        ..C
    },
    Language {
        names: &["go", "golang"],
        extensions: &["go"],
        keywords: "break case chan const continue default defer else fallthrough for func go goto if interface map range return \
            select struct switch type var append bool byte error float64 int int64 len make rune string fmt",
        imports: &["import", "package"],
        comments: C_COMMENTS,
        literals: &[raw("`", "`"), quoted("\""), Character],
        ..SCRIPT
    },
    Language {
        names: &["haskell", "runhaskell"],
        extensions: &["hs"],
        keywords: "case class data deriving do else forall if in infix infixl infixr instance let module newtype of otherwise then \
            type where Bool Int Integer IO Just Maybe Nothing String filter foldl foldr map",
        imports: &["import"],
        comments: &[Nested("{-", "-}"), Dashes],
        literals: &[quoted("\""), Character],
        ..SCRIPT
    },
    Language {
        names: &["java"],
        extensions: &["java"],
        keywords: "abstract assert boolean break byte case catch char class continue default do double else enum extends final \
            finally float for if implements instanceof int interface long native new private protected public return short \
            static super switch synchronized this throw throws transient try var void volatile while",
        imports: &["import", "package"],
        literals: &[long(TRIPLE, ""), quoted("\""), Character],
        ..C
    },
    JAVASCRIPT,
    Language { names: &["typescript", "ts"], extensions: &["ts", "tsx", "mts", "cts"], ..JAVASCRIPT },
    Language {
        names: &["kotlin"],
        extensions: &["kt", "kts"],
        keywords: "abstract as break by catch class companion const continue do downTo else enum finally for fun if in init \
            interface is lateinit object open override private protected public return sealed super suspend this throw try until \
            val var when while Boolean Double Int Long String println",
        imports: &["import", "package"],
        comments: NESTING_COMMENTS,
        literals: &[
            Quoted { open: TRIPLE, close: TRIPLE, escapes: false, spans_lines: true, hole: "${" },
            with_holes("\"", "\"", "${"),
            Character,
        ],
        ..SCRIPT
    },
    Language {
        names: &["matlab", "octave"],
        extensions: &["m"],
        keywords: "break case catch classdef continue else elseif end for function global if methods otherwise parfor persistent \
            properties return switch try while disp fprintf length ones plot size zeros",
        imports: &["import"],
        comments: &[Nested("%{", "%}"), Line("%"), Line("...")],
        literals: &[Doubling("\""), UnlessTranspose],
        ..SCRIPT
    },
    Language {
        names: &["php"],
        extensions: &["php"],
        keywords: "abstract array as break case catch class const continue default do echo else elseif empty extends final finally \
            fn for foreach function global if implements instanceof interface isset match new print private protected public \
            return static switch throw trait try unset while $this",
        imports: &["use", "namespace", "require", "require_once", "include", "include_once"],
        comments: &[Line("//"), Line("#"), raw("/*", "*/")],
        literals: &[Heredoc("<<<"), long("\"", "{$"), long("'", ""), Markup],
        ignores_case: true,
        ..C
    },
    Language {
        names: &["python", "py"],
        extensions: &["py", "pyw", "pyi"],
        keywords: "and as assert async await break class continue def del elif else except finally for from global if in is lambda \
            nonlocal not or pass raise return try while with yield enumerate float input int len print range str zip",
        imports: &["import", "from"],
        literals: &[long(TRIPLE, ""), long("'''", ""), Prefixed, quoted("\""), quoted("'")],
        ..SCRIPT
    },
    Language {
        names: &["r", "rscript"],
        extensions: &["r"],
        keywords: "break else for function if in next repeat return while cat length list paste print",
        imports: &["library", "require"],
        literals: &[Delimited, long("\"", ""), long("'", "")],
        ..SCRIPT
    },
    Language {
        names: &["ruby"],
        extensions: &["rb", "rake"],
        keywords: "alias and begin break case class def do else elsif end ensure for if in module next not or raise redo rescue \
            retry return self super then unless until when while yield puts",
        imports: &["require", "require_relative"],
        comments: &[Line("#"), raw("=begin", "\n=end")],
        literals: &[Heredoc("<<"), long("\"", "#{"), long("'", ""), Percent, Regex],
        ..SCRIPT
    },
    Language {
        names: &["rust"],
        extensions: &["rs"],
        keywords: "as async await break const continue crate dyn else enum extern fn for if impl in let loop match mod move mut pub \
            ref return self Self static struct super trait type unsafe where while bool char f64 i32 i64 str u8 u32 u64 usize \
            Err None Ok Option Result Some String Vec println",
        imports: &["use"],
        comments: NESTING_COMMENTS,
        literals: &[Hashed, long("\"", ""), Character],
        ..C
    },
    Language {
        names: &["shell", "sh", "bash", "zsh", "ksh", "dash"],
        extensions: &["sh", "bash", "zsh", "ksh"],
        keywords: "case do done elif else esac fi for function if in select then until while awk cat cd cut echo exit export find \
            grep local printf read return sed shift sort test",
        imports: &["source"],
        comments: &[AfterSpace("#")],
        literals: &[Heredoc("<<"), long("\"", "$("), with_holes("$'", "'", ""), raw("'", "'")],
        ..SCRIPT
    },
    Language {
        names: &["sql"],
        extensions: &["sql"],
        keywords: "all alter and as asc avg begin between by case check count create cross default delete desc distinct drop else \
            end exists foreign from full group having in index inner insert int into is join key left like limit max min not on or \
            order outer over partition primary references right select set sum table then union unique update values varchar \
            view when where with",
        imports: &[],
        comments: &[Line("--"), Nested("/*", "*/")],
        literals: &[Doubling("'")],
        ignores_case: true,
        ..SCRIPT
    },
    Language {
        names: &["swift"],
        extensions: &["swift"],
        keywords: "as async await break case catch class continue default defer do else enum extension for func guard if in init \
            inout is let mutating override private protocol public repeat return self static struct super switch throw throws \
            try var where while Bool Double Int String print",
        imports: &["import"],
        comments: NESTING_COMMENTS,
        literals: &[Hashed, long(TRIPLE, "\\("), with_holes("\"", "\"", "\\(")],
        ..SCRIPT
    },
];

/// How files are told to be code or prose.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    /// By their names, among the languages of an edition.
    Guess(Edition),
    Prose,
    Code(&'static Language),
}

impl Choice {
    /// What stands for prose where a language is named.
    pub const PROSE_NAME: &str = "text";

    pub fn new(name: Option<&str>, edition: Edition) -> Result<Self, Error> {
        let Some(name) = name else { return Ok(Self::Guess(edition)) };
        if name.eq_ignore_ascii_case(Self::PROSE_NAME) {
            return Ok(Self::Prose);
        }
        Language::named(name, edition).map(Self::Code).ok_or_else(|| {
            let known: Vec<_> = Language::all(edition).map(Language::name).collect();
            Error::setting("language", format!("{name:?} is unknown; there are text, {}", known.join(", ")))
        })
    }
}

impl Language {
    fn all(edition: Edition) -> impl Iterator<Item = &'static Self> {
        LANGUAGES.iter().filter(move |language| language.since <= edition)
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn named(name: &str, edition: Edition) -> Option<&'static Self> {
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        Self::all(edition).find(|language| language.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
    }

    /// By a file's extension or else its `#!` line. Course sites turn `a.py` into `a.py.txt` at times.
    pub fn guess(path: &str, text: &str, edition: Edition) -> Option<&'static Self> {
        let extension = extension(path.strip_suffix(".txt").unwrap_or(path));
        let by_name = Self::all(edition).find(|language| language.extensions.contains(&&*extension));
        by_name.or_else(|| {
            let command = text.strip_prefix("#!")?.lines().next()?;
            command.split(['/', ' ']).find_map(|word| Self::named(word, edition))
        })
    }
}
