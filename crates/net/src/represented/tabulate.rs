//! Rewrites a net's arithmetic as plain guards, for formats that have none.
//!
//! A comparison of numbers becomes a table of the colours that satisfy it. In a range of numbers,
//! `x + 1` on an arc becomes `succ(x)`, with a guard that keeps it from wrapping round.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::Colour;

use super::binding::Binding;
use super::error::{ExpandError, Owner};
use crate::id::VariableId;
use crate::symmetric::arithmetic::MAX_SUCCESSORS;
use crate::symmetric::builder::SymmetricNetBuilder;
use crate::symmetric::condition::Condition;
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::term::Term;
use crate::{Control, Limit, Meter, Phase};

const WELL_FORMED: &str = "the rewritten net has the ids and sorts of the original";

impl SymmetricNet {
    /// A net without conditions or offsets such as `x + k` that has the same represented net.
    ///
    /// There is one exception. If `x + k` cannot be spelt with successors, because its class is not
    /// a range or `k` is above 100, a further variable takes its place, and so the names of that
    /// transition's modes have a further colour.
    ///
    /// # Errors
    ///
    /// If the variables of one comparison have more bindings than the limit, or the control stops it.
    pub fn without_arithmetic(&self, control: &Control) -> Result<Self, ExpandError> {
        if !self.has_arithmetic() {
            return Ok(self.clone());
        }
        let mut rewriting = Rewriting {
            net: self,
            builder: SymmetricNetBuilder::from_net(self),
            binding: Binding::new(self),
            meter: Meter::new(control, Phase::Expanding),
            stand_ins: BTreeMap::new(),
        };
        let guards = Owner::all(self).map(|owner| rewriting.guard(owner));
        let guards = guards.collect::<Result<_, _>>()?;
        Ok((rewriting.builder).build_without_arithmetic(guards, &rewriting.stand_ins))
    }
}

struct Rewriting<'a> {
    net: &'a SymmetricNet,
    builder: SymmetricNetBuilder,
    binding: Binding<'a>,
    meter: Meter<'a>,
    /// The variables that take the place of `x + k`, by `x` and `k`.
    stand_ins: BTreeMap<(VariableId, i32), VariableId>,
}

