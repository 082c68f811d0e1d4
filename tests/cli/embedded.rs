//! Code inside other files.

use crate::code::program;
use crate::support::documents::*;
use crate::support::*;

fn script(names: &str) -> String {
    program(1, 30, names).replace('\n', ";\n")
}

#[test]
fn pages_and_components_match_source_files() {
    for (name, text) in [
        ("a.html", format!("<!doctype html><p>Don't click.</p>\n<script>\n{}</script>", script("w"))),
        (
            "a.vue",
            format!(
                "<template><p :a=\"b\">Don't</p></template>\n<script setup>\n{}</script><style>p{{a:b}}</style>",
                script("w")
            ),
        ),
        ("a.svelte", format!("\n<script lang=\"ts\">\n{}</script>{{#if a}}<p>Don't</p>{{/if}}", script("w"))),
    ] {
        let folder = Folder::new();
        let pair = &folder.write(name, text).write("b.js", script("v")).report("scan .")["pairs"][0];
        assert_eq!((&pair["coverage_b"], &pair["passages"][0]["a"]["line"]), (&1.0.into(), &3.into()), "{name}");
        assert_eq!(folder.text_at(&pair["passages"][0]["a"]).lines().next(), script("w").lines().next());
    }
}

#[test]
fn a_pages_markup_and_styles_are_code_and_its_text_is_prose() {
    let page = |names: &str, seed| {
        let rules: String =
            prose(5, 20).split(' ').map(|property| format!(".{names} {{ {property}: 1px }}\n")).collect();
        let tags: String = prose(6, 20).split(' ').map(|tag| format!("<x-{tag} id=\"{names}\"></x-{tag}>\n")).collect();
        format!("<html><style>{rules}</style>{tags}<p>{}</p>", prose(seed, 40))
    };
    let folder = Folder::new();
    let report = folder
        .write("a.html", page("v", 1))
        .write("b.html", page("w", 2))
        .write("c.txt", prose(2, 40))
        .report("scan .");
    assert_eq!(pair_names(&report), ["a.html b.html", "b.html c.txt"]);
    assert_eq!(folder.run(&format!("find -c --normalize -e {} a.html", prose(1, 3).replace(' ', ","))).stdout, "1\n");
}

#[test]
fn the_styles_that_a_tool_wrote_are_no_ones_program() {
    let essay = |seed| {
        let rules: String = prose(5, 90).split(' ').map(|property| format!("p {{ {property}: 1px }}\n")).collect();
        format!("<html><meta name=\"generator\" content=\"a\"><style>{rules}</style><p>{}", prose(seed, 60))
    };
    assert!(pair_names(&Folder::pair(essay(1), essay(2)).report("scan .")).is_empty());
}

#[test]
fn chunks_of_r_markdown_and_quarto_are_code() {
    let files = [("a.Rmd", "{r first, echo=FALSE}", "b.R"), ("a.qmd", "{python}", "b.py")];
    for ((name, label, source), end) in files.into_iter().flat_map(|file| ["\n", "\r\n", "\r"].map(|end| (file, end))) {
        let text = format!("{}\n\n```{label}\n{}```\n", prose(1, 40), program(1, 20, "w")).replace('\n', end);
        let report = Folder::new()
            .write(name, text)
            .write(source, program(1, 20, "v"))
            .write("c.txt", prose(1, 40))
            .report("scan .");
        assert_eq!(pair_names(&report), [format!("{name} {source}"), format!("{name} c.txt")]);
    }
}

#[test]
fn a_program_pasted_into_a_report_is_code() {
    let pasted = sample("code/renamed.py").replace('<', "&lt;").replace("\",\"", "“,”");
    let essay = prose(1, 60);
    let paragraphs = [&*essay].into_iter().chain(pasted.lines()).map(|line| format!("<w:p>{}</w:p>", run("", line)));
    let folder = Folder::new();
    folder
        .write("a.docx", docx(&paragraphs.collect::<String>()))
        .write("b.py", sample("code/original.py"))
        .write("c.txt", prose(1, 60));
    let report = folder.report("scan .");
    assert_eq!(
        (pair_names(&report), &report["documents"][0]["language"]),
        (vec!["a.docx b.py".into(), "a.docx c.txt".into()], &"python".into())
    );
    assert!(list(&report["pairs"]).iter().all(|pair| number(&pair["coverage_b"]) > 0.9), "{}", report["pairs"]);
}

