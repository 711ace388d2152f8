//! What we write stays within what other tools read.

use petrisynth_formats::{write_dot, write_pnml, write_pt_pnml};
use petrisynth_net::{PtNetBuilder, arbitrary};
use proptest::prelude::*;
use roxmltree::Document;

use crate::common::{document, meaning, seeded, written};

fn pnml(text: &str) -> String {
    written(|out| write_pnml(document(text).net(), out))
}

/// Asserts what ADAM needs: no empty text, and two operands for each `and` and `or`.
fn assert_fit_for_adam(pnml: &str) {
    for node in Document::parse(pnml).unwrap().descendants() {
        match node.tag_name().name() {
            "text" => assert!(node.text().is_some(), "{pnml}"),
            "and" | "or" => assert_eq!(node.children().count(), 2, "{pnml}"),
            _ => {}
        }
    }
}

#[test]
fn pnml_has_no_empty_text_and_joins_guards_in_pairs() {
    let game = "class C = c[1000]; subclass Most : C = c[2..1000]; var x : C; env E : C
        t: E(x) -> if x != c2 and x in Most and x != c3";
    let text = pnml(game);
    assert_fit_for_adam(&text);
    assert_eq!(meaning(text), meaning(game));

    let mut builder = PtNetBuilder::new("");
    let place = builder.add_place("p");
    builder.set_place_label(place, "");
    assert_fit_for_adam(&written(|out| {
        write_pt_pnml(&builder.build().unwrap(), out)
    }));
}

#[test]
fn a_plain_net_is_a_ptnet_and_a_game_is_for_adam() {
    let net = ".places a b .transitions t .flows t: {2*a} -> {b} .initial_marking {4*a}";
    let text = pnml(net);
    for part in [
        "grammar/ptnet",
        "<initialMarking><text>4<",
        "<inscription><text>2<",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert_eq!(meaning(text), meaning(net));
    assert!(pnml(&net.replace(" b ", " b[bad] ")).contains("grammar/symmetricnet"));
}

#[test]
fn ids_hold_only_letters_that_validators_know() {
    let game = "env 𠮷, ǅ, Tür; bad \"a·b\"; t: 𠮷 -> Tür";
    let text = pnml(game);
    let tree = Document::parse(&text).unwrap();
    let places = tree.descendants().filter(|node| node.has_tag_name("place"));
    let ids = Vec::from_iter(places.filter_map(|place| place.attribute("id")));
    assert_eq!(ids, ["_", "__2", "Tür", "a_b"]);
    assert_eq!(meaning(text), meaning(game));
}

#[test]
fn dot_has_no_string_or_line_that_graphviz_refuses() {
    let game = pnml("class C = c[4000]; subclass Most : C = c[2..4000]; env E : C; init E(Most)");
    let dot = written(|out| write_dot(document(game).net(), out));
    assert!(dot.contains("c2, ") && dot.contains("c4000"));
    assert!(dot.split('"').all(|string| string.len() < 16_384));
    assert!(
        dot.split("\\n")
            .flat_map(str::lines)
            .all(|line| line.len() < 300)
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_nets_are_fit_for_adam(net in arbitrary::symmetric_net()) {
        assert_fit_for_adam(&written(|out| write_pnml(&net, out)));
    }
}
