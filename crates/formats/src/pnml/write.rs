//! A symmetric net as PNML, in the shape that ADAM writes and reads.
//!
//! Each sort has a name, and each tuple on an arc stands in a `<numberof>`. Subclasses may overlap,
//! which partitions may not, so they are written out as sums and disjunctions.

use std::io::{self, BufWriter, Write};

use petrisynth_net::{
    Atom, ClassId, ColourTerm, Comparison, Control, Guard, PlaceId, PtNet, PtNetBuilder,
    SubclassId, SymmetricNet, Term,
};

use super::for_adam::Restated;
use super::ids::Ids;
use super::markup::{self, Arcs, Escaped};
use super::write_pt::write_pt_pnml;
use crate::names::Spelling;
use crate::plain::plain_count;

/// Writes a net as PNML of the type `symmetricnet`; if it is a game, with ADAM's marks.
///
/// A net with no colours that is no game gets the type `ptnet`, which more tools read. Goals and
/// statements go in a `<toolspecific>`, which other tools skip.
///
/// Reading the file gives a net with the same represented net, names included. Names that repeat
/// get a suffix. Arithmetic is spelt out by [`SymmetricNet::without_arithmetic`], and what ADAM
/// would misread is restated, unless that is very long: see [`caveats`](crate::caveats).
///
/// # Errors
///
/// If `out` fails, or the net's arithmetic is too large to spell out within the default limits.
pub fn write_pnml(net: &SymmetricNet, out: impl Write) -> io::Result<()> {
    let net = &net
        .without_arithmetic(&Control::default())
        .map_err(io::Error::other)?;
    let names = &Spelling::new(net);
    if let Some(plain) = plain(net, names) {
        return write_pt_pnml(&plain, out);
    }
    let ids = &Ids::new(net, names);
    let mut writer = Writer {
        net,
        names,
        ids,
        out: BufWriter::new(out),
    };
    markup::open(&mut writer.out, "symmetricnet", net.name())?;
    writer.declarations()?;
    writer.out.write_all(markup::OPEN_PAGE)?;
    let restated = Restated::of(net).unwrap_or_default();
    writer.nodes(&restated)?;
    writer.arcs(&restated)?;
    let has_statements = net.statements().next().is_some();
    markup::close(&mut writer.out, net.has_goals(), has_statements, |out| {
        Writer {
            net,
            names,
            ids,
            out,
        }
        .statements()
    })
}

/// The net as a P/T net with its names as labels, if it is no game and needs no terms or guards.
fn plain(net: &SymmetricNet, names: &Spelling<'_>) -> Option<PtNet> {
    if net.is_game() || net.classes().len() > 0 {
        return None;
    }
    let ids = Ids::new(net, names);
    let tokens = |term| u32::try_from(plain_count(term)?).ok();
    let mut builder = PtNetBuilder::new(net.name());
    for (place, (id, name)) in net.places().zip(ids.places.iter().zip(&names.places)) {
        let copy = builder.add_place(id);
        let initial = net.initial_tokens(place).map_or(Some(0), tokens)?;
        builder
            .set_place_label(copy, name)
            .set_initial_tokens(copy, initial);
    }
    for (t, (id, name)) in net
        .transitions()
        .zip(ids.transitions.iter().zip(&names.transitions))
    {
        if *net.guard(t) != Guard::TRUE {
            return None;
        }
        let copy = builder.add_transition(id);
        builder.set_transition_label(copy, name);
        for (place, term) in net.inputs(t) {
            builder.add_input(copy, PlaceId::new(place.index()), tokens(term)?);
        }
        for (place, term) in net.outputs(t) {
            builder.add_output(copy, PlaceId::new(place.index()), tokens(term)?);
        }
    }
    builder.build().ok()
}

pub(super) struct Writer<'a, W> {
    pub(super) net: &'a SymmetricNet,
    pub(super) names: &'a Spelling<'a>,
    pub(super) ids: &'a Ids<'a>,
    pub(super) out: W,
}