#[test]
fn queries_in_lower_case_are_sql() {
    let line = |number| format!("create table t{number} (id int primary key, name varchar(9) not null);");
    let lines: String = (0..6).map(|number| format!("<w:p>{}</w:p>", run("", &line(number)))).collect();
    assert_eq!(document("a.docx", docx(&lines))["language"], "sql");
}

#[test]
fn formulas_are_no_program() {
    let lines: String =
        (0..12).map(|number| format!("<w:p>{}</w:p>", run("", &format!("f(x) = {number} x + g(y)")))).collect();
    assert_eq!(document("a.docx", docx(&lines)).get("language"), None);
}

fn paragraphs(lines: &str) -> Vec<u8> {
    docx(&lines.lines().map(|line| format!("<w:p>{}</w:p>", run("", line))).collect::<String>())
}

const CLAUSES: &str = "(a) the tenant(s) shall keep the private garden tidy (see clause 4);
(b) no new lock may be fitted without consent (see clause 5);
(c) the public path stays open under section 12(3);
(d) any notice given late is void under section 5A(2);
(e) a new key costs ten pounds (see clause 9);
(f) the private drive is shared (see the plan);
";

#[test]
fn lists_and_clauses_are_no_program() {
    for text in [
        CLAUSES,
        "public parks;\nnew roads;\nprivate schools;\nnew clinics;\npublic baths;\nimport new buses;",
        "let the dough rest;\nlet it rise again;\nreturn it to the tin;\nlet the oven heat;\nlet it cool;",
        "tides (Orr, 2001);\nwinds (Lee, 1999);\nsilt (Roy, 2010);\nice (Fox, 2004);\nweed (Kim, 2015);",
        "N = 120 (new pupils);\nM = 4.1 (public);\nK = 3.9 (private);\nS = 0.4 (all);\np = 0.03 (two-sided);",
    ] {
        assert_eq!(document("a.docx", paragraphs(text)).get("language"), None, "{text}");
    }
    let folder = Folder::new();
    let report = folder.write("a.txt", CLAUSES).write("b.py", sample("code/original.py")).report("scan .");
    assert_eq!(report["documents"][0].get("language"), None);
}

#[test]
fn a_list_beside_a_listing_stays_prose() {
    let fields = "public class Boat {\nprivate static int count;\nprivate String name;\nprivate double length;
private Harbour home;\nprivate boolean isMoored;\n}";
    let folder = Folder::new();
    let report =
        folder.write("a.docx", paragraphs(&format!("{CLAUSES}{fields}"))).write("b.txt", CLAUSES).report("scan .");
    assert_eq!(report["documents"][0]["language"], "java");
    assert_eq!(report["pairs"][0]["coverage_b"], 1.0);
}

#[test]
fn listings_scripts_and_magic_cells_match_source_files() {
    let (code, words) = (script("w"), prose(1, 40));
    let notebook = |magic: &str| {
        let cell = serde_json::json!({"cell_type": "code", "source": format!("{magic}\n// it's\n{code}")});
        serde_json::json!({"cells": [cell], "nbformat": 4}).to_string()
    };
    for (name, text) in [
        ("a.tex", format!("{words}\n\\begin{{lstlisting}}[caption=A, language=JavaScript]\n{code}\\end{{lstlisting}}")),
        ("a.tex", format!("{words}\n\\begin{{minted}}[linenos]{{js}}\n{code}\\end{{minted}}")),
        ("a.php", format!("<?php echo '<script>'; ?>\n<p>Don't</p><script>\n{code}</script><?php echo $a; ?>")),
        ("a.ipynb", notebook("%%javascript")),
        ("a.ipynb", notebook("%%writefile -a main.js")),
    ] {
        let folder = Folder::new();
        let report = folder.write(name, &text).write("b.js", script("v")).report("scan .");
        assert_eq!(report["pairs"][0]["coverage_b"], 1.0, "{text}");
        if name != "a.ipynb" {
            assert_eq!(folder.write("b.js", &code).run("check").code, 1, "{text}");
        }
    }
}
