//! Word's formatting, as far as it decides whether text can be seen.

use crate::extract::formats::look::{DARK_PERCENT, Look, SPECK_POINTS, Styles, is_quotation_style, is_white_hex};
use crate::extract::formats::xml::{self, Attributes, Node};

/// In thousandths of a percent.
const NEARLY_CLEAR: u32 = 95_000;

/// Applies formatting elements, one after another.
#[derive(Default)]
pub(super) struct Formatter {
    /// Inside `w14:textFill`, a fill is the letters' own and lies not behind them.
    in_text_fill: bool,
}

impl Formatter {
    pub fn open(&mut self, look: &mut Look, name: &str, attributes: Attributes) {
        let value = || attributes.get("val").unwrap_or_default();
        match name {
            "textFill" => self.in_text_fill = true,
            _ if self.in_text_fill => fill_letters(look, name, &value()),
            "vanish" => look.vanished = Some(!matches!(value().as_str(), "0" | "false" | "off")),
            "color" => look.white = Some(is_white_hex(&value()) == Some(true)),
            "sz" => look.tiny = Some(value().parse().is_ok_and(|half_points: f32| half_points <= 2.0 * SPECK_POINTS)),
            "shd" => look.shaded |= is_tinted(attributes, "fill", "themeFill") || has_dark_pattern(attributes),
            "highlight" => look.shaded |= !matches!(value().as_str(), "none" | "white"),
            "background" => {
                look.shaded |= is_tinted(attributes, "color", "themeColor") || is_tinted(attributes, "bgcolor", "")
            }
            // A shape's fill, which comes before its text, or an outline around the letters.
            "solidFill" | "gradFill" | "blipFill" | "pattFill" | "fillRef" => look.shaded = true,
            "shape" | "rect" | "roundrect" => look.shaded |= attributes.get("fillcolor").is_some(),
            _ => {}
        }
    }

    pub fn close(&mut self, name: &str) {
        self.in_text_fill &= name != "textFill";
    }
}

/// This fill replaces the text's plain colour.
fn fill_letters(look: &mut Look, name: &str, value: &str) {
    match name {
        "noFill" => look.white = Some(true),
        "srgbClr" => look.white = Some(is_white_hex(value) == Some(true)),
        "schemeClr" => look.white = Some(matches!(value, "bg1" | "lt1")),
        // Here, unlike in drawings, it is the transparency.
        "alpha" if value.parse().is_ok_and(|clear: u32| clear >= NEARLY_CLEAR) => look.white = Some(true),
        "lumMod" | "shade" => look.white = Some(false),
        "gradFill" => look.shaded = true,
        _ => {}
    }
}

fn is_tinted(attributes: Attributes, color: &str, theme_color: &str) -> bool {
    attributes.get(color).and_then(|color| is_white_hex(&color)) == Some(false)
        || attributes.get(theme_color).is_some_and(|name| !matches!(&*name, "background1" | "light1" | "none"))
}

/// A pattern whose colour is left to Word is black.
fn has_dark_pattern(shading: Attributes) -> bool {
    let pattern = shading.get("val").unwrap_or_default();
    let is_dense = match pattern.strip_prefix("pct") {
        Some(percent) => percent.trim_start_matches('-').parse().is_ok_and(|percent: i32| percent >= DARK_PERCENT),
        None => !matches!(&*pattern, "" | "clear" | "nil"),
    };
    is_dense && shading.get("color").and_then(|color| is_white_hex(&color)) != Some(true)
}

pub(super) fn read_styles(xml: &str, skipped: &[&str]) -> Styles {
    let (mut styles, mut current, mut formatter) = (Styles::default(), None, Formatter::default());
    // Broken styles lose formatting, not text.
    let _ = xml::walk(xml, skipped, |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current = attributes.get("styleId").map(|id| (id, (Look::default(), None)))
        }
        (Node::Open("basedOn", attributes), Some((_, (_, parent)))) => *parent = attributes.get("val"),
        (Node::Open("name", attributes), Some((_, (look, _)))) => {
            let name = attributes.get("val").unwrap_or_default();
            look.quoted = is_quotation_style(&name);
            look.is_marker = matches!(&*name, "HTML Top of Form" | "HTML Bottom of Form");
        }
        (Node::Open(name, attributes), Some((_, (look, _)))) => formatter.open(look, name, attributes),
        (Node::Close("style"), _) => styles.0.extend(current.take()),
        (Node::Close(name), _) => formatter.close(name),
        _ => {}
    });
    styles
}
