//! Random P/T games of a few players, who share bits, send messages and meet.

use fastrand::Rng;

use super::game::{Game, Goal, Places, Transition, members, set_of};

pub(super) fn chance(rng: &mut Rng, percent: u8) -> bool {
    rng.u8(..100) < percent
}

pub(super) fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// The preset and the postset of a transition.
type Mode = (Places, Places);

/// A game in the making. Each place is a set of one.
struct Sketch<'a> {
    rng: &'a mut Rng,
    game: Game,
    is_endless: bool,
    /// The percentages of actions that are fair, and that are uncontrollable.
    fair: u8,
    uncontrollable: u8,
    /// The places of each player, in the order in which it mostly visits them.
    players: Vec<Vec<Places>>,
    /// The places for the two values of each bit.
    bits: Vec<[Places; 2]>,
    /// Where the environment has yet to toss the first bit.
    coin: Places,
    message: Places,
}

/// Any game of this kind, with or without processes. It need not be safe.
pub(super) fn random_game(rng: &mut Rng) -> Game {
    let is_endless = chance(rng, 55);
    let mut sketch = Sketch {
        fair: pick(
            rng,
            if is_endless {
                &[0, 50, 80]
            } else {
                &[0, 0, 30]
            },
        ),
        uncontrollable: pick(rng, &[0, 0, 15, 35]),
        rng,
        game: Game::default(),
        is_endless,
        players: Vec::new(),
        bits: Vec::new(),
        coin: 0,
        message: 0,
    };
    sketch.add_plant();
    sketch.add_players();
    let has_quiz = sketch.chance(45);
    if has_quiz {
        sketch.add_quiz();
    }
    for _ in 0..sketch.rng.usize(..=1) + usize::from(!has_quiz) {
        sketch.add_goal();
    }
    if sketch.chance(80) {
        for player in sketch.players.clone() {
            if sketch.game.processes.is_empty() || sketch.chance(85) {
                sketch.game.processes.push(player.iter().sum());
            }
        }
    }
    sketch.game
}

