//! What the commands and environments that matter do.

/// Commands whose arguments are not running text, with how many such arguments they have.
pub(super) const SILENT: [(&[&str], usize); 3] = [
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
pub(super) const WITH_ARGUMENT: [&str; 5] = ["tabular", "longtable", "array", "minipage", "thebibliography"];
pub(super) const QUOTING_ENVIRONMENTS: [&str; 5] = ["quote", "quotation", "displayquote", "displaycquote", "verse"];
pub(super) const QUOTING_COMMANDS: [&str; 3] = ["blockquote", "enquote", "textquote"];
/// A quotation that is still open after this many bytes is a mistake.
pub(super) const LONGEST_QUOTATION: usize = 10_000;
pub(super) const VERBATIM: [&str; 3] = ["verbatim", "lstlisting", "minted"];
/// Each accent command with its combining character.
pub(super) const ACCENTS: [(&str, char); 15] = [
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
    ("d", '\u{323}'),
    ("b", '\u{331}'),
];
/// Each a command, a colon and its text.
pub(super) const SYMBOLS: &[&str] = &[
    "ss:ß", "ae:æ", "AE:Æ", "oe:œ", "OE:Œ", "o:ø", "O:Ø", "aa:å", "AA:Å", "l:ł", "L:Ł", "i:i", "j:j", "ldots:…",
    "dots:…", "LaTeX:LaTeX", "TeX:TeX", "textendash:–", "textemdash:—", "textquotesingle:'", "textquoteright:’",
    "th:þ", "TH:Þ", "dh:ð", "DH:Ð", "dj:đ", "DJ:Đ", "ng:ŋ", "NG:Ŋ", "textgreater:>", "textless:<", "textbackslash:\\",
    "textbar:|", "textasciitilde:~", "textunderscore:_", "textquotedblleft:“", "textquotedblright:”",
    "textquoteleft:‘", "glqq:„", "grqq:“", "guillemotleft:«", "guillemotright:»",
];
pub(super) const LIGATURES: [(&str, &str); 5] = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")];

/// Commands of which only the first argument is not running text.
const ALSO_SILENT: &[&str] = &[
    "tikz", "tikzset", "usetikzlibrary", "pgfplotsset", "lstset", "lstinputlisting", "addbibresource", "graphicspath",
    "captionsetup", "selectlanguage", "foreignlanguage", "colorbox", "cellcolor", "rowcolor", "rule", "cline", "gls",
    "acrshort", "hyperlink", "hyphenation", "subfile", "includepdf", "mintinline",
];
/// Their argument is typed as it is to be printed, `%` and all.
pub(super) const LITERAL: &[&str] = &["url", "nolinkurl", "path", "verb", "Verb", "lstinline"];
/// Drawings, and files that the document writes.
pub(super) const UNPRINTED: &[&str] = &[
    "tikzpicture", "pgfpicture", "circuitikz", "tikzcd", "forest", "picture", "pspicture", "asy", "filecontents",
    "filecontents*",
];
/// Environments with arguments that are measures or columns, and how many.
pub(super) const MORE_ARGUMENTS: &[(&str, usize)] = &[
    ("tabularx", 2),
    ("tabular*", 2),
    ("tabulary", 2),
    ("xltabular", 2),
    ("wrapfigure", 2),
    ("wraptable", 2),
    ("tblr", 1),
    ("multicols", 1),
    ("subfigure", 1),
    ("spacing", 1),
    ("otherlanguage", 1),
    ("column", 1),
    ("minted", 1),
];

/// Packages keep adding ways to cite and to refer, and all of them take keys.
pub(super) fn takes_keys(command: &str) -> bool {
    let name = command.to_ascii_lowercase();
    name.contains("cite")
        || name.ends_with("ref") && !matches!(&*name, "href" | "hyperref")
        || ALSO_SILENT.contains(&command)
}
