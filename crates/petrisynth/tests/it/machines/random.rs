//! Seeded games with processes, and strategies for them that follow a random rule.
//!
//! No solver takes part, so the strategies have memory that they do not need, and many lose.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use petrisynth::net::{PlaceId, PtNet, PtNetBuilder, RepresentedNet, TransitionId};

fn pick<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

/// Some nodes, a hub that can end and start again, a variable, and a system place in no process.
pub(super) fn game(seed: u64, has_goals: bool) -> String {
    let rng = &mut Rng::with_seed(seed);
    let ids = pick(rng, &["t[2]", "t[3]", "cyclic t[3]", "1..3"]);
    let (values, first) = [("0..1", "0"), ("u[2]", "u1")][rng.usize(..2)];
    let mut text = format!(
        "class Id = {ids}\nclass Val = {values}\nvar x, y : Id\nvar v : Val\nhidden var h : Val
        process Node(x): A0(x), A1(x), A2(x, v)\nprocess Hub: B0, B1, B2(v)
        env Cell : Val\nenv Spare, Clock\nsys Gate\nbad Oops
        init A0(Id), Cell({first}), Gate, Clock, {}\n",
        pick(rng, &["B0", "B0", "Spare"])
    );
    for place in [
        "A0 : Id",
        "A1 : Id",
        "A2 : Id * Val",
        "B0",
        "B1",
        "B2 : Val",
    ] {
        text += &format!("{} {place}\n", pick(rng, &["sys", "env"]));
    }
    for number in 0..rng.usize(6..11) {
        text += &format!("m{number}: {}\n", transition(rng, ids, has_goals));
        for statement in ["fair", "uncontrollable"] {
            if rng.u8(..3) == 0 {
                text += &format!("{statement} m{number}\n");
            }
        }
    }
    if rng.u8(..3) > 0 {
        text += "tick: Clock -> Clock\n";
    }
    let goals = [
        "never A1(x), A1(y), B1 if x != y",
        "transient B1",
        "transient Gate",
        "whenever B0 eventually B1 or some v: B2(v)",
        "whenever B1 eventually some x: A1(x)",
        "always eventually B0 or Spare",
        "always eventually some x: A0(x)",
        "eventually some x: A1(x)",
    ];
    for _ in 0..if has_goals { 2 } else { 0 } {
        text += &format!("{}\n", pick(rng, &goals));
    }
    text
}

fn transition(rng: &mut Rng, ids: &str, has_goals: bool) -> String {
    let (mut arcs, mut guard) = (Vec::new(), "");
    let (has_node, has_hub) = [(true, false), (true, true), (false, true)][rng.usize(..3)];
    if has_node {
        let from = pick(rng, &["A0(x)", "A0(x)", "A1(x)", "A2(x, v)"]);
        arcs.push((from, pick(rng, &["A0(x)", "A1(x)", "A2(x, v)", "A2(x, h)"])));
        match rng.u8(..5) {
            0 if ids.starts_with("cyclic") => arcs.push(("A0(succ(x))", "A1(succ(x))")),
            0 => {
                arcs.push(("A1(y)", "A0(y)"));
                guard = " if x != y";
            }
            _ => {}
        }
    }
    if has_hub {
        let from = pick(rng, &["B0", "B0", "B1", "B2(v)", "Spare"]);
        arcs.push((from, pick(rng, &["B0", "B1", "B2(v)", "B2(h)", "Spare"])));
    }
    match rng.u8(..12) {
        0..2 => arcs.push(("Cell(v)", "Cell(v)")),
        2..5 => arcs.push(("Cell(h)", pick(rng, &["Cell(v)", "Cell(h)"]))),
        5 | 6 => arcs.push(("Gate", "Gate")),
        7 if has_goals => arcs.push(("Gate", pick(rng, &["Spare", "Oops"]))),
        _ => {}
    }
    let (inputs, outputs): (Vec<_>, Vec<_>) = arcs.into_iter().unzip();
    format!("{} -> {}{guard}", inputs.join(", "), outputs.join(", "))
}

/// A place, and what its token remembers.
type Token = (PlaceId, u64);

struct Rule<'a> {
    game: &'a RepresentedNet,
    seed: u64,
    memories: u64,
}

