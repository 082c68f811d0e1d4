//! The part of CSS that decides whether text can be seen.

use scraper::{ElementRef, Html, Selector};
use simplecss::{Declaration, DeclarationTokenizer, StyleSheet};

use crate::extract::formats::appearance::{Appearance, MAX_TINY_POINTS, is_white, is_white_hex};

const PROPERTIES: &[&str] = &[
    "display", "visibility", "opacity", "font-size", "font", "color", "background", "background-color",
    "background-image", "text-shadow", "position",
];
/// The limit on the number of rules times the number of nodes. Beyond it, style sheets are not applied and so hide
/// nothing.
const MAX_SELECTOR_TESTS: usize = 50_000_000;
const POINTS_PER_PIXEL: f32 = 0.75;

/// How an element shows its text.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub appearance: Appearance,
    /// Whether the element or an ancestor is not displayed or is fully transparent. Unlike the other properties, a
    /// descendant cannot override this.
    pub is_undisplayed: bool,
}

impl Style {
    pub fn is_hidden(self) -> bool {
        self.is_undisplayed || self.appearance.is_hidden()
    }

    fn apply(&mut self, property: &str, value: &str) {
        let appearance = &mut self.appearance;
        match property {
            "visibility" if value != "inherit" => appearance.hidden = Some(matches!(value, "hidden" | "collapse")),
            "font-size" => appearance.tiny = is_tiny(value).or(appearance.tiny),
            "font" => appearance.tiny = is_tiny(size_in_shorthand(value)).or(appearance.tiny),
            "color" if !matches!(value, "inherit" | "currentcolor") => {
                appearance.white = Some(is_invisible_on_white(value))
            }
            "background" | "background-color" | "background-image" | "text-shadow" => {
                appearance.shaded |= !is_invisible_on_white(value) && !matches!(value, "none" | "inherit" | "initial")
            }
            // A positioned element may have any background behind it.
            "position" => appearance.shaded |= matches!(value, "absolute" | "fixed"),
            _ => {}
        }
    }
}

/// The size in a `font` shorthand such as `italic 700 12px/1.5 Arial`. It is the first part that starts with a digit and
/// is neither a weight nor an angle. If the size is a keyword, this returns a keyword.
fn size_in_shorthand(font: &str) -> &str {
    let mut parts = font.split('/').next().unwrap_or_default().split_whitespace();
    let is_weight = |part: &str| part.parse::<f32>().is_ok_and(|number| number > 0.0);
    let is_size = |part: &&str| {
        part.starts_with(|c: char| c.is_ascii_digit() || c == '.') && !is_weight(part) && !part.ends_with("deg")
    };
    parts.clone().find(is_size).or_else(|| parts.find(|part| !is_weight(part))).unwrap_or_default()
}

/// Whether a font size is too small to read. Returns `None` for a size that is relative to the parent's.
fn is_tiny(size: &str) -> Option<bool> {
    let unit = size.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let Ok(number) = size[..size.len() - unit.len()].parse::<f32>() else {
        return (!matches!(size, "inherit" | "smaller" | "larger")).then_some(false);
    };
    match unit {
        "pt" => Some(number <= MAX_TINY_POINTS),
        "px" | "" => Some(number * POINTS_PER_PIXEL <= MAX_TINY_POINTS),
        "em" | "%" | "ex" => (number == 0.0).then_some(true),
        _ => Some(number == 0.0),
    }
}

/// Whether a colour is invisible on a white page, because it is white or transparent.
fn is_invisible_on_white(color: &str) -> bool {
    if let Some((_, channels)) = color.strip_prefix("rgb").and_then(|rest| rest.split_once('(')) {
        let numbers: Vec<f32> = channels.split([',', ' ', '/', ')']).filter_map(|number| number.parse().ok()).collect();
        return matches!(numbers[..], [red, green, blue, ..] if is_white([red, green, blue].map(|channel| channel as u8)))
            || numbers.get(3) == Some(&0.0);
    }
    matches!(color, "white" | "transparent" | "#fff") || is_white_hex(color) == Some(true)
}

struct CssRule {
    selector: Selector,
    declarations: Vec<CssDeclaration>,
}

#[derive(Clone)]
struct CssDeclaration {
    property: String,
    value: String,
    is_important: bool,
}

fn known_declaration(declaration: Declaration) -> Option<CssDeclaration> {
    let property = declaration.name.to_ascii_lowercase();
    let is_known = PROPERTIES.contains(&&*property);
    is_known.then(|| CssDeclaration {
        property,
        value: declaration.value.trim().to_ascii_lowercase(),
        is_important: declaration.important,
    })
}

/// A page's own style sheets.
pub(super) struct StyleSheets {
    /// The rules, from the least specific to the most.
    rules: Vec<CssRule>,
    /// Whether some styles were not applied, being external, conditional or too many. Any background is then possible.
    pub are_partial: bool,
}

impl StyleSheets {
    pub fn of(page: &Html) -> Self {
        let elements = || page.root_element().descendent_elements();
        let is_for_screen =
            |sheet: &ElementRef| sheet.attr("media").is_none_or(|media| matches!(media, "" | "all" | "screen"));
        let sheets = elements().filter(|element| element.value().name() == "style").filter(is_for_screen);
        let css = sheets.flat_map(|sheet| sheet.text()).collect::<String>().replace("<!--", "").replace("-->", "");
        let has_link =
            elements().any(|element| element.attr("rel").is_some_and(|rel| rel.eq_ignore_ascii_case("stylesheet")));
        let rule = |rule: simplecss::Rule| {
            let declarations: Vec<CssDeclaration> =
                rule.declarations.into_iter().filter_map(known_declaration).collect();
            let selector = Selector::parse(&rule.selector.to_string()).ok().filter(|_| !declarations.is_empty())?;
            Some(CssRule { selector, declarations })
        };
        let mut rules: Vec<CssRule> = StyleSheet::parse(&css).rules.into_iter().filter_map(rule).collect();
        let is_too_much = rules.len() * page.tree.nodes().len() > MAX_SELECTOR_TESTS;
        if is_too_much {
            rules.clear();
        }
        Self { rules, are_partial: is_too_much || has_link || css.contains("@import") || css.contains("@media") }
    }

    pub fn style(&self, element: ElementRef, outer: Style) -> Style {
        let inline =
            DeclarationTokenizer::from(element.attr("style").unwrap_or_default()).filter_map(known_declaration);
        let matching = self.rules.iter().filter(|rule| rule.selector.matches(&element));
        let mut declarations: Vec<CssDeclaration> =
            matching.flat_map(|rule| rule.declarations.iter().cloned()).chain(inline).collect();
        declarations.sort_by_key(|declaration| declaration.is_important);
        let last = |property: &str| {
            declarations
                .iter()
                .rfind(|declaration| declaration.property == property)
                .map(|declaration| &*declaration.value)
        };

        let mut style = outer;
        for (attribute, property) in
            [("color", "color"), ("text", "color"), ("bgcolor", "background"), ("background", "background")]
        {
            element.attr(attribute).inspect(|value| style.apply(property, &value.to_ascii_lowercase()));
        }
        declarations.iter().for_each(|declaration| style.apply(&declaration.property, &declaration.value));
        let is_display_none = last("display").map_or(element.attr("hidden").is_some(), |display| display == "none");
        let is_transparent = last("opacity").is_some_and(|opacity| opacity.parse() == Ok(0.0));
        // A page that hides its whole body has a script that reveals it.
        style.is_undisplayed |=
            (is_display_none || is_transparent) && !matches!(element.value().name(), "html" | "body");
        style
    }
}
