//! Large and hostile files are read or refused, on a thread with a stack of 2 MiB.
//!
//! The flat files are long enough that a reader of quadratic cost would not finish.

use petrisynth_formats::{ReadErrorKind, ReadOptions, read, read_strategy, write_hlpg, write_pnml};
use petrisynth_net::{Limit, Limits};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::common::{document, meaning, refusal, seeded, written};
use crate::markup::*;

const HEAD: &str = "param n = 2\nclass C = cyclic c[n]\nvar x : C\nsys P : C\n";
const MANY: usize = 100_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

fn coloured(term: &str, guard: &str) -> String {
    let body = [
        place("P", "C", ""),
        transition("t", guard),
        arc("P", "t", term),
    ];
    file(
        &(enumeration("C", &["c1", "c2"]) + &variable_of("x", "C")),
        &body.concat(),
    )
}

/// One file for each way to nest, `depth` levels deep.
fn nested(depth: usize) -> Vec<String> {
    let wrap = |open: &str, core: &str, close: &str| {
        [&open.repeat(depth), core, &close.repeat(depth)].concat()
    };
    let terms = [
        ("(", ")"),
        ("succ(", ")"),
        ("x + (", ")"),
        ("x - (", ")"),
        ("(", " - x)"),
        ("1 * (", ")"),
        ("((), ", ")"),
    ];
    let mut texts =
        Vec::from(terms.map(|(open, close)| format!("t: P({}) ->", wrap(open, "x", close))));
    texts.push(format!("t: P(x{}) ->", " - x + x".repeat(depth / 2)));
    let guards = [
        ("not ", ""),
        ("(", ")"),
        ("true and (", ")"),
        ("false or (", ")"),
    ];
    texts.extend(
        guards.map(|(open, close)| format!("t: P(x) -> if {}", wrap(open, "x == x", close))),
    );
    texts.extend(
        [("-", ""), ("1 + (", ")")]
            .map(|(open, close)| format!("param k = {}", wrap(open, "1", close))),
    );
    texts.iter_mut().for_each(|text| text.insert_str(0, HEAD));

    let xml = |tag: &str, core: &str| {
        wrap(
            &format!("<{tag}><subterm>"),
            core,
            &format!("</subterm></{tag}>"),
        )
    };
    let x = &var("x");
    texts.extend(["numberof", "tuple", "successor"].map(|tag| coloured(&xml(tag, x), "")));
    texts.push(coloured(x, &xml("not", &op("equality", &[x, x]))));
    let open = format!("<subtract><subterm>{x}</subterm><subterm>");
    texts.push(coloured(&wrap(&open, x, "</subterm></subtract>"), ""));
    let (open, close) = (
        r#"<equality><subterm><booleanconstant value="true"/></subterm><subterm>"#,
        "</subterm></equality>",
    );
    texts.push(coloured(
        x,
        &[
            &open.repeat(depth / 2),
            r#"<booleanconstant value="true"/>"#,
            &close.repeat(depth / 2),
        ]
        .concat(),
    ));
    texts.push(file(
        &named("S", &wrap("<productsort>", "<dot/>", "</productsort>")),
        "",
    ));
    let aliases: String = (0..depth)
        .map(|at| named(&format!("S{at}"), &sort(&format!("S{}", at + 1))))
        .collect();
    texts.push(file(
        &(aliases + &named(&format!("S{depth}"), "<dot/>")),
        "",
    ));
    texts
}

#[test]
fn deep_terms_are_refused_whatever_the_limit_says() {
    on_small_stack(|| {
        let lifted = ReadOptions::new().with_limits(&Limits::default().with_nesting(u64::MAX));
        for text in nested(MANY / 5) {
            let error = read(text.as_bytes(), &lifted).unwrap_err();
            assert_eq!(
                error.kind(),
                ReadErrorKind::Limit(Limit::Nesting(300)),
                "{error}"
            );
        }
        for text in nested(210) {
            let error = refusal(&text);
            assert!(
                error
                    .to_string()
                    .contains("the limit of 200 levels of nesting"),
                "{error}"
            );
        }
        for text in nested(290) {
            let net = read(text.as_bytes(), &lifted).unwrap().into_net();
            for copy in [
                written(|out| write_hlpg(&net, out)),
                written(|out| write_pnml(&net, out)),
            ] {
                read(copy.as_bytes(), &lifted).unwrap();
            }
        }
    });
}

