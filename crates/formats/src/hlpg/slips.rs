//! What people bring from other languages: their operators, `//` as a division, and Tina's files.

use super::parser::Parser;
use super::scope::Scope;
use super::syntax::{Expr, Kind};
use crate::diagnostic::{Fault, Shown, Warnings};
use crate::source::{Source, Span};

/// How the language spells what a token means elsewhere.
pub(super) fn spelling(token: &str) -> Option<&'static str> {
    const KEYWORDS: [&str; 5] = ["and", "or", "not", "in", "if"];
    if token.len() > "copies".len() || KEYWORDS.contains(&token) {
        return None;
    }
    Some(match &*token.to_ascii_lowercase() {
        "and" | "&&" | "&" | "∧" => "write `and`",
        "or" | "||" | "|" | "∨" => "write `or`",
        "not" | "!" | "¬" => "write `not`",
        "in" | "∈" => "write `in`",
        "∉" => "write `not in`",
        "if" | "when" | "where" => "a guard starts with `if`",
        "=" | "===" => "write `==`",
        "<>" | "/=" | "~=" | "=/=" | "!==" => "write `!=`",
        "=<" => "write `<=`",
        "=>" => "write `>=` to compare, `->` in a transition, or `not a or b` for an implication",
        "mod" => "write a remainder with `%`",
        "div" => "divide with `/`",
        _ => return None,
    })
}

/// The refusal of a text in one of Tina's formats, which can look like `.hlpg` at first.
pub(crate) fn tina(source: &Source) -> Option<Fault> {
    let mut lines = source.text().lines().map(str::trim);
    let line = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
    let words = Vec::from_iter(line.split_whitespace().take(3));
    let is_coordinate = |word: &str| word.parse::<f64>().is_ok();
    let format = match words[..] {
        ["net" | "pl" | "tr" | "lb" | "nt", name, ..] if !name.starts_with(':') => ".net",
        ["p" | "t" | "n", x, y] if is_coordinate(x) && is_coordinate(y) => ".ndr",
        _ => return None,
    };
    let message = format!("this looks like Tina's format `{format}`, which is not read");
    Some(Fault::unsupported(source.span_of(words[0]), message).help("export the net as PNML"))
}

impl Scope<'_> {
    /// Warns of each comment after an operand whose text would go on with the expression, were `//`
    /// a division.
    pub(super) fn warn_of_divisions(&self, comments: &[Span], warnings: &mut Warnings) {
        for &span in comments {
            let text = self.written(span)["//".len()..].split(['#', ';']).next();
            let rest = text.and_then(|text| Parser::lone_expression(text, self.depth));
            if rest.is_some_and(|rest| self.goes_on(&rest)) {
                let message = format!(
                    "{} is a comment, and no division",
                    Shown(self.written(span))
                );
                let help = "divide with `/`, which rounds down; or reword the comment";
                warnings.ignored(span, message, help);
            }
        }
    }

    /// Whether it is a divisor, perhaps with further conditions after it.
    fn goes_on(&self, expr: &Expr<'_>) -> bool {
        let is_condition = |e: &Expr<'_>| {
            matches!(
                e.kind,
                Kind::Compare(_) | Kind::Member(..) | Kind::Not(_) | Kind::And(_)
            )
        };
        match &expr.kind {
            Kind::And(parts) | Kind::Or(parts) => {
                self.goes_on(&parts[0]) && parts[1..].iter().all(is_condition)
            }
            Kind::Name(name) => {
                let entity = self.entities.get(name);
                self.parameters.contains_key(name) || entity.is_some_and(|_| !self.names_set(expr))
            }
            Kind::Number(_) => true,
            Kind::Negate(inner) => self.goes_on(inner),
            Kind::Sum(chain) | Kind::Product(chain) | Kind::Function(chain) => {
                chain.iter().all(|(_, e)| self.goes_on(e))
            }
            _ => false,
        }
    }
}
