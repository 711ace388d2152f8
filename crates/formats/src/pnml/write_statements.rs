//! The goals and statements of a symmetric net, as the children of our `<toolspecific>`.

use std::io::{self, Write};

use petrisynth_net::{SymPlaceId, Term, VariableId};

use super::markup::{self, Escaped};
use super::write::Writer;

impl<W: Write> Writer<'_, W> {
    pub(super) fn statements(&mut self) -> io::Result<()> {
        let net = self.net;
        for variable in net.variables().filter(|&x| net.is_hidden(x)) {
            write!(self.out, "      ")?;
            self.variable_list("hidden", &[variable])?;
            writeln!(self.out)?;
        }
        for process in net.processes() {
            let name = Escaped(&self.names.processes[process.index()]);
            write!(self.out, r#"      <process name="{name}">"#)?;
            self.variable_list("parameter", net.process_parameters(process))?;
            for part in net.process_parts(process) {
                write!(self.out, "<part>")?;
                self.tokens(part.place(), part.term())?;
                self.condition(part.guard())?;
                write!(self.out, "</part>")?;
            }
            writeln!(self.out, "</process>")?;
        }
        for (t, id) in net.transitions().zip(&self.ids.transitions) {
            let (fair, uncontrollable) = (net.is_fair(t), net.is_uncontrollable(t));
            let action = net.named_action(t).map(|name| &*self.names.actions[name]);
            markup::marks(&mut self.out, id, action, fair, uncontrollable)?;
        }
        for goal in net.goals() {
            let tag = markup::goal_tag(net.goal_kind(goal));
            write!(self.out, "      <{tag}>")?;
            self.all_tokens(net.goal_tokens(goal))?;
            self.variable_list("some", net.goal_existentials(goal))?;
            for tokens in net.goal_alternatives(goal) {
                write!(self.out, "<alternative>")?;
                self.all_tokens(tokens)?;
                write!(self.out, "</alternative>")?;
            }
            self.condition(net.goal_guard(goal))?;
            writeln!(self.out, "</{tag}>")?;
        }
        Ok(())
    }

    fn variable_list(&mut self, tag: &str, variables: &[VariableId]) -> io::Result<()> {
        let mut ids = variables.iter().map(|x| &self.ids.variables[x.index()]);
        ids.try_for_each(|id| write!(self.out, r#"<{tag} variable="{id}"/>"#))
    }

    fn all_tokens(&mut self, tokens: &[(SymPlaceId, Term)]) -> io::Result<()> {
        (tokens.iter()).try_for_each(|(place, term)| self.tokens(*place, term))
    }

    fn tokens(&mut self, place: SymPlaceId, term: &Term) -> io::Result<()> {
        write!(
            self.out,
            r#"<tokens place="{}">"#,
            self.ids.places[place.index()]
        )?;
        self.annotation("hlinscription", |w| w.bag(term))?;
        write!(self.out, "</tokens>")
    }
}
