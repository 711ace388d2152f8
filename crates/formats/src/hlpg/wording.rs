//! Writes a strategy in the words of its game's file.
//!
//! A net has numbers where its file has parameters: `Count(last)` has become `Count(3)`. So wherever
//! an arc or a guard of the strategy repeats the game's, this takes the game's text for it. The caller
//! reads the result back to see that it means the same.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};

use petrisynth_net::{
    Atom, ClassId, Colour, ColourTerm, Guard, Limits, SymPlaceId, SymTransitionId, SymmetricNet,
    Term,
};

use super::parser::parse;
use super::syntax::{Kind, Statement, Tokens, Transition};
use super::writer::{Context, Quoted, Writer};
use crate::assembly::lone_or;
use crate::names::Spelling;
use crate::reading::Depth;
use crate::scan::is_word_char;
use crate::source::Span;

/// A game with the statements of its file.
pub(crate) struct Wording<'a> {
    game: &'a SymmetricNet,
    text: &'a str,
    statements: Vec<(Statement<'a>, Span)>,
}

/// One side of a transition or the initial marking, as the game's file has it and as its net does.
struct Side<'s> {
    items: Vec<&'s Tokens<'s>>,
    arcs: Vec<(SymPlaceId, &'s Term)>,
}

impl<'a> Wording<'a> {
    pub(crate) fn new(game: &'a SymmetricNet, text: &'a str) -> Option<Self> {
        let statements = parse(text, Depth::new(&Limits::default())).ok()?.statements;
        Some(Self {
            game,
            text,
            statements,
        })
    }

    /// The strategy's text, and the classes that it ties to their size by naming their colours.
    ///
    /// Each parameter gets its value, unless `keep_formulas` and the game gives it by other parameters.
    pub(crate) fn write(
        &self,
        strategy: &SymmetricNet,
        values: &[(&str, i64)],
        keep_formulas: bool,
    ) -> io::Result<(Vec<u8>, BTreeSet<ClassId>)> {
        let names = Spelling::new(strategy);
        let mut copier = Copier {
            wording: self,
            writer: Writer::new(strategy, &names, Vec::new()),
            named: BTreeSet::new(),
        };
        copier.writer.title()?;
        copier.declarations(values, keep_formulas)?;
        copier.writer.variables()?;
        copier.writer.places()?;
        copier.initial_marking()?;
        copier.transitions()?;
        if copier.named.iter().all(|&colour| self.is_early(colour)) {
            copier.named.clear();
        }
        let classes = copier
            .named
            .iter()
            .map(|&colour| self.game.class_of(colour));
        Ok((copier.writer.out, classes.collect()))
    }

    /// Whether a strategy that names only such colours may still serve for any size. It can pick
    /// the first colour as a leader, or ask whether a counter is 0 or 1.
    fn is_early(&self, colour: Colour) -> bool {
        let count = 1 + usize::from(self.game.number_of(colour).is_some());
        let mut early = self.game.colours_of(self.game.class_of(colour)).take(count);
        early.any(|other| other == colour)
    }

    /// The words in the declarations of the classes, and in those of the parameters and
    /// definitions that they use.
    pub(crate) fn words_behind(&self, classes: &BTreeSet<ClassId>) -> BTreeSet<&'a str> {
        let mut names = BTreeSet::new();
        let is_listed = |name: &str| {
            classes
                .iter()
                .any(|&class| self.game.class_name(class) == name)
        };
        let words = |span: Span| self.text[span.range()].split(|c| !is_word_char(c));
        for (statement, span) in &self.statements {
            if matches!(statement, Statement::Class { name, .. } if is_listed(&name.text)) {
                names.extend(words(*span));
            }
        }
        let mut known = 0;
        while std::mem::replace(&mut known, names.len()) < names.len() {
            for (statement, span) in self.statements.iter().rev() {
                if let Statement::Param(name, _) | Statement::Define(name, _) = statement
                    && names.contains(&*name.text)
                {
                    names.extend(words(*span));
                }
            }
        }
        names
    }
}

struct Copier<'w> {
    wording: &'w Wording<'w>,
    writer: Writer<'w, Vec<u8>>,
    /// The colours that have been written other than by the game's text.
    named: BTreeSet<Colour>,
}

impl<'w> Copier<'w> {
    fn quote(&mut self, span: Span) -> io::Result<()> {
        self.writer.put(&self.wording.text[span.range()])
    }

    fn note(&mut self, colours: impl Iterator<Item = ColourTerm>) {
        self.named
            .extend(colours.filter_map(|colour| match colour.atom {
                Atom::Constant(colour) => Some(colour),
                Atom::Variable(_) => None,
            }));
    }

