//! Turns the extracted text of a file into documents.

use std::ops::Range;
use std::sync::OnceLock;

use super::embedded;
use super::flag::{self, Flag};
use super::kind::Kind;
use super::pasted::{self, ListingRules};
use crate::extract::Extracted;
use crate::settings::Aside;
use crate::token::code::{self, Choice, Comments, Language};
use crate::token::{self, Interner, Tokens};
use crate::util::lines;
use crate::util::ranges::{Ranges, Span};

/// One file's prose, or its code.
#[derive(Default)]
pub(crate) struct Document {
    pub path: String,
    pub text: String,
    /// The tokens that count. Those that were set aside have been removed.
    pub tokens: Tokens,
    pub language: Option<&'static Language>,
    /// Empty for prose.
    pub comments: Comments,
    pub set_aside: Vec<SetAside>,
    /// The byte offset at which each page starts. It is empty if the format has no pages.
    pub pages: Vec<u32>,
    /// The byte ranges that the file's format marks as block quotations.
    pub block_quotes: Vec<Span>,
    /// The byte ranges of its reference lists and of its quotations, once they have been looked for.
    pub cited: OnceLock<[Ranges; 2]>,
    /// The words that its capitals mark as names, once they have been looked for. `None` if they mark none.
    pub names: OnceLock<Option<Vec<u32>>>,
    /// The first token of each line, once that has been looked for.
    pub line_starts: OnceLock<Vec<u32>>,
    pub flags: Vec<Flag>,
    /// The row number and column label, if the document is a cell of a table.
    pub cell: Option<Box<(u32, String)>>,
    /// When the file was submitted, if the course site or table records that.
    pub handed_in: Option<Box<str>>,
    /// For a source that is an earlier version of a subject, the path of that subject.
    pub current_path: Option<Box<str>>,
    /// For Markdown, LaTeX and the like in a repository, the file with its markup. Its line numbers match those of `text`.
    pub source: Option<Box<str>>,
    /// Whether this is the code in a page of a repository, beside a document of the whole page.
    pub is_listing: bool,
    /// Whether that other document is prose, and so has the words of this code too.
    pub is_also_prose: bool,
    /// The bytes between a repository's ignore markers. Their tokens have been removed.
    pub ignored: Ranges,
    /// An index into [`Collection::submissions`](super::Collection::submissions).
    pub submission: usize,
}

/// Tokens that were taken out of a document, for one reason.
pub(crate) struct SetAside {
    pub kind: Aside,
    pub tokens: usize,
    pub bytes: Vec<Span>,
}

impl Document {
    pub fn kind(&self) -> Kind {
        if self.language.is_some() { Kind::Code } else { Kind::Prose }
    }

    /// Takes tokens out, so that they count neither as matches nor towards the length.
    pub fn set_aside(&mut self, kind: Aside, tokens: &Ranges) {
        if !tokens.is_empty() {
            let bytes = tokens.iter().flat_map(|span| self.tokens.stretches(span)).collect();
            self.set_aside.push(SetAside { kind, tokens: tokens.count(), bytes });
            self.tokens.remove(tokens);
        }
    }

    /// Removes the tokens that start in these byte ranges, without recording them in `set_aside`.
    pub fn remove_bytes(&mut self, bytes: impl Iterator<Item = Span>) {
        let tokens = bytes.map(|bytes| self.tokens.within(&bytes)).collect();
        self.tokens.remove(&tokens);
    }

    /// The text, for a step whose result is cached. A large scan must run that step while the text is not on disk.
    pub fn text_in_memory(&self) -> &str {
        debug_assert!(self.tokens.len() == 0 || !self.text.is_empty(), "{} was not read ahead", self.path);
        &self.text
    }

