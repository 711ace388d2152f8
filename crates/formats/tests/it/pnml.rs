//! The structure of PNML files as they really come.

use petrisynth_formats::{ReadErrorKind, WarningKind};

use crate::common::{assert_refused, document, meaning, places, refusal, represented};
use crate::markup::*;

const CALL: &str = r#"<place id="a"><initialMarking><text> 2 </text></initialMarking></place><place id="b"/>
    <transition id="t"/><arc id="i" source="a" target="t"/>
    <arc id="o" source="t" target="b"><inscription><text>3</text></inscription></arc>"#;
const CALLED: [&str; 2] = ["2*a", "t: a -> 3*b"];

#[test]
fn plain_nets_need_no_types_and_no_inscriptions() {
    assert_eq!(meaning(file("", CALL)), CALLED);
    assert_eq!(meaning(format!("<pnml><net>{CALL}</net></pnml>")), CALLED);
    assert_eq!(
        meaning(file(
            "",
            &CALL.replace("<text>3</text>", "<value>Default,3</value>")
        )),
        CALLED
    );
}

#[test]
fn prologues_namespaces_and_entities_are_read() {
    let plain = file("", CALL);
    let prefixed =
        plain
            .replace('<', "<p:")
            .replace("<p:/", "</p:")
            .replacen('>', r#" xmlns:p="urn:p">"#, 1);
    for text in [
        format!(
            "\n  <?xml version=\"1.0\"?>\n<!-- <net> --><!DOCTYPE pnml SYSTEM \"pnml.dtd\">{plain}"
        ),
        format!(
            "<!DOCTYPE pnml [<!ENTITY w '3'>]>{}",
            plain.replace(">3<", ">&w;<")
        ),
        plain.replace(">3<", "><!-- three --><![CDATA[3]]>\n<"),
        prefixed,
    ] {
        assert_eq!(meaning(text), CALLED);
    }
}

#[test]
fn graphics_and_toolspecific_may_stand_anywhere() {
    let body = [
        place("P", "C", &op("add", &[&all("C")])),
        transition("t", ""),
        arc("P", "t", &var("x")),
    ];
    let plain = file(
        &(enumeration("C", &["a"]) + &variable_of("x", "C")),
        &body.concat(),
    );
    let noise = r#"<graphics/><toolspecific><place id="P"/><priority/></toolspecific></"#;
    let noisy = document(plain.replace("</", noise));
    assert_eq!(
        (noisy.net(), noisy.warnings()),
        (document(plain).net(), &[][..])
    );
}

#[test]
fn pages_nest_and_references_lead_to_their_nodes() {
    let body = r#"<arc source="r2" target="rt"/><page id="in"><page id="deep"><place id="a"/></page>
        <referencePlace id="r2" ref="r1"/><referenceTransition id="rt" ref="t"/></page>
        <referencePlace id="r1" ref="a"/><transition id="t"/><arc source="r2" target="t"/>"#;
    assert_eq!(meaning(file("", body)), ["", "t: 2*a ->"]);
}

#[test]
fn declarations_stand_anywhere_and_in_any_order() {
    let body = [
        declared(&product("Pair", &["Alias", "C"])),
        place("P", "Pair", &all("Pair")),
        declared(&named("Alias", &sort("C"))),
    ];
    assert_eq!(
        meaning(file(&enumeration("C", &["a"]), &body.concat())),
        ["P_a_a"]
    );
}

#[test]
fn the_first_net_is_taken_and_that_is_said() {
    let text = format!(r#"<pnml><net id="one">{CALL}</net><net id="two"/></pnml>"#);
    let document = document(&text);
    assert_eq!(
        (document.net().name(), document.warnings()[0].kind()),
        ("one", WarningKind::SeveralNets)
    );
    assert_eq!(meaning(text), CALLED);
}

#[test]
fn names_count_where_they_tell_things_apart_and_ids_elsewhere() {
    let classes = r#"<namedsort id="C"><finiteenumeration><feconstant id="1 a" name="n"/><feconstant id="1-b" name="n"/></finiteenumeration></namedsort>
        <namedsort id="D*D"><finiteenumeration><feconstant id="id7" name="red"/></finiteenumeration></namedsort>"#;
    let name = |id, name| {
        format!(
            r#"<place id="{id}"><name><text>
        {name}
    </text></name></place>"#
        )
    };
    let body = [
        place("2 P", "C", ""),
        place("Q*", "D*D", ""),
        name("p1", "Idle"),
        name("p2", "Twin"),
        name("p3", "Twin"),
    ];
    let net = represented(document(file(classes, &body.concat())).net());
    assert_eq!(
        places(net.pt()),
        ["_2_P_1_a", "_2_P_1_b", "Q__red", "Idle", "p2", "p3"]
    );
}

#[test]
fn games_are_marked_as_by_adam() {
    let body = r#"<place id="a"><game><env/></game></place><place id="b"><game><bad/><env/></game></place>
        <place id="c"><game/></place><place id="d"/><transition id="idle"/>"#;
    let game = document(file("", body));
    assert_eq!(
        places(represented(game.net()).pt()),
        ["env a", "env bad b", "c", "d"]
    );
    assert_eq!(
        (game.net().transition_count(), game.warnings()[0].kind()),
        (0, WarningKind::IsolatedTransition)
    );
    let no_game = document(file("", r#"<place id="d"/><transition id="idle"/>"#));
    assert_eq!(
        (no_game.net().transition_count(), no_game.warnings()),
        (1, &[][..])
    );
}

#[test]
fn tapaal_calls_coloured_nets_plain_and_the_dot_an_operator() {
    let dot = op("numberof", &[&number(2), &constant("dot")]);
    let place = place("P", "dot", &dot).replace(
        "</place>",
        "<initialMarking><text>2</text></initialMarking></place>",
    );
    let body = [
        place,
        transition("t", ""),
        arc("P", "t", &dot).replace("<arc ", r#"<arc type="normal" "#),
    ]
    .concat();
    for declarations in [named("dot", "<dot/>"), String::new()] {
        let text = file(&declarations, &body).replace(
            "<net ",
            r#"<net type="http://www.pnml.org/version-2009/grammar/ptnet" "#,
        );
        assert_eq!(meaning(text), ["2*P", "t: 2*P ->"]);
    }
}

#[test]
fn an_unknown_element_is_reported_once() {
    let document = document(file(
        "",
        r#"<transition id="t"><rate/></transition><transition id="u"><rate/></transition>"#,
    ));
    assert_eq!(
        document
            .warnings()
            .iter()
            .map(|warning| warning.kind())
            .collect::<Vec<_>>(),
        [WarningKind::Ignored]
    );
}

#[test]
fn what_changes_the_meaning_is_refused_by_name() {
    let nodes = r#"<place id="a"/><transition id="t"/>"#;
    for (declarations, extra, words) in [
        (
            "",
            r#"<arc source="a" target="t" type="inhibitor"/>"#,
            "inhibitor arcs",
        ),
        (
            "",
            r#"<arc source="a" target="t"><type value="inhibitor"/></arc>"#,
            "inhibitor arcs",
        ),
        (
            "",
            r#"<arc source="a" target="t"><arctype><text>reset</text></arctype></arc>"#,
            "arcs of the type `reset`",
        ),
        (
            "",
            r#"<inhibitorArc source="a" target="t"/>"#,
            "inhibitor arcs",
        ),
        (
            "",
            r#"<transportArc source="a" target="t"/>"#,
            "`<transportArc>`",
        ),
        (
            "",
            r#"<transition id="u"><priority><text>2</text></priority></transition>"#,
            "priorities",
        ),
        ("", r#"<transition id="u" priority="2"/>"#, "priorities"),
        (
            "",
            r#"<place id="b"><capacity><text>1</text></capacity></place>"#,
            "capacities",
        ),
        (
            "",
            r#"<place id="b"><game><buchi/></game></place>"#,
            "`<buchi>`",
        ),
        ("", r#"<place id="b"><env/></place>"#, "`<env>`"),
        (
            "",
            r#"<place id="b"><initialmarking/></place>"#,
            "did you mean `initialMarking`?",
        ),
        (
            "",
            r#"<transition id="u"><condition><text>x = y</text></condition></transition>"#,
            "no <structure>",
        ),
        (
            r#"<namedsort id="Z"><integer/></namedsort>"#,
            "",
            "infinite sort `<integer>`",
        ),
        (r#"<namedoperator id="f"/>"#, "", "`<namedoperator>`"),
        (
            "",
            &transition("u", &op("cardinality", &["<dotconstant/>"])),
            "`<cardinality>`",
        ),
    ] {
        let error = refusal(file(declarations, &format!("{nodes}{extra}")));
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.kind(), ReadErrorKind::Unsupported, "{error}");
    }
}

#[test]
fn slips_are_refused_where_they_stand() {
    let declarations = enumeration("Site", &["north", "south"]) + &variable_of("site", "Site");
    let nodes = place("Idle", "Site", "") + &transition("t", "");
    for (extra, culprit, words) in [
        (arc("Idel", "t", ""), "Idel", "did you mean `Idle`?"),
        (
            arc("Idle", "Idle", ""),
            "<arc",
            "must join a place and a transition",
        ),
        (arc("Idle", "t", ""), "<arc", "has no <hlinscription>"),
        (arc("Idle", "t", &var("sit")), "sit", "did you mean `site`?"),
        (
            arc("Idle", "t", &constant("nort")),
            "nort",
            "did you mean `north`?",
        ),
        (
            arc("Idle", "t", "<dotconstant/>"),
            "<dotconstant",
            "expected a colour of `Site`, found a plain token",
        ),
        (arc("Idle", "t", "<add/>"), "<add", "has no term"),
        (
            arc("Idle", "t", &(var("site") + "<all/>")),
            "<all",
            "expected only one operand",
        ),
        (place("P", "site", ""), "site", "did you mean `Site`?"),
        (
            place("P", "Site", &var("site")),
            "<variable",
            "cannot use the variable",
        ),
        (transition("Idle", ""), "Idle", "declared twice"),
        (
            transition("u", &op("equality", &[&var("site")])),
            "<equality",
            "needs two operands",
        ),
        (
            transition("u", &op("equality", &[&var("site"), &all("Site")])),
            "<all",
            "a bag is not supported",
        ),
        (declared(&named("A", &sort("A"))), "A", "defined by itself"),
        (
            r#"<referencePlace id="r" ref="r"/>"#.to_owned() + &arc("r", "t", ""),
            "<referencePlace",
            "circle",
        ),
        (
            r#"<place id="p"><initialMarking><text>1.5</text></initialMarking></place>"#.to_owned(),
            "1.5",
            "whole number",
        ),
        (
            r#"<place id="p"><game><env>false</env></game></place>"#.to_owned(),
            "<env",
            "ambiguous",
        ),
        (
            r#"<place id="p"><game/><game/></place>"#.to_owned(),
            "<game",
            "given twice",
        ),
        ("<place/>".to_owned(), "<place", "lacks the attribute `id`"),
        (
            "\n<place id=\"é\" id=\"b\"/>".to_owned(),
            "i",
            "line 4, column 15: malformed XML",
        ),
    ] {
        assert_refused(
            &format!("\n\n {}", file(&declarations, &format!("{nodes}{extra}"))),
            culprit,
            words,
        );
    }
    assert_refused("<html/>", "<html", "expected `<pnml>`");
    assert_refused("<pnml><net>", "", "ends too early");
}
