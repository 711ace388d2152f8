//! The syntax of PNML's operators, which terms and guards share.

use petrisynth_net::Comparison;

use super::xml::Element;
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::Depth;

/// The operators that join conditions.
pub(super) const CONNECTIVES: [&str; 4] = ["and", "or", "not", "imply"];

/// The comparison that has this tag.
pub(super) fn comparison(tag: &str) -> Option<Comparison> {
    Some(match tag {
        "equality" => Comparison::Equal,
        "inequality" => Comparison::NotEqual,
        "lessthan" | "lt" | "ltp" => Comparison::Less,
        "lessthanorequal" | "leq" => Comparison::LessOrEqual,
        "greaterthan" | "gt" | "gtp" => Comparison::Greater,
        "greaterthanorequal" | "geq" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

/// Whether the operator's value is a truth value.
pub(super) fn is_condition(tag: &str) -> bool {
    CONNECTIVES.contains(&tag) || comparison(tag).is_some()
}

/// The value of a `<booleanconstant>`.
pub(super) fn truth(element: Element<'_>) -> Result<bool> {
    let value = element.required("value")?;
    match value.text.trim() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        other => Err(Fault::malformed(
            value.span,
            format!("expected `true` or `false`, found {}", Shown(other)),
        )),
    }
}

/// The operands of an operator, out of their `<subterm>`s.
pub(super) fn operands(operator: Element<'_>) -> Result<Vec<Element<'_>>> {
    operator.children().map(unwrap).collect()
}

/// As [`operands`], with those of nested uses of the same operator spliced in. Tools write a long sum
/// as a chain of binary ones, so only every `LINKS_PER_LEVEL`th link counts as a level.
pub(super) fn chained_operands(operator: Element<'_>, depth: Depth) -> Result<Vec<Element<'_>>> {
    const LINKS_PER_LEVEL: usize = 50;
    let (mut found, mut open) = (Vec::new(), vec![(operator, 1, depth)]);
    while let Some((element, links, mut depth)) = open.pop() {
        // A difference is associative only to the left.
        let splices = operator.tag() != "subtract" || found.is_empty();
        if element.tag() != operator.tag() || !splices {
            found.push(element);
            continue;
        }
        if links % LINKS_PER_LEVEL == 0 {
            depth = depth.deeper(element.span())?;
        }
        let inner = operands(element)?;
        if inner.is_empty() {
            return Err(element.malformed("has no term"));
        }
        open.extend(
            inner
                .into_iter()
                .rev()
                .map(|inner| (inner, links + 1, depth)),
        );
    }
    Ok(found)
}

/// The term within any `<subterm>`s.
pub(super) fn unwrap(mut element: Element<'_>) -> Result<Element<'_>> {
    while element.tag() == "subterm" {
        element = element.only_child("one term")?;
    }
    Ok(element)
}

pub(super) fn only_operand(operator: Element<'_>) -> Result<Element<'_>> {
    unwrap(operator.only_child("one operand")?)
}
