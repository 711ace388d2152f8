use petrisynth_formats::{ReadOptions, read};
use petrisynth_net::{Control, RepresentedNet};

/// The game in this text, with parameters such as `n=3,k=2`.
pub(crate) fn game(text: &str, parameters: &str) -> RepresentedNet {
    let values = parameters
        .split(',')
        .filter_map(|pair| pair.split_once('='));
    let options = values.fold(ReadOptions::new(), |options, (name, value)| {
        options.with_parameter(name, value.parse().unwrap())
    });
    let document = read(text.as_bytes(), &options).unwrap();
    RepresentedNet::new(document.net(), &Control::default()).unwrap()
}
