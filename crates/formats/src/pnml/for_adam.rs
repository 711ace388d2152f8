//! Restates what ADAM would misread or refuse, in forms that mean the same and keep each mode's name.
//!
//! ADAM takes no order comparison in a guard, no difference in a marking or inside a tuple, and no
//! sum inside a tuple of a marking.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petrisynth_net::{
    Atom, Colour, ColourTerm, Comparison, Control, Guard, Limits, RepresentedNet, SymPlaceId,
    SymTransitionId, SymmetricNet, SymmetricNetBuilder, Term, VariableId,
};

use crate::assembly::lone_or;

/// The most comparisons and tuples that restating may add, which take about 4 MB.
const MOST_PARTS: usize = 20_000;

/// The parts of a net that are to be written in another form.
#[derive(Default)]
pub(crate) struct Restated {
    /// `None` stands for no tokens.
    pub(super) markings: BTreeMap<SymPlaceId, Option<Term>>,
    pub(super) guards: BTreeMap<SymTransitionId, Guard>,
    /// By the transition, and the position among its inputs and then its outputs.
    pub(super) arcs: BTreeMap<(SymTransitionId, usize), Term>,
}

impl Restated {
    /// For a net without arithmetic. It is `None` if the forms would be too long.
    pub(crate) fn of(net: &SymmetricNet) -> Option<Self> {
        let mut restating = Restating {
            net,
            parts_left: MOST_PARTS,
        };
        let mut restated = Self {
            markings: restating.markings()?,
            ..Self::default()
        };
        for t in net.transitions() {
            if net.guard(t).subguards().any(is_order) {
                restated.guards.insert(t, restating.guard(net.guard(t))?);
            }
            let mut seen = BTreeSet::new();
            for (at, (_, term)) in net.inputs(t).iter().chain(net.outputs(t)).enumerate() {
                if is_within_tuple(term, is_difference) {
                    restated.arcs.insert((t, at), restating.arc(term, &seen)?);
                }
                seen.extend(term.variables());
            }
        }
        Some(restated)
    }
}

fn is_order(guard: &Guard) -> bool {
    matches!(guard, Guard::Compare(_, how, _) if how.is_order())
}

fn is_difference(term: &Term) -> bool {
    matches!(term, Term::Difference(..))
}

fn is_within_tuple(term: &Term, wanted: fn(&Term) -> bool) -> bool {
    (term.subterms()).any(|part| matches!(part, Term::Tuple(_)) && part.subterms().any(wanted))
}

/// The term with a sum for each difference.
fn without_differences(term: &Term) -> Term {
    let all = |parts: &[Term]| parts.iter().map(without_differences).collect();
    match term {
        Term::Tuple(parts) => Term::Tuple(all(parts)),
        Term::Sum(parts) => Term::Sum(all(parts)),
        Term::Difference(left, right) => without_differences(left) + without_differences(right),
        Term::Scaled(factor, inner) => *factor * without_differences(inner),
        _ => term.clone(),
    }
}

struct Restating<'a> {
    net: &'a SymmetricNet,
    parts_left: usize,
}

