use petrisynth_canon::Symmetric;

#[derive(Symmetric)]
struct Misspelt {
    #[symmetric(color = u8)]
    owner: u8,
}

#[derive(Symmetric)]
struct Twice {
    #[symmetric(plain, colour = u8)]
    owner: u8,
}

#[derive(Symmetric)]
#[symmetric(plain)]
struct OnTheType(u8);

#[derive(Symmetric)]
enum OnAVariant {
    #[symmetric(plain)]
    Round(u8),
}

#[derive(Symmetric)]
union Union {
    owner: u8,
}

#[derive(Symmetric)]
struct ClassFirst(#[symmetric(class = 1, colour = u8)] u8);

#[derive(Symmetric)]
struct NoId(#[symmetric(class = 1)] u8);

#[derive(Symmetric)]
struct OtherId(#[symmetric(colour = u16, class = 1)] u8);

#[derive(Symmetric)]
struct BehindAnAlias(#[symmetric(via = Indexed, class = 1)] Vec<u8>);

fn main() {}
