//! Writes a sketch as an `.hlpg` file that reads back as the same game.

use std::fmt;

use super::sketch::{Arc, Condition, Pick, Sketch, Transition};

pub(super) fn write(sketch: &Sketch, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (class, names) in sketch.classes.iter().zip(Sketch::CLASS_NAMES) {
        let special = list(
            class
                .special
                .iter()
                .map(|c| format!("{}{}", names.colour, c + 1)),
        );
        writeln!(
            f,
            "class {} = cyclic {}[{}]",
            names.class, names.colour, class.size
        )?;
        writeln!(
            f,
            "subclass {} : {} = {{{special}}}",
            names.special, names.class
        )?;
        writeln!(f, "var {}, {} : {}", names.x, names.y, names.class)?;
    }
    let kind = |p: usize| {
        let place = &sketch.places[p];
        (place.is_bad, place.is_env, &place.sort)
    };
    let places = Vec::from_iter(0..sketch.places.len());
    for alike in places.chunk_by(|&p, &q| kind(p) == kind(q)) {
        let (is_bad, is_env, sort) = kind(alike[0]);
        let keyword =
            [["sys", "env"], ["bad", "bad env"]][usize::from(is_bad)][usize::from(is_env)];
        write!(
            f,
            "{keyword} {}",
            list(alike.iter().map(|&p| sketch.place_name(p)))
        )?;
        for (separator, &class) in [" : ", " * "].iter().zip(sort) {
            write!(f, "{separator}{}", Sketch::CLASS_NAMES[class].class)?;
        }
        writeln!(f)?;
    }
    let all = |place| Arc {
        place,
        picks: [Pick::All; 2],
    };
    let initial = places
        .iter()
        .flat_map(|&p| (0..sketch.places[p].tokens).map(move |_| all(p)));
    let initial = tokens(sketch, &initial.collect::<Vec<_>>());
    if !initial.is_empty() {
        writeln!(f, "init {initial}")?;
    }
    for (index, t) in sketch.transitions.iter().enumerate() {
        let [inputs, outputs] = [&t.inputs, &t.outputs].map(|arcs| tokens(sketch, arcs));
        // Without outputs, the next line could be taken for them.
        let end = if outputs.is_empty() { ";" } else { "" };
        writeln!(
            f,
            "t{index}: {inputs} -> {outputs}{}{end}",
            guard(sketch, t)
        )?;
    }
    for (keyword, goals) in [
        ("never", &sketch.forbidden),
        ("transient", &sketch.transient),
    ] {
        for goal in goals {
            writeln!(
                f,
                "{keyword} {}{}",
                tokens(sketch, &goal.inputs),
                guard(sketch, goal)
            )?;
        }
    }
    Ok(())
}

fn tokens(sketch: &Sketch, arcs: &[Arc]) -> String {
    list(arcs.iter().map(|arc| {
        let parts = sketch.places[arc.place].sort.iter().zip(arc.picks);
        match list(parts.map(|(&class, pick)| colours(class, pick))) {
            none if none.is_empty() => sketch.place_name(arc.place),
            parts => format!("{}({parts})", sketch.place_name(arc.place)),
        }
    }))
}

fn colours(class: usize, pick: Pick) -> String {
    let names = Sketch::CLASS_NAMES[class];
    match pick {
        Pick::X => names.x.to_owned(),
        Pick::Y => names.y.to_owned(),
        Pick::AfterX => format!("succ({})", names.x),
        Pick::All => names.class.to_owned(),
        Pick::AllButX => format!("{} - {}", names.class, names.x),
        Pick::Special => names.special.to_owned(),
    }
}

fn guard(sketch: &Sketch, statement: &Transition) -> String {
    let names = Sketch::CLASS_NAMES[0];
    match statement.condition.filter(|_| !sketch.classes.is_empty()) {
        None => String::new(),
        Some(Condition::Distinct) => format!(" if {} != {}", names.x, names.y),
        Some(Condition::Special) => format!(" if {} in {}", names.x, names.special),
        Some(Condition::Ordinary) => format!(" if {} not in {}", names.x, names.special),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