#[test]
fn operators_between_brackets_count_as_levels() {
    on_small_stack(|| {
        let text = format!("t: -> if {}", "a or b and c == d + e * f(".repeat(MANY));
        assert_eq!(
            refusal(text).kind(),
            ReadErrorKind::Limit(Limit::Nesting(200))
        );
    });
}

#[test]
fn long_flat_chains_are_read() {
    on_small_stack(|| {
        let chain = |item: &str, separator| vec![item; MANY].join(separator);
        let all_of_them = ["", "t_c1: 100000*P_c1 ->", "t_c2: 100000*P_c2 ->"];
        assert_eq!(
            meaning(format!("{HEAD}t: P({}) ->", chain("x", " + "))),
            all_of_them
        );
        assert_eq!(
            meaning(format!("{HEAD}t: {} ->", chain("P(x)", ", "))),
            all_of_them
        );
        assert_eq!(
            meaning(coloured(&op("add", &vec![&*var("x"); MANY]), "")),
            all_of_them
        );
        assert_eq!(
            meaning(format!(
                "{HEAD}init P(100001 * c1 - {})",
                chain("c1", " - ")
            )),
            ["P_c1"]
        );
        assert_eq!(
            meaning(format!(
                "{HEAD}init ({}) * P({} * c1)",
                chain("1", " + "),
                chain("1", " * ")
            )),
            ["100000*P_c1"]
        );
        for connective in [" and ", " or "] {
            assert_eq!(
                meaning(format!(
                    "{HEAD}t: P(x) -> if {}",
                    chain("x == c2", connective)
                )),
                ["", "t_c2: P_c2 ->"]
            );
        }
    });
}

#[test]
fn a_chain_of_one_binary_operator_is_nearly_flat() {
    on_small_stack(|| {
        let chain = |tag: &str, first: &str, next: &str, links| {
            let link = format!("</subterm><subterm>{next}</subterm></{tag}>");
            [
                &format!("<{tag}><subterm>").repeat(links),
                first,
                &link.repeat(links),
            ]
            .concat()
        };
        let (c1, plenty) = (
            constant("c1"),
            op("numberof", &[&number(5002), &constant("c1")]),
        );
        let is_c1 = op("equality", &[&var("x"), &c1]);
        assert_eq!(
            meaning(coloured(&chain("add", &c1, &c1, 5000), ""))[1],
            "t: 5001*P_c1 ->"
        );
        assert_eq!(
            meaning(coloured(&chain("subtract", &plenty, &c1, 5000), ""))[1],
            "t: 2*P_c1 ->"
        );
        assert_eq!(
            meaning(coloured(&c1, &chain("or", &is_c1, &is_c1, 5000))),
            ["", "t_c1: P_c1 ->"]
        );
        let endless = refusal(coloured(&chain("add", &c1, &c1, MANY), ""));
        assert_eq!(endless.kind(), ReadErrorKind::Limit(Limit::Nesting(200)));
    });
}

