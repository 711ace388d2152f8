//! What a strategy may ask about colours.
//!
//! It may always ask whether two are equal. A vocabulary adds, class by class, successors, the order,
//! subclasses and single colours. The poorer it is, the more symmetric is a strategy that keeps to it,
//! and the likelier to be right for other sizes of the classes.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    Atom, ClassId, Colour, ColourTerm, Comparison, Guard, RepresentedNet, SubclassId, SymmetricNet,
    Term, VariableId,
};

use super::arcs::shifted;
use crate::tuning::MAX_STEPS;

#[derive(Clone, Default, PartialEq, Eq)]
struct Words {
    /// Colours are told apart by their distance round the class, up to this one.
    steps: u32,
    ordered: bool,
    subclasses: BTreeSet<SubclassId>,
    named: BTreeSet<Colour>,
    /// A token can tell the colours that are up to so many steps after a named one, and before.
    margins: [u32; 2],
    /// A colour that only tokens without any memory can tell, so that they can agree who begins.
    starter: Option<Colour>,
    /// Whether the game computes with the colours, which would go otherwise round a ring.
    is_computed: bool,
}

pub(super) struct Vocabulary<'a> {
    /// What sets it apart, for the statistics.
    pub(super) name: &'static str,
    net: &'a RepresentedNet,
    classes: Vec<Words>,
    /// For each colour, a number that it shares with those that no question about one colour tells
    /// from it: for a token with memory, and for one without.
    kinds: Vec<[usize; 2]>,
}

/// Vocabularies that are made one after another.
struct Ladder<'a> {
    net: &'a RepresentedNet,
    rungs: Vec<Vocabulary<'a>>,
}

impl Ladder<'_> {
    /// Adds the game's words with this change to every class, unless they are there already.
    fn add(&mut self, name: &'static str, change: impl Fn(ClassId, &mut Words)) {
        let mut classes = words_of_game(self.net);
        let ids = self.net.symmetric().classes();
        ids.for_each(|class| change(class, &mut classes[class.index()]));
        if self.rungs.iter().all(|rung| rung.classes != classes) {
            self.rungs.push(Vocabulary::new(name, self.net, classes));
        }
    }
}

impl<'a> Vocabulary<'a> {
    /// The poorest of all.
    pub(super) fn of_game(net: &'a RepresentedNet) -> Self {
        Self::new("the game's words", net, words_of_game(net))
    }

    /// The vocabularies that have as many words for any size of the classes, poorest first.
    pub(super) fn general(net: &'a RepresentedNet) -> Vec<Self> {
        let symmetric = net.symmetric();
        let first = |class| symmetric.colours_of(class).next();
        let rotate = |class, words: &mut Words| {
            // Among three players, to tell the next from the previous is to name them all.
            if !words.is_computed && is_run(symmetric, class) && symmetric.class_size(class) > 3 {
                words.steps = words.steps.max(1);
            }
        };
        let rungs = vec![Self::of_game(net)];
        let mut ladder = Ladder { net, rungs };
        ladder.add("a starter", |class, words| words.starter = first(class));
        ladder.add("a ring with a starter", |class, words| {
            words.starter = first(class);
            rotate(class, words);
        });
        ladder.add("a ring with ends", |class, words| {
            let count = if is_run(symmetric, class) {
                1
            } else {
                usize::MAX
            };
            words.named.extend(symmetric.colours_of(class).take(count));
            rotate(class, words);
            words.margins[1] = words.steps;
        });
        ladder.add("an order", |class, words| {
            words.named.extend(first(class));
            words.ordered = true;
        });
        ladder.rungs
    }

    /// The vocabularies that grow with the classes. The last has a name for every colour.
    pub(super) fn particular(net: &'a RepresentedNet) -> Vec<Self> {
        let (symmetric, rungs) = (net.symmetric(), Vec::new());
        let mut ladder = Ladder { net, rungs };
        if symmetric.classes().any(|class| symmetric.is_cyclic(class)) {
            ladder.add("distances", |class, words| {
                let half = symmetric.class_size(class) as u32 / 2;
                words.steps = MAX_STEPS.min(half) * u32::from(symmetric.is_cyclic(class));
            });
        }
        for only in symmetric.classes().map(Some).chain([None]) {
            ladder.add("names", |class, words| {
                let is_named = only.is_none_or(|only| only == class);
                let count = if is_named { usize::MAX } else { 1 };
                words.named.extend(symmetric.colours_of(class).take(count));
            });
        }
        ladder.rungs
    }

