//! Random games, made from nothing. They aim at the class, but only a survey can tell.

use fastrand::Rng;

use super::sketch::{Class, Condition, Pick, Sketch};

pub(super) fn choose<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

pub(super) fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

/// An environment and a few system players, each a state machine, that meet and send messages.
///
/// States only go up, unless `is_endless`. Then a player can go anywhere when it meets the
/// environment or takes a message, so it can leave a place and come back while its partners wait.
pub(super) fn machines(rng: &mut Rng, is_endless: bool) -> Sketch {
    let mut sketch = Sketch::default();
    let player_count = rng.usize(2..=4);
    let mut states = Vec::new();
    for player in 0..player_count {
        let count = if player == 0 {
            rng.usize(3..=6)
        } else {
            rng.usize(1..=4)
        };
        let own: Vec<_> = (0..count).map(|_| sketch.add_place(player)).collect();
        sketch.places[own[0]].tokens = 1;
        states.push(own);
    }
    let messages: Vec<_> = (0..rng.usize(..=3))
        .map(|m| sketch.add_place(player_count + m))
        .collect();
    let bad = sketch.add_place(player_count + messages.len());
    sketch.places[bad].is_bad = true;

    // Each transition starts from a marking that those before it can reach, so that few are dead.
    let mut reached = vec![(vec![0; player_count], Vec::new())];
    for _ in 0..rng.usize(5..=16) {
        let (mut at, mut sent) = reached[rng.usize(..reached.len())].clone();
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        let mut players: Vec<_> = (1..player_count).collect();
        rng.shuffle(&mut players);
        let has_env = chance(rng, 55);
        players.truncate(choose(
            rng,
            if has_env {
                &[0, 0, 1, 1, 2]
            } else {
                &[1, 1, 2, 2, 3]
            },
        ));
        players.extend(has_env.then_some(0));
        if chance(rng, 60) {
            inputs.extend(sent.pop());
        }
        let is_free = is_endless && (has_env || !inputs.is_empty());
        let mut advances = false;
        for &player in &players {
            let (from, count) = (at[player], states[player].len());
            let least = if is_free {
                0
            } else {
                (from + usize::from(chance(rng, 80))).min(count - 1)
            };
            at[player] = rng.usize(least..count).min(rng.usize(least..count));
            advances |= at[player] > from;
            inputs.push(states[player][from]);
            outputs.push(states[player][at[player]]);
        }
        let may_send = advances || (is_endless && has_env);
        if let Some(&message) = messages.get(rng.usize(..4))
            && may_send
            && !sent.contains(&message)
        {
            outputs.push(message);
            sent.push(message);
        }
        if chance(rng, 12) {
            sketch.add_transition(&inputs, &[bad]);
        } else if may_send || inputs.len() > players.len() {
            sketch.add_transition(&inputs, &outputs);
            reached.push((at, sent));
        }
    }
    sketch
}