impl Restating<'_> {
    fn spend(&mut self, parts: usize) -> Option<()> {
        self.parts_left = self.parts_left.checked_sub(parts)?;
        Some(())
    }

    /// The markings that need it, as sums of single tuples.
    fn markings(&mut self) -> Option<BTreeMap<SymPlaceId, Option<Term>>> {
        let net = self.net;
        let is_sum =
            |term: &Term| matches!(term, Term::Sum(_) | Term::Subclass(_) | Term::Scaled(..));
        let needs_it =
            |term: &Term| term.subterms().any(is_difference) || is_within_tuple(term, is_sum);
        let places = Vec::from_iter(
            net.places()
                .filter(|&p| net.initial_tokens(p).is_some_and(needs_it)),
        );
        if places.is_empty() {
            return Some(BTreeMap::new());
        }
        let unnested = Limits::default().with_nesting(u64::MAX);
        let mut builder = SymmetricNetBuilder::from_declarations(net).with_limits(&unnested);
        for &place in &places {
            let copy = builder.add_place("", net.place_sort(place)).ok()?;
            (builder.add_initial_tokens(copy, net.initial_tokens(place)?.clone())).ok()?;
        }
        let marked = RepresentedNet::new(&builder.build(), &Control::default()).ok()?;
        let mut summands = vec![Vec::new(); places.len()];
        for &(place, count) in marked.pt().initial_marking().marked() {
            let (copy, tuple) = marked.place_origin(place);
            self.spend(1)?;
            let tuple = lone_or(
                tuple.iter().map(|&colour| colour.into()).collect(),
                Term::Tuple,
            );
            summands[copy.index()].push(count * tuple);
        }
        let sum = |terms: Vec<_>| (!terms.is_empty()).then_some(Term::Sum(terms));
        Some(
            places
                .into_iter()
                .zip(summands.into_iter().map(sum))
                .collect(),
        )
    }

    /// The term of an arc whose transition has `seen` some variables before it.
    fn arc(&mut self, term: &Term, seen: &BTreeSet<VariableId>) -> Option<Term> {
        let order = |term: &Term| {
            let mut seen = seen.clone();
            Vec::from_iter(term.variables().filter(|&x| seen.insert(x)))
        };
        let lifted = self.lift(term)?;
        if order(&lifted) == order(term) {
            return Some(lifted);
        }
        // Modes list the variables as they first occur. So a term that has them in order is added
        // in front, and taken away again.
        let in_order = without_differences(term);
        Some(in_order.clone() + lifted - in_order)
    }

    /// The term with its differences outside its tuples. A product distributes over them too.
    fn lift(&mut self, term: &Term) -> Option<Term> {
        let parts = match term {
            Term::Tuple(parts) => parts,
            _ => return self.distribute(term, &Term::clone),
        };
        let Some(at) = parts
            .iter()
            .position(|part| part.subterms().any(is_difference))
        else {
            return self.spend(1).map(|()| term.clone());
        };
        let with = |inner: &[Term]| Term::Tuple([&parts[..at], inner, &parts[at + 1..]].concat());
        match &parts[at] {
            Term::Tuple(inner) => self.lift(&with(inner)),
            part => self.distribute(part, &|operand| with(std::slice::from_ref(operand))),
        }
    }

    /// The term's outermost operation, on its operands as `wrap` makes them and then lifted.
    fn distribute(&mut self, term: &Term, wrap: &dyn Fn(&Term) -> Term) -> Option<Term> {
        self.spend(1)?;
        let mut lift = |operand: &Term| self.lift(&wrap(operand));
        Some(match term {
            Term::Sum(summands) => Term::Sum(summands.iter().map(lift).collect::<Option<_>>()?),
            Term::Difference(left, right) => lift(left)? - lift(right)?,
            Term::Scaled(factor, inner) => *factor * lift(inner)?,
            _ => wrap(term),
        })
    }

    fn guard(&mut self, guard: &Guard) -> Option<Guard> {
        let mut all = |parts: &[Guard]| {
            parts
                .iter()
                .map(|part| self.guard(part))
                .collect::<Option<_>>()
        };
        match *guard {
            Guard::And(ref parts) => all(parts).map(Guard::And),
            Guard::Or(ref parts) => all(parts).map(Guard::Or),
            Guard::Not(ref inner) => Some(!self.guard(inner)?),
            Guard::Compare(left, how, right) if is_order(guard) => self.order(left, how, right),
            _ => Some(guard.clone()),
        }
    }

    /// An order comparison as equations.
    fn order(&mut self, left: ColourTerm, how: Comparison, right: ColourTerm) -> Option<Guard> {
        let colours = Vec::from_iter(self.net.colours_of(self.net.class_of(left)));
        let fixed = |term: ColourTerm| match term.atom {
            Atom::Constant(colour) => {
                let position = (colour.index() - colours[0].index()) as i64 + i64::from(term.shift);
                Some(colours[position.rem_euclid(colours.len() as i64) as usize])
            }
            Atom::Variable(_) => None,
        };
        match (fixed(left), fixed(right)) {
            (_, Some(bound)) => self.satisfying(left, &colours, |c| how.holds(c, bound)),
            (Some(bound), _) => self.satisfying(right, &colours, |c| how.holds(bound, c)),
            _ => {
                let mut cases = Vec::from_iter(how.holds(0, 0).then(|| Guard::equal(left, right)));
                // Two colours differ if, and only if, some halving of the class parts them.
                let mut open: Vec<Range<usize>> = Vec::from_iter(Some(0..colours.len()));
                while let Some(range) = open.pop().filter(|range| range.len() > 1) {
                    self.spend(range.len())?;
                    let middle = range.start.midpoint(range.end);
                    let halves = [range.start..middle, middle..range.end];
                    let [a, b] = if how.holds(0, 1) { [0, 1] } else { [1, 0] };
                    let within = |term, half: usize| one_of(term, &colours[halves[half].clone()]);
                    cases.push(Guard::And(vec![within(left, a), within(right, b)]));
                    open.extend(halves.into_iter().filter(|half| half.len() > 1));
                }
                Some(match cases[..] {
                    [] => Guard::not_equal(left, right),
                    _ => Guard::Or(cases),
                })
            }
        }
    }

    /// The shorter of the two guards that list the colours: those that the term has, or has not.
    fn satisfying(
        &mut self,
        term: ColourTerm,
        colours: &[Colour],
        holds: impl Fn(Colour) -> bool,
    ) -> Option<Guard> {
        let (inside, outside): (Vec<Colour>, Vec<_>) = colours.iter().partition(|&&c| holds(c));
        self.spend(inside.len().min(outside.len()))?;
        Some(match (inside.len(), outside.len()) {
            // A plain truth value would lose a variable, and with it a part of each mode.
            (0, _) => Guard::not_equal(term, term),
            (_, 0) => Guard::equal(term, term),
            (few, more) if few <= more => one_of(term, &inside),
            _ => Guard::And(outside.iter().map(|&c| Guard::not_equal(term, c)).collect()),
        })
    }
}

fn one_of(term: ColourTerm, colours: &[Colour]) -> Guard {
    Guard::Or(colours.iter().map(|&c| Guard::equal(term, c)).collect())
}
