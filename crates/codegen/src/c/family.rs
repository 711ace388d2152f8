//! The C type for the processes of one declaration, and its functions.

use super::identifiers::{Identifiers, integer};
use crate::program::{Family, Field};
use crate::text::{join, join_or, put};

pub(super) struct Type<'a> {
    names: &'a Identifiers<'a>,
    family: &'a Family<'a>,
    name: &'a str,
    /// The constant for the most steps of one state.
    most: &'a str,
    own: Vec<Field>,
}

/// A function that users call.
struct Function {
    comment: String,
    head: String,
    body: String,
}

impl<'a> Type<'a> {
    /// The type of the family at this position.
    pub(super) fn new(names: &'a Identifiers<'a>, at: usize) -> Self {
        let (family, (name, most)) = (&names.program.families[at], &names.families[at]);
        Self {
            names,
            family,
            name,
            most,
            own: names.fields(family),
        }
    }

    fn state_type(&self) -> &'static str {
        integer(0, self.family.states.len() as i64)
    }

    pub(super) fn declare(&self, out: &mut String) {
        let counts = self.family.states.iter().map(|state| state.steps.len());
        put!(out, "\n/* {}. */\ntypedef struct {{", self.family.title);
        for (field, class) in &self.own {
            put!(out, "    {} {field};", self.names.classes[class]);
        }
        put!(out, "    {} state;\n}} {};", self.state_type(), self.name);
        put!(out, "\n/* It never allows more actions than this. */");
        put!(out, "#define {} {}", self.most, counts.fold(1, usize::max));
        for Function { comment, head, .. } in self.functions() {
            put!(out, "\n/* {comment} */\n{head};");
        }
    }

    pub(super) fn define(&self, out: &mut String) {
        self.table(out);
        for Function { head, body, .. } in self.functions() {
            put!(out, "\n{head}\n{{\n{body}}}");
        }
    }

    fn table(&self, out: &mut String) {
        let (p, name, state_type) = (&self.names.prefix, self.name, self.state_type());
        put!(
            out,
            "
/* Lists the actions of the current state, with the states that they lead to. */
static int {name}_steps(const {name} *self, {p}_action *on, {state_type} *to)
{{"
        );
        if (self.family.states.iter()).all(|state| state.steps.is_empty()) {
            put!(out, "    (void)on;\n    (void)to;");
        }
        put!(out, "    switch (self->state) {{");
        for (number, state) in self.family.states.iter().enumerate() {
            for comment in &state.comments {
                put!(out, "    /* {comment} */");
            }
            put!(out, "    case {number}:");
            for (at, (action, next)) in state.steps.iter().enumerate() {
                let action = self.names.action(action, &self.own);
                put!(out, "        on[{at}] = {action}; to[{at}] = {next};");
            }
            put!(out, "        return {};", state.steps.len());
        }
        put!(out, "    default:\n        return 0;\n    }}\n}}");
    }

    fn functions(&self) -> Vec<Function> {
        let (p, name, most) = (&self.names.prefix, self.name, self.most);
        let function = |comment: &str, head: String, body: String| Function {
            comment: comment.to_owned(),
            head,
            body: format!(
                "    {p}_action on[{most}];
    {} to[{most}];
    int count = {name}_steps(self, on, to);
{body}\n",
                self.state_type(),
            ),
        };
        let allowed = function(
            "Lists the actions that can come next, and gives their number. They are those that the\n \
             * process chooses, and those that it has to expect.",
            format!("int {name}_allowed(const {name} *self, {p}_action actions[{most}])"),
            format!(
                "    int listed = 0;
    for (int i = 0; i < count; i++) {{
        if (listed == 0 || !{p}_same_action(on[i], actions[listed - 1])) actions[listed++] = on[i];
    }}
    return listed;"
            ),
        );
        let allows = function(
            "Whether the action can come next.",
            format!("int {name}_allows(const {name} *self, {p}_action action)"),
            format!(
                "    for (int i = 0; i < count; i++) {{
        if ({p}_same_action(on[i], action)) return 1;
    }}
    return 0;"
            ),
        );
        let step = function(
            "Goes to the state after the action, and gives 1. Gives 0 and changes nothing if the\n \
             * action is not allowed, or does not determine the next place.",
            format!("int {name}_step({name} *self, {p}_action action)"),
            format!(
                "    int found = -1;
    for (int i = 0; i < count; i++) {{
        if (!{p}_same_action(on[i], action)) continue;
        if (found >= 0) return 0;
        found = i;
    }}
    if (found >= 0) self->state = to[found];
    return found >= 0;"
            ),
        );
        let step_to = function(
            "As `step`, for an action that has put the token on this place. Here a hidden colour can\n \
             * decide that.",
            format!("int {name}_step_to({name} *self, {p}_action action, {p}_place place)"),
            format!(
                "    {name} next = *self;
    for (int i = 0; i < count; i++) {{
        next.state = to[i];
        if ({p}_same_action(on[i], action) && {p}_same_place({name}_place(&next), place)) {{
            self->state = to[i];
            return 1;
        }}
    }}
    return 0;"
            ),
        );
        let mut functions = vec![self.init(), allowed, allows, step];
        functions.extend(self.family.needs_places().then_some(step_to));
        functions.push(self.place());
        functions
    }

    fn init(&self) -> Function {
        let (name, names, mut body) = (self.name, self.names, String::new());
        if self.own.is_empty() {
            return Function {
                comment: "Puts the process at its start.".to_owned(),
                head: format!("void {name}_init({name} *self)"),
                body: format!("    self->state = {};\n", self.family.starts[0].1),
            };
        }
        let typed = |(field, class): &Field| format!(", {} {field}", names.classes[class]);
        for (field, _) in &self.own {
            put!(body, "    self->{field} = {field};");
        }
        put!(body, "    self->state = -1;");
        for &(colours, start) in &self.family.starts {
            let test =
                |(field, &colour): (&Field, _)| format!("{} == {}", field.0, names.colour(colour));
            let tests = join(self.own.iter().zip(colours).map(test), " && ");
            put!(body, "    if ({tests}) self->state = {start};");
        }
        put!(body, "    return self->state >= 0;");
        Function {
            comment: "Puts the process with these colours at its start, and gives 1. If the game has no\n \
                * such process, gives 0, and the machine allows nothing."
                .to_owned(),
            head: format!("int {name}_init({name} *self{})", join(self.own.iter().map(typed), "")),
            body,
        }
    }

    fn place(&self) -> Function {
        let (p, name, mut body) = (&self.names.prefix, self.name, String::new());
        put!(body, "    switch (self->state) {{");
        for (number, state) in self.family.states.iter().enumerate() {
            if let Some((place, values)) = &state.place {
                let colours = values.iter().map(|&v| self.names.value(v, &self.own));
                let (kind, colours) = (&self.names.places[place], join_or(colours, ", ", "0"));
                put!(
                    body,
                    "    case {number}: return ({p}_place){{ {kind}, {{ {colours} }} }};"
                );
            }
        }
        let nowhere = format!("{}_NOWHERE", p.to_uppercase());
        put!(
            body,
            "    default: return ({p}_place){{ {nowhere}, {{ 0 }} }};\n    }}"
        );
        Function {
            comment: "The place of the token.".to_owned(),
            head: format!("{p}_place {name}_place(const {name} *self)"),
            body,
        }
    }
}
