//! Stored files pin the formats: they must open in every later release, and today's writers make them.

use petrisynth_formats::{
    Format, ReadErrorKind, ReadOptions, read_strategy, write_apt, write_hlpg, write_json,
    write_pnml, write_pt_pnml,
};
use petrisynth_net::{PtNet, PtNetBuilder, arbitrary};
use proptest::prelude::*;

use crate::common::{assert_refused, document, flows, meaning, places, seeded, strategy, written};
use crate::convert::awkward_name;
use crate::markup::{annotation, arc, enumeration, file, number, op, place, transition};

const GAME_HLPG: &str = include_str!("../data/game.hlpg");
const GAME_PNML: &str = include_str!("../data/game.pnml");
const APT: &str = include_str!("../data/strategy.apt");
const PNML: &str = include_str!("../data/strategy.pnml");
const JSON: &str = include_str!("../data/strategy.json");
pub(crate) const ALL: [&str; 5] = [GAME_HLPG, GAME_PNML, APT, PNML, JSON];

/// The net as APT, PNML and JSON.
fn texts(net: &PtNet) -> [String; 3] {
    [
        written(|out| write_apt(net, out)),
        written(|out| write_pt_pnml(net, out)),
        written(|out| write_json(net, out)),
    ]
}

#[test]
fn the_stored_game_is_read_and_written() {
    let flows = meaning(GAME_HLPG);
    assert_eq!(flows.len(), 1 + 2 + 10 + 12);
    assert_eq!(flows[2], "creep_back_yard: Night -> Inside_back_yard");
    assert_eq!(meaning(GAME_PNML), flows);
    let net = document(GAME_HLPG).into_net();
    assert_eq!(written(|out| write_hlpg(&net, out)), GAME_HLPG);
    // The stored file has two forms that ADAM misreads. They are written in another way.
    let pnml = written(|out| write_pnml(&net, out));
    assert_eq!(meaning(&pnml), flows);
    assert_eq!(pnml.lines().count(), GAME_PNML.lines().count());
    let changed = pnml.lines().zip(GAME_PNML.lines()).filter(|(a, b)| a != b);
    let changed = Vec::from_iter(changed.map(|(_, stored)| stored));
    assert!(matches!(changed[..], [a, b] if a.contains("<lessthan") && b.contains("<subtract>")));
}

#[test]
fn the_stored_strategy_is_read_and_written() {
    for text in [APT, PNML, JSON] {
        let net = strategy(text);
        assert_eq!(places(&net), ["env p0", "p1", "bad p2"]);
        assert_eq!(flows(&net), ["p0 p1", "t0: p0 p1 -> 2*p2", "t1:  ->"]);
        assert_eq!(
            net.transitions()
                .map(|t| net.transition_label(t))
                .collect::<Vec<_>>(),
            [Some("post_g1_1"), None]
        );
        assert_eq!(texts(&net), [APT, PNML, JSON]);
    }
}

#[test]
fn a_strategy_may_count_dots_but_has_no_colours() {
    let dots = op("numberof", &[&number(2), "<dotconstant/>"]);
    let body = [
        place("p", "dot", &dots),
        transition("t", ""),
        arc("p", "t", &dots),
    ]
    .concat();
    assert_eq!(flows(&strategy(&file("", &body))), ["2*p", "t: 2*p ->"]);
    let never = annotation("condition", r#"<booleanconstant value="false"/>"#);
    let guarded = file("", &format!(r#"<transition id="t">{never}</transition>"#));
    for text in [
        file(&enumeration("C", &["a"]), &place("p", "C", "")),
        guarded,
        GAME_HLPG.to_owned(),
    ] {
        let error = read_strategy(text.as_bytes(), &ReadOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Unsupported, "{error}");
    }
}

#[test]
fn the_content_tells_the_format() {
    use Format::{Apt, Hlpg, Json, Pnml};
    let detect = |text: &str| Format::detect(text.as_bytes());
    assert_eq!(ALL.map(detect), [Hlpg, Pnml, Apt, Pnml, Json].map(Some));
    assert_eq!(detect("// nothing"), None);
}

#[test]
fn json_is_strict() {
    for (from, to, culprit, words) in [
        (
            "\"version\": 1",
            "\"version\": 2, \"later\": 0",
            "2",
            "version `2` of the format is not supported",
        ),
        (
            "petrisynth-pt-net",
            "other",
            "\"other\"",
            "expected the format",
        ),
        ("\"tokens\":1", "\"token\":1", "\"", "unknown field `token`"),
        (
            "\"place\":\"p2\"",
            "\"place\":\"P2\"",
            "\"P2\"",
            "did you mean `p2`?",
        ),
        ("\"name\":\"p1\"", "\"name\":1", "1", "expected a string"),
        (
            "\"name\":\"p1\"",
            "\"name\":\"p\\u0030\"",
            "\"p\\u0030\"",
            "`p0` is declared twice",
        ),
    ] {
        assert_refused(&JSON.replace(from, to), culprit, words);
    }
}

#[test]
fn a_failing_sink_is_an_error() {
    let (game, net) = (document(GAME_HLPG).into_net(), strategy(APT));
    let full = || std::io::Cursor::new([0_u8; 16]);
    let results = [
        write_hlpg(&game, full()),
        write_pnml(&game, full()),
        write_apt(&net, full()),
        write_pt_pnml(&net, full()),
        write_json(&net, full()),
    ];
    assert!(results.iter().all(Result::is_err));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_strategies_come_back_as_they_were(net in arbitrary::pt_net()) {
        for text in texts(&net) {
            prop_assert_eq!(&strategy(&text), &net);
        }
    }

    #[test]
    fn hostile_names_stay_text(
        names in proptest::collection::btree_set(awkward_name(), 3),
        label in prop_oneof![awkward_name(), Just("\"] .places x[env=\"</text></name><game><bad/></game>".to_owned())],
    ) {
        let names = Vec::from_iter(names);
        let mut builder = PtNetBuilder::new(&label);
        let (a, b, t) = (builder.add_place(&names[0]), builder.add_place(&names[1]), builder.add_transition(&names[2]));
        builder.set_place_label(a, &label).set_transition_label(t, &label).add_input(t, a, 1).add_output(t, b, 2);
        let net = builder.build()?;
        let [apt, pnml, json] = texts(&net).map(|text| strategy(&text));
        prop_assert_eq!(&json, &net);
        for (copy, kept) in [(apt, label.replace('"', "'").replace('\r', "\n").replace("e\u{301}", "é")), (pnml, label)] {
            prop_assert_eq!((copy.place_count(), copy.transition_count(), copy.is_game()), (2, 1, false));
            prop_assert_eq!((copy.preset(t), copy.postset(t)), (net.preset(t), net.postset(t)));
            prop_assert_eq!([copy.place_label(a), copy.transition_label(t), Some(copy.name())], [Some(&*kept); 3]);
        }
    }
}
