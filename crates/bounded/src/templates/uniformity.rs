//! Lets tokens of different colours share their decisions.
//!
//! Many games have a strategy that reads the same for each player, such as "after client x, poll
//! client x + 1". It has as many variables for a hundred clients as for three. To find one, we keep of
//! each question to a token only its *pattern*: the high-level place and transitions, and how their
//! colours relate. This only narrows the search, so it need not follow a true symmetry of the game. A
//! ring of players in which one deals first has none, and yet they may all play alike.

use petrisynth_net::{ClassId, Colour, PlaceId, RepresentedNet, Token, TransitionId};
use smallvec::SmallVec;

use super::Setting;
use crate::hash::hash;
use crate::options::Options;

/// A way in which players follow the same rules. Each is tried by default where it suits the game; they
/// can be turned off to test or measure them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Uniformity {
    /// A decision depends on which players are equal, and on a ring on how far apart they are. Such a
    /// strategy has all symmetries.
    Equality,
    /// As `Distance`, but a token refuses all that concerns a player who is not its own or next to that.
    Neighbours,
    /// As `Neighbours`, but the first and the last player have rules of their own.
    Line,
    /// A decision depends on how far the players are from the token's own.
    Distance,
}

impl Uniformity {
    /// Every way, from the one with the fewest variables on.
    pub const ALL: &'static [Self] =
        &[Self::Equality, Self::Neighbours, Self::Line, Self::Distance];

    fn keeps_to_neighbours(self) -> bool {
        matches!(self, Self::Neighbours | Self::Line)
    }
}

/// The patterns of a game under one uniformity.
pub(super) struct Patterns<'a> {
    net: &'a RepresentedNet,
    uniformity: Uniformity,
    /// For each class, whether its colours name players. The others are data, and are kept as they are.
    names_players: Vec<bool>,
    /// Whether data are told apart only at the ends of their class, as for a counter.
    is_coarse: bool,
}

impl<'a> Patterns<'a> {
    /// Those of the uniformities that are worth trying.
    pub(super) fn all(net: &'a RepresentedNet, options: &Options) -> Vec<Self> {
        let signature = net.signature();
        let mut names_players = Vec::from_iter(signature.classes().map(|c| names_players(net, c)));
        if !names_players.contains(&true) {
            // A class that grows with the game is the likeliest to.
            let largest = signature
                .classes()
                .max_by_key(|&class| signature.class_size(class));
            let largest = largest.filter(|&class| signature.class_size(class) > 3);
            largest.inspect(|class| names_players[class.index()] = true);
        }
        let players = || signature.classes().filter(|c| names_players[c.index()]);
        let sizes = || players().map(|class| signature.class_size(class));
        let is_unordered = players().any(|class| !net.symmetric().is_cyclic(class));
        let suits = |uniformity| match uniformity {
            Uniformity::Equality => is_unordered,
            Uniformity::Neighbours | Uniformity::Line => sizes().any(|size| size > 3),
            Uniformity::Distance => sizes().count() > 0,
        };
        let chosen = (Uniformity::ALL.iter()).filter(|&&way| suits(way) && options.shares_by(way));
        let patterns = |&uniformity| Self {
            net,
            uniformity,
            names_players: names_players.clone(),
            is_coarse: false,
        };
        chosen.map(patterns).collect()
    }

    /// Coarse ones of one uniformity, if that is worth trying.
    pub(super) fn coarse(setting: Setting<'a>, uniformity: Uniformity) -> Option<Self> {
        let mut all = Self::all(setting.net, setting.options).into_iter();
        let fine = all.find(|patterns| patterns.uniformity == uniformity)?;
        Some(Self {
            is_coarse: true,
            ..fine
        })
    }

    /// The number of players in the largest class of them.
    pub(super) fn player_count(&self) -> usize {
        let players = self
            .net
            .signature()
            .colours()
            .filter(|&c| self.is_player(c));
        players.map(|c| self.class_size(c)).max().unwrap_or(1)
    }

