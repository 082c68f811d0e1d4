//! Rich Text Format (version 1.9.1).

use encoding_rs::{Encoding, WINDOWS_1252};
use rustc_hash::FxHashMap;

use super::appearance::{Appearance, MAX_TINY_POINTS, MIN_DARK_PERCENT, is_quotation_style, is_white};
use super::writer::{BODY_POINTS, TextWriter};
use crate::extract::Extracted;

/// Groups that hold no running text. A group that starts with `\*` is also skipped, unless it is known.
const SKIPPED: &[&str] = &[
    "info", "nonshppict", "objdata", "header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr",
    "footerf", "fldinst", "annotation", "atnid", "atnauthor", "listtable", "listoverridetable", "revtbl", "shprslt",
    "sp", "xe", "tc",
];
/// Deeper groups share the state of the one at this depth, which bounds memory.
const MAX_DEPTH: usize = 4096;

/// What the content of a group is for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Destination {
    #[default]
    Text,
    Skipped,
    Fonts,
    Colors,
    Styles,
    Picture,
}

/// The state that a `{...}` group inherits, and that is restored when it closes.
#[derive(Clone, Copy, Default)]
struct RtfGroup {
    destination: Destination,
    /// A `\upr` group gives its content twice, and the first version is skipped. This is the destination to restore for
    /// the second, Unicode version.
    unicode_destination: Option<Destination>,
    appearance: Appearance,
    is_deleted: bool,
    is_note: bool,
    /// A shape's fill is not read, so white text there may well show.
    is_in_shape: bool,
    font: Option<i32>,
    /// In the style sheet, the number of the paragraph style being defined.
    style: Option<i32>,
    /// How many fallback characters follow each `\u`, for readers that do not support Unicode.
    fallback_length: usize,
}

#[derive(Default)]
struct RtfReader {
    writer: TextWriter,
    group: RtfGroup,
    outer: Vec<RtfGroup>,
    depth: usize,
    /// Bytes in the current font's encoding, and UTF-16 units, that are not yet written.
    bytes: Vec<u8>,
    units: Vec<u16>,
    /// How many fallback characters of the last `\u` are still to be skipped.
    to_skip: usize,
    code_page: Option<&'static Encoding>,
    fonts: FxHashMap<i32, &'static Encoding>,
    /// Whether each entry of the colour table is white.
    color_is_white: Vec<bool>,
    color: [u8; 3],
    /// The name of the style being defined, and whether each one defined so far is for block quotations.
    style_name: String,
    quoting_styles: FxHashMap<i32, bool>,
    /// Whether the table row has a shaded cell.
    row_is_shaded: bool,
    page_is_shaded: bool,
    default_font: Option<i32>,
    /// The picture being read: its width and height in twentieths of a point, and its file's hexadecimal digits.
    picture_size: [f32; 2],
    picture_digits: Vec<u8>,
    wants_pictures: bool,
}

pub(super) fn read(mut rest: &[u8], wants_pictures: bool) -> Extracted {
    let mut reader = RtfReader {
        group: RtfGroup { fallback_length: 1, ..RtfGroup::default() },
        wants_pictures,
        ..RtfReader::default()
    };
    let mut is_optional = false;
    while let [byte, after @ ..] = rest {
        rest = after;
        match (byte, after) {
            (b'{', _) => reader.open(),
            (b'}', _) => reader.close(),
            (b'\r' | b'\n' | 0, _) => {}
            (b'\\', [b'\'', high, low, after @ ..]) => {
                let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as u8;
                reader.byte(digit(high) << 4 | digit(low));
                rest = after;
            }
            (b'\\', [first, ..]) if first.is_ascii_alphabetic() => {
                let (word, number);
                (word, number, rest) = control_word(after);
                if word == "bin" {
                    rest = rest.get(number.unwrap_or(0).max(0) as usize..).unwrap_or_default();
                }
                reader.word(word, number, std::mem::take(&mut is_optional));
            }
            (b'\\', [symbol, after @ ..]) => {
                match symbol {
                    b'*' => is_optional = true,
                    b'\r' | b'\n' => reader.word("par", None, false),
                    b'~' => reader.byte(b' '),
                    b'_' => reader.byte(b'-'),
                    b'\\' | b'{' | b'}' => reader.byte(*symbol),
                    _ => {}
                }
                rest = after;
            }
            _ => reader.byte(*byte),
        }
    }
    reader.flush();
    reader.writer.missing = (reader.depth > 0).then(|| "the file ends early".into());
    reader.writer.finish()
}

