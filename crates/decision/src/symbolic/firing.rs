//! Symbolic firing: split, fire on the subclasses, make canonical.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::Instance;
use petrisynth_net::{ClassViolation, RepresentedNet, TransitionId};

use super::mode::SymbolicMode;
use super::representation::Representation;
use super::view::{Fact, View};
use crate::facts::Tag;
use crate::firing::StepError;

impl Representation {
    /// Whether the modes that `mode` stands for are enabled. Either all are, or none.
    pub fn enables(&self, net: &RepresentedNet, mode: &SymbolicMode) -> bool {
        let view = View::new(net, &self.0);
        !self.has_top() && view.transition(mode).is_some_and(|t| view.preset_allows(t))
    }

    /// Whether `mode` stands for modes that take no token from the environment.
    pub fn is_system_only(&self, net: &RepresentedNet, mode: &SymbolicMode) -> bool {
        let transition = View::new(net, &self.0).transition(mode);
        transition.is_some_and(|t| net.pt().is_system_only(t))
    }

    /// The enabled symbolic modes, in ascending order.
    pub fn enabled(&self, net: &RepresentedNet) -> Vec<SymbolicMode> {
        let view = View::new(net, &self.0);
        self.enabled_in(net, &view).map(|(mode, _)| mode).collect()
    }

    /// The canonical representation after firing `mode`.
    ///
    /// # Errors
    ///
    /// If `mode` is not enabled, or puts a second token on a place.
    pub fn fire(&self, net: &RepresentedNet, mode: &SymbolicMode) -> Result<Self, StepError> {
        if !self.enables(net, mode) {
            return Err(StepError::NotEnabled);
        }
        let fire_after_splitting = |others: Vec<Instance>| {
            let (split, mode) = self
                .split_also(mode, others)
                .map_err(|_| StepError::NotEnabled)?;
            split.fire_split(net, &mode)
        };
        let next = match fire_after_splitting(Vec::new())? {
            Some(next) => next,
            None => fire_after_splitting(self.every_instance())?
                .expect("subclasses of one colour can say anything"),
        };
        Ok(next.canonical())
    }

    /// The enabled symbolic modes, each with the transition that it is in `view`.
    pub(super) fn enabled_in<'a>(
        &'a self,
        net: &'a RepresentedNet,
        view: &'a View<'a>,
    ) -> impl Iterator<Item = (SymbolicMode, TransitionId)> + 'a {
        let modes = (!self.has_top())
            .then(|| self.candidates(net))
            .into_iter()
            .flatten();
        modes.filter_map(|mode| {
            let transition = view.transition(&mode).filter(|&t| view.preset_allows(t))?;
            Some((mode, transition))
        })
    }

    /// Fires a mode whose instances are subclasses of their own.
    ///
    /// It is `None` if the subclasses are too coarse for the new tokens: if these would need only
    /// some of the tuples over a subclass, such as those whose colours differ.
    fn fire_split(
        &self,
        net: &RepresentedNet,
        mode: &SymbolicMode,
    ) -> Result<Option<Self>, StepError> {
        let (view, pt) = (View::new(net, &self.0), net.pt());
        let transition = view.transition(mode).ok_or(StepError::NotEnabled)?;
        let taken: BTreeSet<_> = pt
            .preset(transition)
            .iter()
            .map(|&(p, _)| view.committed(p))
            .collect();
        let kept = self.0.facts().filter(|&(tag, tuple)| {
            let tag = Tag::decode(tag);
            let token = tuple[..tag.arity(net)].to_vec();
            !taken.contains(&(Tag::Committed(tag.place()).encode(), token))
        });
        let kept: BTreeSet<Fact> = kept.map(|(tag, tuple)| (tag, tuple.to_vec())).collect();

        // Each new fact, and how many of the tuples that it stands for are meant.
        let mut made = BTreeMap::<Fact, usize>::new();
        for &(place, weight) in pt.postset(transition) {
            if weight > 1 || kept.contains(&view.committed(place)) {
                return Err(StepError::Outside(ClassViolation::Unsafe));
            }
            let mut make = |fact| *made.entry(fact).or_default() += 1;
            if pt.is_env(place) {
                make(view.committed(place));
                pt.consumers(place)
                    .iter()
                    .for_each(|&next| make(view.allows(place, next)));
            } else {
                make(view.top(place));
            }
        }
        let is_exact = made.iter().all(|((_, tuple), &count)| {
            let sizes = tuple.iter().map(|&id| self.0.subclass(id).cardinality());
            sizes.fold(1, usize::saturating_mul) == count
        });
        Ok(is_exact.then(|| self.with_facts(kept.into_iter().chain(made.into_keys()))))
    }

    fn every_instance(&self) -> Vec<Instance> {
        let elements =
            |id| (0..self.0.subclass(id).cardinality()).map(move |k| Instance::new(id, k));
        self.0.subclasses().flat_map(elements).collect()
    }
}