    /// As [`of`](Self::of), for a token whose memory says whose round it is.
    pub(super) fn in_round(&self, token: Token, t: TransitionId) -> Option<u64> {
        let (place, round) = (token.place(), token.memory() as usize);
        let tuple = self.net.place_origin(place).1.iter();
        let wait = tuple
            .copied()
            .find(|&c| self.is_player(c))
            .map_or(round, |own| {
                let (position, size) = (self.net.signature().position(own), self.class_size(own));
                (position + size - round % size) % size
            });
        Some(hash([self.of(place, None, t)? as u32 as usize, wait]))
    }

    /// Whether the initial tokens follow the pattern too. Otherwise they are free to break the symmetry,
    /// as by choosing who goes first.
    pub(super) fn binds_initial_tokens(&self) -> bool {
        self.uniformity != Uniformity::Distance
    }

    /// The pattern of the question whether a token on the place, made by `maker`, allows the transition.
    /// There is none if the answer has to be no.
    pub(super) fn of(
        &self,
        place: PlaceId,
        maker: Option<TransitionId>,
        transition: TransitionId,
    ) -> Option<u64> {
        let (place, tuple) = self.net.place_origin(place);
        let (transition, mode) = self.net.transition_origin(transition);
        let (maker, made_in) = match maker.map(|maker| self.net.transition_origin(maker)) {
            Some((maker, mode)) => (maker.index(), mode),
            None => (usize::MAX, &[][..]),
        };
        let known = tuple.iter().chain(made_in).copied();
        // The token's own colour is the first that it knows from the largest class of players. A token
        // that has none counts from the first player.
        let own = (known.clone().filter(|&colour| self.is_player(colour)))
            .min_by_key(|&colour| std::cmp::Reverse(self.class_size(colour)));
        let is_far = |&colour: &Colour| {
            let distance = self.distance(own, colour);
            distance.is_some_and(|distance| distance > 1 && distance + 1 < self.class_size(colour))
        };
        if self.uniformity.keeps_to_neighbours() && mode.iter().any(is_far) {
            return None;
        }
        let signature = self.net.signature();
        let colours: SmallVec<[Colour; 8]> = known.chain(mode.iter().copied()).collect();
        let word = |&colour: &Colour| {
            let is_ordered = self.net.symmetric().is_cyclic(signature.class_of(colour));
            if self.uniformity == Uniformity::Equality && self.is_player(colour) && !is_ordered {
                return colours.iter().take_while(|&&other| other != colour).count();
            }
            (self.distance(own, colour)).unwrap_or_else(|| self.datum(colour))
        };
        let role = own.map_or(0, |own| self.role(own));
        let nodes = [place.index(), maker, transition.index(), role];
        Some(hash(nodes.into_iter().chain(colours.iter().map(word))))
    }

    /// What is told of a colour that names no player.
    fn datum(&self, colour: Colour) -> usize {
        let position = self.net.signature().position(colour);
        match self.is_coarse && position + 1 < self.class_size(colour) {
            true => position.min(2),
            false => position,
        }
    }

    fn is_player(&self, colour: Colour) -> bool {
        self.names_players[self.net.signature().class_of(colour).index()]
    }

    fn class_size(&self, colour: Colour) -> usize {
        let signature = self.net.signature();
        signature.class_size(signature.class_of(colour))
    }

    /// How far a player comes after the token's own. A smaller class cannot keep step with that.
    fn distance(&self, own: Option<Colour>, colour: Colour) -> Option<usize> {
        let (signature, size) = (self.net.signature(), self.class_size(colour));
        let keeps_step =
            self.is_player(colour) && own.is_none_or(|own| self.class_size(own) <= size);
        let start = own.map_or(0, |own| signature.position(own));
        keeps_step.then(|| (signature.position(colour) + size - start) % size)
    }

    /// Players follow the same rules if they have the same role.
    fn role(&self, player: Colour) -> usize {
        let position = self.net.signature().position(player);
        match self.uniformity {
            Uniformity::Line if position == 0 => 1,
            Uniformity::Line if position + 1 == self.class_size(player) => 2,
            _ => 0,
        }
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
