//! Orders the rows so that few edges cross.
//!
//! An attempt starts from a depth-first order, and sweeps down and up: it sorts each row by its
//! neighbours' mean position, and then swaps adjacent cells. The best order of any attempt is kept.

use petrisynth_net::{Meter, Stopped};

use super::grid::{ABOVE, BELOW, Grid};

/// The work of all attempts together, in cells and steps. A larger grid gets fewer attempts.
const EFFORT: usize = 60_000;
const MAX_ATTEMPTS: usize = 120;
const SWEEPS: usize = 8;
const SWAP_PASSES: usize = 4;

pub(super) fn reduce_crossings(grid: &mut Grid, meter: &Meter<'_>) -> Result<(), Stopped> {
    let mut order = Order {
        grid,
        rows: grid.rows.clone(),
        positions: vec![0; grid.cells.len()],
    };
    let mut best = ((usize::MAX, 0), Vec::new());
    for attempt in 0..(EFFORT / grid.size().max(1)).clamp(1, MAX_ATTEMPTS) {
        order.restart(attempt as u64);
        for sweep in 0..=SWEEPS {
            if sweep > 0 {
                order.sweep([ABOVE, BELOW][(sweep + attempt) % 2]);
            }
            for pass in 0..SWAP_PASSES {
                meter.check()?;
                if !order.swap_neighbours(pass == 0 && sweep % 4 >= 2) {
                    break;
                }
            }
            let cost = (order.crossings(), order.slant());
            if cost < best.0 {
                best = (cost, order.rows.clone());
            }
        }
    }
    grid.rows = best.1;
    Ok(())
}

struct Order<'a> {
    grid: &'a Grid,
    rows: Vec<Vec<usize>>,
    /// Where each cell is in its row.
    positions: Vec<usize>,
}

impl Order<'_> {
    /// Fills the rows in the order of a depth-first search. Attempt 0 follows the order of the
    /// input, and each other shuffles it in a way of its own.
    fn restart(&mut self, attempt: u64) {
        let cells = &self.grid.cells;
        let shuffled = |&cell: &usize| {
            let mixed = (cell as u64 + 1).wrapping_mul(attempt.wrapping_mul(0x9E37_79B9_7F4A_7C15));
            let key = (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            std::cmp::Reverse((key, cell))
        };
        let (from, onward) = if attempt.is_multiple_of(2) {
            (ABOVE, BELOW)
        } else {
            (BELOW, ABOVE)
        };
        let is_root = |&cell: &usize| cells[cell].sides[from].is_empty();
        let mut stack: Vec<_> = (0..cells.len()).filter(is_root).collect();
        stack.sort_by_key(shuffled);
        let mut seen = vec![false; cells.len()];
        self.rows.iter_mut().for_each(Vec::clear);
        while let Some(cell) = stack.pop() {
            if std::mem::replace(&mut seen[cell], true) {
                continue;
            }
            let row = &mut self.rows[cells[cell].row];
            self.positions[cell] = row.len();
            row.push(cell);
            let start = stack.len();
            stack.extend(&cells[cell].sides[onward]);
            stack[start..].sort_by_key(shuffled);
        }
    }

    fn neighbours(&self, cell: usize, side: usize) -> impl ExactSizeIterator<Item = usize> {
        let neighbours = self.grid.cells[cell].sides[side].iter();
        neighbours.map(|&neighbour| self.positions[neighbour])
    }

    /// Sorts each row by its neighbours on one side. Cells that have none there stay put.
    fn sweep(&mut self, side: usize) {
        let count = self.rows.len();
        for step in 0..count {
            let row = if side == ABOVE {
                step
            } else {
                count - 1 - step
            };
            let mean = |&cell: &usize| {
                let neighbours = self.neighbours(cell, side);
                let count = neighbours.len();
                (count > 0).then(|| (neighbours.sum::<usize>() as f64 / count as f64, cell))
            };
            let mut movable: Vec<_> = self.rows[row].iter().filter_map(mean).collect();
            let slots: Vec<_> = movable.iter().map(|&(_, c)| self.positions[c]).collect();
            movable.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (slot, (_, cell)) in slots.into_iter().zip(movable) {
                self.rows[row][slot] = cell;
                self.positions[cell] = slot;
            }
        }
    }

    /// Swaps adjacent cells where that saves crossings, or `on_ties` leaves as many. Tells whether
    /// it swapped any.
    fn swap_neighbours(&mut self, on_ties: bool) -> bool {
        let mut swapped = false;
        for row in 0..self.rows.len() {
            for slot in 1..self.rows[row].len() {
                let (left, right) = (self.rows[row][slot - 1], self.rows[row][slot]);
                let (mut now, mut then) = (0_usize, 0_usize);
                for side in [ABOVE, BELOW] {
                    for a in self.neighbours(left, side) {
                        for b in self.neighbours(right, side) {
                            now += usize::from(a > b);
                            then += usize::from(a < b);
                        }
                    }
                }
                if then < now || (on_ties && then == now && now > 0) {
                    self.rows[row].swap(slot - 1, slot);
                    self.positions.swap(left, right);
                    swapped = true;
                }
            }
        }
        swapped
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for pair in self.rows.windows(2) {
            // A Fenwick tree of the lower ends so far, counted from the right.
            let width = pair[1].len();
            let mut ends = vec![0; width + 1];
            for &cell in &pair[0] {
                for position in self.neighbours(cell, BELOW) {
                    let mut index = width - position - 1;
                    while index > 0 {
                        crossings += ends[index];
                        index &= index - 1;
                    }
                }
                for position in self.neighbours(cell, BELOW) {
                    let mut index = width - position;
                    while index <= width {
                        ends[index] += 1;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        crossings
    }

    /// How far the edges would go sideways in all, if each row were centred.
    fn slant(&self) -> usize {
        let between = |pair: &[Vec<usize>]| -> usize {
            let (upper, lower) = (pair[0].len(), pair[1].len());
            let of_cell = |(a, &cell): (usize, &usize)| -> usize {
                let below = self.neighbours(cell, BELOW);
                below.map(|b| (2 * a + lower).abs_diff(2 * b + upper)).sum()
            };
            pair[0].iter().enumerate().map(of_cell).sum()
        };
        self.rows.windows(2).map(between).sum()
    }
}