/// An endless game that takes memory to win. The environment goes round a ring of phases with a
/// secret bit. In each phase it changes the bit, meets a player, has players meet, or asks one of
/// them for the bit. Players have no states in which to keep what they learn.
pub(super) fn quiz(rng: &mut Rng) -> Sketch {
    let mut sketch = Sketch::default();
    let mut next_player = 1..;
    let mut token = |sketch: &mut Sketch| sketch.add_place(next_player.next().unwrap());
    let players: Vec<_> = (0..rng.usize(1..=3)).map(|_| token(&mut sketch)).collect();
    let bits = |sketch: &mut Sketch| [sketch.add_place(0), sketch.add_place(0)];
    let phases: Vec<_> = (0..rng.usize(2..=4)).map(|_| bits(&mut sketch)).collect();
    for &p in players.iter().chain(&phases[0][..1]) {
        sketch.places[p].tokens = 1;
    }
    for (index, &now) in phases.iter().enumerate() {
        for option in 0..rng.usize(1..=2) {
            let next = if option == 0 {
                index + 1
            } else {
                rng.usize(..phases.len())
            };
            let next = phases[next % phases.len()];
            let mut met = vec![choose(rng, &players), choose(rng, &players)];
            met.dedup();
            let kind = rng.u32(..5);
            let waiting = if kind == 2 { bits(&mut sketch) } else { next };
            let [call, reply] = [(); 2].map(|()| if kind == 2 { token(&mut sketch) } else { 0 });
            let with = |places: &[usize], more: usize| [places, &[more]].concat();
            let answers = match kind {
                2 => {
                    sketch.add_transition(&with(&met, call), &with(&met, reply));
                    [0; 2]
                }
                _ => [rng.usize(..2), rng.usize(..2)],
            };
            for bit in 0..2 {
                match kind {
                    0 => next
                        .iter()
                        .for_each(|&to| sketch.add_transition(&[now[bit]], &[to])),
                    1 => sketch.add_transition(&with(&met, now[bit]), &with(&met, next[bit])),
                    2 => {
                        sketch.add_transition(&[now[bit]], &[waiting[bit], call]);
                        sketch.add_transition(&[waiting[bit], reply], &[next[bit]]);
                    }
                    // The player must allow one of two transitions, and only one is harmless.
                    _ => {
                        let inputs = with(&met, now[bit]);
                        sketch.add_transition(&inputs, &with(&met, next[answers[bit]]));
                        sketch.add_transition(&inputs, &with(&met, next[1 - answers[bit]]));
                    }
                }
            }
        }
    }
    // In one phase, a player stakes the game on the bit.
    let (now, player) = (choose(rng, &phases), choose(rng, &players));
    let (asked, next) = (bits(&mut sketch), choose(rng, &phases));
    let (thinking, bad) = (token(&mut sketch), token(&mut sketch));
    sketch.places[bad].is_bad = true;
    let is_told = chance(rng, 70);
    for bit in 0..2 {
        let answer = token(&mut sketch);
        if is_told {
            sketch.add_transition(&[now[bit], player], &[asked[bit], thinking]);
            sketch.add_transition(&[thinking], &[answer]);
        } else {
            sketch.add_transition(&[now[bit]], &[asked[bit], thinking]);
            sketch.add_transition(&[thinking, player], &[answer]);
        }
        sketch.add_transition(&[asked[bit], answer], &[next[bit], player]);
        sketch.add_transition(&[answer], &[bad]);
    }
    sketch
}

/// A game on the brink of a hidden race. Some servers must all allow a final transition, which the
/// environment can enable at once or after a script. The script calls servers away, who may come
/// back, and may wait for their receipts. Whether they race depends on who has heard of whom.
pub(super) fn ambush(rng: &mut Rng, is_endless: bool) -> Sketch {
    let mut sketch = Sketch::default();
    let token = |sketch: &mut Sketch| sketch.add_place(1 + sketch.places.len());
    let servers: Vec<_> = (0..rng.usize(1..=3)).map(|_| token(&mut sketch)).collect();
    let start = sketch.add_place(0);
    sketch.places.iter_mut().for_each(|place| place.tokens = 1);
    let goal = if chance(rng, 60) {
        sketch.add_place(0)
    } else {
        token(&mut sketch)
    };
    let mut gathered = vec![goal];
    gathered.extend(servers.iter().filter(|_| chance(rng, 85)));
    let restart = [&gathered[1..], &[start]].concat();
    sketch.add_transition(
        &gathered,
        if is_endless && rng.bool() {
            &restart
        } else {
            &[]
        },
    );
    sketch.add_transition(&[start], &[goal]);

    let (mut script, mut receipts) = (vec![start], Vec::new());
    for _ in 0..rng.usize(1..=5) {
        let (now, next) = (script[script.len() - 1], sketch.add_place(0));
        let server = choose(rng, &servers);
        rng.shuffle(&mut receipts);
        match rng.u32(..8) {
            0 | 1 if !receipts.is_empty() => {
                sketch.add_transition(&[now, receipts.remove(0)], &[next])
            }
            2 => sketch.add_transition(&[now, server], &[next, server]),
            _ => {
                let call = token(&mut sketch);
                sketch.add_transition(&[now], &[next, call]);
                let mut inputs = servers.clone();
                inputs.retain(|&s| {
                    if s == server {
                        chance(rng, 85)
                    } else {
                        chance(rng, 25)
                    }
                });
                let mut outputs = inputs.clone();
                outputs.retain(|_| chance(rng, if is_endless { 85 } else { 50 }));
                inputs.push(call);
                if rng.bool() {
                    inputs.extend(receipts.pop());
                }
                for _ in 0..choose(rng, &[0, 1, 1, 1, 2]) {
                    receipts.push(token(&mut sketch));
                    outputs.extend(receipts.last());
                }
                sketch.add_transition(&inputs, &outputs);
            }
        }
        if rng.bool() {
            sketch.add_transition(&[next], &[]);
        }
        script.push(next);
    }
    let end = [script[script.len() - 1]];
    if is_endless {
        sketch.add_transition(&[&end, &receipts[..]].concat(), &[choose(rng, &script)]);
    }
    for _ in 0..rng.usize(1..=2) {
        let mut inputs = vec![if chance(rng, 70) {
            end[0]
        } else {
            choose(rng, &script)
        }];
        inputs.extend(receipts.iter().filter(|_| rng.bool()));
        sketch.add_transition(&inputs, &[goal]);
    }
    sketch
}

