//! Pictures: their notation, their geometry, and what they do with awkward input.

use petrisynth_formats::{DrawError, Graph, GraphEdge, GraphNode, write_dot, write_svg};
use petrisynth_net::{Control, Limit, Limits, PtNetBuilder, StopReason, arbitrary};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::common::{document, seeded, written};
use crate::image::Image;

const GAME: &str = r#"
    game "demo"
    class C = cyclic c[2]
    class Many = m[9]
    subclass Few : Many = {m1, m3}
    var x, y : C
    var z : Many
    env E
    sys P : C
    sys Crowd
    bad B : C * Many
    init 2 * E, P(C), 7 * Crowd
    t: E, P(x) -> E, P(C - (x + succ(y))), 3 * Crowd if x != y and (x < y or z in Few)
    u: P(2 * pred(x)) -> B(x, m2)
"#;

#[test]
fn a_game_is_drawn_in_the_fields_notation() {
    let image = Image::of(document(GAME).net());
    let looks = |name| {
        let node = image.node(name);
        (node.grey, node.double, node.dots, node.texts.join("|"))
    };
    assert_eq!(looks("E"), (false, false, 2, "E".into()));
    assert_eq!(looks("P"), (true, false, 0, "c1, c2|P|C".into()));
    assert_eq!(looks("Crowd"), (true, false, 0, "7|Crowd".into()));
    assert_eq!(looks("B"), (true, true, 0, "B|C × Many".into()));
    assert_eq!(looks("t").3, "t|[x ≠ y ∧ (x < y ∨ z ∈ Few)]");
    let texts = [
        "demo",
        "x, y ∈ C = {c1, c2}, cyclic",
        "z ∈ Many = {m1, …, m9}",
        "Few = {m1, m3} ⊆ Many",
        "x",
        "C − (x + succ(y))",
        "3",
        "2·pred(x)",
        "(x, m2)",
    ];
    assert_eq!(image.loose_texts, texts);
    // The two arcs between E and t are one line with two heads.
    let heads: Vec<_> = image.arrows.iter().map(|arrow| arrow.tips.len()).collect();
    assert_eq!(heads, [2, 1, 1, 1, 1, 1]);
    image.assert_tidy();
}

#[test]
fn a_strategy_shows_its_labels_and_a_plain_net_has_no_grey() {
    let mut builder = PtNetBuilder::new("");
    let (place, transition) = (builder.add_place("p0"), builder.add_transition("t0"));
    builder.set_place_label(place, "Idle");
    builder.set_transition_label(transition, "work");
    builder.add_input(transition, place, 2);
    let image = Image::of(&builder.build().unwrap());
    assert!(!image.node("Idle").grey);
    assert_eq!(image.node("work").texts, ["work"]);
    assert_eq!(image.loose_texts, ["2"]);
}

#[test]
fn dot_has_the_same_notation() {
    let dot = written(|out| write_dot(document(GAME).net(), out));
    for line in [
        r##"n0 [shape=circle, margin=0, label="••", fillcolor="#ffffff", xlabel="E"];"##,
        r##"label="", fillcolor="#d4d4d4", xlabel="B\nC × Many", peripheries=2];"##,
        "n0 -> n4 [dir=both];",
        r#"n5 -> n3 [label="(x, m2)"];"#,
    ] {
        assert!(dot.contains(line), "{line}\n{dot}");
    }
}

#[test]
fn a_two_player_game_shows_owners_acceptance_losses_and_choices() {
    let mut graph = Graph::new("");
    let start = graph.add_node(GraphNode::new("two\nlines").with_initial(true));
    let goal = graph.add_node(GraphNode::new("goal").with_env(true).with_accepting(true));
    let pit = graph.add_node(GraphNode::new("pit").with_lost(true));
    graph.add_edge(GraphEdge::new(start, goal).with_chosen(true));
    graph.add_edge(GraphEdge::new(start, pit));
    graph.add_edge(GraphEdge::new(goal, goal).with_label("stay"));

    let image = Image::of(&graph);
    let looks = |name| {
        let node = image.node(name);
        (node.grey, node.double, node.dashed, node.texts.join("|"))
    };
    assert_eq!(looks("two"), (true, false, false, "two|lines".into()));
    assert_eq!(looks("goal"), (false, true, false, "goal|stay".into()));
    assert_eq!(looks("pit"), (true, false, true, "pit".into()));
    assert!(image.arrows[0].thickness > image.arrows[1].thickness);

    let dot = written(|out| write_dot(&graph, out));
    for line in [
        "start0 -> n0;",
        "n0 -> n1 [penwidth=2.5",
        "n0 -> n2;",
        "filled,dashed,rounded",
    ] {
        assert!(dot.contains(line), "{line}\n{dot}");
    }
}