    /// The first token of each line that has any. The tokens must be final.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let mut tokens = (0..).zip(self.tokens.bytes_of_each(&(0..self.tokens.len() as u32))).peekable();
            let first_token = |line: Range<usize>| {
                while tokens.next_if(|(_, bytes)| (bytes.start as usize) < line.start).is_some() {}
                tokens.peek().map(|&(token, _)| token)
            };
            let mut starts: Vec<u32> = lines::spans(self.text_in_memory()).map_while(first_token).collect();
            starts.dedup();
            // Clone to drop the excess capacity.
            starts.clone()
        })
    }

    /// Whether this is JavaScript that a tool has squeezed onto a few very long lines.
    pub fn is_minified(&self) -> bool {
        const MIN_BYTES: usize = 4000;
        const MIN_AVERAGE_LINE_BYTES: usize = 1000;
        let text = self.text.as_bytes();
        self.language.is_some_and(|language| language.name() == "javascript")
            && text.len() >= MIN_BYTES
            && lines::ends(text).count() * MIN_AVERAGE_LINE_BYTES < text.len()
    }
}

/// The language that an earlier release guessed for a file and stored in an archive.
pub(crate) fn guessed_language(path: &str, extracted: &Extracted) -> Option<&'static Language> {
    language_of(path, Choice::Guess, extracted)
        .or_else(|| Language::named(&pasted::find(path, &extracted.text, ListingRules::Archived)?.0))
}

/// The language to read a file in, or `None` for prose. Any pasted listings must already be in `extracted.cells`.
fn language_of(path: &str, choice: Choice, extracted: &Extracted) -> Option<&'static Language> {
    match (choice, &extracted.cells) {
        (Choice::Guess, None) => Language::guess(path, &extracted.text),
        (Choice::Guess, Some((name, _))) => Language::named(name).or(Language::named("python")),
        (Choice::Prose, _) => None,
        (Choice::Code(language), _) => Some(language),
    }
}

/// Tokenizes a file as prose or as code. A file that has both, such as a notebook or a web page, gives two documents
/// with the same path and text.
pub(crate) fn documents(path: &str, choice: Choice, mut extracted: Extracted, interner: &Interner) -> Vec<Document> {
    if matches!(choice, Choice::Guess) && extracted.cells.is_none() {
        extracted.cells = pasted::find(path, &extracted.text, ListingRules::Current);
    }
    let language = language_of(path, choice, &extracted);
    let flags = flag::find(&extracted);
    let Extracted { text, pages, cells, embedded, block_quotes, source, is_well_formed, .. } = extracted;
    let embedded = if matches!(choice, Choice::Guess) { embedded::programs(&text, &embedded) } else { Vec::new() };
    let has_prose = language.is_none() || cells.is_some();
    // A web page's HTML source comes before its visible text. It is left out of the prose even if the user has asked to
    // read code as prose.
    let source_of_page = cells.as_ref().filter(|(name, _)| name == "html").map_or(Vec::new(), |(_, page)| page.clone());
    let whole = 0..text.len() as u32;
    let cells = cells.map_or_else(|| vec![whole], |(_, cells)| cells);
    let surrounding = cells.into_iter().filter_map(|bytes| Some((bytes, language?))).collect();
    let language =
        language.or_else(|| embedded.iter().max_by_key(|(bytes, _)| bytes.len()).map(|(_, language)| *language));
    let parts = embedded::merge(surrounding, embedded);
    let blank = || Document {
        path: path.into(),
        pages: pages.clone(),
        block_quotes: block_quotes.clone(),
        source: source.as_deref().map(Box::from),
        ..Document::default()
    };
    let mut documents = Vec::with_capacity(1);
    if has_prose {
        let mut tokens = token::tokenize(&text, interner);
        let code = parts.iter().map(|(bytes, _)| bytes).chain(&source_of_page);
        let code: Ranges = code.map(|bytes| tokens.within(bytes)).collect();
        if !code.is_empty() {
            tokens.remove(&code);
        }
        documents.push(Document { tokens, ..blank() });
    }
    if let Some(language) = language {
        let tokenize = if is_well_formed { code::tokenize_well_formed } else { code::tokenize };
        let (tokens, comments) = tokenize(&text, &parts, interner);
        documents.push(Document { tokens, comments, language: Some(language), ..blank() });
    }
    // `repeat_n` moves its last item, so the text is cloned only if there are two documents.
    let texts = std::iter::repeat_n((text, flags), documents.len());
    documents.into_iter().zip(texts).map(|(document, (text, flags))| Document { text, flags, ..document }).collect()
}
