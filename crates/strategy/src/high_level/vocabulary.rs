//! What a strategy may ask about colours.
//!
//! It may always ask whether two are equal. A vocabulary adds, class by class, successors, the order,
//! subclasses and single colours. The poorer it is, the more symmetric is a strategy that keeps to it,
//! and the likelier to be right for other sizes of the classes.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    Atom, ClassId, Colour, ColourTerm, Comparison, Guard, RepresentedNet, SubclassId, Term,
    VariableId,
};

use super::arcs::Binding;

/// The greatest distance round a ring that a token can tell from the others.
const MAX_STEPS: u32 = 16;

#[derive(Clone, Default, PartialEq, Eq)]
struct Words {
    /// Colours are told apart by their distance round the class, up to this one.
    steps: u32,
    ordered: bool,
    subclasses: BTreeSet<SubclassId>,
    named: BTreeSet<Colour>,
}

#[derive(Clone)]
pub(super) struct Vocabulary<'a> {
    net: &'a RepresentedNet,
    classes: Vec<Words>,
    /// For each colour, a number that it shares with those that no question about one colour tells
    /// from it.
    kinds: Vec<u32>,
}

impl<'a> Vocabulary<'a> {
    /// The vocabularies to try, poorest first.
    pub(super) fn all(net: &'a RepresentedNet) -> Vec<Self> {
        let (symmetric, signature) = (net.symmetric(), net.signature());
        let name_all = |words: &mut Vec<Words>, class: ClassId| {
            words[class.index()].named = symmetric.colours_of(class).collect();
        };
        let mut words = words_of_game(net);
        let mut all = vec![words.clone()];
        // These words break no symmetry of a ring, or of a class that has none.
        for class in symmetric.classes() {
            let size = symmetric.class_size(class);
            if signature.static_subclass_count(class) == size {
                name_all(&mut words, class);
            } else if symmetric.is_cyclic(class) {
                words[class.index()].steps = MAX_STEPS.min(size as u32 / 2);
            }
        }
        all.push(words.clone());
        for class in symmetric.classes() {
            words[class.index()]
                .named
                .extend(symmetric.colours_of(class).next());
        }
        all.push(words.clone());
        for class in symmetric.classes() {
            let mut words = words.clone();
            name_all(&mut words, class);
            all.push(words);
        }
        symmetric
            .classes()
            .for_each(|class| name_all(&mut words, class));
        all.push(words);

        let is_new = |&(at, words): &(usize, &Vec<Words>)| !all[..at].contains(words);
        let distinct = all.iter().enumerate().filter(is_new);
        distinct
            .map(|(_, words)| Self::new(net, words.clone()))
            .collect()
    }

    /// The vocabulary with a name for every colour.
    pub(super) fn richest(net: &'a RepresentedNet) -> Self {
        let words = |class| Words {
            named: net.symmetric().colours_of(class).collect(),
            ..Words::default()
        };
        Self::new(net, net.symmetric().classes().map(words).collect())
    }

    fn new(net: &'a RepresentedNet, classes: Vec<Words>) -> Self {
        let symmetric = net.symmetric();
        let mut numbers = BTreeMap::new();
        let kind = |colour| {
            let class = symmetric.class_of(colour);
            let words = &classes[class.index()];
            let holds = |&subclass: &_| symmetric.subclass_colours(subclass).contains(&colour);
            let answers = (
                class,
                words.named.contains(&colour).then_some(colour),
                Vec::from_iter(words.subclasses.iter().map(holds)),
            );
            let next = numbers.len() as u32;
            *numbers.entry(answers).or_insert(next)
        };
        Self {
            kinds: net.signature().colours().map(kind).collect(),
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

    /// Appends the answers to all questions about the colours.
    pub(super) fn describe(&self, colours: &[Colour], answers: &mut Vec<u32>) {
        let signature = self.net.signature();
        for (at, &colour) in colours.iter().enumerate() {
            let class = signature.class_of(colour);
            let (words, size) = (&self.classes[class.index()], signature.class_size(class));
            answers.push(self.kinds[colour.index()]);
            for &other in colours[..at]
                .iter()
                .filter(|&&c| signature.class_of(c) == class)
            {
                let ahead = (colour.index() + size - other.index()) % size;
                let is_near = ahead.min(size - ahead) <= words.steps as usize;
                let distance = if is_near { ahead } else { size };
                answers.push(2 * distance as u32 + u32::from(words.ordered && colour < other));
            }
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
                let names = words.named.iter().map(|&c| Guard::equal(term, c));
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
        !self.ordered && self.subclasses.is_empty() && self.named.is_empty()
    }
}

/// The words that the game itself uses.
fn words_of_game(net: &RepresentedNet) -> Vec<Words> {
    let net = net.symmetric();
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
            classes[net.class_of(variable).index()].ordered = true;
        }
    }
    let binding = Binding {
        net,
        variables: &[],
        colours: &[],
    };
    for colour in colours {
        let words = &mut classes[net.class_of(colour).index()];
        match colour.atom {
            Atom::Constant(_) => _ = words.named.insert(binding.colour(colour)),
            Atom::Variable(variable) if !net.is_cyclic(net.class_of(variable)) => {
                words.ordered |= colour.shift != 0;
            }
            Atom::Variable(_) => {
                words.steps = words.steps.max(colour.shift.unsigned_abs().min(MAX_STEPS))
            }
        }
    }
    for subclass in subclasses {
        classes[net.subclass_class(subclass).index()]
            .subclasses
            .insert(subclass);
    }
    for words in &mut classes {
        // A token that remembers `c` from `Count(pred(c))` has to ask about a neighbour of 0.
        let steps = words.steps as i32;
        let near = |&colour: &Colour| {
            let atom = Atom::Constant(colour);
            (-steps..=steps).map(move |shift| binding.colour(ColourTerm { atom, shift }))
        };
        words.named = words.named.iter().flat_map(near).collect();
    }
    classes
}
