//! A P/T net as APT.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use petrisynth_net::{CombinationId, PlaceId, PtNet};

use super::keys::{BAD_AS_FINAL, EXTENDED, GLOBAL_SAFETY, LOCAL_SAFETY, NEVER, SPELLING};
use crate::names::{distinct, node_names, sanitise};
use crate::scan::is_number;

/// Writes a P/T game or a strategy as APT, in the dialect of ADAM.
///
/// Labels go in the attribute `label`, and a transient place has `transient="true"`. Forbidden
/// combinations are the `.final_markings` of a game with the condition `GLOBAL_SAFETY`. ADAM then
/// ignores `bad`, so each bad place is a final marking too. It would misread a combination that has
/// a place twice, which no safe game can reach, so that goes in an option. A game with one of the
/// [statements](PtNet::statements) has a condition of ours, so that no tool solves it without them.
///
/// APT's identifiers are ASCII. A node with another name gets an identifier like it, and its name in
/// the attribute `spelling`, from which [`read`](crate::read) restores it. Strings have no escapes,
/// so `"` becomes `'` in a label or the net's name, and `_` in a node's name.
///
/// # Errors
///
/// If `out` fails.
pub fn write_apt(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let identifiers = node_names(net, identifier);
    let (places, transitions) = identifiers.split_at(net.place_count());
    let spellings = node_names(net, one_line);
    let spelling = |node: usize| Some(&*spellings[node]).filter(|&name| name != identifiers[node]);

    let processes = net.processes().map(|process| net.process_name(process));
    let processes = distinct(processes, group_name);
    let has_actions = net.transitions().any(|t| net.given_action(t).is_some());
    let actions = net.actions().filter(|_| has_actions);
    let actions = distinct(actions.map(|a| net.action_name(a)), group_name);

    writeln!(out, ".name \"{}\"\n.type LPN", string(net.name()))?;
    let final_markings = options(out, net, places)?;
    out.write_all(b"\n.places\n")?;
    for (place, name) in net.places().zip(places) {
        let attributes = [
            ("env", net.is_env(place).then_some("true")),
            ("bad", net.is_bad(place).then_some("true")),
            ("transient", net.is_transient(place).then_some("true")),
            (
                "process",
                net.process_of(place)
                    .map(|process| &*processes[process.index()]),
            ),
            ("label", net.place_label(place)),
            (SPELLING, spelling(place.index())),
        ];
        node(out, name, &attributes)?;
    }
    out.write_all(b"\n.transitions\n")?;
    for (transition, name) in net.transitions().zip(transitions) {
        let action = actions.get(net.action_of(transition).index());
        let own_name = &spellings[places.len() + transition.index()];
        let action =
            action.filter(|&name| net.given_action(transition).is_some() || name != own_name);
        let attributes = [
            ("action", action.map(|name| &**name)),
            (
                "uncontrollable",
                net.is_uncontrollable(transition).then_some("true"),
            ),
            ("fair", net.is_fair(transition).then_some("true")),
            ("label", net.transition_label(transition)),
            (SPELLING, spelling(places.len() + transition.index())),
        ];
        node(out, name, &attributes)?;
    }
    let bag = |tokens| Items(places, tokens);
    out.write_all(b"\n.flows\n")?;
    for (t, name) in net.transitions().zip(transitions) {
        let (preset, postset) = (bag(net.preset(t)), bag(net.postset(t)));
        writeln!(out, "{name}: {{{preset}}} -> {{{postset}}}")?;
    }

    let initial = net.initial_marking();
    writeln!(out, "\n.initial_marking {{{}}}", bag(initial.marked()))?;
    if !final_markings.is_empty() {
        out.write_all(b"\n.final_markings\n")?;
    }
    for tokens in &final_markings {
        writeln!(out, "{{{}}}", bag(tokens))?;
    }
    if net.progress_goals().len() > 0 {
        out.write_all(b"\n.progress\n")?;
    }
    for goal in net.progress_goals().map(|goal| net.progress_goal(goal)) {
        let words = goal.spell(|tokens| format!("{{{}}}", Items(places, tokens)));
        writeln!(out, "{words}")?;
    }
    out.flush()
}