impl Rule<'_> {
    /// A number that depends on the token and on `more`. For most seeds, nodes are alike in it.
    fn dice(&self, (place, memory): Token, more: &[usize]) -> u64 {
        let place = match self.seed % 4 {
            0 => place.index(),
            _ => self.game.place_origin(place).0.index(),
        };
        let mix = |state: u64, &part: &usize| Rng::with_seed(state ^ part as u64).u64(..);
        [&[0, place, memory as usize], more]
            .concat()
            .iter()
            .fold(self.seed, mix)
    }

    /// The high-level transition, and the colour of `v` if it has one.
    fn gist(&self, t: TransitionId) -> [usize; 2] {
        let net = self.game.symmetric();
        let (origin, colours) = self.game.action_origin(self.game.pt().action_of(t));
        let mut bindings = net.action_variables(origin).zip(colours);
        let value = bindings.find(|binding| net.variable_name(binding.0) == "v");
        [origin.index(), value.map_or(0, |binding| binding.1.index())]
    }

    fn allows(&self, token: Token, t: TransitionId) -> bool {
        let pt = self.game.pt();
        let options = pt
            .consumers(token.0)
            .iter()
            .filter(|&&t| !pt.is_uncontrollable(t));
        let options = Vec::from_iter(BTreeSet::from_iter(options.map(|&t| self.gist(t))));
        pt.is_env(token.0)
            || pt.is_uncontrollable(t)
            || options[self.dice(token, &[]) as usize % options.len()] == self.gist(t)
    }

    fn made(&self, t: TransitionId, inputs: &[Token]) -> Vec<Token> {
        let pt = self.game.pt();
        let token = |&(place, _): &(PlaceId, u32)| {
            let process = pt.process_of(place);
            let is_own = |old: &&Token| process.is_some() && pt.process_of(old.0) == process;
            let old = inputs.iter().find(is_own);
            (
                place,
                old.map_or(0, |&old| self.dice(old, &self.gist(t)) % self.memories),
            )
        };
        pt.postset(t).iter().map(token).collect()
    }
}

/// It has at most so many copies of a place, and the firings that can occur in safe markings.
pub(super) fn strategy(game: &RepresentedNet, seed: u64, memories: u64) -> PtNet {
    let (pt, rule) = (
        game.pt(),
        Rule {
            game,
            seed,
            memories,
        },
    );
    let initial = pt.places().filter(|&place| pt.initial_tokens(place) > 0);
    let initial = BTreeMap::from_iter(initial.map(|place| (place, 0)));
    let (mut seen, mut pending) = (BTreeSet::from([initial.clone()]), vec![initial.clone()]);
    let mut firings = BTreeMap::new();
    while let Some(marking) = pending.pop() {
        for t in pt.transitions() {
            let inputs = (pt.preset(t).iter()).map(|arc| Some((arc.0, *marking.get(&arc.0)?)));
            let Some(inputs) = inputs.collect::<Option<Vec<_>>>() else {
                continue;
            };
            let made = firings.entry((t, inputs.clone())).or_insert_with(|| {
                let is_allowed = inputs.iter().all(|&token| rule.allows(token, t));
                is_allowed.then(|| rule.made(t, &inputs))
            });
            let Some(made) = made else { continue };
            let mut next = marking.clone();
            next.retain(|&place, &mut memory| !inputs.contains(&(place, memory)));
            let is_safe = made
                .iter()
                .all(|token| next.insert(token.0, token.1).is_none());
            if is_safe && seen.len() < 2000 && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }

    let (mut net, mut places) = (PtNetBuilder::new("random"), BTreeMap::new());
    let mut copy = |net: &mut PtNetBuilder, (place, memory): Token| {
        *places.entry((place, memory)).or_insert_with(|| {
            let copy = net.add_place(format!("{}__{memory}", pt.place_name(place)));
            net.set_place_label(copy, pt.place_name(place));
            copy
        })
    };
    for token in initial {
        let place = copy(&mut net, token);
        net.set_initial_tokens(place, 1);
    }
    for (number, ((t, inputs), made)) in firings.into_iter().enumerate() {
        let Some(made) = made else { continue };
        let firing = net.add_transition(format!("f{number}"));
        net.set_transition_label(firing, pt.transition_name(t));
        for token in inputs {
            let place = copy(&mut net, token);
            net.add_input(firing, place, 1);
        }
        for token in made {
            let place = copy(&mut net, token);
            net.add_output(firing, place, 1);
        }
    }
    net.build().unwrap()
}
