//! A labelled P/T net as PNML.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use petrisynth_net::{GoalKind, PlaceId, PtNet};

use super::markup::{self, Arcs, Escaped};
use crate::names::{node_names, non_empty};

/// Writes a strategy, or any P/T net, as PNML of the type `ptnet`.
///
/// A node's label is its `<name>`, and its name is its id, with `_` for what an id cannot hold. A
/// node with no label has a `<name>` only if its id had to differ. Goals and statements go in a
/// `<toolspecific>`.
///
/// # Errors
///
/// If `out` fails.
pub fn write_pt_pnml(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let ids = node_names(net, markup::id);
    let (places, transitions) = ids.split_at(net.place_count());
    let open_node =
        |out: &mut BufWriter<_>, tag: &str, id: &str, name: &str, label: Option<&str>| {
            write!(out, r#"      <{tag} id="{id}">"#)?;
            label
                .or((id != name).then_some(name))
                .map_or(Ok(()), |text| markup::name(out, text))
        };

    markup::open(out, "ptnet", net.name())?;
    out.write_all(markup::OPEN_PAGE)?;
    let is_game = net.is_game();
    for (place, id) in net.places().zip(places) {
        open_node(
            out,
            "place",
            id,
            net.place_name(place),
            net.place_label(place),
        )?;
        if is_game {
            out.write_all(markup::game_marks(net.is_env(place), net.is_bad(place)))?;
        }
        match net.initial_tokens(place) {
            0 => writeln!(out, "</place>")?,
            count => writeln!(
                out,
                "<initialMarking><text>{count}</text></initialMarking></place>"
            )?,
        }
    }
    for (transition, id) in net.transitions().zip(transitions) {
        open_node(
            out,
            "transition",
            id,
            net.transition_name(transition),
            net.transition_label(transition),
        )?;
        out.write_all(b"</transition>\n")?;
    }
    let mut arcs = Arcs::default();
    for (transition, id) in net.transitions().zip(transitions) {
        let inputs = net
            .preset(transition)
            .iter()
            .map(|(place, weight)| (&places[place.index()], id, weight));
        let outputs = net
            .postset(transition)
            .iter()
            .map(|(place, weight)| (id, &places[place.index()], weight));
        for (source, target, weight) in inputs.chain(outputs) {
            arcs.open(out, source, target)?;
            weight_and_end(out, "arc", *weight)?;
            writeln!(out)?;
        }
    }
    let has_statements = net.statements().next().is_some();
    markup::close(out, net.has_goals(), has_statements, |out| {
        statements(out, net, places, transitions)
    })
}

/// The children of our `<toolspecific>`, for nodes with these ids.
fn statements<W: Write>(
    out: &mut W,
    net: &PtNet,
    places: &[Cow<'_, str>],
    transitions: &[Cow<'_, str>],
) -> io::Result<()> {
    let tokens = |out: &mut W, tokens: &[(PlaceId, u32)]| {
        tokens.iter().try_for_each(|&(place, count)| {
            write!(out, r#"<tokens place="{}""#, places[place.index()])?;
            weight_and_end(out, "tokens", count)
        })
    };
    let goal = |out: &mut W, kind, bag: &[_], alternatives: &[&[_]]| {
        let tag = markup::goal_tag(kind);
        write!(out, "      <{tag}>")?;
        tokens(out, bag)?;
        for bag in alternatives {
            write!(out, "<alternative>")?;
            tokens(out, bag)?;
            write!(out, "</alternative>")?;
        }
        writeln!(out, "</{tag}>")
    };
    for process in net.processes() {
        let name = non_empty(net.process_name(process));
        write!(out, r#"      <process name="{}"><part>"#, Escaped(&name))?;
        (net.process_places(process).iter()).try_for_each(|&place| tokens(out, &[(place, 1)]))?;
        writeln!(out, "</part></process>")?;
    }
    for (t, id) in net.transitions().zip(transitions) {
        markup::marks(
            out,
            id,
            net.given_action(t).map(non_empty).as_deref(),
            net.is_fair(t),
            net.is_uncontrollable(t),
        )?;
    }
    for combination in net.combinations() {
        goal(out, GoalKind::Never, net.combination(combination), &[])?;
    }
    for &place in net.transient_places() {
        goal(out, GoalKind::Transient, &[(place, 1)], &[])?;
    }
    for progress in net.progress_goals().map(|id| net.progress_goal(id)) {
        let alternatives = Vec::from_iter(progress.alternatives());
        goal(
            out,
            progress.kind(),
            progress.trigger().unwrap_or_default(),
            &alternatives,
        )?;
    }
    Ok(())
}

/// Ends the open start tag of an element, and the element itself.
fn weight_and_end(out: &mut impl Write, tag: &str, weight: u32) -> io::Result<()> {
    match weight {
        1 => write!(out, "/>"),
        _ => write!(
            out,
            "><inscription><text>{weight}</text></inscription></{tag}>"
        ),
    }
}
