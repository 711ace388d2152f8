//! What other tools add to PNML: it passes if it changes nothing, and is never dropped in silence.

use petrisynth_formats::{ReadErrorKind, ReadOptions, WarningKind, read};

use crate::common::{assert_refused, document, meaning, refusal};
use crate::markup::*;

/// A net with a slot for more attributes, `@name`, and one for more children, `#name`, at each spot.
const NET: &str = r#"<pnml@pnml>#pnml<net id="n"@net>#net<page id="g"@page>#page
    <place id="a"@place>#place<initialMarking@marking>#marking<text>2</text></initialMarking></place>
    <referencePlace id="r" ref="a"@reference>#reference</referencePlace>
    <transition id="t"@transition>#transition</transition>
    <transition id="u"@other>#other</transition>
    <arc id="i" source="r" target="t"@arc>#arc</arc>
    <arc id="o" source="u" target="a"><inscription@inscription>#inscription</inscription></arc>
    </page></net></pnml>"#;
const SPOTS: [&str; 10] = [
    "pnml",
    "net",
    "page",
    "place",
    "marking",
    "reference",
    "transition",
    "other",
    "arc",
    "inscription",
];
const MEANING: [&str; 3] = ["2*a", "t: a ->", "u:  -> a"];

/// The net with each addition, an attribute or a child, at its spot.
fn with(additions: &[(&str, &str)]) -> String {
    SPOTS.iter().fold(NET.to_owned(), |text, spot| {
        let here = additions
            .iter()
            .filter(|(at, _)| at == spot)
            .map(|(_, added)| *added);
        let (attributes, children): (Vec<_>, Vec<_>) =
            here.partition(|added| added.starts_with(' '));
        text.replace(&format!("@{spot}"), &attributes.concat())
            .replace(&format!("#{spot}"), &children.concat())
    })
}

