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

fn main() {}
