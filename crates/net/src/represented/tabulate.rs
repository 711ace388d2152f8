//! Rewrites a net's arithmetic as plain guards, for formats that have none.
//!
//! A comparison of numbers becomes a table of the colours that satisfy it. In a range of numbers,
//! `x + 1` on an arc becomes `succ(x)`, with a guard that keeps it from wrapping round.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::Colour;

use super::binding::Binding;
use super::error::{ExpandError, Owner};
use crate::Meter;
use crate::id::VariableId;
use crate::symmetric::arithmetic::MAX_SUCCESSORS;
use crate::symmetric::builder::SymmetricNetBuilder;
use crate::symmetric::condition::Condition;
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::sorts::SymmetricNetError;
use crate::symmetric::term::{ColourTerm, Term};
use crate::{Control, Phase};
use crate::{Limit, Limits};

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
        let unnested = Limits::default().with_nesting(u64::MAX);
        let mut rewriting = Rewriting {
            net: self,
            builder: SymmetricNetBuilder::from_declarations(self).with_limits(&unnested),
            binding: Binding::new(self),
            meter: Meter::new(control, Phase::Expanding),
            stand_ins: BTreeMap::new(),
        };
        let guards = Owner::all(self).map(|owner| rewriting.guard(owner));
        let guards = guards.collect::<Result<_, _>>()?;
        Ok(rewriting.assemble(guards).expect(WELL_FORMED))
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
        let on_arcs = rule.terms().flat_map(Term::colour_terms);
        let mut seen: BTreeSet<_> = on_arcs.filter_map(ColourTerm::variable).collect();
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
            return Ok(if holds { Guard::TRUE } else { Guard::FALSE });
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

    fn term(&self, term: &Term) -> Term {
        let all = |parts: &[Term]| parts.iter().map(|part| self.term(part)).collect();
        match term {
            Term::Colour(colour) => {
                let stand_in = colour
                    .variable()
                    .and_then(|x| self.stand_ins.get(&(x, colour.shift)));
                stand_in.map_or(term.clone(), |&variable| variable.into())
            }
            Term::All(_) | Term::Subclass(_) => term.clone(),
            Term::Tuple(parts) => Term::Tuple(all(parts)),
            Term::Sum(parts) => Term::Sum(all(parts)),
            Term::Difference(left, right) => self.term(left) - self.term(right),
            Term::Scaled(factor, inner) => Term::Scaled(*factor, Box::new(self.term(inner))),
        }
    }

    /// The net with these guards, one for each [owner](Owner::all).
    fn assemble(mut self, guards: Vec<Guard>) -> Result<SymmetricNet, SymmetricNetError> {
        let (net, mut guards) = (self.net, guards.into_iter());
        let mut builder = std::mem::take(&mut self.builder);
        for place in net.places() {
            builder.add_place(net.place_name(place), net.place_sort(place))?;
            builder
                .set_env(place, net.is_env(place))?
                .set_bad(place, net.is_bad(place))?;
            if let Some(tokens) = net.initial_tokens(place) {
                builder.add_initial_tokens(place, tokens.clone())?;
            }
            if let Some((name, colours)) = net.place_label(place) {
                builder.set_place_label(place, name, colours)?;
            }
        }
        for (transition, guard) in net.transitions().zip(&mut guards) {
            builder.add_transition(net.transition_name(transition));
            builder
                .add_guard(transition, guard)?
                .set_fair(transition, net.is_fair(transition))?
                .set_uncontrollable(transition, net.is_uncontrollable(transition))?;
            if let Some(action) = net.named_action(transition) {
                builder.set_action(transition, action)?;
            }
            for (place, term) in net.inputs(transition) {
                builder.add_input(transition, *place, self.term(term))?;
            }
            for (place, term) in net.outputs(transition) {
                builder.add_output(transition, *place, self.term(term))?;
            }
            if let Some((name, colours)) = net.transition_label(transition) {
                builder.set_transition_label(transition, name, colours.iter().copied())?;
            }
        }
        for (goal, guard) in net.goals().zip(&mut guards) {
            builder.add_goal(net.goal_kind(goal));
            builder.add_goal_guard(goal, guard)?;
            for (place, term) in net.goal_tokens(goal) {
                builder.add_goal_tokens(goal, *place, self.term(term))?;
            }
            for tokens in net.goal_alternatives(goal) {
                let tokens = tokens.iter().map(|(place, term)| (*place, self.term(term)));
                builder.add_goal_alternative(goal, tokens)?;
            }
            let existentials = net.goal_existentials(goal);
            let stand_ins = (net.offsets(net.goal_rule(goal)))
                .filter_map(|colour| Some((colour.variable()?, colour.shift)))
                .filter(|(x, _)| existentials.contains(x))
                .filter_map(|offset| self.stand_ins.get(&offset));
            for &variable in existentials.iter().chain(stand_ins) {
                builder.add_goal_existential(goal, variable)?;
            }
        }
        for process in net.processes() {
            builder.add_process(net.process_name(process), net.process_parameters(process))?;
            for (part, guard) in net.process_parts(process).zip(&mut guards) {
                builder.add_process_part(process, part.place(), self.term(part.term()), guard)?;
            }
        }
        Ok(builder.build())
    }
}
