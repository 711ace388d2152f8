//! Small nets over one class, for tests to finish.

use petrisynth_net::{
    ClassId, Colour, Control, ExpandError, Guard, Limits, RepresentedNet, SymPlaceId, SymmetricNet,
    SymmetricNetBuilder, Term, VariableId, numbered,
};

use crate::Outcome;

pub(crate) fn represent(net: &SymmetricNet) -> RepresentedNet {
    RepresentedNet::new(net, &Control::default()).unwrap()
}

/// A cyclic class `C`, variables `x` and `y`, and empty places `P` and `Q` of sort `C`.
pub(crate) struct Sketch {
    pub(crate) builder: SymmetricNetBuilder,
    pub(crate) class: ClassId,
    pub(crate) x: VariableId,
    pub(crate) y: VariableId,
    pub(crate) p: SymPlaceId,
    pub(crate) q: SymPlaceId,
}

impl Sketch {
    pub(crate) fn new(size: usize) -> Outcome<Self> {
        let mut builder = SymmetricNetBuilder::new("sketch");
        let class = builder.add_class("C", numbered("c", size))?;
        builder.set_cyclic(class)?;
        let (x, y) = (
            builder.add_variable("x", class)?,
            builder.add_variable("y", class)?,
        );
        let (p, q) = (
            builder.add_place("P", &[class])?,
            builder.add_place("Q", &[class])?,
        );
        Ok(Self {
            builder,
            class,
            x,
            y,
            p,
            q,
        })
    }

    /// The colour `c{number}`.
    pub(crate) fn c(&self, number: usize) -> Colour {
        self.builder.colour(self.class, number - 1).unwrap()
    }

    pub(crate) fn sum(&self, numbers: &[usize]) -> Term {
        Term::Sum(
            numbers
                .iter()
                .map(|&number| self.c(number).into())
                .collect(),
        )
    }

    /// Adds `t: P(input) -> Q(output) if guard`.
    pub(crate) fn step(
        &mut self,
        input: impl Into<Term>,
        output: impl Into<Term>,
        guard: Guard,
    ) -> Outcome {
        let t = self.builder.add_transition("t");
        self.builder
            .add_input(t, self.p, input)?
            .add_output(t, self.q, output)?
            .add_guard(t, guard)?;
        Ok(())
    }

    pub(crate) fn variables(&mut self, count: usize) -> Vec<VariableId> {
        numbered("v", count)
            .map(|name| self.builder.add_variable(name, self.class).unwrap())
            .collect()
    }

    pub(crate) fn expand(&self, limits: Limits) -> Result<RepresentedNet, ExpandError> {
        RepresentedNet::new(&self.builder.clone().build(), &Control::new(limits))
    }

    pub(crate) fn represent(&self) -> RepresentedNet {
        self.expand(Limits::default()).unwrap()
    }
}

/// Any arc between `size` points can be drawn, once: the markings are the binary relations.
pub(crate) fn relations(size: usize) -> Outcome<RepresentedNet> {
    let Sketch {
        mut builder,
        class,
        x,
        y,
        ..
    } = Sketch::new(size)?;
    let absent = builder.add_place("Absent", &[class, class])?;
    let present = builder.add_place("Present", &[class, class])?;
    let draw = builder.add_transition("draw");
    builder.add_initial_tokens(absent, (class, class))?;
    builder
        .add_input(draw, absent, (x, y))?
        .add_output(draw, present, (x, y))?;
    Ok(represent(&builder.build()))
}