/// A control word's name and number, and what follows it.
fn control_word(bytes: &[u8]) -> (&str, Option<i32>, &[u8]) {
    let (word, rest) = bytes.split_at(bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let sign = usize::from(matches!(rest, [b'-', b'0'..=b'9', ..]));
    let (number, rest) = rest.split_at(sign + rest[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count());
    let text = |bytes| str::from_utf8(bytes).unwrap_or_default();
    (text(word), text(number).parse().ok(), rest.strip_prefix(b" ").unwrap_or(rest))
}

pub(super) fn code_page(number: i32) -> Option<&'static Encoding> {
    let label = match number {
        932 => "shift_jis".into(),
        936 => "gbk".into(),
        949 => "euc-kr".into(),
        950 => "big5".into(),
        866 => "ibm866".into(),
        10000 => "macintosh".into(),
        65001 => "utf-8".into(),
        _ => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// The code page of each font character set that has one.
const CHARSETS: [(i32, i32); 15] = [
    (0, 1252),
    (77, 10000),
    (128, 932),
    (129, 949),
    (134, 936),
    (136, 950),
    (161, 1253),
    (162, 1254),
    (163, 1258),
    (177, 1255),
    (178, 1256),
    (186, 1257),
    (204, 1251),
    (222, 874),
    (238, 1250),
];

impl RtfReader {
    fn open(&mut self) {
        self.flush();
        self.depth += 1;
        if self.depth <= MAX_DEPTH {
            self.outer.push(self.group);
            self.group.is_note = false;
        }
    }

    fn close(&mut self) {
        self.flush();
        if self.depth <= MAX_DEPTH {
            if self.group.is_note {
                self.writer.end_note();
            }
            let inner = std::mem::replace(&mut self.group, self.outer.pop().unwrap_or_default());
            if inner.destination == Destination::Picture && self.group.destination != Destination::Picture {
                self.end_picture();
            }
        }
        (self.depth, self.to_skip) = (self.depth.saturating_sub(1), 0);
    }

    fn end_picture(&mut self) {
        let ([width, height], digits) =
            (std::mem::take(&mut self.picture_size), std::mem::take(&mut self.picture_digits));
        let file = || digits.as_chunks().0.iter().map(|&[high, low]| high << 4 | low).collect();
        self.writer.picture(width * height / (20.0 * 20.0), BODY_POINTS, file);
    }

    fn is_text(&self) -> bool {
        self.group.destination == Destination::Text && !self.group.is_deleted && self.depth > 0
    }

    fn byte(&mut self, byte: u8) {
        if self.to_skip > 0 {
            self.to_skip -= 1;
        } else if self.is_text() {
            if !self.units.is_empty() {
                self.flush();
            }
            self.bytes.push(byte);
        } else if self.group.destination == Destination::Picture && self.wants_pictures {
            self.picture_digits.extend(char::from(byte).to_digit(16).map(|digit| digit as u8));
        } else if self.group.destination == Destination::Colors && byte == b';' {
            self.color_is_white.push(is_white(std::mem::take(&mut self.color)));
        } else if self.group.destination == Destination::Styles && byte == b';' {
            let is_quoting = is_quotation_style(&std::mem::take(&mut self.style_name));
            self.quoting_styles.extend(self.group.style.map(|style| (style, is_quoting)));
        } else if self.group.destination == Destination::Styles {
            self.style_name.push(byte.into());
        }
    }

    fn flush(&mut self) {
        let font = self.group.font.or(self.default_font);
        let font_encoding = font.and_then(|font| self.fonts.get(&font).copied());
        let encoding = font_encoding.or(self.code_page).unwrap_or(WINDOWS_1252);
        let text =
            encoding.decode_without_bom_handling(&self.bytes).0.into_owned() + &String::from_utf16_lossy(&self.units);
        let shaded = self.page_is_shaded || self.row_is_shaded || self.group.appearance.shaded;
        self.writer.is_quoting = self.group.appearance.quoted;
        self.writer.text(&text, Appearance { shaded, ..self.group.appearance }.is_hidden());
        self.bytes.clear();
        self.units.clear();
    }

    fn word(&mut self, word: &str, number: Option<i32>, is_optional: bool) {
        let value = number.unwrap_or(1);
        if word == "u" {
            // Buffer the code units, since a character beyond U+FFFF takes two.
            self.units.extend(self.is_text().then_some(value as u16));
            self.to_skip = self.group.fallback_length;
            return;
        }
        if word != "uc" {
            self.flush();
        }
        let is_white = self.color_is_white.get(value as usize).copied();
        let (is_text, group) = (self.is_text(), &mut self.group);
        match word {
            "fonttbl" => group.destination = Destination::Fonts,
            "colortbl" => group.destination = Destination::Colors,
            "stylesheet" => group.destination = Destination::Styles,
            "s" if group.destination == Destination::Styles => group.style = number,
            "s" => group.appearance.quoted = self.quoting_styles.get(&value) == Some(&true),
            "footnote" | "shptxt" if !group.is_note => {
                group.is_note = true;
                group.is_in_shape |= word == "shptxt";
                self.writer.start_note();
            }
            // The page's colour is given as a shape, which a white page does not have.
            "background" => (group.destination, self.page_is_shaded) = (Destination::Skipped, true),
            "shpinst" | "shppict" => {}
            "pict" => group.destination = if is_text { Destination::Picture } else { Destination::Skipped },
            "picwgoal" => self.picture_size[0] = value as f32,
            "pichgoal" => self.picture_size[1] = value as f32,
            "upr" => group.unicode_destination = Some(std::mem::replace(&mut group.destination, Destination::Skipped)),
            "ud" => group.destination = group.unicode_destination.take().unwrap_or(group.destination),
            _ if is_optional || SKIPPED.contains(&word) => group.destination = Destination::Skipped,
            "ansicpg" => self.code_page = code_page(value),
            "mac" => self.code_page = code_page(10000),
            "deff" => self.default_font = number,
            "f" => group.font = number,
            "fcharset" => {
                let encoding =
                    CHARSETS.iter().find(|charset| charset.0 == value).and_then(|charset| code_page(charset.1));
                // Programs that write UTF-8 still declare their fonts as ANSI (0), which must not override it.
                if value != 0 || self.code_page != Some(encoding_rs::UTF_8) {
                    self.fonts.extend(group.font.zip(encoding));
                }
            }
            "red" => self.color[0] = value as u8,
            "green" => self.color[1] = value as u8,
            "blue" => self.color[2] = value as u8,
            "uc" => group.fallback_length = value.max(0) as usize,
            "v" => group.appearance.hidden = Some(value != 0),
            "cf" => group.appearance.white = is_white,
            "fs" => group.appearance.tiny = Some(value as f32 <= 2.0 * MAX_TINY_POINTS),
            "cb" | "cbpat" | "chcbpat" | "highlight" => {
                group.appearance.shaded |= value != 0 && is_white == Some(false)
            }
            "clcbpat" => self.row_is_shaded |= value != 0 && is_white == Some(false),
            // In hundredths of a percent of black.
            "shading" | "chshdng" => group.appearance.shaded |= value >= 100 * MIN_DARK_PERCENT,
            "clshdng" => self.row_is_shaded |= value >= 100 * MIN_DARK_PERCENT,
            "pard" => (group.appearance.shaded, group.appearance.quoted) = (group.is_in_shape, false),
            "row" => self.row_is_shaded = false,
            "deleted" => group.is_deleted = value != 0,
            "plain" => {
                (group.appearance, group.is_deleted) =
                    (Appearance { hidden: None, white: None, tiny: None, ..group.appearance }, false)
            }
            _ if !is_text => {}
            "chftn" => self
                .writer
                .next_note_number(group.is_note || self.outer.iter().rev().take(4).any(|outer| outer.is_note)),
            "par" | "cell" | "nestcell" | "sect" | "page" | "column" => self.writer.end_paragraph(),
            _ => symbol(word).into_iter().for_each(|c| self.writer.character(c, group.appearance.is_hidden())),
        }
    }
}

fn symbol(word: &str) -> Option<char> {
    Some(match word {
        "line" | "lbr" => '\n',
        "tab" => '\t',
        "emdash" => '—',
        "endash" => '–',
        "lquote" => '‘',
        "rquote" => '’',
        "ldblquote" => '“',
        "rdblquote" => '”',
        "bullet" => '•',
        "emspace" | "enspace" | "qmspace" => ' ',
        _ => return None,
    })
}
