//! The table of languages.
//!
//! To add one, add an entry here and a line to the tests in `tests/cli/languages.rs`. `benches/lexers.py` compares the
//! lexers with Pygments' on any folder of real programs.

use super::definition::{Language, Naming, interpolated, long, on_line, quoted, raw};
use crate::token::code::syntax::Syntax::{self, *};

const TRIPLE: &str = "\"\"\"";
const C_COMMENTS: &[Syntax] = &[Line("//"), raw("/*", "*/")];
const NESTING_COMMENTS: &[Syntax] = &[Line("//"), Nested("/*", "*/")];
/// These are types in TypeScript, but also common variable names in both it and JavaScript.
const TYPE_NAMES: &[&str] = &["any", "boolean", "namespace", "number", "string", "unknown"];

const DEFAULTS: Language = Language {
    names: &[],
    extensions: &[],
    signs: &[],
    keywords: "",
    built_ins: &[],
    imports: &[],
    comments: &[],
    literals: &[],
    quoted_names: &[],
    name_marks: "",
    naming: Naming::All,
    needs_semicolons: false,
    ignores_case: false,
    has_jsx: false,
    has_macros: false,
};

const CSS: Language = Language {
    names: &["css"],
    extensions: &["css"],
    imports: &["@import", "@use", "@forward"],
    comments: &[raw("/*", "*/")],
    literals: &[quoted("\""), quoted("'"), Address],
    name_marks: "-",
    naming: Naming::Selectors,
    ignores_case: true,
    ..DEFAULTS
};

const FORTRAN: Language = Language {
    names: &["fortran"],
    extensions: &["f90", "f95", "f03", "f08"],
    keywords: "allocatable allocate call case character complex contains continue cycle deallocate dimension do double else \
            elseif end enddo endif exit function go goto if implicit in inout integer intent interface logical module none out \
            parameter precision print program read real result return select stop subroutine then type while write",
    imports: &["use", "include"],
    comments: &[Line("!")],
    literals: &[on_line("'"), on_line("\"")],
    ignores_case: true,
    ..DEFAULTS
};

const OCAML: Language = Language {
    names: &["ocaml"],
    extensions: &["ml", "mli"],
    keywords: "and as assert begin do done downto else end exception for fun function functor if in let match mod module \
            mutable not of raise rec ref sig struct then to try type val when while with bool float int string unit List None Some",
    imports: &["open"],
    comments: &[Nested("(*", "*)")],
    literals: &[long("\"", ""), raw("{|", "|}"), Character],
    name_marks: "'",
    ..DEFAULTS
};

const JAVASCRIPT: Language = Language {
    names: &["javascript", "js", "node"],
    extensions: &["js", "jsx", "mjs", "cjs"],
    keywords: "async await break case catch class const continue default delete do else export extends finally for function if in \
            instanceof let new of return static super switch this throw try typeof var void while yield console Math \
            abstract any as boolean declare enum implements interface keyof namespace never number private protected public \
            readonly string unknown",
    built_ins: TYPE_NAMES,
    imports: &["import"],
    comments: C_COMMENTS,
    literals: &[long("`", "${"), quoted("\""), quoted("'"), Regex],
    has_jsx: true,
    ..DEFAULTS
};

const PROLOG: Language = Language {
    names: &["prolog", "swipl"],
    extensions: &["pro", "prolog"],
    keywords: "append assert asserta assertz bagof dynamic fail findall format is length member mod nl not retract setof write writeln",
    comments: &[Line("%"), raw("/*", "*/")],
    literals: &[CharacterCode, quoted("\""), quoted("'")],
    ..DEFAULTS
};

/// For the languages that are known only by their extensions and their comments.
const GENERIC: Language = Language {
    names: &["generic"],
    keywords: "and begin break case catch class const continue def default do elif else elsif end enum fn for foreach fun func \
            function if in int let loop match module new not of or private proc public return select static string struct switch \
            then try type until var void when where while with",
    imports: &["import"],
    literals: &[long(TRIPLE, ""), quoted("\""), quoted("'")],
    ..DEFAULTS
};

