use shingler::{Input, Scan, Settings};

use crate::support::*;

/// A made-up program. Two seeds give different statements, and two `names` the same ones renamed.
pub fn program(seed: u64, statements: usize, names: &str) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let statement = |_| {
        let mut value = || match random.u8(..5) {
            0 => random.u16(..).to_string(),
            1 => format!("{names}{}[{names}{}]", random.u8(..9), random.u8(..9)),
            2 => format!("len({names}{})", random.u8(..9)),
            _ => format!("{names}{}", random.u8(..9)),
        };
        let (a, b, c) = (value(), value(), value());
        let [x, y] = [0; 2].map(|_| ["+", "-", "*", "/", "%", "==", "<", "and", "or", "&"][random.usize(..10)]);
        let opening = ["if", "while", "return", "assert", "yield"][random.usize(..5)];
        format!("{opening} {a} {x} {b} {y} {c}\n")
    };
    (0..statements).map(statement).collect()
}

#[test]
fn a_disguised_copy_is_edited_and_ranks_first() {
    let report = Folder::new().report(&format!("scan {ROOT}/tests/samples/code"));
    let pair = &report["pairs"][0];
    assert!(
        pair["a"].as_str().unwrap().ends_with("original.py") && pair["b"].as_str().unwrap().ends_with("renamed.py")
    );
    assert!(number(&pair["coverage_a"]) > 0.95 && number(&pair["score"]) > 0.5, "{pair}");
    assert!(column(&pair["passages"], "kind").iter().all(|&kind| kind == "edited"));
    assert!(list(&report["pairs"])[1..].iter().all(|pair| number(&pair["score"]) < 0.15));
    assert!(
        list(&Folder::new().report(&format!("scan {ROOT}/tests/samples/code --language text"))["pairs"]).is_empty()
    );
}

#[test]
fn verbatim_means_literal() {
    let original = sample("code/original.py");
    for (copy, kind) in [
        (original.replace('\n', "\r\n"), "verbatim"),
        (original.replace("Sort first", "Order"), "edited"),
        (original.replace("widest", "w"), "edited"),
    ] {
        let pair = &Folder::pair(&original, copy).report("scan . --language python")["pairs"][0];
        assert_eq!((column(&pair["passages"], "kind"), &pair["coverage_a"]), (vec![kind], &1.0.into()));
        assert!(number(&pair["score"]) >= 0.9 && (kind == "edited" || pair["score"] == 1.0));
    }
    Folder::pair("", "").run("scan . --language cobol").fails_with("choose one of text, assembly, c, cpp");
}

#[test]
fn comments_and_strings_end_where_the_language_says() {
    let cases = [
        ("py", "import a\nfrom b import (c,\n d)\n'''doc\n#'''\nx = f\"{y[\"k\"]} #\" + rb'\\'' # it's", 5),
        ("java", "package p; import a.*; /* \" */ s = \"\"\"\n \" // \n\"\"\" + '\"' ; // x", 6),
        ("c", "#include <a.h>\ns = \"\\\"/*\" + '\\''; /* ' */", 6),
        ("cpp", "using namespace std;\ns = R\"x( )\" // )x\" + 1'000;", 6),
        ("cs", "using A.B;\ns = @\"c:\\\"\"\\\" + $\"{f(\"}\")}\";", 6),
        ("js", "import {a} from 'a';\ns = `a${`b${1}`}//` + /['\"/]/g / 2;", 7),
        ("ts", "let s: string = '//' /* ` */", 6),
        ("go", "package p\nimport (\n\"a\"\n)\ns := `\\` + `\n//`", 5),
        ("rs", "use a::{b, c};\n/* /* */ \" */ f::<'a, 'b>(r#\"\"\"#, '\\'', 'é');", 17),
        ("kt", "val s = \"${f(\"\\\"\")}\" /* /* */ */ + \"\"\"\\\"\"\"", 6),
        ("swift", "let s = \"\\(f(\")\"))\" + #\"\\\"\"# /* /* */ */", 6),
        ("php", "<?php $s = <<<END\n it's // \n END; # '", 5),
        ("rb", "=begin\n'\n=end\ns = <<~A + \"#{h[\"k\"]}\" + %w[a ' b]\n  it's\n  A\n", 7),
        ("r", "library(a)\ns = r\"(\\\")\" + 'a\n#' # \"", 5),
        ("m", "%{\n'\n%}\ns = a' * 'it''s %' % \"", 6),
        ("sql", "SELECT 'it''s --' -- '\n/* ' */ FROM t;", 4),
        ("sh", "cat <<'EOF' # '\nit's\nEOF\necho \"$(f \")\")\" $#", 6),
        ("hs", "import A\n{- {- -} \" -} f' x = x --> '\"' -- \"", 8),
        ("java", "s = \"never closed\nt = 1; /* nor this\nu \u{7} \u{FFFD}", 8),
    ];
    for (extension, code, tokens) in cases {
        let mut settings = Settings::default();
        settings.min_match = 1;
        let report =
            Scan::new(settings).input(Input::text(format!("a.{extension}"), format!("{code}\nlast"))).run().unwrap();
        assert_eq!(report.documents[0].tokens, tokens + 1, "{extension}: {code}");
    }
}

