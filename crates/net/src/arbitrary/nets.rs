//! Random nets that use every kind of term and guard.

use proptest::collection::vec;
use proptest::prelude::*;

use super::WELL_SORTED;
use super::palette::{Dice, Palette, declare, dice};
use crate::{
    ColourTerm, Comparison, Control, Guard, PlaceId, PtNet, PtNetBuilder, RepresentedNet,
    SymmetricNet, SymmetricNetBuilder, SymmetricNetError, Term,
};

/// Symmetric nets with every kind of term and guard, over one or two classes of up to four colours.
///
/// Some are games. Many are unbounded.
pub fn symmetric_net() -> impl Strategy<Value = SymmetricNet> {
    net_where(|_| true)
}

/// As [`symmetric_net`], but no transition makes more tokens than it takes, and at most eight are
/// there at the start.
pub fn bounded_net() -> impl Strategy<Value = SymmetricNet> {
    net_where(|net| {
        let total = |arcs: &[(PlaceId, u32)]| arcs.iter().map(|&(_, weight)| weight).sum::<u32>();
        RepresentedNet::new(net, &Control::default()).is_ok_and(|net| {
            let pt = net.pt();
            total(pt.initial_marking().marked()) <= 8
                && pt
                    .transitions()
                    .all(|t| total(pt.postset(t)) <= total(pt.preset(t)))
        })
    })
}

/// P/T nets with weights, owners, bad places and labels. They need not be bounded.
pub fn pt_net() -> impl Strategy<Value = PtNet> {
    (vec(dice(4), 1..7), vec(dice(16), 0..7)).prop_map(|(places, transitions)| {
        let mut builder = PtNetBuilder::new("random");
        for (index, mut dice) in places.into_iter().enumerate() {
            let place = builder.add_place(format!("p{index}"));
            builder.set_initial_tokens(place, *dice.pick(&[0, 0, 1, 1, 1, 2]));
            builder
                .set_env(place, dice.one_in(3))
                .set_bad(place, dice.one_in(5));
            if dice.one_in(3) {
                builder.set_place_label(place, format!("q{}", index / 2));
            }
        }
        for (index, mut dice) in transitions.into_iter().enumerate() {
            let transition = builder.add_transition(format!("t{index}"));
            for add in [PtNetBuilder::add_input, PtNetBuilder::add_output] {
                for _ in 0..*dice.pick(&[0, 1, 1, 1, 2, 2]) {
                    let place = PlaceId::new(dice.below(builder.place_count()));
                    add(
                        &mut builder,
                        transition,
                        place,
                        1 + u32::from(dice.one_in(8)),
                    );
                }
            }
            if dice.one_in(3) {
                builder.set_transition_label(transition, format!("u{}", index / 2));
            }
        }
        builder.build().expect("the names are distinct")
    })
}

/// Nets that leave out each initial term and each transition after which `admits` would fail.
fn net_where(admits: fn(&SymmetricNet) -> bool) -> impl Strategy<Value = SymmetricNet> {
    (dice(16), vec(dice(24), 1..5), vec(dice(64), 0..12)).prop_map(
        move |(header, places, transitions)| {
            build(header, places, transitions, admits).expect(WELL_SORTED)
        },
    )
}

