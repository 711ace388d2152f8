//! A symmetric net as the statements of `.hlpg`.
//!
//! Nodes, arcs and the variables within them keep their order, because the names of the P/T net
//! depend on it.

use std::io::{self, BufWriter, Write};

use petrisynth_net::{Colour, ColourTerm, SymPlaceId, SymTransitionId, SymmetricNet};

use super::writer::{Context, Quoted, Writer};
use crate::names::{Spelling, non_empty};

pub(super) const NAMES_PER_LINE: usize = 6;

/// Writes a net as `.hlpg`. For a P/T net, pass `SymmetricNet::from(&net)`.
///
/// Reading the text gives a net with the same represented net, names included. Parameters and
/// comments are not part of a net, so they are not written. Names that repeat get a suffix.
///
/// A net with labels is written as a strategy, in which a node without one copies its namesake.
/// [`write_hlpg_strategy`](crate::write_hlpg_strategy) keeps the game's parameters too.
///
/// # Errors
///
/// If `out` fails.
pub fn write_hlpg(net: &SymmetricNet, out: impl Write) -> io::Result<()> {
    let names = Spelling::new(net);
    let mut writer = Writer::new(net, &names, BufWriter::new(out));
    writer.title()?;
    writer.classes()?;
    writer.nodes()?;
    writer.out.flush()
}

