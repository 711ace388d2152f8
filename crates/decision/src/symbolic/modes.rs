//! Symbolic modes. Under any valid assignment they partition the modes of a transition.
//!
//! Each is listed once, in normal form: the elements of an unordered subclass are numbered in the
//! order of their first use. In a ring an element is a position, and every one is its own case.

use petrisynth_canon::{Assignment, ClassId, Count, DynamicError, DynamicSubclassId, Instance};
use petrisynth_net::{RepresentedNet, TransitionId};

use super::mode::SymbolicMode;
use super::representation::Representation;
use super::view::View;

impl Representation {
    /// The symbolic modes that satisfy their guards, of all transitions, in ascending order.
    pub fn modes<'a>(&'a self, net: &'a RepresentedNet) -> impl Iterator<Item = SymbolicMode> + 'a {
        let view = View::new(net, &self.0);
        self.candidates(net)
            .filter(move |mode| view.transition(mode).is_some())
    }

    /// The symbolic mode that stands for `transition` under a valid assignment.
    ///
    /// # Errors
    ///
    /// If the assignment is not valid.
    pub fn mode_of(
        &self,
        net: &RepresentedNet,
        assignment: &Assignment,
        transition: TransitionId,
    ) -> Result<SymbolicMode, DynamicError> {
        if !self.0.is_valid(assignment) {
            return Err(DynamicError::InvalidAssignment);
        }
        let view = View::through(net, &self.0, assignment.clone());
        let (origin, colours) = net.transition_origin(transition);
        let mut instances: Vec<Instance> = Vec::new();
        for (position, &colour) in colours.iter().enumerate() {
            let instance = view.instance(colour);
            let subclass = instance.subclass();
            instances.push(
                match colours[..position].iter().position(|&c| c == colour) {
                    Some(earlier) => instances[earlier],
                    None if self.is_arc(subclass) => instance,
                    None => Instance::new(subclass, used_elements(&instances, subclass)),
                },
            );
        }
        Ok(SymbolicMode::new(origin, instances))
    }

    /// How many modes `mode` stands for under any one valid assignment.
    ///
    /// # Panics
    ///
    /// If it names a subclass that is not here.
    pub fn instance_count(&self, mode: &SymbolicMode) -> Count {
        let mut instances = mode.instances().to_vec();
        instances.retain(|instance| !self.is_arc(instance.subclass()));
        instances.sort_unstable();
        instances.dedup();
        let choices = instances
            .chunk_by(|a, b| a.subclass() == b.subclass())
            .flat_map(|own| {
                let cardinality = self.0.subclass(own[0].subclass()).cardinality();
                (0..own.len())
                    .map(move |taken| Count::from(cardinality.saturating_sub(taken) as u64))
            });
        choices.product()
    }

    /// The paper's *R<sub>\[λ,μ\]</sub>*: each instance of `mode` is split off as a subclass of
    /// cardinality 1, and rings are split wholly. Also returns what `mode` has become.
    ///
    /// # Errors
    ///
    /// If `mode` names an element that is not here.
    pub fn split(&self, mode: &SymbolicMode) -> Result<(Self, SymbolicMode), DynamicError> {
        self.split_also(mode, [])
    }

    /// As [`split`](Self::split), with further instances split off.
    pub(super) fn split_also(
        &self,
        mode: &SymbolicMode,
        others: impl IntoIterator<Item = Instance>,
    ) -> Result<(Self, SymbolicMode), DynamicError> {
        let instances: Vec<_> = mode.instances().iter().copied().chain(others).collect();
        let (split, subclasses) = self.0.split(&instances)?;
        let own = subclasses[..mode.instances().len()]
            .iter()
            .map(|&id| Instance::new(id, 0));
        Ok((Self(split), SymbolicMode::new(mode.transition(), own)))
    }

    /// The symbolic modes of all transitions, whatever their guards say.
    pub(super) fn candidates<'a>(
        &'a self,
        net: &'a RepresentedNet,
    ) -> impl Iterator<Item = SymbolicMode> + 'a {
        let symmetric = net.symmetric();
        symmetric.transitions().flat_map(move |transition| {
            let variables = symmetric.mode_variables(transition).iter();
            let classes: Vec<_> = variables
                .map(|&variable| symmetric.class_of(variable))
                .collect();
            let first = self.completed(Vec::new(), &classes);
            std::iter::successors(Some(first), move |previous| {
                self.following(previous, &classes)
            })
            .map(move |instances| SymbolicMode::new(transition, instances))
        })
    }

    /// The least tuple of instances that starts with `prefix`.
    fn completed(&self, mut prefix: Vec<Instance>, classes: &[ClassId]) -> Vec<Instance> {
        let remaining = classes[prefix.len()..].iter();
        let first = remaining.filter_map(|&class| self.0.subclasses_of(class).next());
        prefix.extend(first.map(|subclass| Instance::new(subclass, 0)));
        prefix
    }

    /// The next tuple of instances in normal form.
    fn following(&self, previous: &[Instance], classes: &[ClassId]) -> Option<Vec<Instance>> {
        (0..previous.len()).rev().find_map(|position| {
            let (prefix, instance) = (&previous[..position], previous[position]);
            let (subclass, element) = (instance.subclass(), instance.element() + 1);
            let is_free = element < self.0.subclass(subclass).cardinality()
                && (self.is_arc(subclass) || element <= used_elements(prefix, subclass));
            let next = if is_free {
                Instance::new(subclass, element)
            } else {
                let mut subclasses = self.0.subclasses_of(classes[position]);
                Instance::new(subclasses.find(|&later| later > subclass)?, 0)
            };
            Some(self.completed([prefix, &[next]].concat(), classes))
        })
    }

    fn is_arc(&self, subclass: DynamicSubclassId) -> bool {
        self.0
            .signature()
            .is_cyclic(self.0.subclass(subclass).class())
    }
}

/// How many elements of an unordered subclass a tuple in normal form uses.
fn used_elements(instances: &[Instance], subclass: DynamicSubclassId) -> usize {
    let own = instances
        .iter()
        .filter(|instance| instance.subclass() == subclass);
    own.map(|instance| instance.element() + 1)
        .max()
        .unwrap_or(0)
}