impl<W: Write> Writer<'_, W> {
    fn user_sort(&mut self, sort: &[ClassId]) -> io::Result<()> {
        write!(
            self.out,
            r#"<usersort declaration="{}"/>"#,
            self.ids.sort(sort)
        )
    }

    fn declarations(&mut self) -> io::Result<()> {
        let (net, ids) = (self.net, self.ids);
        writeln!(self.out, "    <declaration><structure><declarations>")?;
        writeln!(
            self.out,
            r#"      <namedsort id="dot" name="dot"><dot/></namedsort>"#
        )?;
        for class in net.classes() {
            let tag = if net.is_cyclic(class) {
                "cyclicenumeration"
            } else {
                "finiteenumeration"
            };
            let (id, name) = (ids.sort(&[class]), Escaped(net.class_name(class)));
            writeln!(
                self.out,
                r#"      <namedsort id="{id}" name="{name}"><{tag}>"#
            )?;
            for colour in net.colours_of(class) {
                let (id, name) = (
                    &ids.colours[colour.index()],
                    Escaped(&self.names.colours[colour.index()]),
                );
                writeln!(self.out, r#"        <feconstant id="{id}" name="{name}"/>"#)?;
            }
            writeln!(self.out, "      </{tag}></namedsort>")?;
        }
        for (sort, id) in &ids.products {
            write!(
                self.out,
                r#"      <namedsort id="{id}" name="{id}"><productsort>"#
            )?;
            sort.iter()
                .try_for_each(|&class| self.user_sort(&[class]))?;
            writeln!(self.out, "</productsort></namedsort>")?;
        }
        for (variable, id) in net.variables().zip(&ids.variables) {
            write!(
                self.out,
                r#"      <variabledecl id="{id}" name="{}">"#,
                Escaped(net.variable_name(variable))
            )?;
            self.user_sort(&[net.class_of(variable)])?;
            writeln!(self.out, "</variabledecl>")?;
        }
        writeln!(self.out, "    </declarations></structure></declaration>")
    }

    /// Writes an annotation on a line of its own.
    pub(super) fn annotation(
        &mut self,
        tag: &str,
        content: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(self.out, "\n        <{tag}><structure>")?;
        content(self)?;
        write!(self.out, "</structure></{tag}>")
    }

    fn nodes(&mut self, restated: &Restated) -> io::Result<()> {
        let (net, is_game) = (self.net, self.net.is_game());
        for (place, id) in net.places().zip(&self.ids.places) {
            write!(self.out, r#"      <place id="{id}">"#)?;
            markup::name(&mut self.out, &self.names.places[place.index()])?;
            if is_game {
                self.out
                    .write_all(markup::game_marks(net.is_env(place), net.is_bad(place)))?;
            }
            self.annotation("type", |w| w.user_sort(net.place_sort(place)))?;
            let marking = restated.markings.get(&place);
            if let Some(term) = marking.map_or(net.initial_tokens(place), Option::as_ref) {
                self.annotation("hlinitialMarking", |w| w.bag(term))?;
            }
            writeln!(self.out, "</place>")?;
        }
        for (transition, id) in net.transitions().zip(&self.ids.transitions) {
            write!(self.out, r#"      <transition id="{id}">"#)?;
            markup::name(&mut self.out, &self.names.transitions[transition.index()])?;
            self.condition(
                restated
                    .guards
                    .get(&transition)
                    .unwrap_or(net.guard(transition)),
            )?;
            writeln!(self.out, "</transition>")?;
        }
        Ok(())
    }

    fn arcs(&mut self, restated: &Restated) -> io::Result<()> {
        let (net, places, mut arcs) = (self.net, &self.ids.places, Arcs::default());
        for (transition, id) in net.transitions().zip(&self.ids.transitions) {
            let inputs = net
                .inputs(transition)
                .iter()
                .map(|(place, term)| (&places[place.index()], id, term));
            let outputs = net
                .outputs(transition)
                .iter()
                .map(|(place, term)| (id, &places[place.index()], term));
            for (at, (source, target, term)) in inputs.chain(outputs).enumerate() {
                let term = restated.arcs.get(&(transition, at)).unwrap_or(term);
                arcs.open(&mut self.out, source, target)?;
                self.out.write_all(b">")?;
                self.annotation("hlinscription", |w| w.bag(term))?;
                writeln!(self.out, "</arc>")?;
            }
        }
        Ok(())
    }

    pub(super) fn condition(&mut self, guard: &Guard) -> io::Result<()> {
        if *guard == Guard::TRUE {
            return Ok(());
        }
        self.annotation("condition", |w| w.guard(guard))
    }

    fn operator<T>(
        &mut self,
        tag: &str,
        operands: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(self.out, "<{tag}>")?;
        for operand in operands {
            self.out.write_all(b"<subterm>")?;
            write(self, operand)?;
            self.out.write_all(b"</subterm>")?;
        }
        write!(self.out, "</{tag}>")
    }

    /// A term where the standard asks for a multiset.
    pub(super) fn bag(&mut self, term: &Term) -> io::Result<()> {
        match term {
            Term::Sum(summands) if summands.len() == 1 => self.bag(&summands[0]),
            Term::Sum(summands) => self.operator("add", summands, Self::bag),
            Term::Difference(left, right) => self.operator("subtract", [&**left, right], Self::bag),
            Term::Subclass(subclass) => self.subclass(*subclass),
            Term::Scaled(count, inner) => self.multiple(*count, inner),
            Term::Colour(_) | Term::All(_) | Term::Tuple(_) => self.multiple(1, term),
        }
    }

    fn multiple(&mut self, count: u32, term: &Term) -> io::Result<()> {
        let is_element = matches!(term, Term::Colour(_) | Term::All(_) | Term::Tuple(_));
        let tag = if is_element {
            "numberof"
        } else {
            "scalarproduct"
        };
        let sort = if count == 0 { "natural" } else { "positive" };
        self.operator(tag, [None, Some(term)], |w, operand| match operand {
            None => write!(
                w.out,
                r#"<numberconstant value="{count}"><{sort}/></numberconstant>"#
            ),
            Some(term) => w.element(term),
        })
    }

    /// A term inside `<numberof>` or `<tuple>`.
    fn element(&mut self, term: &Term) -> io::Result<()> {
        match term {
            Term::Colour(colour) => self.colour(*colour),
            Term::All(class) => {
                self.out.write_all(b"<all>")?;
                self.user_sort(&[*class])?;
                self.out.write_all(b"</all>")
            }
            Term::Tuple(parts) => match &parts[..] {
                [] => self.out.write_all(b"<dotconstant/>"),
                [only] => self.element(only),
                _ => self.operator("tuple", parts, Self::element),
            },
            _ => self.bag(term),
        }
    }

    fn subclass(&mut self, subclass: SubclassId) -> io::Result<()> {
        match self.net.subclass_colours(subclass) {
            [] => self.multiple(0, &self.net.subclass_class(subclass).into()),
            colours => self.bag(&Term::Sum(
                colours.iter().map(|&colour| colour.into()).collect(),
            )),
        }
    }

    fn colour(&mut self, colour: ColourTerm) -> io::Result<()> {
        match (colour.shift, colour.atom) {
            (1.., _) => self.operator("successor", [colour.pred()], Self::colour),
            (..0, _) => self.operator("predecessor", [colour.succ()], Self::colour),
            (0, Atom::Variable(id)) => write!(
                self.out,
                r#"<variable refvariable="{}"/>"#,
                self.ids.variables[id.index()]
            ),
            (0, Atom::Constant(id)) => write!(
                self.out,
                r#"<useroperator declaration="{}"/>"#,
                self.ids.colours[id.index()]
            ),
        }
    }

    /// Joins one or more guards two at a time, as ADAM needs. Halving keeps the nesting shallow.
    fn pairs(&mut self, tag: &str, parts: &[Guard]) -> io::Result<()> {
        if let [only] = parts {
            return self.guard(only);
        }
        let (left, right) = parts.split_at(parts.len().div_ceil(2));
        self.operator(tag, [left, right], |w, half| w.pairs(tag, half))
    }

    fn guard(&mut self, guard: &Guard) -> io::Result<()> {
        match guard {
            Guard::And(parts) | Guard::Or(parts) if parts.is_empty() => {
                write!(
                    self.out,
                    r#"<booleanconstant value="{}"/>"#,
                    *guard == Guard::TRUE
                )
            }
            Guard::And(parts) => self.pairs("and", parts),
            Guard::Or(parts) => self.pairs("or", parts),
            Guard::Not(inner) => self.operator("not", [&**inner], Self::guard),
            Guard::Compare(left, comparison, right) => {
                self.operator(tag(*comparison), [*left, *right], Self::colour)
            }
            Guard::Member(colour, subclass) => match self.net.subclass_colours(*subclass) {
                // Plain `false` would lose a variable, and with it a part of each mode.
                [] => self.guard(&Guard::not_equal(*colour, *colour)),
                members => self.guard(&Guard::Or(
                    members
                        .iter()
                        .map(|&member| Guard::equal(*colour, member))
                        .collect(),
                )),
            },
        }
    }
}

fn tag(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "equality",
        Comparison::NotEqual => "inequality",
        Comparison::Less => "lessthan",
        Comparison::LessOrEqual => "lessthanorequal",
        Comparison::Greater => "greaterthan",
        Comparison::GreaterOrEqual => "greaterthanorequal",
    }
}