#[test]
fn deep_pages_and_long_chains_of_references_are_read() {
    on_small_stack(|| {
        let pages = [
            "<page>".repeat(MANY),
            r#"<place id="r0"/><transition id="t"/>"#.to_owned(),
            "</page>".repeat(MANY),
        ];
        let links = (1..=MANY / 2).rev().map(|at| {
            format!(
                r#"<referencePlace id="r{at}" ref="r{}"/><arc source="r{at}" target="t"/>"#,
                at - 1
            )
        });
        assert_eq!(
            meaning(file(
                "",
                &pages.into_iter().chain(links).collect::<String>()
            )),
            ["", "t: 50000*r0 ->"]
        );
        let json = format!(r#"{{"places": {}"#, "[".repeat(MANY));
        assert_eq!(refusal(json).kind(), ReadErrorKind::Malformed);
    });
}

#[test]
fn many_warnings_on_one_line_have_their_positions() {
    let names: Vec<_> = (0..MANY).map(|at| format!("t{at:06}")).collect();
    let document = document(format!(".transitions {}", names.join(" ")));
    let columns = document
        .warnings()
        .iter()
        .map(|warning| warning.diagnostic().position().unwrap().column);
    assert!(columns.eq((0..MANY).map(|at| 14 + 8 * at)));
}

#[test]
fn each_refusal_names_its_limit() {
    let entities = |count: usize, base: &str, uses: usize| {
        let entity =
            |at: usize| format!("<!ENTITY e{} '{}'>", at + 1, format!("&e{at};").repeat(10));
        let declared: String = (0..count).map(entity).collect();
        format!(
            "<!DOCTYPE pnml [<!ENTITY e0 '{base}'>{declared}]><pnml>{}</pnml>",
            format!("&e{count};").repeat(uses)
        )
    };
    let doubling: String = (0..60)
        .map(|at| product(&format!("S{}", at + 1), &[&*format!("S{at}"); 2]))
        .collect();
    let defaults = Limits::default();
    let (bytes, class) = (
        Limit::InputBytes(defaults.input_bytes),
        Limit::ClassSize(defaults.class_size),
    );
    for (text, limit) in [
        ("class C = c[1000000000]".to_owned(), class),
        (
            "class C = -9223372036854775807..9223372036854775807".to_owned(),
            class,
        ),
        ("class C = {a[60000], b[60000]}".to_owned(), class),
        (format!("class C = {}[100000]", "c".repeat(MANY)), bytes),
        (
            file(
                &named("R", r#"<finiteintrange start="0" end="1000000000"/>"#),
                "",
            ),
            class,
        ),
        (
            file(&(named("S0", "<bool/>") + &doubling), ""),
            Limit::Nesting(defaults.nesting),
        ),
        (entities(9, "lol", 1), bytes),
        (entities(0, &"x".repeat(MANY), MANY), bytes),
    ] {
        let error = refusal(text);
        assert_eq!(error.kind(), ReadErrorKind::Limit(limit), "{error}");
        assert!(error.to_string().contains(&limit.to_string()), "{error}");
    }
    let circular = refusal(entities(0, "&e0;", 1));
    assert_eq!(circular.kind(), ReadErrorKind::Limit(Limit::Nesting(10)));
    assert!(
        circular.to_string().ends_with("no setting allows more"),
        "{circular}"
    );
    let attributes: String = (0..50_000).map(|at| format!(" a{at}=''")).collect();
    assert!(
        refusal(format!("<pnml{attributes}/>"))
            .to_string()
            .contains("more than 256 attributes")
    );
}

#[test]
fn limits_are_exact_and_adjustable() {
    type Case = (&'static str, fn(Limits, u64) -> Limits, u64);
    let cases: [Case; 6] = [
        ("sys a", Limits::with_input_bytes, 5),
        ("class C = c[100001]", Limits::with_class_size, 100_001),
        ("sys a, b", Limits::with_places, 2),
        (".places a b", Limits::with_places, 2),
        (".transitions t u", Limits::with_transitions, 2),
        ("param n = ((1))", Limits::with_nesting, 2),
    ];
    for (text, with, needed) in cases {
        let under = |bound| {
            read(
                text.as_bytes(),
                &ReadOptions::new().with_limits(&with(Limits::default(), bound)),
            )
        };
        under(needed).unwrap();
        assert!(
            matches!(
                under(needed - 1).unwrap_err().kind(),
                ReadErrorKind::Limit(_)
            ),
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_file_is_read_or_refused_at_a_true_position(
        sample in proptest::sample::select(crate::fixtures::ALL.to_vec()),
        edits in proptest::collection::vec((any::<Index>(), 0..12_usize, any::<Index>(), 0..12_usize), 1..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, removed, from, copied) in edits {
            let at = at.index(bytes.len());
            let piece = sample.bytes().skip(from.index(sample.len())).take(copied);
            bytes.splice(at..bytes.len().min(at + removed), piece);
        }
        let options = ReadOptions::new();
        for error in [read(&bytes, &options).err(), read_strategy(&bytes, &options).err()].into_iter().flatten() {
            prop_assert!(!error.to_string().contains(char::is_control));
            if let Some(span) = error.diagnostic().span() {
                prop_assert!(error.source_text().unwrap().text().get(span).is_some());
            }
        }
    }
}
