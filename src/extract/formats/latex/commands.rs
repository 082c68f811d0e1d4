//! Tables of the commands and environments that need special handling.

/// Commands whose arguments are not running text, with how many such arguments they have.
pub(super) const NON_TEXT_COMMANDS: [(&[&str], usize); 4] = [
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
    (&["sphinxsetlistlabels"], 5),
];
/// Environments that take one more argument, such as a table's columns.
pub(super) const WITH_ARGUMENT: [&str; 5] = ["tabular", "longtable", "array", "minipage", "thebibliography"];
pub(super) const QUOTING_ENVIRONMENTS: [&str; 5] = ["quote", "quotation", "displayquote", "displaycquote", "verse"];
pub(super) const QUOTING_COMMANDS: [&str; 3] = ["blockquote", "enquote", "textquote"];
/// A quotation that is still open after this many bytes is assumed to lack its end, and is not marked.
pub(super) const MAX_QUOTATION_BYTES: usize = 10_000;
pub(super) const VERBATIM_ENVIRONMENTS: [&str; 3] = ["verbatim", "lstlisting", "minted"];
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
/// Commands that print a symbol, each as `command:text`.
pub(super) const SYMBOLS: &[&str] = &[
    "ss:ß", "ae:æ", "AE:Æ", "oe:œ", "OE:Œ", "o:ø", "O:Ø", "aa:å", "AA:Å", "l:ł", "L:Ł", "i:i", "j:j", "ldots:…",
    "dots:…", "LaTeX:LaTeX", "TeX:TeX", "textendash:–", "textemdash:—", "textquotesingle:'", "textquoteright:’",
    "th:þ", "TH:Þ", "dh:ð", "DH:Ð", "dj:đ", "DJ:Đ", "ng:ŋ", "NG:Ŋ", "textgreater:>", "textless:<", "textbackslash:\\",
    "textbar:|", "textasciitilde:~", "textunderscore:_", "textquotedblleft:“", "textquotedblright:”",
    "textquoteleft:‘", "glqq:„", "grqq:“", "guillemotleft:«", "guillemotright:»",
];
pub(super) const LIGATURES: [(&str, &str); 5] = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")];

/// More commands whose first argument is not running text.
const MORE_NON_TEXT_COMMANDS: &[&str] = &[
    "tikz", "tikzset", "usetikzlibrary", "pgfplotsset", "lstset", "lstinputlisting", "addbibresource", "graphicspath",
    "captionsetup", "selectlanguage", "foreignlanguage", "colorbox", "cellcolor", "rowcolor", "rule", "cline", "gls",
    "acrshort", "hyperlink", "hyphenation", "subfile", "includepdf", "mintinline",
    // The styles of Sphinx and Pygments.
    "DUrole", "PY", "PYG", "fvset", "sphinxincludegraphics", "sphinxsetup", "sphinxSetupCaptionForVerbatim",
];
/// Commands whose argument is printed verbatim, even if it contains `%`.
pub(super) const VERBATIM_COMMANDS: &[&str] =
    &["url", "sphinxurl", "sphinxnolinkurl", "nolinkurl", "path", "verb", "Verb", "lstinline"];
/// Environments that print no running text: drawings, and files that the document writes.
pub(super) const NON_TEXT_ENVIRONMENTS: &[&str] = &[
    "tikzpicture", "pgfpicture", "circuitikz", "tikzcd", "forest", "picture", "pspicture", "asy", "filecontents",
    "filecontents*",
];
/// Environments whose arguments are lengths, columns or other options, with how many they have.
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
    ("sphinxadmonition", 2),
    ("sphinxuseclass", 1),
    ("sphinxthebibliography", 1),
    ("varwidth", 1),
];
/// Listings that a highlighter has filled with commands, unless one is a `Verbatim` without the option `commandchars`.
pub(super) const HIGHLIGHTED_ENVIRONMENTS: &[&str] =
    &["sphinxVerbatim", "sphinxVerbatimintable", "Highlighting", "Verbatim"];
/// The characters that Pygments writes as commands, such as `\PYGZus{}` for `_`.
const HIGHLIGHTED_SYMBOLS: &[&str] = &[
    "am:&", "at:@", "bs:\\", "ca:^", "cb:}", "dl:$", "dq:\"", "gt:>", "hy:-", "lb:[", "lt:<", "ob:{", "pc:%", "rb:]",
    "sh:#", "sq:'", "ti:~", "us:_",
];

/// The text that a command prints, if it is a symbol.
pub(super) fn symbol(command: &str) -> Option<&'static str> {
    let (name, table) = match command.strip_prefix("PYGZ").or(command.strip_prefix("PYZ")) {
        Some(name) => (name, HIGHLIGHTED_SYMBOLS),
        None if command == "sphinxhyphen" => return Some("-"),
        None => (command, SYMBOLS),
    };
    table.iter().find_map(|symbol| symbol.strip_prefix(name)?.strip_prefix(':'))
}

/// Whether a command only styles its argument, which may be part of a word. Pandoc's for code end in `Tok`.
pub(super) fn is_style(command: &str) -> bool {
    const SPHINX_STYLES: [&str; 5] = ["sphinxstyle", "sphinxcode", "sphinxbfcode", "sphinxupquote", "sphinxtitleref"];
    matches!(command, "-" | "/" | "@" | "emph" | "underline")
        || command.starts_with("text")
        || command.ends_with("Tok")
        || SPHINX_STYLES.iter().any(|style| command.starts_with(style))
}

/// Whether a command's first argument is a key or an option, and not text. Packages keep adding commands to cite and to
/// refer, so those are recognised by their names.
pub(super) fn takes_keys(command: &str) -> bool {
    let name = command.to_ascii_lowercase();
    name.contains("cite")
        || name.ends_with("ref")
            && !matches!(&*name, "href" | "hyperref" | "sphinxcrossref" | "sphinxtitleref" | "sphinxtermref")
        || MORE_NON_TEXT_COMMANDS.contains(&command)
}
