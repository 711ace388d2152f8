//! The net's symmetries at work on shapes: which shape stands for an orbit, and what keeps it.

use petrisynth_canon::{Count, Symmetry};
use petrisynth_net::{Meter, RepresentedNet, Stopped};

use super::account::check_with;
use super::reduction::Reduction;
use super::shape::{Layout, Shape};
use super::table::Table;
use crate::error::TwoPlayerGameError;
use crate::orbits::Orbits;
use crate::tuning::whole::MEMBERSHIP_LIMIT;

/// The symmetries that a reduction uses.
pub(super) enum Group {
    /// Only the identity.
    Trivial(Symmetry),
    /// All, to be tried one by one.
    Listed(Vec<Symmetry>),
    /// All, through canonical forms. Stabilisers up to this size are listed in a [`Table`].
    Canonical(Box<Orbits>, usize),
}

impl Group {
    pub(super) fn new(
        net: &RepresentedNet,
        reduction: Reduction,
        table_limit: usize,
    ) -> Result<Self, TwoPlayerGameError> {
        let signature = net.signature();
        if reduction == Reduction::None || signature.is_trivial() {
            Ok(Self::Trivial(Symmetry::identity(signature)))
        } else if reduction == Reduction::Canonical {
            Ok(Self::Canonical(Box::new(Orbits::new(net)), table_limit))
        } else {
            // Each symmetry takes a word for each colour, so the list is bounded in bytes too.
            let limit = MEMBERSHIP_LIMIT.min((1 << 26) / signature.colour_count() as u64);
            match signature.symmetry_count().to_u64() {
                Some(count) if count <= limit => Ok(Self::Listed(signature.symmetries().collect())),
                _ => Err(TwoPlayerGameError::TooManySymmetries { limit }),
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Listed(all) => all.len() * (size_of::<Symmetry>() + size_of_val(all[0].images())),
            Self::Trivial(_) | Self::Canonical(..) => 0,
        }
    }

    /// The shape that stands for `shape`, and a symmetry that leads to it.
    pub(super) fn representative(
        &mut self,
        net: &RepresentedNet,
        shape: Shape,
        is_known: impl Fn(&Shape) -> bool,
        meter: &Meter<'_>,
    ) -> Result<(Shape, Symmetry), Stopped> {
        match self {
            Self::Trivial(identity) => Ok((shape, identity.clone())),
            Self::Listed(all) => {
                for chunk in all.chunks(256) {
                    meter.check()?;
                    let mut images = chunk.iter().map(|s| (shape.permuted(net, s), s));
                    if let Some((image, symmetry)) = images.find(|(image, _)| is_known(image)) {
                        return Ok((image, symmetry.clone()));
                    }
                }
                Ok((shape, Symmetry::identity(net.signature())))
            }
            Self::Canonical(orbits, _) => {
                shape.describe(net, &mut orbits.state);
                let symmetry = orbits.symmetry(meter)?;
                Ok((shape.permuted(net, &symmetry), symmetry))
            }
        }
    }

    /// The size of a shape's orbit, and how its stabiliser moves its bits, if that can be listed.
    pub(super) fn stabiliser(
        &mut self,
        net: &RepresentedNet,
        layout: &Layout<'_>,
        meter: &Meter<'_>,
    ) -> Result<(Count, Option<Table>), Stopped> {
        let width = layout.bit_count();
        let on_bits = |symmetry: &Symmetry| {
            let images = layout.permissions().map(|p| layout.image(net, symmetry, p));
            images.map(|bit| bit as u16).collect()
        };
        match self {
            Self::Trivial(_) => {
                let table = Table::of_elements(width, std::iter::empty());
                Ok((Count::from(1), Some(table)))
            }
            Self::Listed(all) => {
                let mut elements = Vec::new();
                for chunk in all.chunks(256) {
                    check_with(meter, 0, 4 * width * elements.len())?;
                    let keeps = |s: &&Symmetry| layout.shape.permuted(net, s) == *layout.shape;
                    elements.extend(chunk.iter().filter(keeps).map(on_bits));
                }
                let orbit = Count::from((all.len() / elements.len()) as u64);
                Ok((orbit, Some(Table::of_elements(width, elements.into_iter()))))
            }
            Self::Canonical(orbits, limit) => {
                layout.shape.describe(net, &mut orbits.state);
                let canonical = orbits.canonical(|| meter.check())?;
                let orbit = canonical.orbit_size();
                meter.with_stop(|stop| {
                    // A large class has as many generators as colours, each of that size.
                    let generators = canonical.stabiliser_generators();
                    let generators = generators.take_while(|_| width > 1 && !stop());
                    let table = Table::generated(width, generators.map(|s| on_bits(&s)), *limit);
                    (!stop()).then_some((orbit, table))
                })
            }
        }
    }
}
