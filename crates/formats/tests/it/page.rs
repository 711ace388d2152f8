//! What a page is given. What its script does with that is tested in a browser, by `.ci/page`.

use petrisynth_formats::{Page, PageError, Replay, write_html};
use petrisynth_net::{Control, Limits, RepresentedNet};
use serde_json::{Value, json};

use crate::common::{document, represented, strategy};

fn game() -> RepresentedNet {
    let text =
        "class Hole = h[2]; var x : Hole; env Hidden; env Showing : Hole; sys Arm; bad Missed
        init Hidden, Arm
        show: Hidden -> Showing(x); hide: Showing(x) -> Hidden; miss: Arm -> Missed";
    represented(document(text).net())
}

fn html(page: &Page<'_>, control: &Control) -> String {
    let mut bytes = Vec::new();
    write_html(page, control, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn data(page: &Page<'_>) -> Value {
    let html = html(page, &Control::default());
    let (_, rest) = html.split_once("application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn a_token_game_has_the_modes_and_the_losses_in_the_users_words() {
    let data = data(&Page::token_game(&game()));
    let show = json!({"name": "show(x=h2)", "node": 4, "env": true, "label": 1, "takes": [[0, 1]], "puts": [[2, 1]]});
    assert_eq!(data["game"]["moves"][1], show);
    assert_eq!(data["tokens"][2], json!({"place": 1, "text": "h2"}));
    let missed = json!([{"tokens": [[4, 1]], "text": "The bad place Missed is marked."}]);
    assert_eq!(data["losses"], missed);
}

#[test]
fn a_strategy_must_copy_the_game() {
    let (game, text) = (
        game(),
        ".places p[label=Arm] .transitions t[label=miss] .flows t: {p} -> {}",
    );
    let fitting = strategy(text);
    let data = data(&Page::strategy(&game, &fitting).unwrap());
    assert_eq!(data["strategy"]["tokens"], json!([3]));
    assert_eq!(data["strategy"]["moves"][0]["env"], false);
    for (from, to, node) in [("Arm", "miss", "p"), ("[label=miss]", "", "t")] {
        let error = Page::strategy(&game, &strategy(&text.replace(from, to))).unwrap_err();
        assert_eq!(error, PageError::UnknownLabel(node.to_owned()));
    }
}

#[test]
fn plays_are_replayed_in_advance() {
    let game = game();
    let [show, hide, miss] =
        ["show_h1", "hide_h1", "miss"].map(|name| game.pt().find_transition(name).unwrap());
    let endless = Replay::new("", vec![miss])
        .with_cycle(vec![show, hide])
        .with_note(9, "late");
    let frames = &data(&Page::plays(&game, vec![endless.clone()]).unwrap())["plays"][0]["frames"];
    let column = |key| Value::from_iter((0..4).map(|step| frames[step][key].clone()));
    assert_eq!(column("repeats"), json!([false, false, true, true]));
    assert_eq!(column("notes"), json!([[], [], [], ["late"]]));
    assert_eq!(frames[2]["marking"], json!([[1, 1], [4, 1]]));

    let error = |play| Page::plays(&game, vec![endless.clone(), play]).unwrap_err();
    assert_eq!(
        error(Replay::new("", vec![show, show])),
        PageError::NotEnabled { play: 1, firing: 1 }
    );
    assert_eq!(
        error(Replay::new("", vec![]).with_cycle(vec![show])),
        PageError::OpenCycle(1)
    );
}

#[test]
fn names_stay_text() {
    let name = "</script></template></title><!--<b>";
    let text = format!(
        "game {name:?}; class C = {{{name:?}}}; env {name:?} : C; {name:?}: {name:?}(C) ->"
    );
    let game = represented(document(text).net());
    let replay = Replay::new(name, vec![])
        .with_outcome(name)
        .with_note(0, name);
    for page in [
        Page::token_game(&game),
        Page::plays(&game, vec![replay]).unwrap(),
    ] {
        let page = page.with_summary(name);
        let html = html(&page, &Control::default());
        assert!(!html.contains("<b>") && !html.contains("<!--"));
        assert_eq!(data(&page)["places"][0]["name"], name);
    }
}

#[test]
fn a_net_too_large_to_draw_gets_a_page_without_its_picture() {
    let game = game();
    let small = Control::new(Limits::default().with_picture_size(3));
    assert!(html(&Page::token_game(&game), &Control::default()).contains("<svg"));
    assert!(!html(&Page::token_game(&game), &small).contains("<svg"));
}
