//! Repairs Type 3 fonts, such as TeX's bitmap fonts. They have their own units, which pdfboss ignores, and they name
//! each glyph only by its code in one of TeX's encodings.

use std::collections::BTreeMap;

use pdfboss_core::{Dict, Document, Name, Object, Page};
use pdfboss_text::TextSpan;

use super::objects;

/// A letter is about half as wide as its font is large.
const LETTER_WIDTH: f64 = 0.5;
/// Where TeX's encodings differ from ASCII. Each entry is a code, and the characters for consecutive codes from there.
const OT1: &[(u8, &str)] = &[(11, "ﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ"), (34, "”"), (92, "“"), (94, "ˆ"), (123, "–—˝˜¨")];
const T1_PUNCTUATION: (u8, &str) = (13, "‚‹›“”„«»–—\u{200C}0ıȷﬀﬁﬂﬃﬄ");
const T1: &[(u8, &str)] = &[
    T1_PUNCTUATION,
    (127, "-ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£"),
    (192, "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖŒØÙÚÛÜÝÞẞàáâãäåæçèéêëìíîïðñòóôõöœøùúûüýþß"),
];
const T2A: &[(u8, &str)] = &[
    T1_PUNCTUATION,
    (127, "-"),
    (156, "Ё"),
    (188, "ё„«»АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя"),
];

/// Maps each repaired font to the factor by which its text is larger than the file says.
pub(super) struct FontScales(BTreeMap<String, f32>);

/// Replaces the page's Type 3 fonts with versions that pdfboss can read.
pub(super) fn repair(document: &Document, page: &mut Page) -> FontScales {
    let mut scales = BTreeMap::new();
    let mut fonts = objects::dictionary(document, &page.resources, "Font").unwrap_or_default();
    for name in fonts.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>() {
        let is_type_3 = |font: &Dict| objects::name(document, font, "Subtype").as_deref() == Some("Type3");
        if let Some(mut font) = objects::dictionary(document, &fonts, &name.0).filter(is_type_3) {
            name_glyphs(document, &mut font);
            scales.insert(name.0.clone(), scale_widths(document, &mut font));
            fonts.insert(name, Object::Dict(font));
        }
    }
    if !scales.is_empty() {
        page.resources.insert(Name("Font".into()), Object::Dict(fonts));
    }
    FontScales(scales)
}

impl FontScales {
    pub fn apply(&self, spans: &mut [TextSpan]) {
        for span in spans {
            if let Some(scale) = self.0.get(&span.font).filter(|scale| !(0.5..2.0).contains(*scale)) {
                span.size *= scale;
                (span.ascent, span.descent) = (0.8 * span.size, -0.2 * span.size);
                (span.bbox.y0, span.bbox.y1) = (span.y + span.descent, span.y + span.ascent);
            }
        }
    }
}

/// Converts the glyph widths to the usual thousandths of the font size, and returns the scale that their median
/// implies.
fn scale_widths(document: &Document, font: &mut Dict) -> f32 {
    let unit = objects::array(document, font, "FontMatrix").first().and_then(Object::as_f64).unwrap_or(0.001).abs();
    let mut widths: Vec<f64> =
        objects::array(document, font, "Widths").iter().map(|width| width.as_f64().unwrap_or(0.0) * unit).collect();
    font.insert(
        Name("Widths".into()),
        Object::Array(widths.iter().map(|width| Object::Real(1000.0 * width)).collect()),
    );
    widths.retain(|&width| width > 0.0);
    widths.sort_by(f64::total_cmp);
    widths.get(widths.len() / 2).map_or(1.0, |median| (median / LETTER_WIDTH) as f32)
}

/// Gives Unicode names to glyphs that are named by their code: `a65` becomes `uni0041`.
fn name_glyphs(document: &Document, font: &mut Dict) {
    let Some(mut encoding) = objects::dictionary(document, font, "Encoding") else { return };
    let mut differences = objects::array(document, &encoding, "Differences");
    let (mut code, mut numbered) = (0, Vec::new());
    for (at, item) in differences.iter().enumerate() {
        let Some(Name(glyph)) = item.as_name() else {
            code = item.as_int().unwrap_or(0);
            continue;
        };
        if glyph.trim_start_matches('a').parse() == Ok(code) {
            numbered.extend(u8::try_from(code).map(|code| (at, code)));
        }
        code = code.saturating_add(1);
    }
    let table = encoding_of(numbered.iter().map(|&(_, code)| code));
    for (at, code) in numbered {
        let listed =
            table.iter().find_map(|&(first, characters)| characters.chars().nth(code.checked_sub(first)?.into()));
        if let Some(c) = listed.or(code.is_ascii_graphic().then_some(code.into())) {
            differences[at] = Object::Name(Name(format!("uni{:04X}", c as u32)));
        }
    }
    encoding.insert(Name("Differences".into()), Object::Array(differences));
    font.insert(Name("Encoding".into()), Object::Dict(encoding));
}

/// Guesses a font's encoding. An embedded font holds only the glyphs that are used, so their codes give it away.
fn encoding_of(codes: impl Iterator<Item = u8> + Clone) -> &'static [(u8, &'static str)] {
    let count = |range: std::ops::RangeInclusive<u8>| codes.clone().filter(|code| range.contains(code)).count();
    if count(192..=255) > count(b'A'..=b'z') {
        T2A
    } else if count(128..=255) == 0
        && (count(11..=15) > 0 || count(27..=31) == 0 && count(16..=17) + count(21..=22) == 0)
    {
        OT1
    } else {
        T1
    }
}
