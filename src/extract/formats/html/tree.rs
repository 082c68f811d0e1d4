//! Builds a page's tree as a browser does, within limits.

use std::cell::Cell;

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};
use html5ever::tree_builder::{TreeBuilder, TreeSink};
use html5ever::{TokenizerResult, local_name};
use scraper::{Html, HtmlTreeSink};

use super::attributes;

/// The limit on nesting, which browsers have too. It bounds the time, since the builder looks through all open elements
/// at each tag.
const MAX_DEPTH: usize = 512;
/// The limit on tags and nodes together. A novel has about 50,000.
pub(super) const MAX_TAGS_AND_NODES: usize = 4_000_000;
/// The elements whose content is not markup.
const RAW_TEXT: &[&str] = &["script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "noscript"];
const VOID: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"];

type Handle = <HtmlTreeSink as TreeSink>::Handle;

/// Sits between the tokenizer and the tree builder, to enforce the limits and to repair some tags.
struct LimitedBuilder {
    builder: TreeBuilder<Handle, HtmlTreeSink>,
    tags: Cell<usize>,
}

/// Returns the tree, and whether it holds the whole page.
pub(super) fn parse(html: &str) -> (Html, bool) {
    let builder = TreeBuilder::new(HtmlTreeSink::new(Html::new_document()), Default::default());
    let tokenizer = Tokenizer::new(LimitedBuilder { builder, tags: Cell::new(0) }, Default::default());
    let input = BufferQueue::default();
    input.push_back(StrTendril::from_slice(&attributes::limit(html)));
    while !matches!(tokenizer.feed(&input), TokenizerResult::Done) {}
    tokenizer.end();
    let is_whole = !tokenizer.sink.is_full();
    (tokenizer.sink.builder.sink.finish(), is_whole)
}

impl LimitedBuilder {
    fn is_full(&self) -> bool {
        self.tags.get() + self.builder.sink.0.borrow().tree.nodes().len() > MAX_TAGS_AND_NODES
    }

    fn is_deep(&self) -> bool {
        let page = self.builder.sink.0.borrow();
        page.tree.nodes().next_back().is_some_and(|newest| newest.ancestors().nth(MAX_DEPTH).is_some())
    }

    fn start(&self, tag: Tag, line: u64) -> TokenSinkResult<Handle> {
        let bare =
            |kind, name| Tag { kind, name, self_closing: false, attrs: Vec::new(), had_duplicate_attributes: false };
        if !RAW_TEXT.contains(&&*tag.name) && self.is_deep() {
            return self.builder.process_token(Token::TagToken(bare(TagKind::StartTag, local_name!("br"))), line);
        }
        // In a fragment with cells but no table, the builder drops the cells' tags. A space keeps their words apart.
        if matches!(&*tag.name, "td" | "th" | "tr") {
            let _ = self.builder.process_token(Token::CharacterTokens(" ".into()), line);
        }
        // XHTML means `<title/>` to be empty, where HTML would take the rest of the page for its content.
        if tag.self_closing && !VOID.contains(&&*tag.name) {
            let end = bare(TagKind::EndTag, tag.name.clone());
            let _ = self.builder.process_token(Token::TagToken(Tag { self_closing: false, ..tag }), line);
            return self.builder.process_token(Token::TagToken(end), line);
        }
        self.builder.process_token(Token::TagToken(tag), line)
    }
}

impl TokenSink for LimitedBuilder {
    type Handle = Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Handle> {
        if self.is_full() || matches!(token, Token::ParseError(_)) {
            return TokenSinkResult::Continue;
        }
        self.tags.set(self.tags.get() + usize::from(matches!(token, Token::TagToken(_))));
        match token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => self.start(tag, line),
            _ => self.builder.process_token(token, line),
        }
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}
