//! HTML, Markdown, LaTeX, RTF, XML and JSON: what is text in them, and what is not.

use crate::support::documents::*;
use crate::support::*;

#[test]
fn html_is_read_as_a_browser_shows_it() {
    for (html, shown) in [
        ("<div><p hidden>no</div>one<ul><li hidden>no</ul>two", "one two"),
        ("<html><head><title/><script src=a /></head><body>one<span hidden/> two", "one two"),
        ("<ruby>港<rt>no</ruby> one", "港 one"),
        ("<div style='font-size:0'>no <p style='font-size:14px'>one</p><p style='font-size:2em'>no</div>", "one"),
        (
            "<p style='font: bold 1px Arial'>no<p style='font: 0/0 a'>no<p style='font: italic 700 1pt/2 a'>no<p>one",
            "one",
        ),
        ("<div style='font:0 a'><p style='font: 100 12px/0 a'>one<p style='font: bold large/1px a'>two", "one two"),
        ("<p style=visibility:hidden>no <b style=visibility:visible>one</b>", "one"),
        ("the 19<sup>th</sup> of May<sup>2</sup>, so<sup><a href=#a>a</a></sup>", "the 19th of May 2 , so a"),
        (
            "<style>.t{display:none} div>.t.on{display:block} @media print{p{display:none}}</style><div><p class=t>no<p class='t on'>one",
            "one",
        ),
        ("<style>body{opacity:0} #a{display:none!important}</style><p id=a style=display:block>no<p>one", "one"),
        ("<table>one<tr><td>two<td>three", "one two three"),
    ] {
        assert_eq!(text_of("a.html", html), shown, "{html}");
    }
}

#[test]
fn a_flag_shows_the_hidden_words() {
    let section = r#"<office:document><office:body><text:p>One two.</text:p><text:section text:display="none"><text:p>extra words</text:p></text:section></office:body></office:document>"#;
    for (name, file) in [
        ("a.html", "<style>.q{color:#fff}</style>One <span class=q>extra words</span> two.".into()),
        ("a.md", "One <span style=\"display: none\">extra words</span> two.".into()),
        ("a.md", "One two.\n\n<div hidden>\n\nextra words\n\n</div>\n".into()),
        ("a.fodt", section.into()),
        ("a.rtf", r"{\rtf1 One {\v extra words} two.}".into()),
        ("a.pdf", pdf(&[&(line("", 700, "One two.") + &line("1 g", 600, "extra words"))])),
    ] {
        assert_eq!(text_of(name, &file), "One two.", "{name}");
        assert_eq!(flags(name, &file), ["hidden or white text in 1 place, left out: \"extra words\""], "{name}");
    }
    assert_eq!(text_of("a.md", "One <span hidden>forgotten\n\ntwo."), "One two.");
}

#[test]
fn latex_gives_what_is_printed() {
    for (source, printed) in [
        (
            r"\url{a.example/b%20c} one \verb|50%| two \lstinline[language=C]{a % b} three",
            "a.example/b%20c one 50% two a % b three",
        ),
        (r"one \footcite[3]{key} \Textcites{a}[2]{b} two \nameref{sec} three", "one two three"),
        (r"one \begin{tikzpicture}[x=1]\draw (0,0);\end{tikzpicture} two\\[2pt] three", "one two three"),
        (r"one \iffalse no \ifx a b \else \fi no \else two \fi three", "one two three"),
        (r"\def\own#1{no} \begin{tabularx}{5cm}{lX} \th{}orn \end{tabularx}", "þorn"),
        ("\\usepackage[ngerman]{babel}\\begin{document}Stra\"se f\"ur", "Straße fu\u{308}r"),
    ] {
        assert_eq!(text_of("a.tex", source), printed, "{source}");
    }
}

#[test]
fn rtf_obeys_its_fonts_and_keeps_its_title_to_itself() {
    let fonts = r"{\rtf1\ansicpg1251\deff0{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset204 B;}}caf\'e9 {\f1\'e4\'e0}}";
    assert_eq!(text_of("a.rtf", fonts), "café да");
    let title = r"{\rtf1{\info{\upr{\title no}{\*\ud{\title no}}}}{\upr{?}{\*\ud{\u1076?}}} one\column two}";
    assert_eq!(text_of("a.rtf", title), "д one two");
}

#[test]
fn tags_and_keys_are_no_evidence_but_the_text_between_them_is() {
    let names: Vec<String> = prose(9, 60).split(' ').map(String::from).collect();
    let xml = |text: &str| {
        format!(
            "<root>{}<p>{text}</p></root>",
            names.iter().map(|name| format!("<{name} a=\"{name}>\"/>")).collect::<String>()
        )
    };
    let svg = |text: &str| format!("<svg><style>{}</style><text>{text}</text></svg>", names.join(";"));
    let json = |text: &str| {
        format!(
            "{{{}\"a b\" : \"{text}\"}}",
            names.iter().map(|name| format!("\"{name} x\":\"{name}\",")).collect::<String>()
        )
    };
    type Form<'a> = &'a dyn Fn(&str) -> String;
    let forms: [(&str, Form); 4] = [("xml", &xml), ("drawio", &xml), ("svg", &svg), ("json", &json)];
    for (extension, wrap) in forms {
        let folder = Folder::new();
        for (name, text) in [("a", prose(1, 40)), ("b", prose(2, 40)), ("c", prose(2, 40)), ("d", String::new())] {
            folder.write(format!("{name}.{extension}"), wrap(&text));
        }
        let report = folder.report("scan .");
        assert_eq!(pair_names(&report), [format!("b.{extension} c.{extension}")]);
        assert!(skip_reason(&report, &format!("d.{extension}")).contains("next to no text"));
        assert_eq!(folder.run(&format!("find --normalize -c -e {} a.{extension}", names[0])).code, 0);
    }
}

#[test]
fn greek_matches_in_capitals() {
    let text = "Το νυχτερινό τρένο έφυγε από τον σταθμό στις δέκα και οι φοιτητές γύριζαν σπίτι με τις βαριές βαλίτσες τους τον Μάιο";
    let capitals = "ΤΟ ΝΥΧΤΕΡΙΝΟ ΤΡΕΝΟ ΕΦΥΓΕ ΑΠΟ ΤΟΝ ΣΤΑΘΜΟ ΣΤΙΣ ΔΕΚΑ ΚΑΙ ΟΙ ΦΟΙΤΗΤΕΣ ΓΥΡΙΖΑΝ ΣΠΙΤΙ ΜΕ ΤΙΣ ΒΑΡΙΕΣ ΒΑΛΙΤΣΕΣ ΤΟΥΣ ΤΟΝ ΜΑΪΟ";
    assert_eq!(Folder::pair(text, capitals).report("scan . --verbatim")["highest_score"], 1.0);
}
