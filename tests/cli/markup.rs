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
        assert!(skip_reason(&report, &format!("d.{extension}")).contains("almost no text"));
        assert_eq!(folder.run(&format!("find --normalize -c -e {} a.{extension}", names[0])).code, 0);
    }
}

#[test]
fn greek_matches_in_capitals() {
    let text = "Το νυχτερινό τρένο έφυγε από τον σταθμό στις δέκα και οι φοιτητές γύριζαν σπίτι με τις βαριές βαλίτσες τους τον Μάιο";
    let capitals = "ΤΟ ΝΥΧΤΕΡΙΝΟ ΤΡΕΝΟ ΕΦΥΓΕ ΑΠΟ ΤΟΝ ΣΤΑΘΜΟ ΣΤΙΣ ΔΕΚΑ ΚΑΙ ΟΙ ΦΟΙΤΗΤΕΣ ΓΥΡΙΖΑΝ ΣΠΙΤΙ ΜΕ ΤΙΣ ΒΑΡΙΕΣ ΒΑΛΙΤΣΕΣ ΤΟΥΣ ΤΟΝ ΜΑΪΟ";
    assert_eq!(Folder::pair(text, capitals).report("scan . --verbatim")["highest_score"], 1.0);
}

#[test]
fn subtitles_are_their_words() {
    for file in [
        "1\r\n00:00:01,000 --> 00:00:03,588\r\n{\\an8}One <i>two</i>\r\n\r\n2\r\n00:00:03,843 --> 00:00:05,725 X1:40\r\n3\r\n",
        "WEBVTT - no\nKind: no\n\nNOTE no\nno\n\nintro\n00:01.000 --> 00:03.000 align:start\n<v Jo>One&nbsp;two\n\n00:03.000 --> 00:04.000\n<00:03.500>3",
        "0:00:01.000,0:00:03.000\nOne two\n\n0:00:03.000,0:00:04.000\n3\n",
        "[Script Info]\nTitle: no\n\n[Events]\nDialogue: 0,0:00:01.00,0:00:03.00,Default,,0,0,0,,{\\i1}One two\\N3\n",
    ] {
        assert_eq!(text_of("a.txt", file), "One two 3", "{file}");
    }
}

fn words_of(name: &str, file: &str) -> String {
    let text = text_of(name, file);
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[test]
fn link_targets_are_not_words() {
    for (name, file, words) in [
        (
            "a.rst",
            "`One\ntwo <https://no.example>`_ :ref:`three <no>` :doc:`no` :py:func:`~no.four` [#no]_",
            "One two three four",
        ),
        ("a.rst", ".. _no: https://no.example\n\n.. no\n   no\n\n.. |no| image:: no.png\n\n.. [1] One", "One"),
        (
            "a.rst",
            ".. note:: `One <no>`_\n   :class: no\n\n   `Two <no>`__\n\n.. figure:: no.png\n   :alt: no\n\n   Three",
            "One Two Three",
        ),
        (
            "a.rst",
            "One ``:a:`b```::\n\n  .. c\n\n.. code-block:: no\n\n  `d <e>`_\n\n.. toctree::\n\n   no",
            "One a b c d e",
        ),
        (
            "a.adoc",
            ":no: no\n// no\n[[no]]\nhttps://no.example[One\ntwo,window=_blank] <<no,three>> xref:no.adoc[four] <<no>>(((no)))",
            "One two three four",
        ),
        (
            "a.adoc",
            "image::no.png[no]\n\n////\nno\n////\n[source,no]\n----\n// a\nlink:b[c]\n----\n{no}/no[One]",
            "a link b c One",
        ),
        (
            "a.tex",
            r"\hyperref[\detokenize{no:no}]{\sphinxcrossref{\DUrole{std,no}{One}}} t\sphinxstyleemphasis{w}o \sphinxhref{no}{three}",
            "One two three",
        ),
        ("a.tex", r"\begin{sphinxadmonition}{no}{No:}\PYG{no}{a\PYGZus{}b}\end{sphinxadmonition}", "a b"),
    ] {
        assert_eq!(words_of(name, file), words, "{file}");
    }
}

#[test]
fn a_check_gives_the_lines_of_restructured_text() {
    let (start, end) = (prose(1, 25), prose(2, 25));
    let folder = Folder::new();
    folder.write("a.rst", format!(".. _a:\n\n{start} `dam\n<https://a.example>`_ {end}\n"));
    let run = folder.write("b.rst", format!("{start} dam {end}\n")).run("check");
    assert!(run.code == 1 && run.stdout.contains("a.rst:3:"), "{}", run.stdout);
    let run = folder.write("old.json", r#"{"shingler_baseline": 2, "accepted": []}"#).run("check --baseline old.json");
    assert_eq!(run.code, 0, "the release that wrote it saw two short pieces");
}

#[test]
fn a_tag_inside_a_word_does_not_split_it() {
    let file = "<TEI><p>He com<supplied reason=\"a>b\">pl</supplied>ained<note>so</note> of nor\n<lb break=\"no\"/>thern<lb/>wi-<lb break=\"no\"/>nds</p><r><a>x</a><b>y</b></r></TEI>";
    let folder = Folder::new();
    folder.write("a.xml", file);
    for (word, status) in [("complained", 0), ("northern", 0), ("so", 0), ("winds", 0), ("xy", 1), ("ained", 1)] {
        assert_eq!(folder.run(&format!("find --normalize -e {word} a.xml")).code, status, "{word}");
    }
}

#[test]
fn markup_that_is_cut_anywhere_is_still_read() {
    let pieces = "é|`|``|:a:|<|>|_|..| |::|[|]|\n|\n\n|  |<<|>>|link:|{|}|{\\|----|////|,|00:01.0 --> 00:02.0|</a>|<a>|<?|?>|<script>|</script>|\\begin{Verbatim}|\\end{Verbatim}|\\begin{lstlisting}|language=|\\PYG";
    let (pieces, mut random) = (pieces.split('|').collect::<Vec<_>>(), fastrand::Rng::with_seed(1));
    let folder = Folder::new();
    for number in 0..200 {
        let text: String = (0..60).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for (extension, start) in
            [("rst", ""), ("adoc", ""), ("vtt", "WEBVTT\n"), ("xml", "<a>"), ("php", ""), ("tex", "")]
        {
            folder.write(format!("{number}.{extension}"), format!("{start}{text}"));
        }
    }
    let report = folder.report("scan . --verbatim --min-score 1");
    assert_eq!(column(&report["skipped"], "reason").iter().find(|reason| reason.contains("crashed")), None);
}
