//! Each language's own rules, and the edits that must not hide a copy.

use shingler::{Input, Report, Scan, Settings};

use crate::code::program;
use crate::support::*;

fn scan(files: &[(&str, &str)]) -> Report {
    let mut settings = Settings::default();
    settings.min_match = 1;
    files.iter().fold(Scan::new(settings), |scan, (name, text)| scan.input(Input::text(*name, *text))).run().unwrap()
}

fn tokens(extension: &str, text: &str) -> usize {
    scan(&[(&format!("a.{extension}"), text)]).documents[0].tokens
}

/// Each line stands before and after a few statements, so that a string or comment opened by mistake would take them.
#[test]
fn no_ordinary_line_opens_a_false_string_or_comment() {
    let lines = [
        ("sh", r"echo Don\'t"),
        ("sh", r#"echo \""#),
        ("sh", "cat << end\nit's\nend"),
        ("sh", "cat <<\\EOF\nit's\nEOF"),
        ("sh", r#"echo "$(echo \')""#),
        ("sql", "# the customer's"),
        ("sql", "x #customer's"),
        ("sql", r"SELECT 'it\'s';"),
        ("sql", r"SELECT 'C:\', 1;"),
        ("sql", "SELECT `o'clock`;"),
        ("sql", "SELECT \"o'clock\";"),
        ("sql", "SELECT [o'clock] FROM #t;"),
        ("r", "d$`owner's age`"),
        ("r", "x <- r'[it's]'"),
        ("r", "x %\"% y"),
        ("jsx", "f(<p>Take image/* or `</p>);"),
        ("jsx", "f(<a b={c > 1}><b/>{d && <i>`</i>}/*</a>);"),
        ("tsx", "f = <T,>(a) => <>`</>;"),
        ("php", "<?php // so ?> it's <?php"),
        ("php", "<?php $a = `it's`;"),
        ("php", "<?php $a = <<<'sql'\nit's\nsql;"),
        ("php", "<?php $a = <<<_END\nit's\n_END;"),
        ("pl", "print <<\"End\";\nit's\nEnd"),
        ("rb", "s = <<'text'\nit's\ntext"),
        ("rb", "c = ?'"),
        ("rb", "puts $'"),
        ("rb", "s = %q|it's|"),
        ("rb", "s.split /'/"),
        ("rb", "x = `it's`"),
        ("rb", "x =begin_at"),
        ("m", "# it's \""),
        ("m", r#"s = "a\"b";"#),
        ("m", "%{ not a block"),
        ("m", "#{\n\"\n#}"),
        ("pl", "$n = $#a + $';"),
        ("pl", "s/'/\"/g;"),
        ("pl", "@a = qw(it's);"),
        ("pl", "=pod\n\nit's\n\n=cut"),
        ("lua", "s = [==[ it's ]] ]==] --[[\n\"\n]]"),
        ("rkt", r#"(f #\" 'a) ; ""#),
        ("ml", "let f' = '\"' (* (* *) \" *)"),
        ("pas", "s := 'it''s {'; { ' }"),
        ("vb", "s = \"it's\" ' \""),
        ("pro", "a(0''). % \""),
        ("v", "a = 8'hFF; // \""),
        ("vhd", "if c'event and c = '1' -- \""),
        ("f", "C it's"),
        ("f90", "x = 'a\\' ! \""),
        ("jl", "x = a' * '\"' #= \n\" =#"),
        ("dart", r"s = r'\' + '${f('}')}';"),
        ("scala", "val s = s\"${f(\"\\\"\")}\" + '\"'"),
        ("css", "a{b:url(c/*d)}"),
        ("s", "mov r0, #4 @ it's /*"),
    ];
    let statements = "\nalpha beta\ngamma delta\n".replace('\n', "\n      ");
    for (extension, line) in lines {
        let around = format!("{line}\n{statements}\n{line}\n      omega\n/* */\n");
        let without = format!("{line}\n{line}\n      omega\n/* */\n");
        assert_eq!(tokens(extension, &around), tokens(extension, &without) + 4, "{extension}: {line}");
    }
}

#[test]
fn a_string_or_comment_that_swallows_a_program_is_read_as_code() {
    let body = program(1, 30, "v").replace('\n', ";\n");
    for (extension, open, close) in [("rs", "\"", "\""), ("c", "/*", "*/")] {
        let swallowed = format!("a {open}\n{body}{close}");
        assert!(tokens(extension, &swallowed) >= tokens(extension, &body), "{extension}");
        let remark = format!("a {open}\n{}{close}", "Some plain words that say what this does.\n".repeat(30));
        assert!(tokens(extension, &remark) <= 2, "{extension}");
    }
}

#[test]
fn a_misread_quote_among_many_strings_hides_nothing() {
    let body: String = program(1, 30, "v").lines().map(|line| format!("{line}\nprint 'done'\n")).collect();
    assert!(tokens("sql", &format!("REM Jo's\n{body}")) >= tokens("sql", &body));
}

/// In each program, the words that start with `x` are the writer's to choose.
#[test]
fn a_renamed_copy_is_found_in_every_language() {
    let programs = [
        ("scala", "scala", "def xa(xb: Int): Int = { var xc = 0; for (xd <- 1 to xb) xc += xd; xc }"),
        ("rkt", "racket", "(define (xa-b? xc) (cond [(empty? xc) 0] [else (+ (first xc) (xa-b? (rest xc)))]))"),
        ("v", "verilog", "module xa(input xb, output reg xc); always @(posedge xb) xc <= ~xc; endmodule"),
        ("lua", "lua", "local function xa(xb) for _, xc in ipairs(xb) do print(xc) end end"),
        ("s", "assembly", "xa: lw $xb, 0($xc)\n add $xd, $xd, $xb\n bne $xb, $zero, xa\n jr $ra"),
        ("vhd", "vhdl", "process (xa) begin if rising_edge(xa) then xb <= not xb; end if; end process;"),
        ("ml", "ocaml", "let rec xa = function [] -> 0 | xb :: xc' -> xb + xa xc'"),
        ("dart", "dart", "int xa(List<int> xb) { var xc = 0; for (var xd in xb) xc += xd; return xc; }"),
        ("jl", "julia", "function xa!(xb)\n for xc in 1:length(xb)\n xb[xc] *= 2\n end\nend"),
        ("pl", "perl", "sub xa { my ($xb, @xc) = @_; return grep { $_ > $xb } @xc; }"),
        ("pl", "prolog", "xa([], 0).\nxa([xb|xc], xd) :- xa(xc, xe), xd is xe + xb."),
        ("f90", "fortran", "do xa = 1, xb\n xc = xc + xd(xa) ** 2\nend do\nprint *, xc"),
        ("pas", "pascal", "for xa := 1 to xb do begin xc := xc * xa; writeln(xc) end;"),
        ("vb", "vb", "Function xa(ByVal xb As Integer) As Integer\n Return xb * xa(xb - 1)\nEnd Function"),
        ("css", "css", ".xa-b { color: red; margin: 0 auto } #xc .xd:hover { display: none }"),
        ("zig", "generic", "fn xa(xb: xt) xt { if (xb < 2) return xb; return xa(xb - 1) + xa(xb - 2); }"),
    ];
    for (extension, language, text) in programs {
        let renamed = ["xa", "xb", "xc", "xd"]
            .iter()
            .fold(text.to_owned(), |text, name| text.replace(name, &format!("new{name}")));
        let report = scan(&[(&format!("a.{extension}"), text), (&format!("b.{extension}"), &renamed)]);
        assert_eq!(
            (report.documents[0].language.as_deref(), report.pairs[0].coverage_a),
            (Some(language), 1.0),
            "{language}"
        );
    }
    let printed =
        Folder::new().write("a.zig", program(1, 20, "v")).write("b.zig", program(1, 20, "w")).run("scan .").stdout;
    assert!(
        printed.contains("no rules for the programming language of 2 files, so it used generic ones."),
        "{printed}"
    );
}

#[test]
fn instructions_and_properties_are_not_masked() {
    let lines = |words: &str, form: &dyn Fn(&str) -> String| words.split(' ').map(form).collect::<String>();
    let assembly = |words| lines(words, &|word| format!("{word} $a, $b, $c\n"));
    let css = |words| lines(words, &|word| format!(".a {{ {word}: 1px }}\n"));
    let (first, second) = ("add sub mul div and or sll slt", "xor nor rem srl sra seq sne sge");
    for (extension, a, b) in [("s", assembly(first), assembly(second)), ("css", css(first), css(second))] {
        let folder = Folder::new();
        assert!(
            pair_names(&folder.write(format!("a.{extension}"), a).write(format!("b.{extension}"), b).report("scan ."))
                .is_empty()
        );
    }
}

#[test]
fn one_minutes_editing_changes_no_token() {
    let original = "int f(int n) {\n vector<int> v; long long s = 0;\n for (int i = 0; i < n; i++) { if (v[i] && n == 0) s += i; }\n cout << s; return s; }";
    let edits: [&[(&str, &str)]; 12] = [
        &[("vector", "std::vector"), ("cout", "std::cout")],
        &[("int", "NUM"), ("return", "GIVE"), ("NUM f", "#define NUM int\n#define GIVE \\\n return\nNUM f")],
        &[
            ("for (int i = 0; i < n; i++)", "REP(i, n)"),
            ("int f", "#define REP(a, b) for (int a = 0; a < b; a++)\nint f"),
        ],
        &[("long long", "big"), ("int f", "typedef long long big;\nint f")],
        &[("i++", "i += 1"), ("s += i", "s = s + i")],
        &[("for (int i = 0; i < n; i++)", "int i = 0; while (i < n)"), ("s += i;", "s += i; ++i;")],
        &[("i < n", "n > i"), ("n == 0", "0 == n")],
        &[("s = 0;", "s = (0);"), ("return s", "return ((s))"), ("s += i", "s = (s + i)")],
        &[("cout", "co\u{200B}ut"), ("v[i]", "v\u{2060}[i]")],
        &[("v;", "v;;"), ("i; }", "i; };")],
        &[("int f", "#define n 1 + 1\n#undef n\nint f")],
        &[("int f", "#if 0\n#ifdef A\n#endif\n#define s x y\n#endif\nint f")],
    ];
    for edit in edits {
        let copy = edit.iter().fold(original.to_owned(), |text, (old, new)| text.replace(old, new));
        let pair = &scan(&[("a.cpp", original), ("b.cpp", &copy)]).pairs[0];
        assert_eq!((pair.score, pair.coverage_a, pair.coverage_b), (1.0, 1.0, 1.0), "{copy}");
    }
    let widened = &scan(&[("a.cpp", original), ("b.cpp", &original.replace("int", "unsigned long"))]).pairs[0];
    assert!(widened.coverage_b == 1.0 && widened.score < 1.0, "another width is an edit, as a new name is");
}

#[test]
fn what_does_nothing_in_python_or_r_changes_no_token() {
    let python = "def f(a, b=1):\n s = {a: b}\n if a < b:\n  s = s + g(a, key=lambda c: c)\n return s\n";
    let numbered = |mark: &str| -> String {
        python.repeat(2).lines().zip(1..).map(|(line, number)| format!("{number}{mark} {line}\n")).collect()
    };
    let hinted = python.replace("(a, b=1)", "(a: dict[int, str], b: int=1) -> int").replace("s = {", "s: dict = {");
    for (extension, original, copy) in [
        ("py", python.into(), hinted),
        ("py", python.into(), python.replace("\n if", "\n pass\n 'note'\n if")),
        ("py", python.into(), python.replace("a < b", "(a < b)").replace("s = s", "s = \\\n s")),
        ("py", python.repeat(2), numbered("")),
        ("py", python.repeat(2), numbered(".")),
        (
            "r",
            "f <- function(a) {\n b <- a < -1\n b + g(a, 2)\n}".into(),
            "f = function(a) {\n b = a < -1\n b + g(a, 2)\n}".into(),
        ),
    ] {
        let pair = &scan(&[(&format!("a.{extension}"), &original), (&format!("b.{extension}"), &copy)]).pairs[0];
        assert_eq!((pair.score, pair.coverage_a, pair.coverage_b), (1.0, 1.0, 1.0), "{copy}");
    }
}

#[test]
fn a_variable_may_have_the_name_of_a_built_in() {
    for (extension, name) in [("py", "input"), ("js", "number"), ("lua", "table"), ("r", "list"), ("m", "size")] {
        let original = program(1, 20, "v");
        let files = [("a", original.clone()), ("b", original.replace("v1", name))];
        let [a, b] = files.map(|(stem, text)| (format!("{stem}.{extension}"), text));
        assert_eq!(scan(&[(&a.0, &a.1), (&b.0, &b.1)]).pairs[0].coverage_a, 1.0, "{extension}");
    }
}

#[test]
fn macros_cannot_explode() {
    let levels: String =
        (1..40).map(|level| format!("#define M{level} {}\n", format!("M{} ", level - 1).repeat(20))).collect();
    assert!(tokens("c", &format!("#define M0 M0 x\n{levels}M7 M39")) < 20_000);
}

#[test]
fn rare_shared_comments_are_shown() {
    let folder = Folder::new();
    for (number, name) in (0..).zip(["al", "jo", "li", "mo", "su", "vi"]) {
        let (remark, seed) = match name {
            "jo" => ("# not sure why but the total is off by one here", 1),
            "li" => ("# Not sure why, but the total is off by one!", 1),
            _ => ("", number),
        };
        folder.write(
            format!("{name}.py"),
            format!("# Write your solution below this line\n{remark}\n{}", program(seed, 20, name)),
        );
    }
    let pair = &folder.report("scan .")["pairs"][0];
    assert_eq!(column(&pair["comments"], "excerpt"), ["# not sure why but the total is off by one here"]);
    assert_eq!(folder.text_at(&pair["comments"][0]["b"]), "# Not sure why, but the total is off by one!");
    assert!(folder.run("scan .").stdout.contains("1 shared comment, such as: # not sure why"));
    assert!(folder.run("compare jo.py li.py").stdout.contains("Shared comment 2\njo.py:2"));
}

#[test]
fn the_pairs_that_are_left_out_are_counted_exactly() {
    let folder = Folder::new();
    for student in 0..40 {
        folder.write(
            format!("{student}.py"),
            program(1000, 4, "v") + &program(2000 + student % 7, 3, "v") + &program(student, 20, "v"),
        );
    }
    let (all, best) = (folder.report("scan . --min-score 0"), folder.report("scan ."));
    assert_eq!(
        (list(&all["pairs"]).len(), list(&best["pairs"]).len(), &best["pairs_left_out"]),
        (780, 100, &680.into())
    );
    let scores = |report: &serde_json::Value| {
        list(&report["pairs"])[..100].iter().map(|pair| number(&pair["score"])).collect::<Vec<_>>()
    };
    assert_eq!(scores(&all), scores(&best));
    assert_eq!(folder.report("scan . --min-score 1")["highest_score"], all["highest_score"]);
}
