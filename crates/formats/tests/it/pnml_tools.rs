//! PNML for ADAM, from TAPAAL, and with our own name misspelt.

use petrisynth_formats::{Caveat, Format, caveats, write_pnml};
use petrisynth_net::{SymmetricNet, arbitrary};
use proptest::prelude::*;

use crate::common::{document, goals, meaning, represented, seeded, written};
use crate::convert::assert_survives;

/// Asserts that the net is written without what ADAM misreads or refuses.
fn assert_fit_for_adam(net: &SymmetricNet) {
    let text = written(|out| write_pnml(net, out));
    let xml = roxmltree::Document::parse(&text).unwrap();
    for node in xml.descendants() {
        let is_in = |tag| node.ancestors().any(|outer| outer.has_tag_name(tag));
        let is_fit = match node.tag_name().name() {
            _ if is_in("toolspecific") => true,
            "subtract" => !is_in("hlinitialMarking") && !is_in("tuple"),
            "add" => !(is_in("hlinitialMarking") && is_in("tuple")),
            tag => !tag.starts_with("lessthan") && !tag.starts_with("greaterthan"),
        };
        assert!(is_fit, "{node:?}\n{text}");
    }
    assert!(!caveats(net, Format::Pnml).contains(&Caveat::TermsBeyondAdam));
}

#[test]
fn what_adam_misreads_is_restated_with_the_same_modes() {
    let head = "class C = cyclic c[5]; class One = {o}; class N = 0..4; subclass S : C = {c1, c3}\n\
        var x, y : C; var p, q : One; var n : N; env P : C; env Q : C * C; env L : N\n";
    let guards = [
        "x # y",
        "succ(y) # x",
        "x # c2",
        "pred(c1) # y",
        "c1 # x",
        "c1 # c2",
        "p # q",
    ];
    let comparisons = ["<", "<=", ">", ">="]
        .map(|sign| guards.map(|guard| format!("t: P(c1) -> if not {}", guard.replace('#', sign))));
    let others = [
        "init P(C - c1), Q((C, C) - (c1, C)), L(N - N)",
        "init Q(c1 + c2, S), Q(2 * c1, C - S)",
        "t: Q(C - x, y) -> Q(2 * (C - y) + x, C - x - y)",
        "t: P(x) -> Q(C - y, S - x)",
        "t: L(n) -> L(n + 2) if n % 2 == 0 or n > 3",
    ];
    for line in comparisons
        .iter()
        .flatten()
        .map(String::as_str)
        .chain(others)
    {
        let net = document(format!("{head}{line}")).into_net();
        assert_fit_for_adam(&net);
        assert_survives(&net, &represented(&net));
    }
}

#[test]
fn what_is_too_long_to_restate_is_warned_of() {
    let net = document("class C = c[9000]; var x, y : C; env P : C; t: P(x) -> P(y) if x < y");
    assert_eq!(caveats(net.net(), Format::Pnml), [Caveat::TermsBeyondAdam]);
    assert!(written(|out| write_pnml(net.net(), out)).contains("<lessthan>"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_nets_are_fit_for_adam(net in arbitrary::symmetric_net()) {
        assert_fit_for_adam(&net);
    }
}

#[test]
fn tapaal_declares_colours_beside_the_net() {
    let declaration = r#"<declaration><structure><declarations>
        <namedsort id="guest" name="Guest"><cyclicenumeration>
          <feconstant id="g1" name="guest"/><feconstant id="g2" name="guest"/>
        </cyclicenumeration></namedsort>
        <variabledecl id="g" name="g"><usersort declaration="guest"/></variabledecl>
      </declarations></structure></declaration>"#;
    let net = r#"<net active="true" id="shop" type="P/T net">
        <place id="Queue" name="Queue" initialMarking="2" invariant="&lt; inf">
          <type><text>Guest</text><structure><usersort declaration="guest"/></structure></type>
          <hlinitialMarking><structure><all><usersort declaration="guest"/></all></structure></hlinitialMarking>
        </place>
        <transition id="serve" name="serve" player="0" priority="0" urgent="false"/>
        <arc id="a" source="Queue" target="serve" type="timed" inscription="[0,inf)" weight="1">
          <hlinscription><structure><variable refvariable="g"/></structure></hlinscription>
        </arc>
      </net>"#;
    let rest = r#"<k-bound bound="3"/><feature isColored="true" isGame="false" isTimed="false"/>"#;
    for body in [
        [declaration, net, rest].concat(),
        [net, declaration].concat(),
    ] {
        let text = format!("<pnml>{body}</pnml>");
        let expected = [
            "Queue_g1 Queue_g2",
            "serve_g1: Queue_g1 ->",
            "serve_g2: Queue_g2 ->",
        ];
        assert_eq!(meaning(&text), expected);
        assert_eq!(document(&text).warnings(), []);
    }
}

#[test]
fn goals_under_a_name_like_ours_are_not_dropped_in_silence() {
    let text = written(|out| write_pnml(document("env A; never A").net(), out));
    for (tool, count, words) in [
        ("PetriSynth", 1, "is read as `petrisynth`"),
        ("petri-synth", 0, "is ignored"),
        ("mine", 0, "is ignored"),
    ] {
        let document = document(text.replace("petrisynth", tool));
        assert_eq!(goals(represented(document.net()).pt()).len(), count);
        assert!(document.warnings()[0].to_string().contains(words), "{tool}");
    }
}
