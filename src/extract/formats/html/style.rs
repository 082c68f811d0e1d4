//! The part of CSS that decides whether text can be seen.

use scraper::{ElementRef, Html, Selector};
use simplecss::{Declaration, DeclarationTokenizer, StyleSheet};

use crate::extract::formats::look::{Look, SPECK_POINTS, is_white, is_white_hex};

const PROPERTIES: &[&str] = &[
    "display", "visibility", "opacity", "font-size", "font", "color", "background", "background-color",
    "background-image", "text-shadow", "position",
];
/// Rules times nodes. Past this, style sheets are not applied, and hide nothing.
const MOST_MATCHES: usize = 50_000_000;
const POINTS_PER_PIXEL: f32 = 0.75;

/// How an element shows its text.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub look: Look,
    /// Unlike the rest, this cannot be undone further in.
    pub is_gone: bool,
}

impl Style {
    pub fn is_hidden(self) -> bool {
        self.is_gone || self.look.is_hidden()
    }

    fn apply(&mut self, property: &str, value: &str) {
        let look = &mut self.look;
        match property {
            "visibility" if value != "inherit" => look.vanished = Some(matches!(value, "hidden" | "collapse")),
            "font-size" => look.tiny = is_tiny(value).or(look.tiny),
            "font" => {
                look.tiny = value
                    .split([' ', '/'])
                    .find_map(|part| is_tiny(part).filter(|_| part.parse::<u16>().is_err()))
                    .or(look.tiny)
            }
            "color" if !matches!(value, "inherit" | "currentcolor") => look.white = Some(is_paper(value)),
            "background" | "background-color" | "background-image" | "text-shadow" => {
                look.shaded |= !is_paper(value) && !matches!(value, "none" | "inherit" | "initial")
            }
            // It may lie on anything.
            "position" => look.shaded |= matches!(value, "absolute" | "fixed"),
            _ => {}
        }
    }
}

/// `None` for a size that only scales the one around it.
fn is_tiny(size: &str) -> Option<bool> {
    let unit = size.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let Ok(number) = size[..size.len() - unit.len()].parse::<f32>() else {
        return (!matches!(size, "inherit" | "smaller" | "larger")).then_some(false);
    };
    match unit {
        "pt" => Some(number <= SPECK_POINTS),
        "px" | "" => Some(number * POINTS_PER_PIXEL <= SPECK_POINTS),
        "em" | "%" | "ex" => (number == 0.0).then_some(true),
        _ => Some(number == 0.0),
    }
}

/// Whether a colour leaves white paper as it is.
fn is_paper(color: &str) -> bool {
    if let Some((_, channels)) = color.strip_prefix("rgb").and_then(|rest| rest.split_once('(')) {
        let numbers: Vec<f32> = channels.split([',', ' ', '/', ')']).filter_map(|number| number.parse().ok()).collect();
        return matches!(numbers[..], [red, green, blue, ..] if is_white([red, green, blue].map(|channel| channel as u8)))
            || numbers.get(3) == Some(&0.0);
    }
    matches!(color, "white" | "transparent" | "#fff") || is_white_hex(color) == Some(true)
}

struct Rule {
    selector: Selector,
    declarations: Vec<Setting>,
}

#[derive(Clone)]
struct Setting {
    property: String,
    value: String,
    is_important: bool,
}

fn setting(declaration: Declaration) -> Option<Setting> {
    let property = declaration.name.to_ascii_lowercase();
    let is_known = PROPERTIES.contains(&&*property);
    is_known.then(|| Setting {
        property,
        value: declaration.value.trim().to_ascii_lowercase(),
        is_important: declaration.important,
    })
}

/// A page's own style sheets.
pub(super) struct Sheets {
    /// The least specific come first.
    rules: Vec<Rule>,
    /// Whether some styles are elsewhere or conditional, so that any background is possible.
    pub are_partial: bool,
}

impl Sheets {
    pub fn of(page: &Html) -> Self {
        let elements = || page.root_element().descendent_elements();
        let is_for_screen =
            |sheet: &ElementRef| sheet.attr("media").is_none_or(|media| matches!(media, "" | "all" | "screen"));
        let sheets = elements().filter(|element| element.value().name() == "style").filter(is_for_screen);
        let css = sheets.flat_map(|sheet| sheet.text()).collect::<String>().replace("<!--", "").replace("-->", "");
        let has_link =
            elements().any(|element| element.attr("rel").is_some_and(|rel| rel.eq_ignore_ascii_case("stylesheet")));
        let rule = |rule: simplecss::Rule| {
            let declarations: Vec<Setting> = rule.declarations.into_iter().filter_map(setting).collect();
            let selector = Selector::parse(&rule.selector.to_string()).ok().filter(|_| !declarations.is_empty())?;
            Some(Rule { selector, declarations })
        };
        let mut rules: Vec<Rule> = StyleSheet::parse(&css).rules.into_iter().filter_map(rule).collect();
        let is_too_much = rules.len() * page.tree.nodes().len() > MOST_MATCHES;
        if is_too_much {
            rules.clear();
        }
        Self { rules, are_partial: is_too_much || has_link || css.contains("@import") || css.contains("@media") }
    }

    pub fn style(&self, element: ElementRef, outer: Style) -> Style {
        let inline = DeclarationTokenizer::from(element.attr("style").unwrap_or_default()).filter_map(setting);
        let matching = self.rules.iter().filter(|rule| rule.selector.matches(&element));
        let mut settings: Vec<Setting> =
            matching.flat_map(|rule| rule.declarations.iter().cloned()).chain(inline).collect();
        settings.sort_by_key(|setting| setting.is_important);
        let last = |property: &str| {
            settings.iter().rfind(|setting| setting.property == property).map(|setting| &*setting.value)
        };

        let mut style = outer;
        for (attribute, property) in
            [("color", "color"), ("text", "color"), ("bgcolor", "background"), ("background", "background")]
        {
            element.attr(attribute).inspect(|value| style.apply(property, &value.to_ascii_lowercase()));
        }
        settings.iter().for_each(|setting| style.apply(&setting.property, &setting.value));
        let is_undisplayed = last("display").map_or(element.attr("hidden").is_some(), |display| display == "none");
        let is_clear = last("opacity").is_some_and(|opacity| opacity.parse() == Ok(0.0));
        // A page that hides itself whole has a script that shows it.
        style.is_gone |= (is_undisplayed || is_clear) && !matches!(element.value().name(), "html" | "body");
        style
    }
}