    fn declarations(&mut self, values: &[(&str, i64)], keep_formulas: bool) -> io::Result<()> {
        let mut values = values.iter();
        for (statement, span) in &self.wording.statements {
            match statement {
                Statement::Param(_, formula) => match values.next() {
                    Some((name, value))
                        if !keep_formulas || matches!(formula.kind, Kind::Number(_)) =>
                    {
                        write!(self.writer.out, "param {} = {value}", Quoted(name))?;
                    }
                    _ => self.quote(*span)?,
                },
                Statement::Class {
                    name,
                    cyclic: false,
                    ..
                } if self.is_cyclic(&name.text) => {
                    let rest = &self.wording.text[name.span.end..span.end];
                    self.quote(Span::new(span.start, name.span.end))?;
                    let (_, colours) = rest.split_once('=').unwrap_or_default();
                    write!(self.writer.out, " = cyclic {}", colours.trim_start())?;
                }
                Statement::Class { .. }
                | Statement::Subclass { .. }
                | Statement::Const(..)
                | Statement::Define(..) => {
                    self.quote(*span)?;
                }
                _ => continue,
            }
            self.writer.put("\n")?;
        }
        Ok(())
    }

    /// Whether the strategy goes round the class of this name, as it may where the game does not.
    fn is_cyclic(&self, name: &str) -> bool {
        let net = self.writer.net;
        (net.classes()).any(|class| net.class_name(class) == name && net.is_cyclic(class))
    }

    fn initial_marking(&mut self) -> io::Result<()> {
        let items = self
            .wording
            .statements
            .iter()
            .flat_map(|(statement, _)| match statement {
                Statement::Init(items) => &items[..],
                _ => &[],
            });
        let original = Side {
            items: items.collect(),
            arcs: summands(self.wording.game.initial_terms()),
        };
        self.writer.put("init")?;
        self.side(&summands(self.writer.net.initial_terms()), Some(&original))?;
        self.writer.put("\n\n")
    }

    fn transitions(&mut self) -> io::Result<()> {
        let (game, strategy) = (self.wording.game, self.writer.net);
        let ids: HashMap<_, _> = game
            .transitions()
            .map(|t| (game.transition_name(t), t))
            .collect();
        let mut originals = HashMap::new();
        for (statement, _) in &self.wording.statements {
            if let Statement::Transition(written) = statement {
                originals.extend(
                    ids.get_key_value(&*written.name.text)
                        .map(|(&name, &t)| (name, (t, written))),
                );
            }
        }
        for t in strategy.transitions() {
            let original = strategy.transition_label(t).and_then(|(name, colours)| {
                let &(original, written) = originals.get(name)?;
                let mode = game
                    .mode_variables(original)
                    .iter()
                    .map(|&x| ColourTerm::from(x));
                mode.eq(colours.iter().copied())
                    .then_some((original, written))
            });
            self.transition(t, original)?;
        }
        Ok(())
    }

    fn transition(
        &mut self,
        t: SymTransitionId,
        original: Option<(SymTransitionId, &'w Transition<'w>)>,
    ) -> io::Result<()> {
        let (game, strategy) = (self.wording.game, self.writer.net);
        let split =
            |arcs: &'w [(SymPlaceId, Term)]| summands(arcs.iter().map(|(p, term)| (*p, term)));
        let side = |items: &'w [Tokens<'w>], arcs| Side {
            items: items.iter().collect(),
            arcs: split(arcs),
        };
        let inputs = original.map(|(t, written)| side(&written.inputs, game.inputs(t)));
        let outputs = original.map(|(t, written)| side(&written.outputs, game.outputs(t)));
        self.writer.head(t)?;
        self.side(&split(strategy.inputs(t)), inputs.as_ref())?;
        self.writer.put(" ->")?;
        self.side(&split(strategy.outputs(t)), outputs.as_ref())?;

