//! Tracks JSX elements, whose text must not be lexed as code: `<p>Don't upload image/*</p>`.

#[derive(Clone, Copy, PartialEq)]
enum JsxContext {
    Tag { is_closing: bool },
    Children,
    Braces,
}

/// The stack of contexts that the lexer is in, innermost last.
#[derive(Default)]
pub(super) struct Jsx(Vec<JsxContext>);

impl Jsx {
    /// If `at` is in the text of an element, returns where that text ends.
    pub fn text_end(&self, text: &[u8], at: usize) -> Option<usize> {
        self.0.last().filter(|&&inside| inside == JsxContext::Children)?;
        let length = memchr::memchr2(b'<', b'{', &text[at..]).unwrap_or(text.len() - at);
        (length > 0).then(|| at + text[at..at + length].trim_ascii_end().len().max(1))
    }

    /// Whether the lexer is inside a tag, where a slash closes the tag and does not start a regex.
    pub fn is_in_tag(&self) -> bool {
        matches!(self.0.last(), Some(JsxContext::Tag { .. }))
    }

    /// Updates the stack for the operator at `at`.
    pub fn follow(&mut self, text: &[u8], at: usize, after_value: bool) {
        match (&text[at..], self.0.last().copied()) {
            ([b'<', b'/', ..], Some(JsxContext::Children)) => self.0.push(JsxContext::Tag { is_closing: true }),
            ([b'<', ..], Some(JsxContext::Children)) => self.0.push(JsxContext::Tag { is_closing: false }),
            ([b'<', rest @ ..], None | Some(JsxContext::Braces)) if !after_value && is_element(rest) => {
                self.0.push(JsxContext::Tag { is_closing: false })
            }
            ([b'>', ..], Some(JsxContext::Tag { is_closing })) => {
                self.0.pop();
                if is_closing {
                    self.0.pop();
                } else if text[at - 1] != b'/' {
                    self.0.push(JsxContext::Children);
                }
            }
            ([b'{', ..], Some(_)) => self.0.push(JsxContext::Braces),
            ([b'}', ..], Some(JsxContext::Braces)) => _ = self.0.pop(),
            _ => {}
        }
    }
}

/// Whether what follows a `<` is an element that ends nearby, and not a list of types.
fn is_element(rest: &[u8]) -> bool {
    const LOOKAHEAD_BYTES: usize = 16 << 10;
    let nearby = &rest[..rest.len().min(LOOKAHEAD_BYTES)];
    let (name, after) =
        nearby.split_at(nearby.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(byte)).count());
    let is_type =
        after.starts_with(b",") || after.starts_with(b" extends ") || after.starts_with(b">(") && name.len() == 1;
    let has_end =
        || memchr::memmem::find(after, &[b"</", name].concat()).or(memchr::memmem::find(after, b"/>")).is_some();
    name.first().map_or(after.starts_with(b">"), u8::is_ascii_alphabetic) && !is_type && has_end()
}
