//! Sketches that are likely to be of a kind. Only a survey can tell whether they are.

use fastrand::Rng;

use super::chance::chance;
use super::colours::coloured;
use super::kind::GameKind;
use super::machines::machines;
use super::memory::{private_bits, secret_bit};
use super::mutate::{
    add_combination, add_env_player, add_system_loop, add_transient, close_loop, leave_class,
    mutate,
};
use super::races::near_race;
use super::services::{independent, scheduled};
use super::sketch::Sketch;

/// A sketch that is made from nothing.
pub(super) fn fresh(rng: &mut Rng, kind: GameKind, is_coloured: bool) -> Sketch {
    let is_endless = is_to_be_endless(rng, kind);
    let mut sketch = match kind {
        GameKind::Transient | GameKind::SystemLoop if is_endless && rng.bool() => scheduled(rng),
        GameKind::FinitePlayers if rng.bool() => private_bits(rng),
        GameKind::EndlessPlayers if rng.bool() => independent(rng),
        _ if chance(rng, 45) => {
            let mut sketch = near_race(rng, is_endless);
            // The tokens that might race for the last transition must not meet at all.
            if kind == GameKind::Forbidden && chance(rng, 60) {
                let mut last = sketch.transitions.remove(0);
                last.outputs.clear();
                sketch.forbidden.push(last);
                sketch.transitions.remove(0);
            }
            sketch
        }
        _ if is_endless && chance(rng, 30) => secret_bit(rng),
        _ => machines(rng, is_endless),
    };
    adapt(rng, kind, &mut sketch, true);
    let changes = rng.u32(..2);
    finish(rng, sketch, is_coloured, changes)
}

/// A sketch that differs from `parent` by a few changes.
pub(super) fn mutant(rng: &mut Rng, kind: GameKind, is_coloured: bool, parent: &Sketch) -> Sketch {
    let mut sketch = parent.clone();
    if is_to_be_endless(rng, kind) && chance(rng, 30) {
        close_loop(rng, &mut sketch);
    }
    let is_thorough = chance(rng, 30);
    adapt(rng, kind, &mut sketch, is_thorough);
    let changes = rng.u32(1..=3);
    finish(rng, sketch, is_coloured, changes)
}

fn is_to_be_endless(rng: &mut Rng, kind: GameKind) -> bool {
    let percent = match kind {
        GameKind::Finite | GameKind::FinitePlayers => 0,
        GameKind::Any => 25,
        GameKind::Forbidden | GameKind::SystemLoop => 40,
        GameKind::Transient => 85,
        GameKind::Endless | GameKind::EndlessPlayers => 100,
    };
    chance(rng, percent)
}

/// Adds the goals that the kind needs, and if `is_thorough` whatever else it may have.
fn adapt(rng: &mut Rng, kind: GameKind, sketch: &mut Sketch, is_thorough: bool) {
    if sketch.transitions.is_empty() {
        let place = sketch.add_place(0);
        sketch.add_transition(&[place], &[]);
    }
    let env_tokens = sketch
        .places
        .iter()
        .filter(|p| p.is_env && p.tokens > 0)
        .count();
    match kind {
        GameKind::Finite | GameKind::Endless => return,
        GameKind::Forbidden if sketch.forbidden.is_empty() => add_combination(rng, sketch),
        GameKind::Transient if sketch.transient.is_empty() => add_transient(rng, sketch),
        GameKind::SystemLoop if is_thorough => add_system_loop(rng, sketch),
        GameKind::FinitePlayers | GameKind::EndlessPlayers if env_tokens < 2 => {
            add_env_player(rng, sketch)
        }
        GameKind::Any if rng.bool() => leave_class(rng, sketch),
        _ => {}
    }
    if is_thorough && chance(rng, 20) {
        add_combination(rng, sketch);
    }
    if is_thorough && kind != GameKind::Forbidden && chance(rng, 20) {
        add_transient(rng, sketch);
    }
}

fn finish(rng: &mut Rng, mut sketch: Sketch, is_coloured: bool, changes: u32) -> Sketch {
    if is_coloured && sketch.classes.is_empty() {
        sketch = coloured(rng, sketch);
    }
    for _ in 0..changes {
        mutate(rng, &mut sketch);
    }
    sketch
}
