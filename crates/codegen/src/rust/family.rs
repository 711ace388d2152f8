//! The Rust type for the processes of one declaration.

use super::identifiers::{FIELDS, Identifiers, integer};
use crate::program::{Family, Field};
use crate::text::{join, put};

const QUESTIONS: &str = "
    /// The actions that can come next: those that the process chooses, and those that it has to expect.
    pub fn allowed(self) -> impl Iterator<Item = Action> {
        let mut last = None;
        let actions = self.steps().map(|step| step.0);
        actions.filter(move |&action| last.replace(action) != Some(action))
    }

    /// Whether the action can come next.
    pub fn allows(self, action: Action) -> bool {
        self.steps().any(|step| step.0 == action)
    }

    /// Goes to the state after the action.
    ///
    /// # Errors
    ///
    /// If the action is not allowed, or does not determine the next place.
    pub fn step(&mut self, action: Action) -> Result<(), StepError> {
        let mut steps = self.steps().filter(|step| step.0 == action);
        let (_, state) = steps.next().ok_or(StepError::Impossible)?;
        if steps.next().is_some() {
            return Err(StepError::PlaceNeeded);
        }
        self.state = state;
        Ok(())
    }
";

const STEP_TO: &str = "
    /// Goes to the state after an action that has put the token on this place, or has ended it.
    ///
    /// # Errors
    ///
    /// If the action is not allowed, or cannot lead there.
    pub fn step_to(&mut self, action: Action, place: Option<Place>) -> Result<(), StepError> {
        let mut next = *self;
        for step in self.steps().filter(|step| step.0 == action) {
            next.state = step.1;
            if next.place() == place {
                *self = next;
                return Ok(());
            }
        }
        Err(StepError::Impossible)
    }
";

pub(super) fn write(out: &mut String, names: &Identifiers<'_>, family: &Family<'_>, name: &str) {
    let (own, state) = (
        family.fields(FIELDS),
        integer(0, family.states.len() as i64),
    );
    put!(out, "\n/// {}.", family.title);
    put!(out, "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]");
    put!(out, "#[allow(dead_code, clippy::upper_case_acronyms)]");
    put!(out, "pub struct {name} {{");
    for (field, class) in &own {
        put!(out, "    {field}: {},", names.classes[class]);
    }
    put!(out, "    state: {state},\n}}\n");
    if own.is_empty() {
        put!(out, "impl Default for {name} {{");
        put!(
            out,
            "    fn default() -> Self {{\n        Self::new()\n    }}\n}}\n"
        );
    }
    put!(out, "#[allow(dead_code)]\nimpl {name} {{");
    constructor(out, names, family, &own);
    *out += QUESTIONS;
    if family.needs_places() {
        *out += STEP_TO;
    }
    places(out, names, family, &own);
    steps(out, names, family, &own, state);
    put!(out, "}}");
}

/// It gives an `Option` unless every value of its parameters is a process.
fn constructor(out: &mut String, names: &Identifiers<'_>, family: &Family<'_>, own: &[Field]) {
    if own.is_empty() {
        let start = family.starts[0].1;
        put!(out, "    /// The process at its start.");
        put!(out, "    pub const fn new() -> Self {{");
        put!(out, "        Self {{ state: {start} }}\n    }}");
        return;
    }
    let program = names.program;
    let sizes = own.iter().map(|field| program.net.class_size(field.1));
    let is_total = own.iter().all(|field| program.range(field.1).is_none())
        && sizes.fold(1, usize::saturating_mul) == family.starts.len();
    let (remark, result) = match is_total {
        true => ("", "Self"),
        false => (", if the game has it", "Option<Self>"),
    };
    let tuple = |items: &str| match own.len() {
        1 => items.to_owned(),
        _ => format!("({items})"),
    };
    let typed = |(field, class): &Field| format!("{field}: {}", names.classes[class]);
    let arguments = join(own.iter().map(typed), ", ");
    let fields = join(own.iter().map(|field| field.0.clone()), ", ");
    put!(
        out,
        "    /// The process with these colours at its start{remark}."
    );
    if own.len() > 7 {
        put!(out, "    #[allow(clippy::too_many_arguments)]");
    }
    put!(out, "    pub const fn new({arguments}) -> {result} {{");
    put!(out, "        let state = match {} {{", tuple(&fields));
    for &(colours, start) in &family.starts {
        let colours = join(colours.iter().map(|&colour| names.colour(colour)), ", ");
        put!(out, "            {} => {start},", tuple(&colours));
    }
    let mut value = format!("Self {{ {fields}, state }}");
    if !is_total {
        put!(out, "            #[allow(unreachable_patterns)]");
        put!(out, "            _ => return None,");
        value = format!("Some({value})");
    }
    put!(out, "        }};\n        {value}\n    }}");
}

fn places(out: &mut String, names: &Identifiers<'_>, family: &Family<'_>, own: &[Field]) {
    *out += "
    /// The place of the token. There is none before the process starts and after it ends.
    pub const fn place(self) -> Option<Place> {
        match self.state {
";
    for (number, state) in family.states.iter().enumerate() {
        match state.place.as_ref().map(|place| names.place(place, own)) {
            Some(place) => put!(out, "            {number} => Some({place}),"),
            None => put!(out, "            {number} => None,"),
        }
    }
    put!(out, "            _ => None,\n        }}\n    }}");
}

fn steps(out: &mut String, names: &Identifiers<'_>, family: &Family<'_>, own: &[Field], ty: &str) {
    put!(
        out,
        "
    fn steps(self) -> impl Iterator<Item = (Action, {ty})> {{
        (0..).map_while(move |index| self.table(index))
    }}

    /// An action of the current state, with the state that it leads to.
    fn table(self, index: usize) -> Option<(Action, {ty})> {{
        let steps: &[(Action, {ty})] = match self.state {{"
    );
    for (number, state) in family.states.iter().enumerate() {
        for comment in &state.comments {
            put!(out, "            // {comment}");
        }
        let step = |(action, next): &_| format!("({}, {next})", names.action(action, own));
        match &Vec::from_iter(state.steps.iter().map(step))[..] {
            [] => put!(out, "            {number} => &[],"),
            [step] => put!(out, "            {number} => &[{step}],"),
            steps => {
                put!(out, "            {number} => &[");
                steps
                    .iter()
                    .for_each(|step| put!(out, "                {step},"));
                put!(out, "            ],");
            }
        }
    }
    put!(
        out,
        "            _ => &[],\n        }};\n        steps.get(index).copied()\n    }}"
    );
}
