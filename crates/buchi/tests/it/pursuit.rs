//! A game on which the lazy search is slow. The benchmarks use it too.

use crate::Player::{Environment, System};
use crate::Position;

/// The cells of the robber and of the cop, and whether the robber moves.
pub(crate) type Pursuit = ([i16; 2], [i16; 2], bool);

/// On a grid, a robber must come to one corner again and again and never be caught. The cop keeps
/// to the first `beat` columns. Cycles without an accepting node overlap everywhere.
pub(crate) fn pursuit(side: i16, beat: i16) -> impl Fn(&Pursuit) -> Position<Vec<Pursuit>> + Copy {
    move |&(robber, cop, robber_moves)| {
        let around = |[x, y]: [i16; 2], width| {
            let cells = [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1], [x, y]].into_iter();
            cells.filter(move |[x, y]| (0..width).contains(x) && (0..side).contains(y))
        };
        Position {
            owner: if robber_moves { System } else { Environment },
            accepting: robber == [side - 1, 0],
            successors: match robber_moves {
                true if robber == cop => Vec::new(),
                true => around(robber, side).map(|to| (to, cop, false)).collect(),
                false => around(cop, beat).map(|to| (robber, to, true)).collect(),
            },
        }
    }
}
