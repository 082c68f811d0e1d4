//! The prose tokenizer and each language's lexer, and all that follows them. The first byte chooses the
//! language, and the text is compared with an edited copy of itself.

#![no_main]

use shingler::report::{Aside, Format, TextStyle};
use shingler::{Input, Scan, Settings};

const EXTENSIONS: &str = "txt txt txt txt py java c cpp cs js ts go rs kt swift php rb r m sql sh hs";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, content @ ..] = data else { return };
    let extension = EXTENSIONS.split(' ').cycle().nth(usize::from(*kind)).unwrap();
    let text = String::from_utf8_lossy(content);
    let input = |name: &str, text: &str| Input::text(format!("{name}.{extension}"), text);
    let mut settings = Settings::default();
    settings.min_match = 1 + usize::from(kind % 17);
    settings.ignore.extend([Aside::Quotes, Aside::References].into_iter().filter(|_| kind % 2 == 0));
    let scan = Scan::pair(input("a", &text), input("b", &text.replace('q', " z ")), settings);
    if let Ok(report) = scan.base(input("base", &text[..text.floor_char_boundary(text.len() / 4)])).run() {
        let mut style = TextStyle::default();
        style.passages = true;
        report.write(Format::Text(style), std::io::sink()).unwrap();
    }
});