    fn new(name: &'static str, net: &'a RepresentedNet, classes: Vec<Words>) -> Self {
        let (symmetric, mut numbers) = (net.symmetric(), BTreeMap::new());
        let mut kind = |colour: Colour, is_blank: bool| {
            let class = symmetric.class_of(colour);
            let words = &classes[class.index()];
            let holds = |&subclass: &_| symmetric.subclass_colours(subclass).contains(&colour);
            let mut shifts = -(words.margins[0] as i32)..=words.margins[1] as i32;
            let is_named = shifts.any(|by| words.named.contains(&shifted(symmetric, colour, by)))
                || is_blank && words.starter == Some(colour);
            let subclasses = Vec::from_iter(words.subclasses.iter().map(holds));
            let (answers, next) = (
                (class, is_named.then_some(colour), subclasses),
                numbers.len(),
            );
            *numbers.entry(answers).or_insert(next)
        };
        let colours = net.signature().colours();
        Self {
            kinds: colours.map(|c| [kind(c, false), kind(c, true)]).collect(),
            name,
            net,
            classes,
        }
    }

    /// Whether it is sure that no symmetry of the game changes an answer.
    pub(super) fn is_symmetric(&self) -> bool {
        let signature = self.net.signature();
        signature.classes().all(|class| {
            let words = &self.classes[class.index()];
            signature.static_subclass_count(class) == signature.class_size(class)
                || words.is_anonymous() && (words.steps == 0 || signature.is_cyclic(class))
        })
    }

    /// The steps round the ring from one colour to another, if it can tell them.
    pub(super) fn distance(&self, from: Colour, to: Colour) -> Option<i32> {
        let signature = self.net.signature();
        let class = Some(signature.class_of(from)).filter(|&c| c == signature.class_of(to))?;
        let size = signature.class_size(class);
        let ahead = (to.index() + size - from.index()) % size;
        let steps = ahead as i32 - if 2 * ahead > size { size as i32 } else { 0 };
        (steps.unsigned_abs() <= self.classes[class.index()].steps).then_some(steps)
    }

    /// Appends a token's answers to all questions about the colours.
    pub(super) fn describe(&self, colours: &[Colour], is_blank: bool, to: &mut impl Extend<usize>) {
        let class_of = |colour| self.net.signature().class_of(colour);
        for (at, &colour) in colours.iter().enumerate() {
            let ordered = self.classes[class_of(colour).index()].ordered;
            let relation = |&other: &Colour| {
                let distance = self.distance(other, colour);
                let distance = distance.map_or(0, |steps| 1 + MAX_STEPS as i32 + steps);
                2 * distance as usize + usize::from(ordered && colour < other)
            };
            let earlier = colours[..at].iter();
            to.extend([self.kinds[colour.index()][usize::from(is_blank)]]);
            to.extend(
                earlier
                    .filter(|&&c| class_of(c) == class_of(colour))
                    .map(relation),
            );
        }
    }

    /// The questions about some variables, as guards, the plainest first.
    ///
    /// They reach further round a ring than [`Self::describe`] does, because that is asked about
    /// tokens too, and the arcs make a token's colours from the variables by successors.
    pub(super) fn questions(&self, variables: &[(VariableId, ClassId)]) -> Vec<Guard> {
        let mut questions = Vec::new();
        for (at, &(variable, class)) in variables.iter().enumerate() {
            let words = &self.classes[class.index()];
            let reach = (3 * words.steps).min(self.net.signature().class_size(class) as u32 / 2);
            for shift in -(reach as i32)..=reach as i32 {
                let (atom, steps) = (Atom::Variable(variable), shift.unsigned_abs());
                let term = ColourTerm { atom, shift };
                for &(other, _) in variables[..at].iter().filter(|other| other.1 == class) {
                    questions.push(((0, steps), Guard::equal(other, term)));
                    if words.ordered {
                        let [less, greater] = [Comparison::Less, Comparison::Greater]
                            .map(|order| ((2, steps), Guard::compare(other, order, term)));
                        questions.extend([less, greater]);
                    }
                }
                let members = words.subclasses.iter().map(|&s| Guard::member(term, s));
                let names = words.named.iter().chain(&words.starter);
                let names = names.map(|&colour| Guard::equal(term, colour));
                questions.extend(members.chain(names).map(|guard| ((1, steps), guard)));
            }
        }
        questions.sort_by_key(|&((kind, steps), _)| (steps, kind));
        questions.into_iter().map(|(_, guard)| guard).collect()
    }

