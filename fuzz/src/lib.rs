//! What the fuzz targets share.

use shingler::Report;
use shingler::report::{Format, PassageKind, TextStyle};

/// Call first. It keeps the work on one thread, and lets a dependency's panic unwind, since shingler may
/// catch it and skip the file. One that is not caught, or is in shingler's own code, is a failure.
pub fn set_up() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(place) if place.file().contains("registry") => eprintln!("in a dependency: {place}"),
        _ => abort(panic),
    }));
}

/// Writes a report in every format, and checks that its numbers and locations make sense.
pub fn check(report: &Report) {
    let mut style = TextStyle::default();
    (style.passages, style.width) = (true, Some(60));
    for format in [Format::Text(style), Format::Json, Format::Csv] {
        report.write(format, std::io::sink()).unwrap();
    }
    if !report.pairs.is_empty() {
        report.write(Format::Html, std::io::sink()).unwrap();
    }
    for pair in &report.pairs {
        assert!([pair.score, pair.coverage_a, pair.coverage_b].iter().all(|share| (0.0..=1.0).contains(share)));
        for passage in &pair.passages {
            for location in [&passage.a, &passage.b] {
                assert_eq!(report.text_at(location).chars().count(), location.end - location.start);
                assert!(location.start < location.end && location.line <= location.end_line);
                assert!(location.matched.iter().all(|&[start, end]| location.start <= start && end <= location.end));
                assert_eq!(location.matched.is_empty(), passage.kind == PassageKind::Verbatim);
            }
        }
    }
}