        let quotable = original.and_then(|(original, written)| {
            let own = conjuncts(strategy.guard(t)).strip_prefix(conjuncts(game.guard(original)))?;
            let adds_nothing = strategy.conditions(t) == game.conditions(original);
            (written.guard.is_some() || adds_nothing).then_some((written.guard.as_ref(), own))
        });
        match quotable {
            // Its conditions are those of its computed colours, which the arcs have said.
            Some((None, _)) => {
                self.writer.guard_clause(strategy.guard(t), &[])?;
                self.note(strategy.guard(t).colour_terms());
            }
            Some((Some(written), own)) => {
                let needs_brackets = matches!(written.kind, Kind::Or(_)) && !own.is_empty();
                self.writer
                    .put(if needs_brackets { " if (" } else { " if " })?;
                self.quote(written.span)?;
                self.writer.put(if needs_brackets { ")" } else { "" })?;
                for guard in own {
                    self.writer.put(" and ")?;
                    self.writer.guard(guard, Context::Tight)?;
                    self.note(guard.colour_terms());
                }
            }
            None => {
                self.writer
                    .guard_clause(strategy.guard(t), strategy.conditions(t))?;
                self.note(strategy.guard(t).colour_terms());
            }
        }
        self.writer.put("\n")
    }

    fn side(
        &mut self,
        arcs: &[(SymPlaceId, &Term)],
        original: Option<&Side<'_>>,
    ) -> io::Result<()> {
        for (at, &(place, term)) in arcs.iter().enumerate() {
            self.writer.put(if at == 0 { " " } else { ", " })?;
            match original.and_then(|side| self.item_for(place, term, side)) {
                Some((item, remembered)) => self.item(place, item, remembered)?,
                None => {
                    self.writer.tokens(place, term)?;
                    self.note(term.colour_terms());
                }
            }
        }
        Ok(())
    }

    /// The item of the game's text that an arc repeats, and the colours that the arc remembers.
    fn item_for<'s, 't>(
        &self,
        place: SymPlaceId,
        term: &'t Term,
        side: &Side<'s>,
    ) -> Option<(&'s Tokens<'s>, &'t [Term])> {
        let (game, strategy) = (self.wording.game, self.writer.net);
        let (name, colours) = strategy.place_label(place)?;
        let (own, remembered) = split_off(term, strategy.place_sort(place).len() - colours)?;
        let items = side.items.iter().filter(|item| item.place.text == name);
        let arcs = side
            .arcs
            .iter()
            .filter(|(place, _)| game.place_name(*place) == name);
        // `P(x + y)` is one item and two arcs, and then it is not known which is which.
        if items.clone().count() != arcs.clone().count() {
            return None;
        }
        let (item, _) = items.zip(arcs).find(|(_, arc)| *arc.1 == own)?;
        Some((item, remembered))
    }

    fn item(
        &mut self,
        place: SymPlaceId,
        item: &Tokens<'_>,
        remembered: &[Term],
    ) -> io::Result<()> {
        if let Some(first) = item.factors.first() {
            self.quote(Span::new(first.span.start, item.span.start))?;
        }
        self.writer.place(&place)?;
        let brackets = &self.wording.text[item.place.span.end..item.span.end];
        if remembered.is_empty() {
            return self.writer.put(brackets);
        }
        match self.writer.net.place_sort(place).len() - remembered.len() {
            0 => self.writer.put("(")?,
            _ => write!(
                self.writer.out,
                "{}, ",
                brackets.strip_suffix(')').unwrap_or(brackets)
            )?,
        }
        self.writer
            .join(remembered, ", ", |w, colour| w.term(colour, Context::Free))?;
        self.writer.put(")")
    }
}

fn summands<'t>(arcs: impl Iterator<Item = (SymPlaceId, &'t Term)>) -> Vec<(SymPlaceId, &'t Term)> {
    arcs.flat_map(|(place, term)| term.summands().iter().map(move |one| (place, one)))
        .collect()
}

fn conjuncts(guard: &Guard) -> &[Guard] {
    match guard {
        Guard::And(parts) => parts,
        guard => std::slice::from_ref(guard),
    }
}

/// The term without the last parts of its tuples, as the reader would make it, and those parts.
fn split_off(term: &Term, count: usize) -> Option<(Term, &[Term])> {
    match term {
        Term::Scaled(factor, inner) => {
            split_off(inner, count).map(|(own, last)| (*factor * own, last))
        }
        Term::Tuple(parts) => {
            let (own, last) = parts.split_at_checked(parts.len().checked_sub(count)?)?;
            Some((lone_or(own.to_vec(), Term::Tuple), last))
        }
        term => (count == 0).then(|| (term.clone(), &[][..])),
    }
}

/// A text that two nets with the same classes share only if their nodes mean the same.
pub(crate) fn outline(net: &SymmetricNet) -> io::Result<Vec<u8>> {
    let names = Spelling::new(net);
    let mut writer = Writer::new(net, &names, Vec::new());
    // A set in a guard is a subclass of its own each time that it is written, so names will not do.
    let colours = |subclass| format!("{:?}", net.subclass_colours(subclass)).into();
    writer.subclasses = net.subclasses().map(colours).collect();
    writer.skips_truths = true;
    writer.nodes()?;
    Ok(writer.out)
}