/// Whether the combination is kept from ADAM, which reads `2*P` as `P`.
pub(crate) fn is_set_aside(net: &PtNet, combination: CombinationId) -> bool {
    let repeats = |&(_, count): &(PlaceId, u32)| count > 1;
    net.statements().next().is_none() && net.combination(combination).iter().any(repeats)
}

/// Writes the options, and gives the final markings that go with them.
fn options(
    out: &mut impl Write,
    net: &PtNet,
    places: &[Cow<'_, str>],
) -> io::Result<Vec<Vec<(PlaceId, u32)>>> {
    let (aside, listed): (Vec<_>, Vec<_>) = net.combinations().partition(|&c| is_set_aside(net, c));
    let mut markings = Vec::from_iter(listed.iter().map(|&c| net.combination(c).to_vec()));
    let condition = match (net.statements().next(), markings.len()) {
        (Some(_), _) => EXTENDED,
        (None, 0) => LOCAL_SAFETY,
        (None, _) => GLOBAL_SAFETY,
    };
    write!(out, ".options\ncondition=\"{condition}\"")?;
    let mut bad = net.places().filter(|&place| net.is_bad(place)).peekable();
    if condition == GLOBAL_SAFETY && bad.peek().is_some() {
        write!(out, ",\n{BAD_AS_FINAL}=\"true\"")?;
        markings.extend(bad.map(|place| vec![(place, 1)]));
    }
    for combination in aside {
        let tokens = Items(places, net.combination(combination));
        write!(out, ",\n{NEVER}{}=\"{tokens}\"", combination.index())?;
    }
    writeln!(out).map(|()| markings)
}

/// `name` as an identifier or a number of APT's grammar, in which the types of net are keywords.
fn identifier(name: &str) -> Cow<'_, str> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
    let starts_well = |word: &str| {
        is_number(word) || (word.starts_with(is_letter) && !matches!(word, "PN" | "LPN"))
    };
    sanitise(name, |c| is_letter(c) || c.is_ascii_digit(), starts_well)
}

/// The inside of a string that stands for `text`.
fn string(text: &str) -> Cow<'_, str> {
    if text.contains(['"', '\0']) {
        text.replace('"', "'").replace('\0', "\u{FFFD}").into()
    } else {
        text.into()
    }
}

/// `name` as a string of one line, which reading leaves as it is.
fn one_line(name: &str) -> Cow<'_, str> {
    sanitise(
        name,
        |c| c != '"' && !c.is_control(),
        |name| !name.is_empty(),
    )
}

/// As [`one_line`], for a process or an action, whose name is read without blanks at its ends.
fn group_name(name: &str) -> Cow<'_, str> {
    match name.trim() {
        trimmed if trimmed == name => one_line(name),
        trimmed => one_line(trimmed).into_owned().into(),
    }
}

fn node(out: &mut impl Write, name: &str, attributes: &[(&str, Option<&str>)]) -> io::Result<()> {
    out.write_all(name.as_bytes())?;
    let (mut before, mut end) = ("[", "\n");
    for (key, value) in attributes {
        if let Some(value) = value {
            write!(out, "{before}{key}=\"{}\"", string(value))?;
            (before, end) = (", ", "]\n");
        }
    }
    out.write_all(end.as_bytes())
}

/// Some tokens, as `a, 2*b`, on places with these identifiers.
struct Items<'a>(&'a [Cow<'a, str>], &'a [(PlaceId, u32)]);

impl Display for Items<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, &(place, count)) in self.1.iter().enumerate() {
            if at > 0 {
                f.write_str(", ")?;
            }
            if count != 1 {
                write!(f, "{count}*")?;
            }
            f.write_str(&self.0[place.index()])?;
        }
        Ok(())
    }
}
