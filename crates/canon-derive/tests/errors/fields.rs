use petrisynth_canon::{Colour, Symmetric};

struct Id(usize);

#[derive(Symmetric)]
struct Lock {
    owner: Colour,
    waiting: Id,
}

fn main() {}
