//! Generated code, as far as cargo's own tools can judge it.

use petrisynth::codegen::{GenerateError, Language, generate};
use petrisynth::net::{Control, GoalKind, Guard, RepresentedNet, SymmetricNetBuilder};

use super::cases::{Case, WINNING};
use super::drivers::{folder, run, write_code, write_rust};
use super::random;
use crate::files::{example, in_package, net};

/// Keywords, names that the code uses itself, and what could break out of a comment.
const NAMES: &[&str] = &[
    "self",
    "Self",
    "type",
    "int",
    "do",
    "never",
    "state",
    "kind",
    "Action",
    "Place",
    "step",
    "new",
    "Option",
    "Some",
    "None",
    "ALL",
    "a_l_l",
    "core",
    "u8",
    "foo",
    "errno",
    "linux",
    "init",
    "place",
    "ab",
    "Ab",
    "AB",
    "a_b",
    "a b",
    "ab2",
    "ab_init",
    "ab_most",
    "at ab",
    "nowhere",
    "1",
    "01",
    "_",
    "Größe",
    "状態",
    "état",
    "*/",
    "/*",
    "??/",
    "a\\",
    "x\n#error",
    "`\n```",
    "\u{202e}",
    "\"",
    "{}",
    "%s",
];

/// Each of the names is that of a class, a colour, a variable, a place, a transition and a process.
pub(super) fn awkward() -> Case {
    let mut builder = SymmetricNetBuilder::new("*/ awkward");
    let every = builder.add_class("every", NAMES.iter().copied()).unwrap();
    let long = "Long".repeat(300);
    let own = builder.add_variable(&long, every).unwrap();
    let pool = builder.add_place(&long, &[every]).unwrap();
    let member = builder.add_process(&long, &[own]).unwrap();
    builder.set_env(pool, true).unwrap();
    builder
        .add_process_part(member, pool, own, Guard::TRUE)
        .unwrap();
    for &name in NAMES {
        let class = builder.add_class(name, [format!("{name} 1")]).unwrap();
        let x = builder.add_variable(name, class).unwrap();
        let (place, t) = (
            builder.add_place(name, &[class]).unwrap(),
            builder.add_transition(name),
        );
        let process = builder.add_process(name, &[x]).unwrap();
        builder
            .add_process_part(process, place, x, Guard::TRUE)
            .unwrap();
        builder.add_initial_tokens(place, class).unwrap();
        builder
            .add_input(t, place, x)
            .unwrap()
            .add_output(t, place, x)
            .unwrap();
        builder.set_fair(t, true).unwrap();
    }
    let goal = builder.add_goal(GoalKind::Transient);
    let closer = NAMES.iter().position(|&name| name == "*/").unwrap();
    let closer = builder.colour(every, closer).unwrap();
    builder.add_goal_tokens(goal, pool, closer).unwrap();
    let game = RepresentedNet::new(&builder.build(), &Control::default()).unwrap();
    Case {
        name: "awkward names".to_owned(),
        strategy: random::strategy(&game, 0, 1),
        game,
    }
}

#[test]
fn generated_rust_compiles_and_runs_in_step_with_the_controller() {
    let folder = folder("generated-rust");
    write_rust(&folder, &WINNING);
    run(&folder, "rustc --edition 2024 main.rs");
    assert_eq!(run(&folder, "./main"), "in step\n");
    write_code(&folder, &awkward(), Language::Rust, "awkward.rs");
    run(
        &folder,
        "rustc -D warnings --crate-type lib --emit metadata awkward.rs",
    );
}

#[test]
fn code_is_refused_without_processes_or_a_win_and_promela_is_not() {
    let plain = Case::solved("whac-a-mole", example("whac-a-mole", ""));
    let mut losing = Case::stored("mutex", "k=3,free=0");
    let text = petrisynth::Example::named("mutex").unwrap().text();
    losing.game = net(text.replace("\nfair ", "\n// fair "), "k=3,free=0");
    let write = |game: &Case, strategy: &Case, language| {
        generate(
            &game.game,
            &strategy.strategy,
            language,
            "x",
            &Control::default(),
        )
    };
    for language in [Language::C, Language::Rust] {
        assert!(matches!(
            write(&plain, &plain, language),
            Err(GenerateError::NoProcess)
        ));
        assert!(matches!(
            write(&losing, &losing, language),
            Err(GenerateError::Loses(_))
        ));
    }
    for case in [&plain, &losing] {
        assert!(write(case, case, Language::Promela).is_ok());
    }
    for language in [Language::C, Language::Rust, Language::Promela] {
        assert!(matches!(
            write(&losing, &plain, language),
            Err(GenerateError::Label(_))
        ));
    }
}

#[test]
fn the_example_has_the_code_that_its_strategy_gives() {
    let read = |file| std::fs::read(in_package("examples/alternating_bit").join(file)).unwrap();
    let case = Case::read(
        "abp",
        example("alternating-bit", "m=2"),
        &read("strategy.apt"),
    );
    let code = write_code(
        &folder("generated-example"),
        &case,
        Language::Rust,
        "machines.rs",
    );
    assert!(
        code.as_bytes() == read("machines.rs"),
        "generate machines.rs again"
    );
}
