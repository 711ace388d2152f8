//! Terms without colours, which are just numbers of tokens.

use petrisynth_net::Term;

/// The number of tokens in a bag of plain tokens, or `None` for any other bag.
pub(crate) fn plain_count(term: &Term) -> Option<u64> {
    match term {
        Term::Colour(_) | Term::All(_) | Term::Subclass(_) => None,
        Term::Tuple(parts) => {
            (parts.iter()).try_fold(1, |count, part| plain_count(part)?.checked_mul(count))
        }
        Term::Sum(parts) => {
            (parts.iter()).try_fold(0, |count, part| plain_count(part)?.checked_add(count))
        }
        Term::Difference(left, right) => {
            Some(plain_count(left)?.saturating_sub(plain_count(right)?))
        }
        Term::Scaled(factor, inner) => plain_count(inner)?.checked_mul((*factor).into()),
    }
}
