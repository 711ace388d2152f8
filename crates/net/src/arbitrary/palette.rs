//! What the generators share: classes with their variables, and choices read from a list of numbers.
//!
//! Choice 0 is always the simplest, so shrinking the numbers simplifies the net.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::{
    ClassId, Colour, SubclassId, SymmetricNetBuilder, SymmetricNetError, VariableId, numbered,
};

/// A supply of choices. When it runs out, every choice is 0.
#[derive(Clone, Debug)]
pub(super) struct Dice(Vec<u8>);

pub(super) fn dice(throws: usize) -> impl Strategy<Value = Dice> {
    vec(any::<u8>(), throws).prop_map(Dice)
}

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.pop().unwrap_or(0)) * bound / 256
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub(super) fn pick<'a, T>(&mut self, options: &'a [T]) -> &'a T {
        &options[self.below(options.len())]
    }
}

/// A class, and what terms over it are made of.
pub(super) struct Palette {
    pub(super) class: ClassId,
    pub(super) cyclic: bool,
    pub(super) colours: Vec<Colour>,
    pub(super) variables: [VariableId; 2],
    /// If there is none, the class's colours are not to be told apart.
    pub(super) subclass: Option<SubclassId>,
}

/// Declares one or two classes, the first of a size among `sizes`.
pub(super) fn declare(
    builder: &mut SymmetricNetBuilder,
    dice: &mut Dice,
    sizes: &[usize],
) -> Result<Vec<Palette>, SymmetricNetError> {
    let names = [
        ("C", "c", ["x", "y"], sizes),
        ("D", "d", ["u", "v"], &[1, 2, 2, 3]),
    ];
    let mut palettes = Vec::new();
    for (name, prefix, [x, y], sizes) in names.into_iter().take(1 + usize::from(dice.one_in(3))) {
        let size = *dice.pick(sizes);
        let class = builder.add_class(name, numbered(prefix, size))?;
        let colours: Vec<_> = (0..size)
            .filter_map(|position| builder.colour(class, position))
            .collect();
        let cyclic = dice.one_in(3);
        if cyclic {
            builder.set_cyclic(class)?;
        }
        let mut subclass = None;
        if dice.one_in(3) {
            let members = colours
                .iter()
                .copied()
                .skip(dice.below(2))
                .step_by(1 + dice.below(2));
            let members = members.take(size - 1);
            subclass = Some(builder.add_subclass(format!("Some{name}"), class, members)?);
        }
        let variables = [
            builder.add_variable(x, class)?,
            builder.add_variable(y, class)?,
        ];
        palettes.push(Palette {
            class,
            cyclic,
            colours,
            variables,
            subclass,
        });
    }
    Ok(palettes)
}
