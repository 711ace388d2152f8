//! Exact canonical forms of states made of tuples of colours.
