//! Canonical labelling by nauty, with all its memory made ready beforehand.

#![allow(unsafe_code, reason = "nauty is a C library")]

use std::ffi::c_int;

use nauty_Traces_sys as sys;

use crate::graph::Graph;

/// Which of nauty's two graph types to use.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Dense,
    Sparse,
}

/// The graph, and room for its canonical copy.
enum Graphs {
    Dense([Vec<sys::graph>; 2]),
    Sparse([sys::SparseGraph; 2]),
}

pub(crate) struct Problem {
    graphs: Graphs,
    /// The vertices by paint, and a 0 at the end of each paint.
    partition: [Vec<c_int>; 2],
    /// Copies of those for nauty to change, and room for the orbits.
    scratch: [Vec<c_int>; 3],
}

impl Problem {
    pub(crate) fn new(graph: &Graph, storage: Storage) -> Self {
        let count = graph.paints.len();
        let graphs = match storage {
            Storage::Dense => {
                let words = sys::SETWORDSNEEDED(count);
                let mut matrix = sys::empty_graph(words, count);
                for (vertex, neighbours) in graph.neighbours.iter().enumerate() {
                    neighbours
                        .iter()
                        .for_each(|&other| sys::ADDONEARC(&mut matrix, vertex, other, words));
                }
                Graphs::Dense([matrix.clone(), matrix])
            }
            Storage::Sparse => {
                let mut lists = sys::SparseGraph::default();
                for neighbours in &graph.neighbours {
                    lists.v.push(lists.e.len());
                    lists.d.push(neighbours.len() as c_int);
                    lists
                        .e
                        .extend(neighbours.iter().map(|&other| other as c_int));
                }
                Graphs::Sparse([lists.clone(), lists])
            }
        };
        let paint = |&vertex: &c_int| graph.paints[vertex as usize];
        let mut order: Vec<_> = (0..count as c_int).collect();
        order.sort_by_key(paint);
        let goes_on = order
            .windows(2)
            .map(|pair| c_int::from(paint(&pair[0]) == paint(&pair[1])));
        let ends = goes_on.chain([0]).collect();
        Self {
            graphs,
            partition: [order, ends],
            scratch: [(); 3].map(|()| vec![0; count]),
        }
    }

    /// Labels the graph, and returns the decimal logarithm of the order of its group.
    pub(crate) fn label(&mut self) -> impl FnOnce() -> f64 + use<> {
        self.scratch[0].copy_from_slice(&self.partition[0]);
        self.scratch[1].copy_from_slice(&self.partition[1]);
        let count = self.partition[0].len();
        let [order, ends, orbits] = self.scratch.each_mut().map(|table| table.as_mut_ptr());
        let labelling = |defaults| sys::optionblk {
            getcanon: sys::TRUE,
            defaultptn: sys::FALSE,
            ..defaults
        };
        let mut stats = sys::statsblk::default();
        match &mut self.graphs {
            Graphs::Dense([graph, canonical]) => {
                let (graph, canonical) = (graph.as_mut_ptr(), canonical.as_mut_ptr());
                let mut options = labelling(sys::optionblk::default());
                let (words, count) = (sys::SETWORDSNEEDED(count) as c_int, count as c_int);
                // SAFETY: the tables have `count` entries, and the matrices `words` for each vertex.
                unsafe {
                    sys::densenauty(
                        graph,
                        order,
                        ends,
                        orbits,
                        &mut options,
                        &mut stats,
                        words,
                        count,
                        canonical,
                    );
                }
            }
            Graphs::Sparse([graph, canonical]) => {
                let mut options = labelling(sys::optionblk::default_sparse());
                // SAFETY: the tables have `count` entries. The canonical graph has the sizes of the
                // given one, so nauty does not reallocate it.
                unsafe {
                    sys::sparsenauty(
                        &mut graph.into(),
                        order,
                        ends,
                        orbits,
                        &mut options,
                        &mut stats,
                        &mut canonical.into(),
                    );
                }
            }
        }
        move || stats.grpsize1.log10() + f64::from(stats.grpsize2)
    }
}
