//! The rows in which the steps of the layout order and place nodes and edges.

use super::parts::Link;

/// Rows of cells, in which each edge is a chain that goes down one row at a time. The first cells
/// are the nodes.
pub(super) struct Grid {
    pub(super) rows: Vec<Vec<usize>>,
    pub(super) cells: Vec<Cell>,
    pub(super) chains: Vec<Vec<usize>>,
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) row: usize,
    /// Its neighbours in the row above, and in the row below.
    pub(super) sides: [Vec<usize>; 2],
}

pub(super) const ABOVE: usize = 0;
pub(super) const BELOW: usize = 1;

impl Grid {
    /// A grid with the nodes in the given rows, and a cell for each link in each row that it passes.
    pub(super) fn new(node_rows: &[usize], links: &[Link]) -> Self {
        let row_count = node_rows.iter().max().map_or(0, |last| last + 1);
        let mut grid = Self {
            rows: vec![Vec::new(); row_count],
            cells: Vec::new(),
            chains: Vec::new(),
        };
        for &row in node_rows {
            grid.add_cell(row);
        }
        for link in links {
            let mut ends = [link.from, link.to];
            ends.sort_by_key(|&end| node_rows[end]);
            let [top, bottom] = ends;
            let mut chain = vec![top];
            chain.extend((node_rows[top] + 1..node_rows[bottom]).map(|row| grid.add_cell(row)));
            chain.push(bottom);
            for pair in chain.windows(2) {
                grid.cells[pair[0]].sides[BELOW].push(pair[1]);
                grid.cells[pair[1]].sides[ABOVE].push(pair[0]);
            }
            grid.chains.push(chain);
        }
        grid
    }

    fn add_cell(&mut self, row: usize) -> usize {
        let sides = Default::default();
        self.rows[row].push(self.cells.len());
        self.cells.push(Cell { row, sides });
        self.cells.len() - 1
    }

    /// The same grid, in the same order, with a row for labels between each two rows.
    pub(super) fn with_label_rows(&self, node_count: usize, links: &[Link]) -> Self {
        let rows: Vec<_> = self.cells[..node_count].iter().map(|c| 2 * c.row).collect();
        let mut doubled = Self::new(&rows, links);
        let mut copies: Vec<_> = (0..self.cells.len()).collect();
        for (chain, longer) in self.chains.iter().zip(&doubled.chains) {
            for (&cell, &copy) in chain.iter().zip(longer.iter().step_by(2)) {
                copies[cell] = copy;
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            doubled.rows[2 * index] = row.iter().map(|&cell| copies[cell]).collect();
        }
        doubled
    }

    /// The number of cells, and of steps between two.
    pub(super) fn size(&self) -> usize {
        self.cells.len() + self.chains.iter().map(Vec::len).sum::<usize>()
    }
}
