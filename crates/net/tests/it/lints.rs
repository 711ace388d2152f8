//! Each lint is given for its slip, and not for a sound game.

use petrisynth_net::{Guard, Lint};

use crate::Outcome;
use crate::models::Sketch;

fn messages(sketch: &Sketch) -> Vec<String> {
    let net = sketch.represent();
    net.lints()
        .iter()
        .map(|lint| lint.display(net.symmetric()).to_string())
        .collect()
}

fn sound_game() -> Outcome<Sketch> {
    let mut s = Sketch::new(4)?;
    let (start, everyone) = (s.builder.add_place("Start", &[])?, s.sum(&[1, 2, 3, 4]));
    s.builder.set_env(start, true)?.set_bad(s.q, true)?;
    s.builder
        .add_initial_tokens(start, ())?
        .add_initial_tokens(s.p, everyone)?;
    s.step(s.x, s.x, Guard::TRUE)?;
    Ok(s)
}

#[test]
fn missing_parts_are_named() -> Outcome {
    assert_eq!(sound_game()?.represent().lints(), []);
    let mut s = Sketch::new(2)?;
    s.builder
        .set_env(s.q, true)?
        .add_initial_tokens(s.p, s.class)?;
    s.step(s.x, s.x, Guard::not_equal(s.x, s.x))?;
    let expected = [
        "the game has no bad place",
        "the game starts with no environment token",
        "nothing marks place `Q`",
        "transition `t` has no mode in which it could fire",
    ];
    assert_eq!(messages(&s), expected);
    assert_eq!(
        Vec::from_iter(s.represent().lints().into_iter().map(Lint::needs_game)),
        [true, true, false, false]
    );
    Ok(())
}

#[test]
fn the_constant_that_stands_out_is_blamed_unless_the_class_is_meant_to_be_divided() -> Outcome {
    let mut s = sound_game()?;
    let third = s.c(3);
    s.step(s.x, third, Guard::TRUE)?;
    assert_eq!(
        messages(&s),
        ["the constant `c3` breaks the symmetry of class `C`"]
    );
    s.builder.add_subclass("Boss", s.class, [third])?;
    assert_eq!(s.represent().lints(), []);
    Ok(())
}