impl Rewriting<'_> {
    /// The guard that says all that the rule's guard, conditions and offsets do.
    fn guard(&mut self, owner: Owner) -> Result<Guard, ExpandError> {
        let rule = owner.rule(self.net);
        let mut guard = Guard::TRUE & rule.guard.clone();
        let mut seen = BTreeSet::from_iter(rule.terms().flat_map(Term::variables));
        seen.extend(rule.guard.variables());
        // A table may leave a variable out. With `x == x` the modes list the same ones, in order.
        for variable in rule.conditions.iter().flat_map(Condition::variables) {
            if seen.insert(variable) {
                guard = guard & Guard::equal(variable, variable);
            }
        }
        let offsets = self.net.offsets(rule);
        for (variable, shift) in
            BTreeSet::from_iter(offsets.filter_map(|x| Some((x.variable()?, x.shift))))
        {
            guard = guard & self.offset(variable, shift);
        }
        for condition in &rule.conditions {
            guard = guard & self.condition(owner, condition)?;
        }
        Ok(guard)
    }

    /// The guard that goes with `variable + shift` on an arc.
    fn offset(&mut self, variable: VariableId, shift: i32) -> Guard {
        let id = self.net.class_of(variable);
        let class = self.net.class(id);
        let pairs = (self.net.colours_of(id))
            .filter_map(|from| Some((from, class.shifted(from, shift.into())?)));
        if class.is_range() && shift.unsigned_abs() <= MAX_SUCCESSORS {
            self.builder.set_cyclic(id).expect(WELL_FORMED);
            let inside = Vec::from_iter(pairs.map(|(from, _)| from));
            return self.within(variable, &inside);
        }
        let stand_in = *self.stand_ins.entry((variable, shift)).or_insert_with(|| {
            let sign = if shift < 0 { "minus" } else { "plus" };
            let name = format!(
                "{}_{sign}_{}",
                self.net.variable_name(variable),
                shift.unsigned_abs()
            );
            let stand_in = self.builder.add_variable(name, id).expect(WELL_FORMED);
            let hidden = self.net.is_hidden(variable);
            self.builder
                .set_hidden(stand_in, hidden)
                .expect(WELL_FORMED);
            stand_in
        });
        Guard::Or(Vec::from_iter(pairs.map(|(from, to)| {
            Guard::equal(variable, from) & Guard::equal(stand_in, to)
        })))
    }

    /// The guard that the variable has one of some consecutive colours.
    fn within(&self, variable: VariableId, colours: &[Colour]) -> Guard {
        let class = &self.binding.class(variable.into()).colours;
        let bound = |needed, comparison, colour| match needed {
            true => Guard::compare(variable, comparison, colour),
            false => Guard::TRUE,
        };
        match *colours {
            [] => Guard::FALSE,
            [only] => Guard::equal(variable, only),
            [first, .., last] => {
                bound(
                    first.index() > class.start,
                    Comparison::GreaterOrEqual,
                    first,
                ) & bound(last.index() + 1 < class.end, Comparison::LessOrEqual, last)
            }
        }
    }

    fn condition(&mut self, owner: Owner, condition: &Condition) -> Result<Guard, ExpandError> {
        let mut all = |parts: &[Condition]| -> Result<Vec<_>, _> {
            parts
                .iter()
                .map(|part| self.condition(owner, part))
                .collect()
        };
        match condition {
            Condition::Guard(guard) => Ok(guard.clone()),
            Condition::And(parts) => all(parts).map(Guard::And),
            Condition::Or(parts) => all(parts).map(Guard::Or),
            Condition::Not(inner) => Ok(!self.condition(owner, inner)?),
            Condition::Compare(..) => self.comparison(owner, condition),
        }
    }

    fn comparison(&mut self, owner: Owner, comparison: &Condition) -> Result<Guard, ExpandError> {
        let variables = Vec::from_iter(BTreeSet::from_iter(comparison.variables()));
        let (mut bindings, mut open) = (1u64, Vec::new());
        for &variable in &variables {
            let colours = &self.binding.class(variable.into()).colours;
            bindings = bindings.saturating_mul(colours.len() as u64);
            match colours.len() {
                1 => self.binding.set(variable, Some(Colour::new(colours.start))),
                _ => open.push(variable),
            }
        }
        let limit = self.meter.limits().bindings.min(u64::MAX - 1);
        if bindings > limit {
            return Err(owner.past(self.net, Limit::Bindings(limit)));
        }
        // Each open variable at least doubles the bindings, so `table` recurses under 64 deep.
        let table = self.table(comparison, &open);
        self.binding.unbind(&variables);
        table
    }

    /// The guard on the `open` variables under which the comparison holds, the others being bound.
    /// Neighbouring colours of the first that leave the same guard on the rest share one row.
    fn table(&mut self, comparison: &Condition, open: &[VariableId]) -> Result<Guard, ExpandError> {
        self.meter.work(8)?;
        let Some((&variable, rest)) = open.split_first() else {
            let holds = self.binding.decide_condition(comparison) == Some(true);
            return Ok(Guard::truth(holds));
        };
        let mut rows: Vec<(Vec<Colour>, Guard)> = Vec::new();
        for colour in self.net.colours_of(self.net.class_of(variable)) {
            self.binding.set(variable, Some(colour));
            let guard = self.table(comparison, rest)?;
            match rows.last_mut() {
                Some((colours, same)) if *same == guard => colours.push(colour),
                _ => rows.push((vec![colour], guard)),
            }
        }
        rows.retain(|(_, guard)| *guard != Guard::FALSE);
        self.meter.allocate(rows.len() * 4 * size_of::<Guard>());
        let rows =
            (rows.into_iter()).map(|(colours, guard)| self.within(variable, &colours) & guard);
        Ok(rows.fold(Guard::FALSE, |table, row| table | row))
    }
}
