//! Streams of games of one kind.
//!
//! Uniformly random games almost never hide a race, and seldom need memory. So games that do are
//! kept as parents, and most games of a stream are their mutants. The traps are the first parents.

use fastrand::Rng;
use petrisynth::net::{PtNet, RepresentedNet};

use super::generate::{ambush, chance, coloured, machines, quiz};
use super::mutate::{close_loop, derail, mutate};
use super::sketch::Sketch;
use super::survey::Survey;
use super::tables;

/// The most parents in a pool, beside the traps.
const POOL_SIZE: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Inside the class, with a finite unfolding.
    Finite,
    /// Inside the class, with an infinite play.
    Endless,
    /// Outside the class, or at its edge.
    Stray,
}

pub(super) struct Specimen {
    pub(super) sketch: Sketch,
    pub(super) net: RepresentedNet,
    pub(super) survey: Survey,
}

impl Specimen {
    pub(super) fn is_symmetric(&self) -> bool {
        !self.net.signature().is_trivial()
    }

    /// `None` if the game is too large.
    pub(super) fn new(sketch: Sketch) -> Option<Self> {
        let net = sketch.represented();
        let is_small = net.pt().transition_count() <= 80 && choice_count(net.pt()) <= 30;
        let survey = is_small.then(|| Survey::of(net.pt()))??;
        Some(Self {
            sketch,
            net,
            survey,
        })
    }
}

/// How many arcs leave system places. Each is a choice between allowing and refusing.
pub(super) fn choice_count(game: &PtNet) -> usize {
    let places = game.places().filter(|&p| !game.is_env(p));
    places.map(|p| game.consumers(p).len()).sum()
}

/// Why a game is worth breeding from.
#[derive(Clone, Copy)]
pub(super) enum Merit {
    HiddenRace,
    Memory,
}

pub(super) struct Breeder {
    kind: Kind,
    pub(super) rng: Rng,
    traps: Vec<Sketch>,
    /// For each merit, the P/T parents and the coloured ones.
    pools: [[Vec<Sketch>; 2]; 2],
}

impl Breeder {
    pub(super) fn new(kind: Kind, seed: u64) -> Self {
        let traps = tables::traps().into_iter();
        let traps = traps.filter(|row| kind != Kind::Finite || row.basis == "definition");
        Self {
            kind,
            rng: Rng::with_seed(seed),
            traps: traps.map(|row| Sketch::from(row.game().pt())).collect(),
            pools: Default::default(),
        }
    }

    pub(super) fn next_specimen(&mut self) -> Specimen {
        let is_coloured = chance(&mut self.rng, 35);
        let is_bred = chance(&mut self.rng, 65);
        loop {
            let sketch = self.propose(is_coloured, is_bred);
            let is_small = sketch.places.len() <= 30 && sketch.transitions.len() <= 36;
            let specimen = is_small.then(|| Specimen::new(sketch)).flatten();
            if let Some(specimen) =
                specimen.filter(|s| s.is_symmetric() == is_coloured && self.suits(&s.survey))
            {
                return specimen;
            }
        }
    }

    pub(super) fn keep(&mut self, specimen: &Specimen, merit: Merit) {
        let mut parent = specimen.sketch.clone();
        // Dead weight would soon make most mutations idle.
        for (index, t) in parent.transitions.iter_mut().enumerate() {
            let (pt, name) = (specimen.net.pt(), format!("t{index}"));
            let mut used = pt
                .transitions()
                .filter(|u| specimen.survey.is_used[u.index()]);
            if !used.any(|u| pt.transition_name(u).split('_').next() == Some(&name)) {
                t.inputs.clear();
            }
        }
        parent.transitions.retain(|t| !t.inputs.is_empty());
        let arcs = || (parent.transitions.iter()).flat_map(|t| t.inputs.iter().chain(&t.outputs));
        let is_used = |&p: &usize| arcs().any(|arc| arc.place == p);
        let used: Vec<_> = (0..parent.places.len()).filter(is_used).collect();
        parent.select_places(&used);

        let pool = &mut self.pools[merit as usize][usize::from(!parent.classes.is_empty())];
        if !parent.transitions.is_empty() {
            pool.push(parent);
        }
        if pool.len() > POOL_SIZE {
            // The larger of two goes, which keeps the games small.
            let [a, b] = [(); 2].map(|()| self.rng.usize(..pool.len()));
            pool.swap_remove(std::cmp::max_by_key(a, b, |&i| pool[i].transitions.len()));
        }
    }

    fn propose(&mut self, is_coloured: bool, is_bred: bool) -> Sketch {
        let rng = &mut self.rng;
        let is_endless =
            self.kind == Kind::Endless || (self.kind == Kind::Stray && chance(rng, 25));
        let mut sketch = if is_bred {
            let pools = &self.pools[usize::from(chance(rng, 35))];
            let pool = &pools[usize::from(is_coloured && chance(rng, 85))];
            let pool = if pool.is_empty() || chance(rng, 10) {
                &self.traps
            } else {
                pool
            };
            pool[rng.usize(..pool.len())].clone()
        } else if chance(rng, 45) {
            ambush(rng, is_endless)
        } else if is_endless && chance(rng, 30) {
            quiz(rng)
        } else {
            machines(rng, is_endless)
        };
        if sketch.transitions.is_empty() {
            sketch.add_transition(&[0], &[]);
        }
        if is_endless && is_bred && chance(rng, 30) {
            close_loop(rng, &mut sketch);
        }
        if is_coloured && sketch.classes.is_empty() {
            sketch = coloured(rng, sketch);
        }
        for _ in 0..if is_bred {
            rng.u32(1..=3)
        } else {
            rng.u32(..2)
        } {
            mutate(rng, &mut sketch);
        }
        if self.kind == Kind::Stray && rng.bool() {
            derail(rng, &mut sketch);
        }
        sketch
    }

    fn suits(&mut self, survey: &Survey) -> bool {
        let fits = match self.kind {
            Kind::Finite => survey.is_inside() && !survey.is_endless,
            Kind::Endless => survey.is_inside() && survey.is_endless,
            Kind::Stray => !survey.is_inside() || chance(&mut self.rng, 15),
        };
        fits && (survey.marking_count > 5 || chance(&mut self.rng, 10))
    }
}