#[test]
fn no_text_panics_a_lexer() {
    let pieces = [
        "\"", "'", "`", "\\", "${", "#{", "{", "}", "(", ")", "/*", "/", "<<", "A", "\n", "r", "#", "f", "R", "é", "%",
        "w", "@", "$", "?>", " ", "1", "--", "import", "<a", ">", "[", "]", "=", "q", "s", "0", ";", "“", "for(",
        "#define A", "typedef ", "<script>", "%{",
    ];
    let mut scan = Scan::new(Settings::default());
    for (seed, extension) in
        (0..3800).zip("py java c cpp cs js ts go rs kt swift php rb r m sql sh hs s css dart f f90 vue jl lua ml fs pas pl pro rkt scala vb v vhd tsx zig".split(' ').cycle())
    {
        let mut random = fastrand::Rng::with_seed(seed);
        scan = scan.input(Input::text(
            format!("{seed}.{extension}"),
            (0..random.usize(..150)).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>(),
        ));
    }
    let report = scan.run().unwrap();
    assert_eq!(report.documents.len() + report.skipped.len(), 3800);
}

#[test]
fn tables_of_different_literals_do_not_match() {
    for entry in ["{}, ", "({}, \"{}\"),\n", "table.put(\"{}\", {})\n"] {
        let table = |first: usize| {
            format!(
                "data = [{}]",
                (first..first + 200).map(|number| entry.replace("{}", &number.to_string())).collect::<String>()
            )
        };
        let folder = Folder::pair(table(0), table(500));
        assert_eq!(
            pair_names(&folder.write("c.txt", table(0).replace("data", "rows")).report("scan . --language python")),
            ["a.txt c.txt"],
            "{entry}"
        );
    }
}

#[test]
fn starter_code_is_set_aside_even_when_renamed() {
    let folder = Folder::new();
    folder.write("starter.py", program(1, 40, "v")).write("a.py", program(1, 40, "v") + &program(2, 20, "v"));
    folder.write("b.py", program(1, 40, "w") + &program(3, 20, "w")).write("c.py", program(2, 20, "v"));
    let report = folder.report("scan . --base starter.py");
    assert_eq!((&report["pairs"][0]["b"], &report["pairs"][0]["score"]), (&"c.py".into(), &1.0.into()));
    assert!(list(&report["pairs"])[1..].iter().all(|pair| number(&pair["score"]) < 0.15));
}

#[test]
fn projects_match_however_they_are_split() {
    let folder = Folder::new();
    for part in 0..6 {
        folder.write(format!("ann/part{part}.py"), program(part, 20, "v"));
    }
    folder
        .write("bo/all.py", (0..6).rev().map(|part| program(part, 20, "w")).collect::<String>())
        .write("cy/a.py", program(9, 3, "v"));
    for student in ["ann", "cy"] {
        folder
            .write(format!("{student}/node_modules/a.js"), program(7, 99, "v"))
            .write(format!("{student}/app.js"), program(8, 300, "v").replace('\n', ";"));
        folder.write(format!("{student}/notes.txt"), prose(1, 30));
    }
    let report = folder.report("scan . --by folder");
    assert_eq!(pair_names(&report), ["ann bo", "ann cy"]);
    let scores: Vec<_> = list(&report["pairs"]).iter().map(|pair| number(&pair["score"])).collect();
    assert!(scores[0] > 0.7 && scores[1] < 0.5, "the shared notes are under half of either project: {scores:?}");
    assert_eq!(
        report["passed_over"][0]["paths"],
        serde_json::json!(["ann/app.js", "ann/node_modules", "cy/app.js", "cy/node_modules"])
    );
    let short = list(&report["documents"])
        .iter()
        .filter(|document| column(&document["flags"], "kind") == ["too_short_to_judge"]);
    assert_eq!(short.map(|document| &document["path"]).collect::<Vec<_>>(), ["cy/a.py"]);
}

#[test]
#[cfg(feature = "formats")]
fn a_notebook_is_compared_as_code_and_as_prose() {
    let cells = serde_json::json!({"cells": [{"cell_type": "markdown", "source": prose(1, 40)}, {"cell_type": "code", "source": program(1, 20, "w")}]});
    let folder = Folder::new();
    let report = folder
        .write("a.ipynb", cells.to_string())
        .write("b.py", program(1, 20, "v"))
        .write("c.txt", prose(1, 40))
        .report("scan .");
    assert_eq!(pair_names(&report), ["a.ipynb b.py", "a.ipynb c.txt"]);
    assert_eq!((list(&report["documents"]).len(), &report["documents"][0]["coverage"]), (3, &1.0.into()));
}

#[test]
fn a_large_class_gives_a_short_report_with_the_copies_first() {
    let folder = Folder::new();
    for student in 0..500 {
        let own = program(if student == 499 { 7 } else { student }, 12, if student == 499 { "w" } else { "v" });
        folder.write(format!("{student:03}.py"), program(1000, 10, "v") + &program(2000 + student % 9, 4, "v") + &own);
    }
    let report = folder.report("scan .");
    assert_eq!([&report["pairs"][0]["a"], &report["pairs"][0]["b"]], ["007.py", "499.py"]);
    assert!(list(&report["pairs"]).len() <= 250 && number(&report["pairs_left_out"]) > 10_000.0);
}

#[test]
fn code_saved_as_text_is_compared_with_code() {
    let folder = Folder::new();
    folder
        .write("a.py", sample("code/renamed.py"))
        .write("b.txt", sample("code/original.py"))
        .write("essay.txt", sample("essays/original.txt"));
    let report = folder.report("scan .");
    assert_eq!((pair_names(&report), report["documents"][2]["language"].as_str()), (vec!["a.py b.txt".into()], None));
}