/// A file gets the first entry that fits it. So where two languages share an extension, as Objective-C and MATLAB share
/// `.m`, the one with `signs` comes first. Otherwise the order is alphabetical.
pub(super) static LANGUAGES: &[Language] = &[
    Language {
        names: &["assembly", "asm"],
        extensions: &["s", "asm", "nasm", "mips", "a51"],
        keywords: "byte word dword qword ptr db dw dd dq equ resb lsl lsr asciiz",
        comments: &[Spaced("#"), Spaced("@"), Line(";"), Line("//"), raw("/*", "*/")],
        literals: &[quoted("\""), Character],
        naming: Naming::Operands,
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        names: &["c"],
        extensions: &["c"],
        keywords: "auto break case char const continue default define do double else endif enum extern float for goto if ifdef ifndef \
            inline int long register return short signed sizeof static struct switch typedef union unsigned void volatile while \
            bool printf scanf malloc free",
        built_ins: &["free"],
        imports: &["#include", "#pragma"],
        comments: C_COMMENTS,
        literals: &[quoted("\""), Character],
        needs_semicolons: true,
        has_macros: true,
        ..DEFAULTS
    },
    Language {
        names: &["cpp", "c++"],
        extensions: &["cpp", "cc", "cxx", "c++", "h", "hpp", "hh", "hxx", "ino"],
        keywords: "auto bool break case catch char class const constexpr continue default define delete do double else endif enum \
            explicit extern float for friend goto if ifdef ifndef inline int long namespace new operator private protected public \
            return short signed sizeof static struct switch template this throw try typedef typename union unsigned using virtual \
            void volatile while printf scanf malloc free cin cout endl std string vector",
        built_ins: &["free"],
        imports: &["#include", "#pragma", "using"],
        comments: C_COMMENTS,
        literals: &[Delimited, quoted("\""), Character],
        needs_semicolons: true,
        has_macros: true,
        ..DEFAULTS
    },
    Language {
        names: &["csharp", "c#"],
        extensions: &["cs"],
        keywords: "abstract as async await base bool break byte case catch char class const continue decimal default delegate do \
            double else enum event finally float for foreach get if in int interface internal is lock long namespace new object \
            operator out override params private protected public readonly record ref return sealed set short static string \
            struct switch this throw try typeof uint ulong using var virtual void while yield Console",
        imports: &["using"],
        comments: C_COMMENTS,
        literals: &[
            raw(TRIPLE, TRIPLE),
            Doubling("@\""),
            Doubling("$@\""),
            Doubling("@$\""),
            interpolated("$\"", "\"", "{"),
            quoted("\""),
            Character,
        ],
        needs_semicolons: true,
        ..DEFAULTS
    },
    CSS,
    Language { extensions: &["scss", "sass", "less"], comments: C_COMMENTS, ..CSS },
    Language {
        names: &["dart"],
        extensions: &["dart"],
        keywords: "abstract as async await break case catch class const continue default do else enum extends factory final \
            finally for get if implements in is late new required return set static super switch this throw try var void while \
            with bool double int List Map String print",
        imports: &["import", "export", "part", "library"],
        comments: NESTING_COMMENTS,
        literals: &[
            raw("r\"\"\"", TRIPLE),
            raw("r'''", "'''"),
            Quoted { open: "r\"", close: "\"", escapes: false, spans_lines: false, interpolation: "" },
            Quoted { open: "r'", close: "'", escapes: false, spans_lines: false, interpolation: "" },
            long(TRIPLE, "${"),
            long("'''", "${"),
            interpolated("\"", "\"", "${"),
            interpolated("'", "'", "${"),
        ],
        needs_semicolons: true,
        ..DEFAULTS
    },
    FORTRAN,
    Language { extensions: &["f", "for", "f77", "ftn"], comments: &[Line("!"), FirstColumn], ..FORTRAN },
    Language {
        names: &["fsharp", "f#"],
        extensions: &["fs", "fsx"],
        comments: &[Line("//"), Nested("(*", "*)")],
        literals: &[raw(TRIPLE, TRIPLE), Doubling("@\""), long("\"", ""), Character],
        ..OCAML
    },
    Language {
        names: &["go", "golang"],
        extensions: &["go"],
        keywords: "break case chan const continue default defer else fallthrough for func go goto if interface map range return \
            select struct switch type var append bool byte error float64 int int64 len make rune string fmt",
        built_ins: &["len", "make"],
        imports: &["import", "package"],
        comments: C_COMMENTS,
        literals: &[raw("`", "`"), quoted("\""), Character],
        ..DEFAULTS
    },
    Language {
        names: &["haskell", "runhaskell"],
        extensions: &["hs"],
        keywords: "case class data deriving do else forall if in infix infixl infixr instance let module newtype of otherwise then \
            type where Bool Int Integer IO Just Maybe Nothing String filter foldl foldr map",
        imports: &["import"],
        comments: &[Nested("{-", "-}"), Dashes],
        literals: &[quoted("\""), Character],
        ..DEFAULTS
    },
    // A file that ends in `.html` is read this way only if the page turns out to be a program.
    Language {
        names: &["html"],
        extensions: &["vue", "svelte"],
        comments: &[raw("<!--", "-->")],
        literals: &[raw("\"", "\""), on_line("'"), BetweenTags],
        name_marks: "-",
        naming: Naming::Nothing,
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        names: &["java"],
        extensions: &["java"],
        keywords: "abstract assert boolean break byte case catch char class continue default do double else enum extends final \
            finally float for if implements instanceof int interface long native new private protected public return short \
            static super switch synchronized this throw throws transient try var void volatile while",
        imports: &["import", "package"],
        comments: C_COMMENTS,
        literals: &[long(TRIPLE, ""), quoted("\""), Character],
        needs_semicolons: true,
        ..DEFAULTS
    },
    JAVASCRIPT,
    Language {
        names: &["julia"],
        extensions: &["jl"],
        keywords: "abstract begin break catch const continue do else elseif end finally for function global if in let local macro \
            module mutable return struct try where while Float64 Int String Vector length println push! zeros",
        built_ins: &["length", "zeros"],
        imports: &["using", "import", "include"],
        comments: &[Nested("#=", "=#"), Line("#")],
        literals: &[long(TRIPLE, "$("), long("\"", "$("), quoted("`"), Character],
        name_marks: "!",
        ..DEFAULTS
    },
    Language {
        names: &["kotlin"],
        extensions: &["kt", "kts"],
        keywords: "abstract as break by catch class companion const continue do downTo else enum finally for fun if in init \
            interface is lateinit object open override private protected public return sealed super suspend this throw try until \
            val var when while Boolean Double Int Long String println",
        imports: &["import", "package"],
        comments: NESTING_COMMENTS,
        literals: &[
            Quoted { open: TRIPLE, close: TRIPLE, escapes: false, spans_lines: true, interpolation: "${" },
            interpolated("\"", "\"", "${"),
            Character,
        ],
        quoted_names: &[on_line("`")],
        ..DEFAULTS
    },
    Language {
        names: &["lua"],
        extensions: &["lua"],
        keywords: "and break do else elseif end for function goto if in local not or repeat return then until while ipairs math \
            pairs print self string table",
        built_ins: &["pairs", "string", "table"],
        comments: &[LongBracket("--"), Line("--")],
        literals: &[LongBracket(""), quoted("\""), quoted("'")],
        ..DEFAULTS
    },
    Language {
        names: &["objective-c", "objc"],
        extensions: &["m", "mm"],
        signs: &["#import", "@interface", "@implementation"],
        keywords: "auto break case char const continue default define do double else endif enum extern float for goto if ifdef ifndef \
            inline int long register return short signed sizeof static struct switch typedef union unsigned void volatile while \
            bool printf scanf malloc free",
        imports: &["#import", "#include"],
        comments: C_COMMENTS,
        literals: &[quoted("\""), Character],
        needs_semicolons: true,
        has_macros: true,
        ..DEFAULTS
    },
    Language {
        names: &["matlab", "octave"],
        extensions: &["m"],
        keywords: "break case catch classdef continue do else elseif end end_try_catch endfor endfunction endif endswitch \
            endwhile for function global if methods otherwise parfor persistent properties return switch try until while disp \
            fprintf length ones plot printf size zeros",
        built_ins: &["length", "ones", "size", "zeros"],
        imports: &["import"],
        comments: &[Alone("%{", "%}"), Alone("#{", "#}"), Line("%"), Line("#"), Line("...")],
        literals: &[Loose { quote: "\"", spans_lines: false }, UnlessTranspose],
        ..DEFAULTS
    },
    OCAML,
    Language {
        names: &["pascal", "delphi"],
        extensions: &["pas", "pp", "dpr", "lpr"],
        keywords: "and array begin boolean case char class const div do downto else end for function if implementation in integer \
            interface mod not of or procedure program read readln real record repeat string then to type unit until var while \
            with write writeln",
        imports: &["uses"],
        comments: &[raw("{", "}"), raw("(*", "*)"), Line("//")],
        literals: &[on_line("'")],
        ignores_case: true,
        ..DEFAULTS
    },
    Language { extensions: &["pl"], signs: &[":-"], ..PROLOG },
    PROLOG,
    Language {
        names: &["perl"],
        extensions: &["pl", "pm"],
        keywords: "and chomp cmp defined die do each else elsif eq exists for foreach if join keys last local my ne next not open or \
            our pop print printf push return scalar shift sort split sub unless until while",
        imports: &["use", "require", "package"],
        comments: &[Line("#"), Pod, Section("__END__", ""), Section("__DATA__", "")],
        literals: &[
            Sigil("$"),
            Heredoc("<<"),
            MarkedHeredoc("<<"),
            long("\"", ""),
            long("'", ""),
            long("`", ""),
            QuoteLike,
            Regex,
        ],
        ..DEFAULTS
    },
    Language {
        names: &["php"],
        extensions: &["php"],
        keywords: "abstract array as break case catch class const continue default do echo else elseif empty extends final finally \
            fn for foreach function global if implements instanceof interface isset match new print private protected public \
            return static switch throw trait try unset while $this",
        imports: &["use", "namespace", "require", "require_once", "include", "include_once"],
        comments: &[BeforePage("//"), BeforePage("#"), raw("/*", "*/")],
        literals: &[Heredoc("<<<"), MarkedHeredoc("<<<"), long("\"", "{$"), long("'", ""), long("`", ""), Markup],
        needs_semicolons: true,
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        names: &["python", "py"],
        extensions: &["py", "pyw", "pyi"],
        keywords: "and as assert async await break class continue def del elif else except finally for from global if in is lambda \
            nonlocal not or pass raise return try while with yield enumerate float input int len print range str zip",
        built_ins: &["float", "input", "int", "len", "range", "str", "zip"],
        imports: &["import", "from"],
        comments: &[Line("#")],
        literals: &[long(TRIPLE, ""), long("'''", ""), Prefixed, quoted("\""), quoted("'")],
        ..DEFAULTS
    },
    Language {
        names: &["r", "rscript"],
        extensions: &["r"],
        keywords: "break else for function if in next repeat return while cat length list paste print",
        built_ins: &["cat", "length", "list"],
        imports: &["library", "require"],
        comments: &[Line("#")],
        literals: &[RawInR, long("\"", ""), long("'", ""), on_line("%")],
        quoted_names: &[quoted("`")],
        name_marks: ".",
        ..DEFAULTS
    },
    Language {
        names: &["racket", "scheme", "lisp", "clojure"],
        extensions: &["rkt", "scm", "ss", "lisp", "lsp", "el", "clj", "cljs", "cljc"],
        keywords: "and append begin car case cdr check-expect cond cons def define define-struct defn defun do else empty empty? \
            equal? filter first fn foldl foldr if lambda length let let* letrec list local map match not null? or rest second set! \
            setf setq struct unless when",
        built_ins: &["first", "length", "list", "rest", "second"],
        comments: &[Line(";"), Nested("#|", "|#"), Line("#lang")],
        literals: &[Escape, long("\"", "")],
        name_marks: "-?!*<>=/+",
        ..DEFAULTS
    },
    Language {
        names: &["ruby"],
        extensions: &["rb", "rake"],
        keywords: "alias and begin break case class def do else elsif end ensure for if in module next not or raise redo rescue \
            retry return self super then unless until when while yield puts",
        imports: &["require", "require_relative"],
        comments: &[Line("#"), Section("=begin", "\n=end"), Section("__END__", "")],
        literals: &[
            Heredoc("<<"),
            MarkedHeredoc("<<"),
            long("\"", "#{"),
            long("'", ""),
            long("`", "#{"),
            Percent,
            PercentMark,
            Regex,
            Argument,
            Sigil("$"),
            Question,
        ],
        ..DEFAULTS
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
        needs_semicolons: true,
        ..DEFAULTS
    },
    Language {
        names: &["scala"],
        extensions: &["scala", "sc"],
        keywords: "abstract case catch class def do else enum extends final finally for given if implicit lazy match new object \
            override private protected return sealed super then this throw trait try type val var while with yield Boolean Double \
            Int List Nil None Option Some String Unit println",
        imports: &["import", "package"],
        comments: NESTING_COMMENTS,
        literals: &[raw(TRIPLE, TRIPLE), interpolated("s\"", "\"", "${"), quoted("\""), Character],
        quoted_names: &[on_line("`")],
        ..DEFAULTS
    },
    Language {
        names: &["shell", "sh", "bash", "zsh", "ksh", "dash"],
        extensions: &["sh", "bash", "zsh", "ksh"],
        keywords: "case do done elif else esac fi for function if in select then until while awk cat cd cut echo exit export find \
            grep local printf read return sed shift sort test",
        imports: &["source"],
        comments: &[AfterSpace("#")],
        literals: &[Escape, ShellHeredoc, long("\"", "$("), interpolated("$'", "'", ""), raw("'", "'")],
        ..DEFAULTS
    },
    Language {
        names: &["sql"],
        extensions: &["sql"],
        keywords: "all alter and as asc avg begin between by case check count create cross default delete desc distinct drop else \
            end exists foreign from full group having in index inner insert int into is join key left like limit max min not on or \
            order outer over partition primary references right select set sum table then union unique update values varchar \
            view when where with",
        built_ins: &["avg", "count", "max", "min", "sum"],
        comments: &[Line("--"), Spaced("#"), Nested("/*", "*/")],
        literals: &[Loose { quote: "'", spans_lines: true }],
        quoted_names: &[quoted("\""), on_line("`"), Bracketed],
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        names: &["swift"],
        extensions: &["swift"],
        keywords: "as async await break case catch class continue default defer do else enum extension for func guard if in init \
            inout is let mutating override private protocol public repeat return self static struct super switch throw throws \
            try var where while Bool Double Int String print",
        imports: &["import"],
        comments: NESTING_COMMENTS,
        literals: &[Hashed, long(TRIPLE, "\\("), interpolated("\"", "\"", "\\(")],
        ..DEFAULTS
    },
    Language { names: &["typescript", "ts"], extensions: &["ts", "mts", "cts"], has_jsx: false, ..JAVASCRIPT },
    // Only here is `<T>` an element. In other TypeScript it may be a cast.
    Language { names: &["typescript", "ts"], extensions: &["tsx"], ..JAVASCRIPT },
    Language {
        names: &["vb", "visualbasic", "vba"],
        extensions: &["vb", "vba", "vbs", "bas"],
        keywords: "and andalso as boolean byref byval call case catch class const dim do double each else elseif end exit for function \
            handles if in integer is long loop me mod module new next not or orelse private property public return select set \
            single step string sub then to try until wend while with console",
        imports: &["Imports"],
        comments: &[Line("'"), Line("REM "), Line("Rem "), Line("rem ")],
        literals: &[on_line("\"")],
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        names: &["verilog", "systemverilog"],
        extensions: &["v", "vh", "sv", "svh"],
        keywords: "always always_comb always_ff and assign begin case casex casez default else end endcase endfunction endgenerate \
            endmodule endtask enum for forever function generate genvar if initial inout input integer localparam logic module nand \
            negedge nor not or output parameter posedge reg repeat signed task typedef while wire xor",
        comments: C_COMMENTS,
        literals: &[quoted("\""), Based],
        needs_semicolons: true,
        ..DEFAULTS
    },
    Language {
        names: &["vhdl"],
        extensions: &["vhd", "vhdl"],
        keywords: "after and architecture array begin case component constant downto else elsif end entity for function generate \
            generic if in inout integer is loop map nand nor not of or others out package port process range return rising_edge \
            select signal signed std_logic std_logic_vector then to type unsigned variable wait when with xor",
        imports: &["library", "use", "LIBRARY", "USE"],
        comments: &[Line("--"), raw("/*", "*/")],
        literals: &[on_line("\""), Character],
        needs_semicolons: true,
        ignores_case: true,
        ..DEFAULTS
    },
    Language {
        extensions: &[
            "as", "bal", "cl", "cu", "cuh", "d", "dfy", "frag", "gleam", "glsl", "groovy", "hlsl", "hx", "jack",
            "metal", "mm", "odin", "pde", "proto", "re", "res", "sol", "stan", "vala", "vert", "wgsl", "zig",
        ],
        comments: C_COMMENTS,
        ..GENERIC
    },
    Language {
        extensions: &[
            "awk", "cmake", "coffee", "cr", "ex", "exs", "fish", "gd", "mojo", "nim", "nix", "ps1", "psm1", "pyx",
            "raku", "sage", "tcl", "tf",
        ],
        comments: &[Line("#")],
        ..GENERIC
    },
    Language {
        extensions: &["ada", "adb", "ads", "agda", "elm", "idr", "lean", "purs"],
        comments: &[Line("--"), Nested("{-", "-}")],
        literals: &[quoted("\""), Character],
        ..GENERIC
    },
    Language { extensions: &["erl", "hrl", "mzn", "oz"], comments: &[Line("%")], ..GENERIC },
    Language { extensions: &["sml", "wl"], comments: &[Nested("(*", "*)")], literals: &[quoted("\"")], ..GENERIC },
    Language { extensions: &["ahk", "ll", "nlogo", "pddl", "wat"], comments: &[Line(";")], ..GENERIC },
    Language {
        extensions: &["bat", "cbl", "cob", "sas", "sps"],
        comments: &[Line("*>"), raw("/*", "*/")],
        ignores_case: true,
        ..GENERIC
    },
];
