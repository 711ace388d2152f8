//! Lets tokens of different colours share their decisions.
//!
//! Many games have a strategy that reads the same for each player, such as "after client x, poll
//! client x + 1". It has as many variables for a hundred clients as for three. To find one, we keep of
//! each question to a token only its *pattern*: the high-level place and transitions, and how their
//! colours relate. This only narrows the search, so it need not follow a true symmetry of the game. A
//! ring of players in which one deals first has none, and yet they may all play alike.

use petrisynth_net::{ClassId, Colour, PlaceId, RepresentedNet, TransitionId};
use smallvec::SmallVec;

use crate::hash::hash;

/// What a pattern keeps of the colours that name players.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Relation {
    /// Which are equal, and on a ring how far apart they are. Such a strategy has all symmetries.
    Equality,
    /// How far they are from the token's own, and that colour's position modulo `period`. Such a
    /// strategy is kept by moving each colour on by `period`.
    Distance { period: usize },
}

/// One way in which decisions are shared.
pub(crate) struct Uniformity<'a> {
    net: &'a RepresentedNet,
    relation: Relation,
    /// For each class, whether its colours name players. The others are data, and are kept as they are.
    names_players: Vec<bool>,
}

impl<'a> Uniformity<'a> {
    /// The ways that are worth trying, from the one with the fewest variables on.
    pub(crate) fn all(net: &'a RepresentedNet) -> Vec<Self> {
        let signature = net.signature();
        let names_players: Vec<_> = (signature.classes().map(|c| names_players(net, c))).collect();
        let players = || signature.classes().filter(|c| names_players[c.index()]);
        let is_even = |class| signature.class_size(class).is_multiple_of(2);
        let mut relations = Vec::new();
        if players().any(|class| !net.symmetric().is_cyclic(class)) {
            relations.push(Relation::Equality);
        }
        if players().next().is_some() {
            relations.push(Relation::Distance { period: 1 });
        }
        if players().any(|class| is_even(class) && signature.class_size(class) > 2) {
            relations.push(Relation::Distance { period: 2 });
        }
        let uniformity = |relation| Self {
            net,
            relation,
            names_players: names_players.clone(),
        };
        relations.into_iter().map(uniformity).collect()
    }

    /// The pattern of the question whether a token on the place, made by `maker`, allows the transition.
    pub(super) fn pattern(
        &self,
        place: PlaceId,
        maker: Option<TransitionId>,
        transition: TransitionId,
    ) -> u64 {
        let (net, signature) = (self.net, self.net.signature());
        let (place, tuple) = net.place_origin(place);
        let (transition, mode) = net.transition_origin(transition);
        let (maker, made_in) = match maker.map(|maker| net.transition_origin(maker)) {
            Some((maker, mode)) => (maker.index(), mode),
            None => (usize::MAX, &[][..]),
        };
        let known = tuple.iter().chain(made_in).copied();
        let colours: SmallVec<[Colour; 8]> = known.clone().chain(mode.iter().copied()).collect();
        let size = |colour| signature.class_size(signature.class_of(colour));
        let is_player = |&colour: &Colour| self.names_players[signature.class_of(colour).index()];
        // A token that has no colour of its own is asked about each colour, so it can single one out.
        let own = (known.filter(is_player)).min_by_key(|&colour| std::cmp::Reverse(size(colour)));
        let distance = |from, to| {
            (signature.position(to) + size(to) - signature.position(from) % size(to)) % size(to)
        };
        let word = |&colour: &Colour| match (self.relation, own) {
            (Relation::Equality, _)
                if is_player(&colour) && !net.symmetric().is_cyclic(signature.class_of(colour)) =>
            {
                colours.iter().take_while(|&&other| other != colour).count()
            }
            (_, Some(own)) if is_player(&colour) && size(colour) >= size(own) => {
                distance(own, colour)
            }
            _ => signature.position(colour),
        };
        let phase = match (self.relation, own) {
            (Relation::Distance { period }, Some(own)) => signature.position(own) % period,
            _ => 0,
        };
        let nodes = [place.index(), maker, transition.index(), phase];
        hash(nodes.into_iter().chain(colours.iter().map(word)))
    }
}

/// Whether the game has a symmetry that moves a colour of the class, or a place that starts with one
/// token for each of them.
fn names_players(net: &RepresentedNet, class: ClassId) -> bool {
    let (signature, symmetric) = (net.signature(), net.symmetric());
    let size = signature.class_size(class);
    let has_all = |place| {
        let marked = (net.places_of(place)).filter(|&p| net.pt().initial_tokens(p) > 0);
        symmetric.place_sort(place).contains(&class) && marked.count() == size
    };
    size > 1 && (signature.static_subclass_count(class) < size || symmetric.places().any(has_all))
}
