//! Turns a long conjunct into the table of its solutions.
//!
//! A guard that lists its modes, as that of a written strategy may, is as long as their number. To test
//! it for each binding would take the square of that. So it is solved once, case by case.

use petrisynth_canon::Colour;

use super::binding::Binding;
use super::conjunct::{Conjunct, Shape, Test};
use crate::id::VariableId;

/// A conjunct that costs less is tested.
const LONG: usize = 200;
/// So is one whose table takes more steps than so many times its length, or has cases nested deeper.
const PATIENCE: usize = 20;
const MAX_DEPTH: usize = 64;

pub(super) struct Relation {
    variables: Vec<VariableId>,
    rows: Vec<Box<[Colour]>>,
}

impl Relation {
    /// The table of a conjunct that is long and has few solutions. No variable may be bound.
    pub(super) fn of(conjunct: Conjunct<'_>, binding: &mut Binding) -> Option<Self> {
        if conjunct.cost < LONG {
            return None;
        }
        let (variables, rows) = (Vec::from_iter(conjunct.test.variables()), Vec::new());
        let mut listing = Listing {
            relation: Self { variables, rows },
            binding,
            steps: PATIENCE * conjunct.cost,
        };
        listing.solve(vec![conjunct.test], 0)?;
        Some(listing.relation).filter(|relation| !relation.variables.is_empty())
    }

    pub(super) fn has(&self, variable: VariableId) -> bool {
        self.variables.contains(&variable)
    }

    /// Prepares for a search that binds variables in this order.
    pub(super) fn arrange(&mut self, order: impl Iterator<Item = VariableId>) {
        let column = |variable| self.variables.iter().position(|&own| own == variable);
        let columns = Vec::from_iter(order.filter_map(column));
        self.variables = columns.iter().map(|&at| self.variables[at]).collect();
        for row in &mut self.rows {
            *row = columns.iter().map(|&at| row[at]).collect();
        }
        self.rows.sort_unstable();
    }

    /// The colours that the first unbound variable has in the rows which agree with the bound ones.
    pub(super) fn next_colours(&self, binding: &Binding) -> impl Iterator<Item = Colour> {
        let bound = self
            .variables
            .iter()
            .map_while(|&x| binding.colour(x.into()));
        let start = Vec::from_iter(bound);
        let at = start.len();
        let mut rows = &self.rows[self.rows.partition_point(|row| row[..at] < start[..])..];
        rows = &rows[..rows.partition_point(|row| row[..at] == start[..])];
        std::iter::from_fn(move || {
            let colour = rows.first()?[at];
            rows = &rows[rows.partition_point(|row| row[at] == colour)..];
            Some(colour)
        })
    }
}

/// A search for all solutions. Its methods give `None` if it takes too long.
struct Listing<'b, 'a> {
    relation: Relation,
    binding: &'b mut Binding<'a>,
    steps: usize,
}

impl Listing<'_, '_> {
    /// Adds the ways to extend the binding so that all these hold. The last comes first.
    fn solve(&mut self, mut open: Vec<Test<'_>>, depth: usize) -> Option<()> {
        self.steps = (self.steps.checked_sub(1 + open.len())).filter(|_| depth < MAX_DEPTH)?;
        while let Some(test) = open.pop() {
            self.steps = self.steps.checked_sub(1)?;
            match test.shape() {
                Shape::All(parts) => open.extend(parts.into_iter().rev()),
                Shape::Any(parts) => {
                    let mut cases = parts.into_iter().map(|part| [&open[..], &[part]].concat());
                    return cases.try_for_each(|case| self.solve(case, depth + 1));
                }
                Shape::Atom(atom) if atom.fails(self.binding) => return Some(()),
                Shape::Atom(atom) => {
                    if let Some(variable) = self.unbound(atom.variables()) {
                        open.push(atom);
                        return self.bind(variable, &open, depth);
                    }
                }
            }
        }
        if let Some(variable) = self.unbound(self.relation.variables.iter().copied()) {
            return self.bind(variable, &[], depth);
        }
        let row = (self.relation.variables.iter()).filter_map(|&x| self.binding.colour(x.into()));
        self.relation.rows.push(row.collect());
        Some(())
    }

    fn unbound(&self, variables: impl IntoIterator<Item = VariableId>) -> Option<VariableId> {
        (variables.into_iter()).find(|&x| self.binding.colour(x.into()).is_none())
    }

    /// Tries each colour for the variable, or the one that the last test determines.
    fn bind(&mut self, variable: VariableId, open: &[Test<'_>], depth: usize) -> Option<()> {
        let mut equations = open.last().into_iter().flat_map(|test| test.readings());
        let solved = equations.find(|e| e.unknown == variable && self.unbound(e.needs()).is_none());
        let colours = match solved.map(|equation| equation.solve(self.binding)) {
            Some(only) => only.map_or(0..0, |only| only.index()..only.index() + 1),
            None => self.binding.class(variable.into()).colours.clone(),
        };
        let ended = colours.into_iter().try_for_each(|colour| {
            self.binding.set(variable, Some(Colour::new(colour)));
            self.solve(open.to_vec(), depth + 1)
        });
        self.binding.set(variable, None);
        ended
    }
}