#[test]
fn names_stay_text() {
    let name = "</text><a b=\"\\N\"/>&lt;]]>";
    let mut graph = Graph::new(name);
    let ends = [name, "a\0\u{1B}\u{FFFF}\u{202E}"].map(|n| graph.add_node(GraphNode::new(n)));
    graph.add_edge(GraphEdge::new(ends[0], ends[1]).with_label(name));

    let image = Image::of(&graph);
    assert_eq!(image.loose_texts, [name, name]);
    assert_eq!(image.nodes[0].texts, [name]);
    assert_eq!(image.nodes[1].texts, ["a����"]);

    let dot = written(|out| write_dot(&graph, out));
    let quoted = r#"label="</text><a b=\"\\N\"/>&amp;lt;]]>""#;
    assert_eq!(dot.matches(quoted).count(), 3, "{dot}");
    assert!(dot.contains("\"a����\""));
}

#[test]
fn a_huge_name_is_cut_short() {
    let mut graph = Graph::new("");
    graph.add_node(GraphNode::new("é".repeat(1_000_000)));
    let image = Image::of(&graph);
    assert_eq!(image.nodes[0].texts.last().unwrap(), "…");
    assert!(image.width < 1000.0 && image.height < 1000.0);
}

#[test]
fn an_empty_graph_is_an_empty_image() {
    let image = Image::of(&Graph::new(""));
    assert!(image.nodes.is_empty() && image.width > 0.0 && image.height > 0.0);
}

fn graph(node_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut graph = Graph::new("");
    let node = |index: usize| GraphNode::new("line\n".repeat(1 + index % 3 * 2));
    let nodes: Vec<_> = (0..node_count).map(|i| graph.add_node(node(i))).collect();
    for (from, to) in edges {
        graph.add_edge(GraphEdge::new(nodes[from], nodes[to]));
    }
    graph
}

#[test]
fn too_much_is_refused_before_anything_is_written() {
    let path = || (1..1000).map(|node| (node - 1, node));
    let long_edges = graph(1000, path().chain((0..100).map(|node| (node, 999))));
    for (graph, limit) in [(&graph(1000, path()), 1998), (&long_edges, 3000)] {
        let control = Control::new(Limits::default().with_picture_size(limit));
        let mut out = Vec::new();
        match write_svg(graph, &control, &mut out) {
            Err(DrawError::TooLarge { size, limit: named }) => {
                assert!(size > limit && named == Limit::PictureSize(limit));
            }
            other => panic!("{other:?}"),
        }
        assert!(out.is_empty());
    }
}

#[test]
fn a_layout_can_be_cancelled_and_a_writer_can_fail() {
    let (graph, control) = (graph(2, [(0, 1)]), Control::default());
    let full = write_svg(&graph, &control, &mut [0; 10][..]);
    assert!(matches!(full, Err(DrawError::Io(_))));
    control.cancel();
    match write_svg(&graph, &control, Vec::new()) {
        Err(DrawError::Stopped(stopped)) => assert_eq!(stopped.reason(), StopReason::Cancelled),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_tree_is_drawn_without_crossings() {
    // The children are numbered out of order, so that the input gives no hint.
    let shuffled = |node: usize| node * 17 % 40;
    let edges = (1..40).map(|node| (shuffled((node - 1) / 3), shuffled(node)));
    let image = Image::of(&graph(40, edges));
    let ends = |index: usize| (image.arrows[index].line[0], image.arrows[index].tips[0]);
    for (a, b) in (0..39).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let ((a_top, a_tip), (b_top, b_tip)) = (ends(a), ends(b));
        let side_by_side = a_top.1 < b_tip.1 && b_top.1 < a_tip.1;
        assert!(!side_by_side || (a_top.0 < b_top.0) == (a_tip.0 < b_tip.0));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_edge_joins_its_own_nodes(count in 1..14_usize, edges in vec(any::<(Index, Index)>(), 0..24)) {
        let edges = edges.iter().map(|(from, to)| (from.index(count), to.index(count)));
        let image = Image::of(&graph(count, edges.clone()));
        image.assert_tidy();
        let drawn = image.arrows.iter().map(|a| (image.touched(a.line[0]), image.touched(a.tips[0])));
        prop_assert!(drawn.eq(edges.filter(|(from, to)| from != to)));
    }

    #[test]
    fn random_nets_are_tidy(net in arbitrary::symmetric_net()) {
        let image = Image::of(&net);
        prop_assert_eq!(image.nodes.len(), net.place_count() + net.transition_count());
        image.assert_tidy();
    }
}
