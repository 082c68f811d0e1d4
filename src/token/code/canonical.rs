//! Rewrites equivalent constructs to one canonical form, so that trivial edits cannot hide a copy.

use super::language::{Language, Naming};
use super::lexer::LexemeKind;
use super::python;
use super::word::{CodeWord, drop_marked, split_group, text_at};

pub(super) fn rewrite<'a>(mut words: Vec<CodeWord<'a>>, language: &Language) -> Vec<CodeWord<'a>> {
    unmask_predefined_names(&mut words, language.naming);
    if language.naming != Naming::All {
        return words;
    }
    match language.name() {
        "python" => words = python::without_no_ops(&words),
        "r" => words = apply(&words, arrow_assignment),
        _ => {}
    }
    mask_uncalled_built_ins(&mut words, language);
    drop_redundant_brackets(&mut words);
    words.iter_mut().for_each(|word| word.text = synonym(word, language));
    let rules: [RewriteRule; 8] = [
        without_qualifier, compound_assignment, increment, comparison, counting_loop, without_step,
        without_empty_statement, integer_type,
    ];
    rules.into_iter().fold(words, |words, rule| apply(&words, rule))
}

/// If the rule applies at `at`, it writes the canonical form and returns the number of words that this replaces.
type RewriteRule = for<'a> fn(&[CodeWord<'a>], usize, &mut Vec<CodeWord<'a>>) -> Option<usize>;

fn apply<'a>(words: &[CodeWord<'a>], rule: RewriteRule) -> Vec<CodeWord<'a>> {
    let (mut out, mut at) = (Vec::with_capacity(words.len()), 0);
    while at < words.len() {
        at += rule(words, at, &mut out).unwrap_or_else(|| {
            out.push(words[at].clone());
            1
        });
    }
    out
}

/// Treats the names that a writer cannot change, such as instructions and CSS properties, as keywords. Masking them
/// would make all programs alike.
fn unmask_predefined_names(words: &mut [CodeWord], naming: Naming) {
    if naming == Naming::All {
        return;
    }
    for at in 0..words.len() {
        let (before, after) = (text_at(words, at.wrapping_sub(1)), text_at(words, at + 1));
        let is_predefined = match naming {
            Naming::Operands => (words[at].starts_line || matches!(before, ":" | ".")) && after != ":",
            Naming::Selectors => !matches!(before, "." | "#" | "--") && !words[at].text.starts_with('$'),
            Naming::All | Naming::Nothing => true,
        };
        if is_predefined && words[at].kind == LexemeKind::Name {
            words[at].kind = LexemeKind::Fixed;
        }
    }
}

/// Treats a built-in such as `input` or `list` as an ordinary name wherever it is not called.
fn mask_uncalled_built_ins(words: &mut [CodeWord], language: &Language) {
    for at in 0..words.len() {
        let is_listed = |built_in: &&str| match language.ignores_case {
            true => built_in.eq_ignore_ascii_case(words[at].text),
            false => *built_in == words[at].text,
        };
        let is_called = || match language.name() {
            "racket" => text_at(words, at.wrapping_sub(1)) == "(",
            "lua" => matches!(text_at(words, at + 1), "(" | "."),
            _ => text_at(words, at + 1) == "(",
        };
        if words[at].kind == LexemeKind::Fixed && language.built_ins.iter().any(is_listed) && !is_called() {
            words[at].kind = LexemeKind::Name;
        }
    }
}

/// Drops the parentheses around a whole assigned or returned value, around a condition before a colon, and directly
/// inside other parentheses.
fn drop_redundant_brackets(words: &mut Vec<CodeWord>) {
    let (mut open, mut is_redundant) = (Vec::new(), vec![false; words.len()]);
    for (at, word) in words.iter().enumerate() {
        if word.text == "(" {
            open.push(at);
        }
        let Some(first) = open.pop_if(|_| word.text == ")") else { continue };
        let (before, after) = (text_at(words, first.wrapping_sub(1)), text_at(words, at + 1));
        let is_whole = match before {
            "=" | "+=" | "-=" | "*=" | "/=" | "return" => matches!(after, "" | ";" | "}") || words[at + 1].starts_line,
            "if" | "elif" | "while" => after == ":",
            _ => before == "(" && after == ")" && text_at(words, first + 1) != ")",
        };
        (is_redundant[first], is_redundant[at]) = (is_whole, is_whole);
    }
    drop_marked(words, is_redundant);
}

fn synonym<'a>(word: &CodeWord<'a>, language: &Language) -> &'a str {
    match (language.name(), word.text) {
        ("racket", "[") => "(",
        ("racket", "]") => ")",
        ("matlab", "endif" | "endfor" | "endwhile" | "endfunction" | "endswitch" | "end_try_catch") => "end",
        ("javascript" | "typescript", "var" | "const") => "let",
        (_, text) if word.kind == LexemeKind::Name => text.trim_matches(['`', '"', '[', ']']),
        (_, text) => text,
    }
}

/// Whether a statement, or a part of a loop's head, starts at a word.
fn starts_statement(words: &[CodeWord], at: usize) -> bool {
    words.get(at).is_some_and(|word| word.starts_line)
        || matches!(text_at(words, at.wrapping_sub(1)), ";" | "{" | "}" | ")" | "else" | ":")
}

/// Whether an expression ends before a word.
fn ends_expression(words: &[CodeWord], at: usize) -> bool {
    words.get(at).is_none_or(|word| {
        word.starts_line || matches!(word.text, ";" | ")" | "}" | "," | "&&" | "||" | ":" | "?" | "and" | "or")
    })
}

