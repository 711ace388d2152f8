//! Errors and warnings go to standard error, with the line that they concern.

use crate::sandbox::{Ran, Sandbox};

#[test]
fn an_error_shows_its_line_and_the_near_name() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "game.hlpg",
        "\u{feff}env Büro\r\nsys Ready\r\ngo: Büro -> Raedy\r\n",
    );
    let expected = "\
error: unknown place `Raedy`
 --> game.hlpg:3:13
  |
3 | go: Büro -> Raedy
  |             ^^^^^
  |
  = help: did you mean `Ready`?
";
    for command in ["solve", "game", "reach", "solve --json"] {
        assert_eq!(
            sandbox
                .run(&format!("{command} game.hlpg"))
                .refuses("error")
                .err,
            expected
        );
    }
    sandbox
        .run_on("game.hlpg", "solve -")
        .refuses("<stdin>:3:13");
}

#[test]
fn a_very_long_line_is_cut_and_keeps_its_column() {
    let sandbox = Sandbox::new();
    let places: String = (0..20_000).map(|i| format!("é{i}, ")).collect();
    let line = format!("sys {places}? {places}");
    sandbox.write("game", &line);
    let column = line.chars().position(|c| c == '?').unwrap() + 1;
    let ran = sandbox
        .run("solve game")
        .refuses(&format!("game:1:{column}"))
        .says("é19999, ?");
    assert!(ran.err.len() < 1000, "{}", ran.err);
}

#[test]
fn every_cut_of_a_file_ends_in_a_verdict_or_a_message() {
    let sandbox = Sandbox::new();
    let text = "class Ü = ü[2]\nvar x : Ü\n\nenv É : Ü\nt: É(x) ->\n";
    for end in 0..text.len() {
        sandbox.write("game", &text.as_bytes()[..end]);
        let ran = sandbox.run("solve game");
        assert!(
            ran.code == Some(0) || ran.code == Some(2) && ran.err.contains("--> game"),
            "{ran:?}"
        );
    }
}

#[test]
fn bad_usage_and_unreadable_input_name_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "buchi.apt",
        ".type LPN .options condition=\"A_BUCHI\" .places p",
    );
    for (arguments, cause) in [
        ("", "Usage"),
        ("solve", "<GAME>"),
        ("solve cs.hlpg --timeout 0", "positive number of seconds"),
        ("solve cs.hlpg --max-memory lots", "such as 512M"),
        ("solve cs.hlpg --set n", "`n=5`"),
        ("solve cs.hlpg --set size=3", "no parameter `size`"),
        ("solve missing.hlpg", "cannot read `missing.hlpg`"),
        ("solve .", "cannot read `.`"),
        ("solve client-server", "`petrisynth example client-server`"),
        ("solve -", "the file is empty"),
        ("solve buchi.apt", "A_BUCHI"),
        ("convert buchi.apt out.pnml", "A_BUCHI"),
        ("check cs.hlpg cm.hlpg", "give the game first"),
    ] {
        sandbox.run(arguments).refuses(cause);
    }
}

#[test]
fn likely_slips_get_a_warning_and_leave_the_result_alone() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "game",
        "class C = c[3]\nenv E\nsys P : C\ninit P(c1)\nidle: ->\n",
    );
    let ran = sandbox.run("solve game --json").exits(0);
    assert_eq!(ran.json()["verdict"], "realizable");
    let ran = ran
        .says("bad")
        .says("environment")
        .says("game:2:5")
        .says("`c1`")
        .says("`idle`");
    assert_eq!(ran.err.matches("warning:").count(), 5, "{}", ran.err);
}

#[test]
fn a_flood_of_warnings_is_cut_short() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "game",
        (0..500).map(|i| format!("sys P{i}\n")).collect::<String>(),
    );
    let ran = sandbox
        .run("reach game")
        .exits(0)
        .says("and 490 other warnings");
    assert_eq!(ran.err.matches("warning:").count(), 11);
}

#[test]
fn control_codes_in_a_file_do_not_reach_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("game", "sys \u{1b}[2J");
    let output = sandbox
        .command("solve game")
        .env("CLICOLOR_FORCE", "1")
        .output()
        .unwrap();
    let ran = Ran::from(output).exits(2);
    assert!(!ran.err.contains("\u{1b}[2J"), "{ran:?}");
}

#[test]
fn no_color_turns_colours_off() {
    let sandbox = Sandbox::new();
    for arguments in ["solve missing", "solve --wrong"] {
        let mut command = sandbox.command(arguments);
        command.env("CLICOLOR_FORCE", "1");
        assert!(command.output().unwrap().stderr.contains(&0x1b));
        assert!(
            !command
                .env("NO_COLOR", "1")
                .output()
                .unwrap()
                .stderr
                .contains(&0x1b)
        );
    }
}
