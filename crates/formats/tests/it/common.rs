//! Short ways to read a text and to say what came of it.

use std::io;

use petrisynth_formats::{Document, ReadError, ReadOptions, read, read_strategy};
use petrisynth_net::{Control, PlaceId, PtNet, RepresentedNet, SymmetricNet};
use proptest::test_runner::{Config, RngSeed};

#[track_caller]
pub(crate) fn document(text: impl AsRef<[u8]>) -> Document {
    match read(text.as_ref(), &ReadOptions::new()) {
        Ok(document) => document,
        Err(error) => panic!("{error}\n{:.4000}", String::from_utf8_lossy(text.as_ref())),
    }
}

#[track_caller]
pub(crate) fn refusal(text: impl AsRef<[u8]>) -> ReadError {
    read(text.as_ref(), &ReadOptions::new())
        .map(drop)
        .unwrap_err()
}

/// Asserts that the text is refused in these words, and that the span covers `culprit`.
#[track_caller]
pub(crate) fn assert_refused(text: &str, culprit: &str, words: &str) {
    let error = refusal(text);
    assert!(error.to_string().contains(words), "{text}\n{error}");
    let span = error.diagnostic().span().unwrap();
    assert_eq!(
        &error.source_text().unwrap().text()[span],
        culprit,
        "{text}\n{error}"
    );
}

pub(crate) fn represented(net: &SymmetricNet) -> RepresentedNet {
    RepresentedNet::new(net, &Control::default()).unwrap()
}

pub(crate) fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn bag(net: &PtNet, tokens: &[(PlaceId, u32)]) -> String {
    let item = |&(place, count): &(PlaceId, u32)| match count {
        1 => net.place_name(place).to_owned(),
        _ => format!("{count}*{}", net.place_name(place)),
    };
    tokens.iter().map(item).collect::<Vec<_>>().join(" ")
}

/// The initial marking, then each transition as `t: a 2*b -> c`.
pub(crate) fn flows(net: &PtNet) -> Vec<String> {
    let flow = |t| {
        let (inputs, outputs) = (bag(net, net.preset(t)), bag(net, net.postset(t)));
        format!("{}: {inputs} -> {outputs}", net.transition_name(t))
            .trim_end()
            .to_owned()
    };
    let marking = bag(net, net.initial_marking().marked());
    std::iter::once(marking)
        .chain(net.transitions().map(flow))
        .collect()
}

/// Each place, after `env ` and `bad ` where they apply.
pub(crate) fn places(net: &PtNet) -> Vec<String> {
    let mark = |holds, word| if holds { word } else { "" };
    let place = |p| {
        [
            mark(net.is_env(p), "env "),
            mark(net.is_bad(p), "bad "),
            net.place_name(p),
        ]
        .concat()
    };
    net.places().map(place).collect()
}

/// The [`flows`] of the represented net of a text.
#[track_caller]
pub(crate) fn meaning(text: impl AsRef<[u8]>) -> Vec<String> {
    flows(represented(document(text).net()).pt())
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Each forbidden combination as `never a 2*b`, each transient place as `transient a`, and then the
/// progress goals.
pub(crate) fn goals(net: &PtNet) -> Vec<String> {
    let never = |c| format!("never {}", bag(net, net.combination(c)));
    let transient = |&place| format!("transient {}", net.place_name(place));
    let progress = |goal| (net.progress_goal(goal).display(|p| net.place_name(p))).to_string();
    (net.combinations().map(never))
        .chain(net.transient_places().iter().map(transient))
        .chain(net.progress_goals().map(progress))
        .collect()
}

/// The actions that were given and the processes, sorted, and then the marks on transitions.
pub(crate) fn statements(net: &PtNet) -> Vec<String> {
    let mut lines = Vec::new();
    for action in net.actions() {
        let names = Vec::from_iter(
            net.action_transitions(action)
                .map(|t| net.transition_name(t)),
        );
        if names != [net.action_name(action)] {
            lines.push(format!(
                "action {}: {}",
                net.action_name(action),
                names.join(" ")
            ));
        }
    }
    for process in net.processes() {
        let names = Vec::from_iter(
            net.process_places(process)
                .iter()
                .map(|&p| net.place_name(p)),
        );
        lines.push(format!(
            "process {}: {}",
            net.process_name(process),
            names.join(" ")
        ));
    }
    lines.sort();
    for t in net.transitions() {
        let marks = [
            ("fair", net.is_fair(t)),
            ("uncontrollable", net.is_uncontrollable(t)),
        ];
        let said = marks.into_iter().filter(|&(_, is_said)| is_said);
        lines.extend(said.map(|(mark, _)| format!("{mark} {}", net.transition_name(t))));
    }
    lines
}

/// The labelled P/T net of a text.
#[track_caller]
pub(crate) fn strategy(text: &str) -> PtNet {
    read_strategy(text.as_bytes(), &ReadOptions::new()).unwrap()
}
