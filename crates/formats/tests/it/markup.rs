//! Small pieces of PNML, from which the tests put their files together.

/// A file with one net, whose page holds `body`, and whose declarations come after the page.
pub(crate) fn file(declarations: &str, body: &str) -> String {
    format!(
        r#"<pnml><net id="n"><page id="g">{body}</page>{}</net></pnml>"#,
        declared(declarations)
    )
}

pub(crate) fn declared(declarations: &str) -> String {
    annotation(
        "declaration",
        &format!("<declarations>{declarations}</declarations>"),
    )
}

pub(crate) fn annotation(tag: &str, content: &str) -> String {
    format!("<{tag}><text>for people</text><structure>{content}</structure></{tag}>")
}

pub(crate) fn op(tag: &str, operands: &[&str]) -> String {
    format!(
        "<{tag}><subterm>{}</subterm></{tag}>",
        operands.join("</subterm><subterm>")
    )
}

pub(crate) fn sort(id: &str) -> String {
    format!(r#"<usersort declaration="{id}"/>"#)
}

pub(crate) fn named(id: &str, definition: &str) -> String {
    format!(r#"<namedsort id="{id}">{definition}</namedsort>"#)
}

pub(crate) fn enumeration(id: &str, constants: &[&str]) -> String {
    let constants = constants.join(r#""/><feconstant id=""#);
    named(
        id,
        &format!(r#"<cyclicenumeration><feconstant id="{constants}"/></cyclicenumeration>"#),
    )
}

pub(crate) fn product(id: &str, parts: &[&str]) -> String {
    let parts: String = parts.iter().map(|part| sort(part)).collect();
    named(id, &format!("<productsort>{parts}</productsort>"))
}

pub(crate) fn variable_of(id: &str, of: &str) -> String {
    format!(r#"<variabledecl id="{id}">{}</variabledecl>"#, sort(of))
}

pub(crate) fn var(id: &str) -> String {
    format!(r#"<variable refvariable="{id}"/>"#)
}

pub(crate) fn constant(id: &str) -> String {
    format!(r#"<useroperator declaration="{id}"/>"#)
}

pub(crate) fn all(of: &str) -> String {
    format!("<all>{}</all>", sort(of))
}

pub(crate) fn number(value: u32) -> String {
    format!(r#"<numberconstant value="{value}"><natural/></numberconstant>"#)
}

/// A coloured place; an empty `marking` leaves it without one.
pub(crate) fn place(id: &str, of: &str, marking: &str) -> String {
    format!(
        r#"<place id="{id}">{}{}</place>"#,
        annotation("type", &sort(of)),
        optional("hlinitialMarking", marking)
    )
}

pub(crate) fn transition(id: &str, guard: &str) -> String {
    format!(
        r#"<transition id="{id}">{}</transition>"#,
        optional("condition", guard)
    )
}

pub(crate) fn arc(source: &str, target: &str, term: &str) -> String {
    format!(
        r#"<arc source="{source}" target="{target}">{}</arc>"#,
        optional("hlinscription", term)
    )
}

fn optional(tag: &str, content: &str) -> String {
    if content.is_empty() {
        String::new()
    } else {
        annotation(tag, content)
    }
}