impl Sketch<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        chance(self.rng, percent)
    }

    /// A new place, which is the environment's with this chance.
    fn place(&mut self, env: u8) -> Places {
        let place = 1 << self.game.place_count;
        self.game.place_count += 1;
        if self.chance(env) {
            self.game.env |= place;
        }
        place
    }

    /// Adds the modes, which are one action with this chance.
    fn add(&mut self, modes: &[Mode], hidden: u8) {
        let is_fair = self.chance(self.fair);
        let is_uncontrollable = self.chance(self.uncontrollable);
        let (is_hidden, first) = (self.chance(hidden), self.game.transitions.len());
        for (i, &(preset, postset)) in modes.iter().enumerate() {
            self.game.transitions.push(Transition {
                preset,
                postset,
                action: if is_hidden { first } else { first + i },
                is_fair,
                is_uncontrollable,
            });
        }
    }

    fn add_plant(&mut self) {
        self.message = self.place(70);
        for i in 0..self.rng.usize(1..=2) {
            let [low, high] = [self.place(92), self.place(92)];
            self.bits.push([low, high]);
            if i == 0 && self.chance(70) {
                self.coin = self.place(100);
                self.game.initial |= self.coin;
                self.add(&[(self.coin, low), (self.coin, high)], 30);
            } else {
                self.game.initial |= low;
            }
            if self.is_endless && self.chance(35) {
                let modes = [(low, high), (high, low)];
                self.add(&modes, 40);
            }
        }
    }

    fn add_players(&mut self) {
        for _ in 0..pick(self.rng, &[1, 1, 2, 2, 2, 3]) {
            let count = pick(self.rng, &[2, 2, 3, 3, 4]);
            let places = (0..count).map(|_| self.place(25)).collect();
            self.players.push(places);
        }
        for player in 0..self.players.len() {
            let places = self.players[player].clone();
            if player > 0 && self.chance(25) {
                self.add_birth(places[0]);
            } else {
                self.game.initial |= places[0];
            }
            let goes_on = self.is_endless && self.chance(70);
            for from in 0..places.len() - usize::from(!goes_on) {
                for _ in 0..pick(self.rng, &[1, 1, 2]) {
                    self.add_step(player, from);
                }
            }
        }
    }

    /// Lets some transitions of the plant or of earlier players make the token of a player.
    fn add_birth(&mut self, start: Places) {
        let own: Places = self.players.iter().flatten().filter(|&&p| p >= start).sum();
        let all = &self.game.transitions;
        let parent = all[self.rng.usize(..all.len())].preset;
        for transition in &mut self.game.transitions {
            if transition.preset & parent != 0 && transition.postset & own == 0 {
                transition.postset |= start;
            }
        }
    }

    /// Where the player goes from its place of this number. It is nowhere if its token ends.
    fn target(&mut self, player: usize, from: usize) -> Places {
        let places = &self.players[player];
        match self.rng.u8(..100) {
            0..4 => 0,
            4..35 if self.is_endless => pick(self.rng, places),
            4..20 if from + 1 < places.len() => pick(self.rng, &places[from + 1..]),
            _ if self.is_endless => places[(from + 1) % places.len()],
            _ => places.get(from + 1).copied().unwrap_or(0),
        }
    }

    fn add_step(&mut self, player: usize, from: usize) {
        let here = self.players[player][from];
        let [there, elsewhere] = [(); 2].map(|()| self.target(player, from));
        let mut bit = pick(self.rng, &self.bits);
        self.rng.shuffle(&mut bit);
        let ([a, b], other) = (bit, self.rng.usize(..self.players.len()));
        let write = |value| [(here | a, there | value), (here | b, there | value)];
        match self.rng.u8(..100) {
            0..8 => self.add(&[(here | a, there | a)], 0),
            8..33 => self.add(&[(here | a, there | a), (here | b, there | b)], 50),
            33..41 => self.add(&[(here | a, there | a), (here | b, elsewhere | b)], 60),
            41..46 => self.add(&[(here | a, there | b), (here | b, there | a)], 60),
            46..54 => self.add(&write(a), 70),
            54..61 => {
                self.add(&write(a), 80);
                self.add(&write(b), 80);
            }
            61..65 => self.add(&[(here, there), (here, elsewhere)], 80),
            65..70 => self.add(&[(here, there | self.message)], 0),
            70..75 => self.add(&[(here | self.message, there)], 0),
            75..88 if other != player => {
                let at = self.rng.usize(..self.players[other].len());
                let (partner, next) = (self.players[other][at], self.target(other, at));
                self.add(&[(here | partner, there | next)], 0);
            }
            _ => self.add(&[(here, there)], 0),
        }
    }

    /// The last player has to name the value of the first bit, which takes knowledge and memory.
    fn add_quiz(&mut self) {
        let (bit, answers) = (self.bits[0], [self.place(90), self.place(90)]);
        let player = self.players.last_mut().unwrap();
        let (start, asked) = (player[0], player[player.len() - 1]);
        player.extend(answers);
        self.game.env &= !asked;
        self.add(&answers.map(|answer| (asked, answer)), 0);
        let right = [answers[0] | bit[0], answers[1] | bit[1]];
        if self.chance(25) {
            let trigger = pick(self.rng, &[None, Some(asked)]);
            let alternatives = right.to_vec();
            self.game.goals.push(Goal {
                trigger,
                alternatives,
            });
        } else {
            let wrong = [answers[0] | bit[1], answers[1] | bit[0]];
            self.game.combinations.extend(wrong);
        }
        if self.is_endless && self.coin != 0 {
            self.add(&right.map(|tokens| (tokens, start | self.coin)), 50);
        }
    }

    fn add_goal(&mut self) {
        let markings = Vec::from_iter(self.game.survey().markings);
        let (rng, game) = (&mut *self.rng, &mut self.game);
        // So many tokens of a marking that can be reached.
        let tokens = |rng: &mut Rng, counts: &[usize]| {
            let (marking, count) = (pick(rng, &markings), pick(rng, counts));
            set_of(rng.choose_multiple(members(marking), count))
        };
        match rng.u8(..100) {
            0..12 => game.bad |= tokens(rng, &[1]) & !game.initial,
            12..30 => {
                let combination = tokens(rng, &[2]);
                (game.combinations)
                    .extend((combination & !game.initial != 0).then_some(combination));
            }
            30..45 => game.transient |= tokens(rng, &[1]),
            kind => {
                let trigger = match kind {
                    45..75 => Some(tokens(rng, &[1, 1, 2])),
                    75..87 => Some(0),
                    _ => None,
                };
                let count = pick(rng, &[1, 1, 2]);
                let alternatives = (0..count).map(|_| tokens(rng, &[1, 1, 2]));
                let alternatives = alternatives.filter(|&tokens| tokens != 0).collect();
                game.goals.push(Goal {
                    trigger,
                    alternatives,
                });
            }
        }
    }
}

/// The games that have one thing less.
pub(super) fn smaller_games(game: &Game) -> Vec<Game> {
    let mut games = Vec::new();
    let mut each = |count: usize, change: &dyn Fn(&mut Game, usize)| {
        for i in 0..count {
            let mut smaller = game.clone();
            change(&mut smaller, i);
            if smaller != *game && smaller.transitions.iter().all(|t| t.preset != 0) {
                games.push(smaller);
            }
        }
    };
    let modes = |game: &Game, t: usize| members(game.modes(game.transitions[t].action));
    each(game.transitions.len(), &|g, t| _ = g.transitions.remove(t));
    each(game.goals.len(), &|g, i| _ = g.goals.remove(i));
    each(game.combinations.len(), &|g, i| {
        _ = g.combinations.remove(i)
    });
    each(game.processes.len(), &|g, i| _ = g.processes.remove(i));
    each(game.place_count, &|g, p| g.bad &= !(1 << p));
    each(game.place_count, &|g, p| g.transient &= !(1 << p));
    each(game.place_count, &|g, p| {
        g.initial &= !(1 << p);
        for t in &mut g.transitions {
            (t.preset, t.postset) = (t.preset & !(1 << p), t.postset & !(1 << p));
        }
    });
    each(game.transitions.len(), &|g, t| {
        modes(g, t).for_each(|mode| g.transitions[mode].is_fair = false);
    });
    each(game.transitions.len(), &|g, t| {
        modes(g, t).for_each(|mode| g.transitions[mode].is_uncontrollable = false);
    });
    games
}