impl<W: Write> Writer<'_, W> {
    pub(super) fn title(&mut self) -> io::Result<()> {
        let (net, name) = (self.net, non_empty(self.net.name()));
        match (net.is_labelled(), net.name()) {
            (true, "") => self.put("strategy\n"),
            (true, _) => writeln!(self.out, "strategy {}", Quoted(&name)),
            // A file with no statement would be refused as empty.
            (false, "") if net.place_count() > 0 => Ok(()),
            (false, _) => writeln!(self.out, "game {}\n", Quoted(&name)),
        }
    }

    /// All that comes after the classes and subclasses.
    pub(super) fn nodes(&mut self) -> io::Result<()> {
        self.variables()?;
        self.places()?;
        self.processes()?;
        self.initial_marking()?;
        self.transitions()?;
        self.marks()?;
        self.goals()
    }

    fn classes(&mut self) -> io::Result<()> {
        let net = self.net;
        for class in net.classes() {
            let cyclic = if net.is_cyclic(class) { "cyclic " } else { "" };
            write!(
                self.out,
                "class {} = {cyclic}",
                Quoted(&self.classes[class.index()])
            )?;
            self.colour_set(&net.colours_of(class).collect::<Vec<_>>())?;
        }
        for subclass in net.subclasses() {
            let name = Quoted(&self.subclasses[subclass.index()]);
            let class = Quoted(&self.classes[net.subclass_class(subclass).index()]);
            write!(self.out, "subclass {name} : {class} = ")?;
            self.colour_set(net.subclass_colours(subclass))?;
        }
        Ok(())
    }

    pub(super) fn variables(&mut self) -> io::Result<()> {
        let net = self.net;
        let variables: Vec<_> = net.variables().collect();
        let kind = |x| (net.class_of(x), net.is_hidden(x));
        let groups = variables.chunk_by(|&a, &b| kind(a) == kind(b));
        for line in groups.flat_map(|group| group.chunks(NAMES_PER_LINE)) {
            self.put(if net.is_hidden(line[0]) {
                "hidden var "
            } else {
                "var "
            })?;
            self.join(line, ", ", Self::variable)?;
            self.put(" : ")?;
            self.class(&net.class_of(line[0]))?;
            self.put("\n")?;
        }
        self.put(if self.classes.is_empty() { "" } else { "\n" })
    }

    /// Writes colours to the end of the line, with runs where their names allow it.
    fn colour_set(&mut self, colours: &[Colour]) -> io::Result<()> {
        let spelling = self.names;
        let names: Vec<_> = colours
            .iter()
            .map(|colour| &*spelling.colours[colour.index()])
            .collect();
        let follows = |a: &&str, b: &&str| {
            numbered(a).is_some_and(|(prefix, number)| numbered(b) == Some((prefix, number + 1)))
        };
        let runs: Vec<_> = names.chunk_by(follows).collect();
        let braced = !matches!(runs[..], [[_, _, ..]]);
        self.put(if braced { "{" } else { "" })?;
        self.join(runs, ", ", |w, run| {
            match (numbered(run[0]), run.len() as u64 - 1) {
                (None, _) | (_, 0) => w.colour_name(run[0], Context::Free),
                (Some(("", first)), more) => write!(w.out, "{first}..{}", first + more),
                (Some((prefix, 1)), more) => write!(w.out, "{}[{}]", Quoted(prefix), 1 + more),
                (Some((prefix, first)), more) => {
                    write!(w.out, "{}[{first}..{}]", Quoted(prefix), first + more)
                }
            }
        })?;
        self.put(if braced { "}\n" } else { "\n" })
    }

    pub(super) fn places(&mut self) -> io::Result<()> {
        let (net, names) = (self.net, self.names);
        let kind = |place: SymPlaceId| {
            let (name, sort) = (&*names.places[place.index()], net.place_sort(place));
            let (original, colours) = net.place_label(place).unwrap_or((name, sort.len()));
            let original = (original != name).then_some(original);
            (
                net.is_env(place),
                net.is_bad(place),
                original,
                sort.split_at(colours),
            )
        };
        let places: Vec<_> = net.places().collect();
        let groups = places.chunk_by(|&a, &b| kind(a) == kind(b));
        for line in groups.flat_map(|group| group.chunks(NAMES_PER_LINE)) {
            let (env, bad, original, (own, remembered)) = kind(line[0]);
            self.put(match (env, bad) {
                (true, true) => "bad env ",
                (true, false) => "env ",
                (false, true) => "bad ",
                (false, false) => "sys ",
            })?;
            self.join(line, ", ", Self::place)?;
            if let Some(original) = original {
                write!(self.out, " copies {}", Quoted(&non_empty(original)))?;
            }
            self.enclosed([" : ", " * ", ""], own, Self::class)?;
            self.enclosed([" remembers ", " * ", ""], remembered, Self::class)?;
            self.put("\n")?;
        }
        Ok(())
    }

    fn initial_marking(&mut self) -> io::Result<()> {
        for line in Vec::from_iter(self.net.initial_terms()).chunks(NAMES_PER_LINE) {
            self.put("init ")?;
            self.join(line, ", ", |w, &(place, term)| w.tokens(place, term))?;
            self.put("\n")?;
        }
        self.put("\n")
    }

    fn transitions(&mut self) -> io::Result<()> {
        let net = self.net;
        for transition in net.transitions() {
            self.head(transition)?;
            for (arcs, end) in [
                (net.inputs(transition), " ->"),
                (net.outputs(transition), ""),
            ] {
                self.put(if arcs.is_empty() { "" } else { " " })?;
                self.all_tokens(arcs)?;
                self.put(end)?;
            }
            self.guard_clause(net.guard(transition), net.conditions(transition))?;
            self.put("\n")?;
        }
        Ok(())
    }

    /// The transition up to its colon.
    pub(super) fn head(&mut self, transition: SymTransitionId) -> io::Result<()> {
        let name = &*self.names.transitions[transition.index()];
        write!(self.out, "{}", Quoted(name))?;
        let mode = self
            .net
            .mode_variables(transition)
            .iter()
            .map(|&x| ColourTerm::from(x));
        if let Some((original, colours)) = self.net.transition_label(transition)
            && (original != name || !mode.eq(colours.iter().copied()))
        {
            write!(self.out, " copies {}", Quoted(&non_empty(original)))?;
            self.enclosed(["(", ", ", ")"], colours, |w, &c| w.telling_colour(c))?;
        }
        self.put(":")
    }
}

/// A name as a prefix and the number that a run would put after it.
fn numbered(name: &str) -> Option<(&str, u64)> {
    let prefix = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[prefix.len()..];
    let number: u32 = digits.parse().ok()?;
    (digits == "0" || !digits.starts_with('0')).then_some((prefix, number.into()))
}
