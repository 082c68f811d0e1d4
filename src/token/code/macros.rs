//! Expands C's `#define` and `typedef`, which could otherwise disguise a copy by renaming any of its words.

use rustc_hash::FxHashMap;

use super::lexer::LexemeKind;
use super::word::{CodeWord, split_group, text_at};

/// Macros that use macros are followed this deep.
const MAX_DEPTH: usize = 8;
/// Expansion stops once it has produced this many times the number of words in the program.
const MAX_GROWTH: usize = 8;
/// The most words in the declaration of a type alias.
const MAX_ALIAS_WORDS: usize = 24;

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<CodeWord<'a>>,
}

struct Expander<'a> {
    macros: FxHashMap<&'a str, Macro<'a>>,
    budget: usize,
}

/// Removes the definitions from a program, and expands each use of them.
pub(super) fn expand<'a>(words: Vec<CodeWord<'a>>) -> Vec<CodeWord<'a>> {
    let mut expander = Expander { macros: FxHashMap::default(), budget: MAX_GROWTH * words.len() };
    let (mut expanded, mut at) = (Vec::with_capacity(words.len()), 0);
    // After one `#if 0` that never ends, each more would cost another search to the end.
    let mut saw_unclosed_if = false;
    while at < words.len() {
        if let Some((name, definition, length)) = define(&words[at..]).or_else(|| alias(&words[at..])) {
            expander.macros.insert(name, definition);
            at += length;
            continue;
        }
        if directive(&words[at..]) == Some("undef") {
            expander.macros.remove(text_at(&words, at + 2));
            at += 3;
            continue;
        }
        if directive(&words[at..]) == Some("if") && text_at(&words, at + 2) == "0" && !saw_unclosed_if {
            let length = disabled_length(&words[at..]);
            (at, saw_unclosed_if) = (at + length.unwrap_or(3), length.is_none());
            continue;
        }
        let start = expanded.len();
        let length = expander.expand_first(&words[at..], &mut Vec::new(), &mut expanded);
        // Every word of an expansion gets the byte range of the macro's use.
        for word in &mut expanded[start..] {
            word.bytes = words[at].bytes.start..words[at + length - 1].bytes.end;
            word.starts_line = false;
        }
        if let Some(first) = expanded.get_mut(start) {
            first.starts_line = words[at].starts_line;
        }
        at += length;
    }
    expanded
}

/// The word after a `#`.
fn directive<'a>(words: &[CodeWord<'a>]) -> Option<&'a str> {
    (words[0].text == "#").then(|| text_at(words, 1))
}

/// The number of words that `#if 0` disables, including the directives at both ends.
fn disabled_length(words: &[CodeWord]) -> Option<usize> {
    let mut depth = 0;
    let ends_it = |&at: &usize| {
        match directive(&words[at..]) {
            Some("if" | "ifdef" | "ifndef") => depth += 1,
            Some("endif") => depth -= 1,
            Some("else" | "elif") => return depth == 1,
            _ => {}
        }
        depth == 0
    };
    (0..words.len()).find(ends_it).map(|at| at + 2)
}

/// Parses a `#define`. Returns the name, the macro and the number of words in the definition.
fn define<'a>(words: &[CodeWord<'a>]) -> Option<(&'a str, Macro<'a>, usize)> {
    let name = words.get(2).filter(|name| directive(words) == Some("define") && !name.starts_line)?;
    let length = (3..words.len()).find(|&at| words[at].starts_line).unwrap_or(words.len());
    let rest = &words[3..length];
    if text_at(rest, 0) != "(" || rest[0].bytes.start != name.bytes.end {
        return Some((name.text, Macro { parameters: None, body: rest.to_vec() }, length));
    }
    let (parameters, used) = split_group(&rest[1..], ",")?;
    let parameters = parameters.iter().map(|parameter| text_at(parameter, 0)).collect();
    Some((name.text, Macro { parameters: Some(parameters), body: rest[1 + used..].to_vec() }, length))
}

/// Like [`define`], for `typedef long long big;` or `using big = long long;`.
fn alias<'a>(words: &[CodeWord<'a>]) -> Option<(&'a str, Macro<'a>, usize)> {
    if !matches!(words[0].text, "typedef" | "using") {
        return None;
    }
    let end = words.iter().take(MAX_ALIAS_WORDS).position(|word| matches!(word.text, ";" | "{" | "(" | "["))?;
    let (name, body) = match &words[..end] {
        _ if words[end].text != ";" => return None,
        [keyword, name, equals, body @ ..] if keyword.text == "using" && equals.text == "=" => (name, body),
        [keyword, body @ .., name] if keyword.text == "typedef" => (name, body),
        _ => return None,
    };
    let is_plain = name.kind == LexemeKind::Name && !matches!(text_at(body, 0), "" | "struct" | "enum" | "union");
    is_plain.then(|| (name.text, Macro { parameters: None, body: body.to_vec() }, end + 1))
}

impl<'a> Expander<'a> {
    /// Writes the expansion of the first word to `out`, and returns how many words that consumed. `open` holds the
    /// macros that are being expanded, since a macro does not expand inside itself.
    fn expand_first(&mut self, words: &[CodeWord<'a>], open: &mut Vec<&'a str>, out: &mut Vec<CodeWord<'a>>) -> usize {
        let may_expand = open.len() < MAX_DEPTH && !open.contains(&words[0].text);
        let Some((body, used)) = may_expand.then(|| self.substitute(words)).flatten() else {
            out.push(words[0].clone());
            return 1;
        };
        self.budget = self.budget.saturating_sub(body.len());
        open.push(words[0].text);
        let mut at = 0;
        while at < body.len() {
            at += self.expand_first(&body[at..], open, out);
        }
        open.pop();
        used
    }

    fn substitute(&self, words: &[CodeWord<'a>]) -> Option<(Vec<CodeWord<'a>>, usize)> {
        let Macro { parameters, body } =
            self.macros.get(words[0].text).filter(|found| found.body.len() <= self.budget)?;
        let Some(parameters) = parameters else { return Some((body.clone(), 1)) };
        let (arguments, used) = split_group(words.get(2..).filter(|_| words[1].text == "(")?, ",")?;
        let filled = body.iter().flat_map(|word| {
            let argument = parameters.iter().zip(&arguments).find(|(parameter, _)| **parameter == word.text);
            argument.map_or(std::slice::from_ref(word), |(_, argument)| argument)
        });
        Some((filled.take(self.budget).cloned().collect(), 2 + used))
    }
}
