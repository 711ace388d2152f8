//! Whatever is read can be drawn, as well-formed SVG in which the file's text is only text,
//! and as a page to which it adds no script.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use petrisynth::formats::{DrawError, Page, write_dot, write_html, write_svg};
use petrisynth::net::{Control, Limits};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(document) = petrisynth_fuzz::read_small(bytes) else {
        return Corpus::Reject;
    };
    write_dot(document.net(), std::io::sink()).expect("the sink takes all");

    let control = Control::new(Limits::default().with_picture_size(60));
    let mut svg = Vec::new();
    match write_svg(document.net(), &control, &mut svg) {
        Err(DrawError::TooLarge { .. }) => return Corpus::Reject,
        result => result.expect("nothing else can fail"),
    }
    let svg = String::from_utf8(svg).expect("SVG is UTF-8");
    let image = roxmltree::Document::parse(&svg).expect("SVG is XML");
    for element in image.descendants().filter(roxmltree::Node::is_element) {
        let known = ["svg", "g", "rect", "circle", "path", "text", "title"];
        assert!(known.contains(&element.tag_name().name()), "{element:?}");
        for value in element.attributes().map(|attribute| attribute.value()) {
            assert!(
                !value.contains("NaN") && !value.contains("inf"),
                "{element:?}"
            );
        }
    }
    if let Some(game) = petrisynth_fuzz::expand(document.net()) {
        let mut html = Vec::new();
        write_html(&Page::token_game(&game), &control, &mut html).expect("nothing can fail");
        let html = String::from_utf8(html).expect("HTML is UTF-8");
        for tag in ["<script", "</script"] {
            assert_eq!(html.matches(tag).count(), 2, "{html}");
        }
    }
    Corpus::Keep
});
