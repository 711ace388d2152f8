//! What our `<toolspecific>` says: goals, processes, hidden variables, and marks on transitions.

use petrisynth_net::{GoalKind, SymTransitionId, VariableId};

use super::declarations::Scope;
use super::outline::{Link, Outline};
use super::vocabulary::GOALS;
use super::xml::Element;
use crate::assembly::at;
use crate::diagnostic::Result;

/// The children of our `<toolspecific>`s, with the nodes that they name.
#[derive(Default)]
pub(super) struct Statements<'a> {
    pub(super) goals: Vec<Goal<'a>>,
    pub(super) processes: Vec<Process<'a>>,
    /// Each `<fair>`, `<uncontrollable>` and `<action>`, with its transition.
    pub(super) marks: Vec<(Element<'a>, usize)>,
    hidden: Vec<Element<'a>>,
}

/// An element with its `<tokens>`.
pub(super) struct Side<'a> {
    pub(super) element: Element<'a>,
    pub(super) links: Vec<Link<'a>>,
}

pub(super) struct Goal<'a> {
    pub(super) kind: GoalKind,
    pub(super) tokens: Side<'a>,
    pub(super) alternatives: Vec<Side<'a>>,
}

pub(super) struct Process<'a> {
    pub(super) element: Element<'a>,
    pub(super) parts: Vec<Side<'a>>,
}

impl Statements<'_> {
    /// Whether they make the net a game. A variable may be hidden where no transition has it.
    pub(super) fn make_game(&self) -> bool {
        !(self.goals.is_empty() && self.processes.is_empty() && self.marks.is_empty())
    }
}

impl<'a> Outline<'a> {
    /// Takes a child of our `<toolspecific>`. The audit has refused those that are unknown.
    pub(super) fn add_statement(&mut self, element: Element<'a>) -> Result<()> {
        if let Some(&(_, kind)) = GOALS.iter().find(|(tag, _)| *tag == element.tag()) {
            let goal = Goal {
                kind,
                tokens: self.side(element)?,
                alternatives: self.sides(element, "alternative")?,
            };
            self.statements.goals.push(goal);
            return Ok(());
        }
        match element.tag() {
            "process" => {
                let parts = self.sides(element, "part")?;
                self.statements.processes.push(Process { element, parts });
            }
            "fair" | "uncontrollable" | "action" => {
                let transition = self.transition_of(element)?;
                self.statements.marks.push((element, transition));
            }
            "hidden" => self.statements.hidden.push(element),
            _ => {}
        }
        Ok(())
    }

    fn sides(&mut self, parent: Element<'a>, tag: &'static str) -> Result<Vec<Side<'a>>> {
        parent.tagged(tag).map(|child| self.side(child)).collect()
    }

    fn side(&mut self, element: Element<'a>) -> Result<Side<'a>> {
        let link = |element| {
            Ok(Link {
                element,
                place: self.place_of(element)?,
                is_input: true,
            })
        };
        let links = element.tagged("tokens").map(link).collect::<Result<_>>()?;
        Ok(Side { element, links })
    }
}

impl<'a> Scope<'a> {
    /// The variables that an element names: one for each class of the declared sort.
    fn named_variables(&self, element: Element<'a>) -> Result<Vec<VariableId>> {
        let id = element.required("variable")?;
        Ok(id.look_up("variable", &self.variables)?[0].parts.clone())
    }

    fn variables_in(&self, parent: Element<'a>, tag: &'static str) -> Result<Vec<VariableId>> {
        let each = parent.tagged(tag).map(|child| self.named_variables(child));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }

    pub(super) fn hide_variables(&mut self, statements: &Statements<'a>) -> Result<()> {
        for &element in &statements.hidden {
            for variable in self.named_variables(element)? {
                self.net.hide(variable, element.span())?;
            }
        }
        Ok(())
    }

    /// Adds all but the hidden variables. A transition that was dropped has no id.
    pub(super) fn add_statements(
        &mut self,
        statements: &Statements<'a>,
        transitions: &[Option<SymTransitionId>],
    ) -> Result<()> {
        for &(element, transition) in &statements.marks {
            let (Some(t), builder) = (transitions[transition], &mut self.net.builder) else {
                continue;
            };
            let marked = match element.tag() {
                "fair" => builder.set_fair(t, true),
                "uncontrollable" => builder.set_uncontrollable(t, true),
                _ => builder.set_action(t, element.required("name")?.text),
            };
            marked.map_err(at(element.span()))?;
        }
        (statements.goals.iter()).try_for_each(|goal| self.add_goal(goal))?;
        (statements.processes.iter()).try_for_each(|process| self.add_process(process))
    }

    fn add_goal(&mut self, goal: &Goal<'a>) -> Result<()> {
        let element = goal.tokens.element;
        let sides = || std::iter::once(&goal.tokens).chain(&goal.alternatives);
        let links = Vec::from_iter(sides().flat_map(|side| &side.links).copied());
        let (arcs, guard, guard_span) = self.arcs_and_guard(element, &links)?;
        let mut arcs = arcs.into_iter();
        let mut next = |side: &Side<'_>| arcs.by_ref().take(side.links.len()).collect();
        let (span, trigger) = (element.span(), next(&goal.tokens));
        let id = (self.net).add_goal(goal.kind, span, trigger, guard, guard_span)?;
        for side in &goal.alternatives {
            self.net.add_alternative(id, next(side), span)?;
        }
        for variable in self.variables_in(element, "some")? {
            self.net.add_existential(id, variable, span)?;
        }
        Ok(())
    }

    fn add_process(&mut self, process: &Process<'a>) -> Result<()> {
        let parameters = self.variables_in(process.element, "parameter")?;
        let id = (self.net).add_process(&process.element.required("name")?, &parameters)?;
        for Side { element, links } in &process.parts {
            for link in links {
                let (arcs, guard, _) = self.arcs_and_guard(*element, &[*link])?;
                for arc in arcs {
                    let builder = &mut self.net.builder;
                    let added = builder.add_process_part(id, arc.place, arc.term, guard.clone());
                    added.map_err(at(arc.span))?;
                }
            }
        }
        Ok(())
    }
}