pub(super) fn one_colour(rng: &mut Rng) -> Pick {
    choose(
        rng,
        &[Pick::X, Pick::X, Pick::X, Pick::X, Pick::Y, Pick::AfterX],
    )
}

pub(super) fn some_colours(rng: &mut Rng) -> Pick {
    if chance(rng, 65) {
        return one_colour(rng);
    }
    choose(rng, &[Pick::All, Pick::All, Pick::AllButX, Pick::Special])
}

pub(super) fn condition(rng: &mut Rng) -> Condition {
    choose(
        rng,
        &[Condition::Distinct, Condition::Special, Condition::Ordinary],
    )
}

/// Colours a P/T game: some players come once for each colour, and some places remember a colour.
/// A class is cyclic if a successor is taken, and split if its special colours are named.
pub(super) fn coloured(rng: &mut Rng, mut sketch: Sketch) -> Sketch {
    for _ in 0..choose(rng, &[1, 1, 1, 2]) {
        let size = choose(rng, &[2, 2, 2, 3, 3, 4]);
        let special = (0..size).step_by(choose(rng, &[2, 4])).collect();
        sketch.classes.push(Class { size, special });
    }
    let player_count = sketch
        .places
        .iter()
        .map(|p| p.player + 1)
        .max()
        .unwrap_or(0);
    let is_copied: Vec<_> = (0..player_count)
        .map(|p| p > 0 && chance(rng, 50))
        .collect();
    let memory = choose(rng, &[0, 25, 50, 100]);
    for place in &mut sketch.places {
        place.sort.extend(is_copied[place.player].then_some(0));
        if place.tokens == 0
            && chance(
                rng,
                if is_copied[place.player] {
                    memory / 4
                } else {
                    memory
                },
            )
        {
            place.sort.push(rng.usize(..sketch.classes.len()));
        }
    }
    let variety = choose(rng, &[0, 30, 100]);
    for t in &mut sketch.transitions {
        let mut pick = |how: fn(&mut Rng) -> Pick| {
            if chance(rng, variety) {
                how(rng)
            } else {
                Pick::X
            }
        };
        let copies: Vec<_> = (0..player_count).map(|_| pick(some_colours)).collect();
        for arc in t.arcs_mut() {
            let player = sketch.places[arc.place].player;
            arc.picks = [pick(one_colour), pick(one_colour)];
            if is_copied[player] {
                arc.picks[0] = copies[player];
            }
        }
        t.condition = chance(rng, variety / 8).then(|| condition(rng));
    }
    sketch
}