    /// Colours of a class to go on with after `chosen`. Any other is the image of one of them under a
    /// symmetry of the game that keeps `chosen` and all answers.
    pub(super) fn representatives(&self, class: ClassId, chosen: &[Colour]) -> Vec<Colour> {
        let (signature, words) = (self.net.signature(), &self.classes[class.index()]);
        let mut colours: Vec<_> = signature.colours_of(class).collect();
        if signature.is_cyclic(class) {
            let is_first = chosen.iter().all(|&c| signature.class_of(c) != class);
            if is_first && words.is_anonymous() && signature.static_subclass_count(class) == 1 {
                colours.truncate(1);
            }
        } else if words.steps == 0 && !words.ordered {
            let mut seen = BTreeSet::new();
            let kind = |c: Colour| (signature.static_subclass(c), self.kinds[c.index()]);
            colours.retain(|&colour| chosen.contains(&colour) || seen.insert(kind(colour)));
        }
        colours
    }
}

impl Words {
    /// Whether it asks nothing but how far one colour is from another.
    fn is_anonymous(&self) -> bool {
        let has_names = !self.named.is_empty() || self.starter.is_some();
        !self.ordered && self.subclasses.is_empty() && !has_names
    }
}

/// Whether the colours are numbered one after another, as in `c[n]` or `1..n`. Those of another class,
/// such as `{yes, no}`, are the same in a game of any size.
fn is_run(net: &SymmetricNet, class: ClassId) -> bool {
    let split = |colour| {
        let name = net.colour_name(colour);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = net.number_of(colour).map(|number| ("", number));
        number.or_else(|| Some((stem, name[stem.len()..].parse().ok()?)))
    };
    let names: Option<Vec<_>> = net.colours_of(class).map(split).collect();
    let follows = |pair: &[(&str, i64)]| {
        pair[0].0 == pair[1].0 && pair[0].1.checked_add(1) == Some(pair[1].1)
    };
    names.is_some_and(|names| names.windows(2).all(follows))
}

/// The words that the game itself uses, and names for the values that it treats each in its own way.
fn words_of_game(represented: &RepresentedNet) -> Vec<Words> {
    let (net, signature) = (represented.symmetric(), represented.signature());
    let mut classes = vec![Words::default(); net.classes().len()];
    let arcs = net
        .transitions()
        .flat_map(|t| net.inputs(t).iter().chain(net.outputs(t)));
    let arcs = arcs.chain(net.goals().flat_map(|goal| net.goal_tokens(goal)));
    let initial = net.places().filter_map(|place| net.initial_tokens(place));
    let (mut colours, mut subclasses) = (Vec::new(), Vec::new());
    for term in arcs
        .map(|(_, term)| term)
        .chain(initial)
        .flat_map(Term::subterms)
    {
        match *term {
            Term::Colour(colour) => colours.push(colour),
            Term::Subclass(subclass) => subclasses.push(subclass),
            _ => {}
        }
    }
    let goals = net.goals().map(|goal| net.goal_guard(goal));
    for guard in net.transitions().map(|t| net.guard(t)).chain(goals) {
        colours.extend(guard.colour_terms());
        for part in guard.subguards() {
            match *part {
                Guard::Compare(_, Comparison::Equal | Comparison::NotEqual, _) => {}
                Guard::Compare(colour, ..) => classes[net.class_of(colour).index()].ordered = true,
                Guard::Member(_, subclass) => subclasses.push(subclass),
                _ => {}
            }
        }
    }
    for condition in net.transitions().flat_map(|t| net.conditions(t)) {
        for variable in condition.variables() {
            classes[net.class_of(variable).index()].is_computed = true;
        }
    }
    for colour in colours {
        let words = &mut classes[net.class_of(colour).index()];
        match colour.atom {
            Atom::Constant(named) => _ = words.named.insert(shifted(net, named, colour.shift)),
            _ if !net.is_cyclic(net.class_of(colour)) => words.is_computed |= colour.shift != 0,
            _ => words.steps = words.steps.max(colour.shift.unsigned_abs().min(MAX_STEPS)),
        }
    }
    for subclass in subclasses {
        let words = &mut classes[net.subclass_class(subclass).index()];
        words.subclasses.insert(subclass);
    }
    for (class, words) in net.classes().zip(&mut classes) {
        let (all, size) = (Vec::from_iter(net.colours_of(class)), net.class_size(class));
        words.ordered |= words.is_computed;
        // A token that remembers `c` from `Count(pred(c))` has to ask about a neighbour of 0.
        words.margins = [words.steps; 2];
        if signature.static_subclass_count(class) == size && (size <= 2 || !is_run(net, class)) {
            words.named.extend(all);
        } else if words.steps > 0 && words.named.remove(&all[size - 1]) {
            // On a ring of any size, the last colour is the one before the first.
            words.named.insert(all[0]);
        }
    }
    classes
}
