//! Reading under limits so small that every input takes a moment.

use libfuzzer_sys::Corpus;
use petrisynth::formats::{
    Diagnostic, Document, Format, ReadError, ReadOptions, Source, read, read_strategy,
};
use petrisynth::net::{Control, Limits, PtNet, RepresentedNet, SymmetricNet};

fn limits(scale: u64) -> Limits {
    Limits::default()
        .with_nesting(40 * scale)
        .with_class_size(50 * scale)
        .with_places(500 * scale)
        .with_transitions(500 * scale)
        .with_arcs(3000 * scale)
        .with_bindings(3000 * scale)
        .with_memory(scale << 24)
}

/// Limits that admit whatever is written of a net that [`read_small`] gave.
pub fn roomy() -> Limits {
    limits(100)
}

/// Reads a file in any format.
pub fn read_small(bytes: &[u8]) -> Result<Document, ReadError> {
    read(bytes, &ReadOptions::new().with_limits(&limits(1)))
}

/// The represented net, unless it is large.
pub fn expand(net: &SymmetricNet) -> Option<RepresentedNet> {
    RepresentedNet::new(net, &Control::new(limits(1))).ok()
}

/// Reads `bytes` as a game and as a strategy, expands the game, and checks every span on the way.
/// A file of another format is kept out of the corpus.
pub fn exercise_reader(format: Format, bytes: &[u8]) -> Corpus {
    match read_small(bytes) {
        Ok(document) if document.format() != format => return Corpus::Reject,
        Ok(document) => check_document(&document),
        Err(error) => check_error(&error),
    }
    if let Err(error) = read_strategy(bytes, &ReadOptions::new().with_limits(&limits(1))) {
        check_error(&error);
    }
    Corpus::Keep
}

fn check_document(document: &Document) {
    let (net, source) = (document.net(), document.source_text());
    for warning in document.warnings() {
        check_diagnostic(warning.diagnostic(), Some(source));
    }
    let spans = (net.classes().map(|class| document.class_span(class)))
        .chain(net.places().map(|place| document.place_span(place)))
        .chain(net.transitions().map(|t| document.transition_span(t)))
        .chain(
            net.processes()
                .map(|process| document.process_span(process)),
        );
    for span in spans {
        let span = span.expect("each declaration has a span");
        assert!(source.text().get(span).is_some(), "a span is not text");
    }
    match RepresentedNet::new(net, &Control::new(limits(1))) {
        Ok(represented) => check_names(represented.pt()),
        Err(error) => {
            assert!(!error.is_wrong_declaration() || document.error_span(&error).is_some())
        }
    }
}

fn check_names(pt: &PtNet) {
    assert!((pt.places()).all(|p| pt.find_place(pt.place_name(p)) == Some(p)));
    assert!((pt.transitions()).all(|t| pt.find_transition(pt.transition_name(t)) == Some(t)));
    assert!((pt.processes()).all(|q| pt.find_process(pt.process_name(q)) == Some(q)));
    assert!((pt.actions()).all(|a| pt.find_action(pt.action_name(a)) == Some(a)));
}

/// Asserts that an error has a printable message and a true position.
pub fn check_error(error: &ReadError) {
    check_diagnostic(error.diagnostic(), error.source_text());
    assert!(error.to_string().contains(error.diagnostic().message()));
}

fn check_diagnostic(diagnostic: &Diagnostic, source: Option<&Source>) {
    let message = diagnostic.message();
    assert!(!message.is_empty());
    // The message goes to a terminal, so the file's own control characters must not reach it.
    for text in [Some(message), diagnostic.help()].into_iter().flatten() {
        assert!(!text.contains(char::is_control), "{text:?}");
    }
    if let Some(span) = diagnostic.span() {
        let source = source.expect("a span comes with its source");
        assert_eq!(diagnostic.position(), Some(source.position(span.start)));
        assert!(source.text().get(span).is_some(), "a span is not text");
    }
}