/// Drops `std::`, `this.` and `final`, which can be added or left out at will.
fn without_qualifier<'a>(words: &[CodeWord<'a>], at: usize, _: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    match (words[at].text, text_at(words, at + 1)) {
        ("std", "::") => Some(2),
        ("this", "." | "->") if text_at(words, at + 3) != "=" => Some(2),
        ("final", _) if words[at].kind == LexemeKind::Fixed => Some(1),
        _ => None,
    }
}

/// Rewrites R's `<-` as `=`.
fn arrow_assignment<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    let [head, shaft, ..] = &words[at..] else { return None };
    if head.text != "<" || shaft.text != "-" || head.bytes.end != shaft.bytes.start {
        return None;
    }
    out.push(CodeWord { bytes: head.bytes.start..shaft.bytes.end, ..head.replaced("=") });
    Some(2)
}

/// Rewrites `x = x + y` as `x += y`.
fn compound_assignment<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    const COMPOUND: [&str; 5] = ["+=", "-=", "*=", "/=", "%="];
    let [target, equals, operand, operator, ..] = &words[at..] else { return None };
    let updates_target = equals.text == "=" && target.kind == LexemeKind::Name && operand.text == target.text;
    if !updates_target || !starts_statement(words, at) {
        return None;
    }
    let compound = COMPOUND.into_iter().find(|compound| compound[..1] == *operator.text)?;
    out.extend([
        target.clone(),
        CodeWord { bytes: equals.bytes.start..operator.bytes.end, ..equals.replaced(compound) },
    ]);
    Some(4)
}

/// Rewrites `i += 1` and `++i` as `i++`.
fn increment<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    let [first, second, ..] = &words[at..] else { return None };
    match (first.text, second.text) {
        ("+=" | "-=", "1") if ends_expression(words, at + 2) => {
            let step = first.replaced(if first.text == "+=" { "++" } else { "--" });
            out.push(CodeWord { bytes: first.bytes.start..second.bytes.end, ..step });
        }
        ("++" | "--", _)
            if second.kind == LexemeKind::Name && starts_statement(words, at) && ends_expression(words, at + 2) =>
        {
            out.extend([second.at(first), first.at(second)])
        }
        _ => return None,
    }
    Some(2)
}

/// Rewrites `b > a` as `a < b`, and `0 == a` as `a == 0`. The byte ranges stay in their original order.
fn comparison<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    let [left, operator, right, ..] = &words[at..] else { return None };
    let mirrored = match operator.text {
        ">" => "<",
        ">=" => "<=",
        "==" | "!=" | "+" | "*"
            if left.kind == LexemeKind::Literal
                && right.kind == LexemeKind::Name
                && !left.text.starts_with(['"', '\'']) =>
        {
            operator.text
        }
        _ => return None,
    };
    let starts = matches!(
        text_at(words, at.wrapping_sub(1)),
        "(" | ";" | "&&" | "||" | "=" | "if" | "elif" | "while" | "and" | "or" | "return"
    );
    if !starts || left.kind == LexemeKind::Fixed || right.kind == LexemeKind::Fixed || !ends_expression(words, at + 3) {
        return None;
    }
    out.extend([right.at(left), operator.replaced(mirrored), left.at(right)]);
    Some(3)
}

/// Rewrites `for (start; test; step)` as `start; while (test) step;`.
fn counting_loop<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    if words[at].text != "for" || text_at(words, at + 1) != "(" {
        return None;
    }
    let (parts, used) = split_group(&words[at + 2..], ";")?;
    let [start, test, step] = parts[..] else { return None };
    let (first, second, close) = (&words[at + 2 + start.len()], &words[at + used - step.len()], &words[at + 1 + used]);
    out.extend(start.iter().enumerate().map(|(offset, word)| match offset {
        0 => CodeWord {
            bytes: words[at].bytes.start..word.bytes.end,
            starts_line: words[at].starts_line,
            ..word.clone()
        },
        _ => word.clone(),
    }));
    out.extend((!start.is_empty()).then(|| first.clone()));
    out.extend([first.replaced("while"), first.replaced("(")]);
    out.extend(test.iter().cloned().chain([second.replaced(")")]).chain(step.iter().cloned()));
    out.extend((!step.is_empty()).then(|| close.replaced(";")));
    Some(2 + used)
}

/// Drops the statement `i++;`, which comes before the body of a rewritten `for` loop but after that of a `while` loop.
fn without_step<'a>(words: &[CodeWord<'a>], at: usize, _: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    let is_step = words[at].kind == LexemeKind::Name
        && matches!(text_at(words, at + 1), "++" | "--")
        && text_at(words, at + 2) == ";";
    (is_step && starts_statement(words, at)).then_some(3)
}

/// Drops a `;` that ends no statement.
fn without_empty_statement<'a>(words: &[CodeWord<'a>], at: usize, _: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    (words[at].text == ";" && matches!(text_at(words, at.wrapping_sub(1)), ";" | "{" | "}")).then_some(1)
}

/// Merges a type such as `unsigned long long` into one word, with the same shape as `int`.
fn integer_type<'a>(words: &[CodeWord<'a>], at: usize, out: &mut Vec<CodeWord<'a>>) -> Option<usize> {
    let is_part =
        |word: &&CodeWord| word.kind == LexemeKind::Fixed && matches!(word.text, "int" | "long" | "short" | "unsigned");
    let (length, last) = (1..).zip(words[at..].iter().take_while(is_part)).last()?;
    out.push(CodeWord {
        kind: LexemeKind::IntegerType,
        bytes: words[at].bytes.start..last.bytes.end,
        ..words[at].clone()
    });
    Some(length)
}
