//! Word's formatting, as far as it decides whether text can be seen.

use crate::extract::formats::appearance::{
    Appearance, MAX_TINY_POINTS, MIN_DARK_PERCENT, Styles, is_quotation_style, is_white_hex,
};
use crate::extract::formats::xml::{self, Attributes, Node};

/// Text that is at least this transparent cannot be seen. The unit is a thousandth of a percent.
const MIN_HIDDEN_TRANSPARENCY: u32 = 95_000;

/// Applies formatting elements, one after another.
#[derive(Default)]
pub(super) struct Formatter {
    /// Inside `w14:textFill`, a fill colours the letters themselves and not their background.
    in_text_fill: bool,
}

impl Formatter {
    pub fn open(&mut self, appearance: &mut Appearance, name: &str, attributes: Attributes) {
        let value = || attributes.get("val").unwrap_or_default();
        match name {
            "textFill" => self.in_text_fill = true,
            _ if self.in_text_fill => apply_text_fill(appearance, name, &value()),
            "vanish" => appearance.hidden = Some(!matches!(value().as_str(), "0" | "false" | "off")),
            "color" => appearance.white = Some(is_white_hex(&value()) == Some(true)),
            "sz" => {
                appearance.tiny =
                    Some(value().parse().is_ok_and(|half_points: f32| half_points <= 2.0 * MAX_TINY_POINTS))
            }
            "shd" => appearance.shaded |= is_tinted(attributes, "fill", "themeFill") || has_dark_pattern(attributes),
            "highlight" => appearance.shaded |= !matches!(value().as_str(), "none" | "white"),
            "background" => {
                appearance.shaded |=
                    is_tinted(attributes, "color", "themeColor") || is_tinted(attributes, "bgcolor", "")
            }
            // A shape's fill, which comes before its text, or an outline around the letters.
            "solidFill" | "gradFill" | "blipFill" | "pattFill" | "fillRef" => appearance.shaded = true,
            "shape" | "rect" | "roundrect" => appearance.shaded |= attributes.get("fillcolor").is_some(),
            _ => {}
        }
    }

    pub fn close(&mut self, name: &str) {
        self.in_text_fill &= name != "textFill";
    }
}

/// Applies an element of a text fill, which overrides the text's plain colour.
fn apply_text_fill(appearance: &mut Appearance, name: &str, value: &str) {
    match name {
        "noFill" => appearance.white = Some(true),
        "srgbClr" => appearance.white = Some(is_white_hex(value) == Some(true)),
        "schemeClr" => appearance.white = Some(matches!(value, "bg1" | "lt1")),
        // In a text fill, unlike in a drawing, `alpha` is the transparency and not the opacity.
        "alpha" if value.parse().is_ok_and(|transparency: u32| transparency >= MIN_HIDDEN_TRANSPARENCY) => {
            appearance.white = Some(true)
        }
        "lumMod" | "shade" => appearance.white = Some(false),
        "gradFill" => appearance.shaded = true,
        _ => {}
    }
}

fn is_tinted(attributes: Attributes, color: &str, theme_color: &str) -> bool {
    attributes.get(color).and_then(|color| is_white_hex(&color)) == Some(false)
        || attributes.get(theme_color).is_some_and(|name| !matches!(&*name, "background1" | "light1" | "none"))
}

/// Whether a shading pattern is dark enough for white text to show on it. An automatic colour is black.
fn has_dark_pattern(shading: Attributes) -> bool {
    let pattern = shading.get("val").unwrap_or_default();
    let is_dense = match pattern.strip_prefix("pct") {
        Some(percent) => percent.trim_start_matches('-').parse().is_ok_and(|percent: i32| percent >= MIN_DARK_PERCENT),
        None => !matches!(&*pattern, "" | "clear" | "nil"),
    };
    is_dense && shading.get("color").and_then(|color| is_white_hex(&color)) != Some(true)
}

pub(super) fn read_styles(xml: &str, skipped: &[&str]) -> Styles {
    let (mut styles, mut current, mut formatter) = (Styles::default(), None, Formatter::default());
    // Ignore errors: if the styles are broken, the text can still be read without them.
    let _ = xml::walk(xml, skipped, |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current = attributes.get("styleId").map(|id| (id, (Appearance::default(), None)))
        }
        (Node::Open("basedOn", attributes), Some((_, (_, parent)))) => *parent = attributes.get("val"),
        (Node::Open("name", attributes), Some((_, (appearance, _)))) => {
            let name = attributes.get("val").unwrap_or_default();
            appearance.quoted = is_quotation_style(&name);
            appearance.is_form_marker = matches!(&*name, "HTML Top of Form" | "HTML Bottom of Form");
        }
        (Node::Open(name, attributes), Some((_, (appearance, _)))) => formatter.open(appearance, name, attributes),
        (Node::Close("style"), _) => styles.0.extend(current.take()),
        (Node::Close(name), _) => formatter.close(name),
        _ => {}
    });
    styles
}
