//! One of the two texts, divided so that each token has its punctuation with it.

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use crate::extract::Extracted;
use crate::report::Locator;
use crate::token::{self, Interner, Tokens, is_invisible};
use crate::util::ranges::Span;

pub(super) struct Version<'a> {
    extracted: &'a Extracted,
    pub tokens: Tokens,
    /// The byte at which each token's text starts, with any bracket or sign before it, and then the text's length.
    starts: Vec<u32>,
    locator: Locator<'a>,
}

/// Offsets count characters, as in a scan's report.
#[derive(Serialize)]
pub(super) struct Place {
    pub start: usize,
    pub end: usize,
    pub line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
}

impl<'a> Version<'a> {
    pub fn new(extracted: &'a Extracted, interner: &Interner) -> Self {
        let text = &extracted.text;
        let tokens = token::tokenize(text, interner);
        let (mut starts, mut done) = (Vec::new(), 0);
        for bytes in tokens.bytes_of_each(&(0..tokens.len() as u32)) {
            // One character, such as `½`, may be in several tokens.
            let start = done.max(bytes.start);
            let gap = &text[done as usize..start as usize];
            let after_space = gap.trim_end_matches(|c: char| !c.is_whitespace()).len() as u32;
            starts.push(if after_space > 0 || starts.is_empty() { done + after_space } else { start });
            done = done.max(bytes.end);
        }
        starts.push(text.len() as u32);
        Self { extracted, tokens, starts, locator: Locator::new(text) }
    }

    pub fn len(&self) -> u32 {
        self.tokens.len() as u32
    }

    fn text(&self, tokens: &Span) -> &str {
        &self.extracted.text[self.starts[tokens.start as usize] as usize..self.starts[tokens.end as usize] as usize]
    }

    /// The text of some tokens on one line.
    pub fn flowed(&self, tokens: &Span) -> String {
        self.text(tokens).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether a token follows the one before it with no space, as the `5` of `1.5` does.
    pub fn is_attached(&self, token: u32) -> bool {
        let before = &self.extracted.text[..self.starts[token as usize] as usize];
        (1..self.len()).contains(&token) && !before.ends_with(char::is_whitespace)
    }

    /// Like [`Self::flowed`], but a long text loses its middle.
    pub fn abridged(&self, tokens: &Span, kept_at_each_end: u32) -> String {
        if tokens.len() as u32 <= 2 * kept_at_each_end {
            return self.flowed(tokens);
        }
        let (head, tail) = (tokens.start..tokens.start + kept_at_each_end, tokens.end - kept_at_each_end..tokens.end);
        format!("{} … {}", self.flowed(&head), self.flowed(&tail))
    }

    /// Whether two equal tokens have the same case and punctuation too.
    pub fn is_written_like(&self, token: u32, other: &Self, other_token: u32) -> bool {
        let (own, others) = (self.text(&(token..token + 1)), other.text(&(other_token..other_token + 1)));
        own == others || without_typography(own) == without_typography(others)
    }

    pub fn place(&self, tokens: &Span) -> Place {
        let start = self.starts[tokens.start as usize];
        let end = start + self.text(tokens).trim_end().len() as u32;
        let pages = &self.extracted.pages;
        Place {
            start: self.locator.character(start),
            end: self.locator.character(end),
            line: self.locator.line(start),
            page: (!pages.is_empty()).then(|| pages.partition_point(|&page| page <= start)),
        }
    }
}

/// Removes what depends on the format and the line wrapping: spaces, hyphens, bullets and the shape of quotation marks.
fn without_typography(text: &str) -> String {
    let characters: Vec<char> = text.nfkc().collect();
    let plain = |(at, &c): (usize, &char)| match c {
        '-' | '‐'..='―' | '−' => {
            let is_minus_sign = at == 0 && characters.get(1).is_some_and(char::is_ascii_digit);
            is_minus_sign.then_some('-')
        }
        '"' | '\'' | '‘'..='‟' | '«' | '»' => Some('"'),
        '•' | '◦' | '▪' | '●' | '·' | '\u{E000}'..='\u{F8FF}' | '\u{AD}' => None,
        _ => Some(c).filter(|&c| !c.is_whitespace() && !is_invisible(c)),
    };
    characters.iter().enumerate().filter_map(plain).collect()
}
