//! The graph of a model's orbits.
//!
//! An edge is a step of its source's representative, with the symmetry that takes the step's target
//! to the representative of its orbit. No step is left out, so each concrete run follows a path, and
//! the symmetries along it tell which colour is which.

use std::fmt;
use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexSet;

use super::{Process, Step};
use crate::colour::look_up;
use crate::{Canonicalizer, Interrupted, OrbitId, Signature, Symmetric, Symmetry};

type Steps<'a, T, L> = Box<dyn Fn(&T) -> Vec<Step<T, L>> + 'a>;

/// The reachable states of a model, one for each orbit, and the steps between them.
///
/// Its edges carry their symmetries, so it can follow one process along a path. That decides
/// liveness exactly as the graph of all states would, and gives concrete counterexamples.
///
/// It takes on trust that steps and properties are symmetric: test them with a
/// [`SymmetryCheck`](crate::SymmetryCheck). Methods that take an orbit panic if it has no such orbit.
///
/// ```
/// use petrisynth_canon::{Canonicalizer, ClassId, Colour, ColourClass, Quotient, Signature, Step};
///
/// // The state is the owner of a lock. Anyone may take a free lock, and its owner gives it back.
/// let signature = Signature::new([ColourClass::unordered(3)])?;
/// let steps = |&owner: &Option<Colour>| match owner {
///     None => Vec::from_iter(signature.colours().map(|p| Step::new("take", Some(p)).by(p))),
///     Some(p) => vec![Step::new("give back", None).by(p)],
/// };
/// let quotient = Quotient::explore(&mut Canonicalizer::strict(&signature), [None], steps);
/// assert_eq!(quotient.orbit_count(), 2);
///
/// // The lock is free again and again, but one process may never get it.
/// assert!(quotient.leads_to(|_| true, Option::is_none).is_ok());
/// let owns = |&owner: &Option<Colour>, p| owner == Some(p);
/// let lasso = quotient.leads_to_for_each(ClassId::new(0), |_, _| true, owns).unwrap_err();
/// assert!(lasso.cycle().iter().all(|step| step.target != lasso.colour()));
/// # Ok::<(), petrisynth_canon::SignatureError>(())
/// ```
pub struct Quotient<'a, T, L> {
    signature: Signature,
    pub(super) steps: Steps<'a, T, L>,
    states: IndexSet<T, RandomState>,
    /// For each of the first orbits, the symmetry from its representative to an initial state.
    pub(super) starts: Vec<Symmetry>,
    /// For each of the other orbits, the one from which it was found.
    pub(super) parents: Vec<OrbitId>,
    /// Where each orbit's part of `edges` ends.
    ends: Vec<usize>,
    edges: Vec<StoredEdge>,
    symmetries: IndexSet<Symmetry, RandomState>,
}

struct StoredEdge {
    target: OrbitId,
    symmetry: u32,
    process: Option<Process>,
}

/// A step from the representative of one orbit into another orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// The orbit that it leads to.
    pub target: OrbitId,
    /// Takes the state after the step to the representative of the target. So the colour `c` at the
    /// source is `symmetry.apply(c)` at the target.
    pub symmetry: &'a Symmetry,
    /// The process that takes the step, as it is named at the source.
    pub process: Option<Process>,
}

impl<'a, T: Symmetric + Eq + Hash, L> Quotient<'a, T, L> {
    /// Explores all that the steps lead to from the initial states, breadth first.
    ///
    /// # Panics
    ///
    /// If a state does not fit the signature, as for [`Canonicalizer::representative`], or if there
    /// are 2^32 orbits or different symmetries.
    pub fn explore<I: IntoIterator<Item = Step<T, L>>>(
        canonicalizer: &mut Canonicalizer,
        initial: impl IntoIterator<Item = T>,
        steps: impl Fn(&T) -> I + 'a,
    ) -> Self {
        Self::explore_until(canonicalizer, initial, steps, || false)
            .expect("nothing asks it to stop")
    }

    /// Like [`explore`](Self::explore), but gives up once `stop` returns `true`. That is called for
    /// each orbit, and as by [`Canonicalizer::representative_until`].
    ///
    /// # Errors
    ///
    /// If it gave up.
    ///
    /// # Panics
    ///
    /// As [`explore`](Self::explore) does.
    pub fn explore_until<I: IntoIterator<Item = Step<T, L>>>(
        canonicalizer: &mut Canonicalizer,
        initial: impl IntoIterator<Item = T>,
        steps: impl Fn(&T) -> I + 'a,
        mut stop: impl FnMut() -> bool,
    ) -> Result<Self, Interrupted> {
        let mut quotient = Self {
            signature: canonicalizer.signature().clone(),
            steps: Box::new(move |state| steps(state).into_iter().collect()),
            states: IndexSet::default(),
            starts: Vec::new(),
            parents: Vec::new(),
            ends: Vec::new(),
            edges: Vec::new(),
            symmetries: IndexSet::default(),
        };
        for state in initial {
            let found = canonicalizer.representative_until(&state, &mut stop)?;
            if quotient.states.insert(found.to_value()) {
                quotient.starts.push(found.symmetry().inverse());
            }
        }
        while let Some(state) = quotient.states.get_index(quotient.ends.len()) {
            if stop() {
                return Err(Interrupted);
            }
            for step in (quotient.steps)(state) {
                let found = canonicalizer.representative_until(&step.target, &mut stop)?;
                quotient.add_edge(found.to_value(), found.symmetry(), step.process);
            }
            quotient.ends.push(quotient.edges.len());
        }
        Ok(quotient)
    }

    /// Adds an edge from the first orbit whose edges have not ended.
    fn add_edge(&mut self, target: T, symmetry: &Symmetry, process: Option<Process>) {
        let (target, is_new) = self.states.insert_full(target);
        if is_new {
            self.parents.push(OrbitId::new(self.ends.len()));
        }
        let known = self.symmetries.get_index_of(symmetry);
        let symmetry = known.unwrap_or_else(|| self.symmetries.insert_full(symmetry.clone()).0);
        self.edges.push(StoredEdge {
            target: OrbitId::new(target),
            symmetry: u32::try_from(symmetry).expect("there are under 2^32 symmetries"),
            process,
        });
    }
}

impl<T, L> Quotient<'_, T, L> {
    /// The signature whose orbits these are.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// How many orbits can be reached.
    pub fn orbit_count(&self) -> usize {
        self.states.len()
    }

    /// Each orbit with its representative, the nearest to the initial states first.
    pub fn orbits(&self) -> impl ExactSizeIterator<Item = (OrbitId, &T)> + Clone {
        let states = self.states.iter().enumerate();
        states.map(|(index, state)| (OrbitId::new(index), state))
    }

    /// The state that stands for an orbit.
    pub fn representative(&self, orbit: OrbitId) -> &T {
        look_up(&self.ends, orbit.index(), "orbit");
        &self.states[orbit.index()]
    }

    /// An edge for each step of the orbit's representative, in the order of those steps.
    pub fn edges(&self, orbit: OrbitId) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone {
        let end = *look_up(&self.ends, orbit.index(), "orbit");
        let before = orbit.index().checked_sub(1);
        let start = before.map_or(0, |before| self.ends[before]);
        self.edges[start..end].iter().map(|edge| Edge {
            target: edge.target,
            symmetry: &self.symmetries[edge.symmetry as usize],
            process: edge.process,
        })
    }
}

impl<T, L> fmt::Debug for Quotient<'_, T, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quotient")
            .field("orbits", &self.states.len())
            .field("edges", &self.edges.len())
            .finish_non_exhaustive()
    }
}