fn build(
    mut header: Dice,
    place_dice: Vec<Dice>,
    transition_dice: Vec<Dice>,
    admits: fn(&SymmetricNet) -> bool,
) -> Result<SymmetricNet, SymmetricNetError> {
    let mut builder = SymmetricNetBuilder::new("random");
    let is_game = header.one_in(2);
    let palettes = declare(&mut builder, &mut header, &[1, 2, 3, 3, 4, 4])?;
    let adopt = |builder: &mut SymmetricNetBuilder, trial: SymmetricNetBuilder| {
        if admits(&trial.clone().build()) {
            *builder = trial;
        }
    };

    let mut places = Vec::new();
    for (index, mut dice) in place_dice.into_iter().enumerate() {
        let sort: Vec<_> = (0..*dice.pick(&[0, 1, 1, 1, 2]))
            .map(|_| dice.pick(&palettes))
            .collect();
        let classes: Vec<_> = sort.iter().map(|palette| palette.class).collect();
        let place = builder.add_place(format!("P{index}"), &classes)?;
        builder
            .set_env(place, is_game && dice.one_in(3))?
            .set_bad(place, is_game && dice.one_in(4))?;
        if index == 0 || dice.one_in(2) {
            let mut trial = builder.clone();
            trial.add_initial_tokens(place, Writer { dice, closed: true }.term(&sort, 2))?;
            adopt(&mut builder, trial);
        }
        places.push((place, sort));
    }

    for (index, dice) in transition_dice.into_iter().enumerate() {
        let (mut trial, mut writer) = (
            builder.clone(),
            Writer {
                dice,
                closed: false,
            },
        );
        let transition = trial.add_transition(format!("t{index}"));
        for add in [
            SymmetricNetBuilder::add_input,
            SymmetricNetBuilder::add_output,
        ] {
            for _ in 0..*writer.dice.pick(&[0, 1, 1, 1, 1, 1, 1, 2, 2]) {
                let (place, sort) = writer.dice.pick(&places);
                add(&mut trial, transition, *place, writer.term(sort, 2))?;
            }
        }
        if writer.dice.one_in(2) {
            trial.add_guard(transition, writer.guard(&palettes, 2))?;
        }
        adopt(&mut builder, trial);
    }
    Ok(builder.build())
}

/// Writes terms and guards.
struct Writer {
    dice: Dice,
    /// Whether variables are forbidden.
    closed: bool,
}

impl Writer {
    fn colour(&mut self, palette: &Palette) -> ColourTerm {
        let constant = self.closed || (palette.subclass.is_some() && self.dice.one_in(6));
        let atom: ColourTerm = if constant {
            (*self.dice.pick(&palette.colours)).into()
        } else {
            (*self.dice.pick(&palette.variables)).into()
        };
        let shifts: &[i32] = if palette.cyclic {
            &[0, 0, 0, 1, 1, -1, 2]
        } else {
            &[0]
        };
        ColourTerm {
            shift: *self.dice.pick(shifts),
            ..atom
        }
    }

    fn term(&mut self, sort: &[&Palette], depth: usize) -> Term {
        match (self.dice.below(20), sort) {
            (16, _) if depth > 0 => self.term(sort, depth - 1) + self.term(sort, depth - 1),
            (17, _) if depth > 0 => self.term(sort, depth - 1) - self.term(sort, depth - 1),
            (18, _) if depth > 0 => {
                let classes: Vec<_> = sort.iter().map(|palette| palette.class).collect();
                Term::all(&classes) - self.term(sort, depth - 1)
            }
            (19, _) if depth > 0 => *self.dice.pick(&[2, 2, 3, 0]) * self.term(sort, depth - 1),
            (12, [palette]) => palette.class.into(),
            (13, [palette]) => Term::Sum(
                palette
                    .colours
                    .iter()
                    .map(|&colour| colour.into())
                    .collect(),
            ),
            (
                14 | 15,
                [
                    Palette {
                        subclass: Some(subclass),
                        ..
                    },
                ],
            ) => (*subclass).into(),
            (_, [palette]) if self.closed && palette.subclass.is_none() => palette.class.into(),
            (_, [palette]) => self.colour(palette).into(),
            _ => Term::Tuple(
                sort.iter()
                    .map(|part| self.term(&[part], depth.saturating_sub(1)))
                    .collect(),
            ),
        }
    }

    fn guard(&mut self, palettes: &[Palette], depth: usize) -> Guard {
        use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let palette = self.dice.pick(palettes);
        let comparisons = match (self.dice.below(9), palette.subclass) {
            (3 | 4, Some(subclass)) => return Guard::member(self.colour(palette), subclass),
            (5, Some(_)) => &[Less, LessOrEqual, Greater, GreaterOrEqual][..],
            (6, _) if depth > 0 => return !self.guard(palettes, depth - 1),
            (7, _) if depth > 0 => {
                return self.guard(palettes, depth - 1) & self.guard(palettes, depth - 1);
            }
            (8, _) if depth > 0 => {
                return self.guard(palettes, depth - 1) | self.guard(palettes, depth - 1);
            }
            _ => &[NotEqual, Equal],
        };
        Guard::Compare(
            self.colour(palette),
            *self.dice.pick(comparisons),
            self.colour(palette),
        )
    }
}
