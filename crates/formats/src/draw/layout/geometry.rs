//! Points and sizes, in pixels, with y growing downwards.
//!
//! The layout uses only operations that IEEE 754 rounds exactly, so it is the same on any machine.

use std::fmt;
use std::ops::{Add, Sub};

#[derive(Clone, Copy, Default)]
pub(in crate::draw) struct Point {
    pub(in crate::draw) x: f64,
    pub(in crate::draw) y: f64,
}

impl Point {
    pub(in crate::draw) fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(in crate::draw) fn moved(self, right: f64, down: f64) -> Self {
        Self::new(self.x + right, self.y + down)
    }

    pub(in crate::draw) fn scaled(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The direction to `other`, of length 1 unless the two coincide.
    pub(in crate::draw) fn towards(self, other: Self) -> Self {
        let step = other - self;
        step.scaled(1.0 / step.length().max(f64::EPSILON))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.moved(other.x, other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.moved(-other.x, -other.y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Default)]
pub(in crate::draw) struct Size {
    pub(in crate::draw) width: f64,
    pub(in crate::draw) height: f64,
}

impl Size {
    /// The size of this on top of `other`.
    pub(in crate::draw) fn above(self, other: Self) -> Self {
        Self {
            width: self.width.max(other.width),
            height: self.height + other.height,
        }
    }
}

/// The best position for one item on a line, were there no others.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) position: f64,
    /// How much it matters. Positive.
    pub(super) weight: f64,
    /// The least distance from the one before.
    pub(super) gap: f64,
}

/// The positions that keep the order and the gaps, and come closest to the targets by weighted least
/// squares. Neighbours that push against each other are pooled, and move as one.
pub(super) fn spread(targets: impl Iterator<Item = Target>) -> Vec<f64> {
    struct Pool {
        start: usize,
        weight: f64,
        /// The pool's best position for the line's first item, if every gap were at its least.
        origin: f64,
    }

    let mut positions = Vec::new();
    let mut pools: Vec<Pool> = Vec::new();
    let mut packed = 0.0;
    for (start, target) in targets.enumerate() {
        packed += target.gap;
        positions.push(packed);
        let mut pool = Pool {
            start,
            weight: target.weight,
            origin: target.position - packed,
        };
        while let Some(before) = pools.pop_if(|before| before.origin > pool.origin) {
            let weight = before.weight + pool.weight;
            pool = Pool {
                start: before.start,
                weight,
                origin: (before.origin * before.weight + pool.origin * pool.weight) / weight,
            };
        }
        pools.push(pool);
    }
    let mut end = positions.len();
    for pool in pools.iter().rev() {
        for position in &mut positions[pool.start..end] {
            *position += pool.origin;
        }
        end = pool.start;
    }
    positions
}
