//! The names in a written strategy, which say what each copy knows.
//!
//! A copy that is the only one of its place, or is marked at the start, has the place's own name.
//! Any other adds its [news](crate::news): `Sys_c1__after_inf_c2`. Where that would be long or is
//! taken, and for the copies of a transition, a number tells them apart: `pass__2`.

use petrisynth_net::{
    Control, CopyNet, Meter, Phase, PtNet, RepresentedNet, Stopped, Token, TransitionId,
};

use crate::modes::Modes;
use crate::news::news;

/// The most bytes that news may add to a name.
const LONGEST_NEWS: usize = 48;

/// The strategy as a labelled net for people to read.
pub(crate) fn named(
    net: &RepresentedNet,
    strategy: &CopyNet,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let news = news(net.pt(), strategy, control)?;
    let suffix = |token: Token| match strategy.initial().binary_search(&token) {
        Ok(_) => String::new(),
        Err(_) => suffix(net, &news[token.index()]),
    };
    strategy.write(net.pt(), suffix, &Meter::new(control, Phase::Translating))
}

/// `__after_inf_c2`, or nothing if there is no news or too much.
fn suffix(net: &RepresentedNet, news: &[TransitionId]) -> String {
    let mut suffix = String::new();
    for modes in Modes::group(net, news) {
        suffix.push_str(if suffix.is_empty() { "__after" } else { "_" });
        for word in modes.words() {
            suffix.push('_');
            suffix.extend(
                word.chars()
                    .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }),
            );
        }
        if suffix.len() > LONGEST_NEWS {
            return String::new();
        }
    }
    suffix
}