#[test]
fn what_changes_nothing_passes_without_a_word() {
    let priority = "<priority><value>1</value></priority>";
    for additions in [
        &[("transition", priority), ("other", r#" priority="1.0""#)][..],
        &[("transition", r#" priority="0""#)],
        &[("arc", "<type><text>ordinary</text></type>")],
        &[(
            "arc",
            r#"<type value="Normal"/><arcpath x="1"/><tagged><value>false</value></tagged>"#,
        )],
        &[(
            "arc",
            r#" type="timed" inscription="[0,inf)" inhibitor="false""#,
        )],
        &[("arc", "<inhibitor>false</inhibitor>")],
        &[("transition", r#" guard="true" angle="90" urgent="false""#)],
        &[(
            "transition",
            "<guard><expression>True</expression></guard><orientation>0</orientation>",
        )],
        &[(
            "place",
            r#" capacity="0" positionX="3" invariant="&lt; inf""#,
        )],
        &[
            ("place", r#" initialMarking="2""#),
            ("marking", "<value>2</value>"),
        ],
        &[("place", "<capacity><text>inf</text></capacity>")],
        &[(
            "net",
            r#"<finalmarkings><marking><place idref="a"/></marking></finalmarkings>"#,
        )],
        &[("pnml", r#" xmlns:xsi="urn:x" xsi:schemaLocation="a b""#)],
        &[(
            "transition",
            r#"<toolspecific tool="ProM" activity="$invisible$"><property key="priority">0</property></toolspecific>"#,
        )],
    ] {
        let text = with(additions);
        assert_eq!(document(&text).warnings(), [], "{additions:?}");
        assert_eq!(meaning(&text), MEANING);
    }
}

#[test]
fn what_changes_the_behaviour_is_refused_by_name() {
    for (spot, added, words) in [
        (
            "inscription",
            "<inhibitor><annotation/></inhibitor>",
            "inhibitor arcs",
        ),
        ("inscription", "<test><annotation/></test>", "read arcs"),
        ("inscription", "<flush/>", "reset arcs"),
        (
            "inscription",
            r#"<value><object type="int">3</object></value>"#,
            "`<object>`",
        ),
        ("inscription", "<multiarc/>", "`<multiarc>`"),
        ("arc", r#" inhibitor="true""#, "inhibitor arcs"),
        ("arc", r#" style="INHIBITOR""#, "inhibitor arcs"),
        ("arc", r#" Weight="2""#, "did you mean `weight`?"),
        (
            "arc",
            "<type><text>both</text></type>",
            "arcs of the type `both`",
        ),
        ("transition", r#" guard="false""#, "guards"),
        ("transition", r#" condition="x > 1""#, "guards"),
        (
            "transition",
            "<guard><structure><not/></structure></guard>",
            "guards",
        ),
        (
            "transition",
            r#"<condition value="false"/>"#,
            "no <structure>",
        ),
        (
            "transition",
            "<condition><structure>false</structure></condition>",
            "holds a text",
        ),
        (
            "transition",
            "<priority><value>1</value></priority>",
            "priorities",
        ),
        ("transition", "<downlink/>", "synchronous channels"),
        ("place", r#" capacity="1""#, "capacities"),
        ("place", r#"<capacity most="1"/>"#, "capacities"),
        ("place", r#" bad="true""#, "attribute `bad`"),
        ("place", r#"<game env="true"/>"#, "attribute `env`"),
        ("page", r#"<net><place id="m"/></net>"#, "subprocess"),
        (
            "transition",
            r#"<refinement><transition id="m"/></refinement>"#,
            "subprocess",
        ),
        (
            "pnml",
            r#"<module><page><place id="m"/></page></module>"#,
            "module",
        ),
    ] {
        let error = refusal(with(&[(spot, added)]));
        assert!(error.to_string().contains(words), "{added}: {error}");
        assert_eq!(error.kind(), ReadErrorKind::Unsupported, "{error}");
    }
}

#[test]
fn a_number_is_found_wherever_it_stands_and_must_not_contradict_itself() {
    assert_eq!(
        meaning(with(&[("inscription", r#" value="3""#)]))[2],
        "u:  -> 3*a"
    );
    assert_refused(
        &with(&[("marking", "<value>3</value>")]),
        "3",
        "contradicts",
    );
    assert_refused(
        &with(&[("place", r#" initialMarking="3""#)]),
        "3",
        "contradicts",
    );
}

#[test]
fn what_may_matter_is_reported() {
    let dot = annotation("hlinitialMarking", "<dotconstant/>");
    for (spot, added, words) in [
        ("transition", r#" urgent="true""#, "attribute `urgent`"),
        (
            "reference",
            "<initialMarking>1</initialMarking>",
            "`<initialMarking>`",
        ),
        ("place", "3", "the text in `<place>`"),
        ("place", &dot, "the term beside it"),
        (
            "arc",
            "<toolspecific><arcKind>inhibitor</arcKind></toolspecific>",
            "inhibitor arcs",
        ),
        (
            "transition",
            r#"<toolspecific><property key="priority">3</property></toolspecific>"#,
            "priorities",
        ),
    ] {
        let document = document(with(&[(spot, added)]));
        let [warning] = document.warnings() else {
            panic!("{added}: {:?}", document.warnings());
        };
        assert!(warning.to_string().contains(words), "{warning}");
        assert_eq!(warning.kind(), WarningKind::Ignored);
    }
}

#[test]
fn no_element_takes_an_unknown_attribute_or_child_in_silence() {
    for text in [&with(&[]), include_str!("../data/game.pnml")] {
        let tags = text.match_indices('<').map(|(at, _)| at);
        for start in tags.filter(|&at| text[at + 1..].starts_with(char::is_alphabetic)) {
            let (before, rest) = text.split_at(start);
            if rest.starts_with("<name>") || before.ends_with("<name>") {
                continue;
            }
            let (tag, after) = rest.split_once('>').unwrap();
            let name = tag[1..].split([' ', '/']).next().unwrap();
            let (tag, end) = match tag.strip_suffix('/') {
                Some(tag) => (tag, format!("</{name}>")),
                None => (tag, String::new()),
            };
            for changed in [format!("{tag} novel=\"1\">"), format!("{tag}><novel/>")] {
                let text = [before, &changed, &end, after].concat();
                let said = match read(text.as_bytes(), &ReadOptions::new()) {
                    Ok(document) => format!("{:?}", document.warnings()),
                    Err(error) => error.to_string(),
                };
                assert_ne!(said, "[]", "{changed}");
            }
        }
    }
}
