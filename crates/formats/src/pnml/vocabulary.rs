//! What each PNML element may hold, and what other tools add to it.
//!
//! [`Shape`] lists exactly what the reader gives a meaning. Anything else is an extension, which
//! [`extension`] looks up among those of well-known tools.

use petrisynth_net::GoalKind;

/// The `tool` of the `<toolspecific>` that holds a game's goals and statements.
pub(super) const TOOL: &str = "petrisynth";
/// Its `version` if it holds only `<never>` and `<transient>`, and if it holds more.
pub(super) const TOOL_VERSIONS: [&str; 2] = ["1", "2"];

/// The tag of each kind of goal.
pub(super) const GOALS: [(&str, GoalKind); 5] = [
    ("never", GoalKind::Never),
    ("transient", GoalKind::Transient),
    ("whenever", GoalKind::Whenever),
    ("alwaysEventually", GoalKind::AlwaysEventually),
    ("eventually", GoalKind::Eventually),
];

/// The children of our `<toolspecific>`.
pub(super) const STATEMENTS: &[&str] = &[
    "never",
    "transient",
    "whenever",
    "alwaysEventually",
    "eventually",
    "process",
    "hidden",
    "action",
    "fair",
    "uncontrollable",
];

/// What the reader takes from an element.
pub(super) struct Shape {
    pub(super) attributes: &'static [&'static str],
    pub(super) content: Content,
}

#[derive(Clone, Copy)]
pub(super) enum Content {
    /// These children, beside which a tool may put labels of its own.
    Labels(&'static [&'static str]),
    /// A text, bare or in `<text>` or `<value>`.
    Text,
    /// These children and no others.
    Only(&'static [&'static str]),
    /// Terms, sorts or marks. Whoever reads them refuses those that it does not know.
    Parts,
    /// A `<structure>`, or else a text.
    Annotation,
}

const IN_PAGE: &[&str] = &[
    "page",
    "place",
    "transition",
    "arc",
    "declaration",
    "referencePlace",
    "referenceTransition",
];

pub(super) fn shape(tag: &str) -> Shape {
    use Content::{Annotation, Labels, Only, Parts, Text};
    let (attributes, content): (&[&str], _) = match tag {
        "pnml" => (&[], Labels(&["net", "declaration"])),
        "net" => (&["type"], Labels(IN_PAGE)),
        "page" => (&[], Labels(IN_PAGE)),
        "place" => (
            &["initialMarking"],
            Labels(&["game", "type", "initialMarking", "hlinitialMarking"]),
        ),
        "transition" => (&[], Labels(&["condition"])),
        "arc" => (
            &["source", "target", "weight"],
            Labels(&["inscription", "hlinscription"]),
        ),
        "referencePlace" | "referenceTransition" => (&["ref"], Labels(&[])),
        "initialMarking" | "inscription" | "env" | "bad" => (&["value"], Text),
        "toolspecific" => (&["tool", "version"], Only(STATEMENTS)),
        "never" | "transient" | "part" => (&[], Only(&["tokens", "condition"])),
        "whenever" => (&[], Only(&["tokens", "some", "alternative", "condition"])),
        "alwaysEventually" | "eventually" => (&[], Only(&["some", "alternative", "condition"])),
        "alternative" => (&[], Only(&["tokens"])),
        "process" => (&[], Only(&["parameter", "part"])),
        "hidden" | "parameter" | "some" => (&["variable"], Only(&[])),
        "action" | "fair" | "uncontrollable" => (&["transition"], Only(&[])),
        "tokens" => (&["place"], Only(&["inscription", "hlinscription"])),
        "text" | "value" => (&[], Only(&[])),
        "type" | "hlinitialMarking" | "hlinscription" | "condition" | "declaration" => {
            (&["value"], Annotation)
        }
        "dot" | "bool" | "dotconstant" | "feconstant" | "positive" | "natural" => (&[], Only(&[])),
        "usersort" => (&["declaration"], Only(&[])),
        "finiteintrange" => (&["start", "end"], Only(&[])),
        "variable" => (&["refvariable"], Only(&[])),
        "booleanconstant" => (&["value"], Only(&[])),
        "numberconstant" => (&["value"], Only(&["positive", "natural", "integer"])),
        "finiteintrangeconstant" => (&["value"], Only(&["finiteintrange"])),
        "useroperator" => (&["declaration"], Parts),
        "partitionelementof" => (&["refpartition"], Parts),
        _ => (&[], Parts),
    };
    Shape {
        attributes,
        content,
    }
}

/// What an extension does to a net, unless its value is neutral.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// Nothing, whatever its value: it names, explains or draws.
    None,
    /// It ranks a transition, which matters only if ranks differ.
    Priority,
    /// It says which kind of arc this is.
    ArcType,
    /// It changes which transitions can fire, by a feature of this name.
    Unsupported(&'static str),
    /// We cannot tell, or it matters only to time or chance.
    Unknown,
}

pub(super) struct Extension {
    pub(super) effect: Effect,
    /// The values with which it changes nothing, in lower case.
    neutral: &'static [&'static str],
}

impl Extension {
    /// Whether it changes nothing. A value of `None` is more than a text.
    pub(super) fn is_neutral(&self, value: Option<&str>) -> bool {
        let is_listed = |value: &str| self.neutral.contains(&&*value.trim().to_lowercase());
        self.effect == Effect::None || value.is_some_and(is_listed)
    }
}

const DESCRIPTIVE: &[&str] = &[
    "id",
    "name",
    "comment",
    "description",
    "documentation",
    "labels",
    "note",
    "version",
    "lang",
    "space",
    "schemalocation",
    "nonamespaceschemalocation",
    "finalmarkings",
];
const GRAPHICAL: &[&str] = &[
    "x",
    "y",
    "width",
    "height",
    "position",
    "positionx",
    "positiony",
    "offset",
    "nameoffsetx",
    "nameoffsety",
    "markingoffsetx",
    "markingoffsety",
    "displayname",
    "angle",
    "orientation",
    "arcpath",
];
const OFF: &[&str] = &["false", "no", "0"];
const NO_CAPACITY: &[&str] = &[
    "",
    "0",
    "-1",
    "inf",
    "infinite",
    "infinity",
    "unbounded",
    "unlimited",
];
const ORDINARY_ARC: &[&str] = &[
    "", "normal", "regular", "ordinary", "standard", "default", "input", "output", "timed",
];

/// The meaning of an attribute or a child named `key` that an `owner` has beyond its [`Shape`].
pub(super) fn extension(owner: &str, key: &str) -> Extension {
    use Effect::{ArcType, Priority, Unknown, Unsupported};
    let (effect, neutral): (_, &[&str]) = match (owner, &*key.to_ascii_lowercase()) {
        (_, key) if DESCRIPTIVE.contains(&key) || GRAPHICAL.contains(&key) => (Effect::None, &[]),
        // PIPE declares how its tokens look.
        ("net", "token" | "tokenclass") => (Effect::None, &[]),
        // TAPAAL's questions to its own engines, and its summary of what the net uses.
        ("pnml", "query" | "k-bound" | "feature") => (Effect::None, &[]),
        (_, key) if key.contains("inhibit") => (Unsupported("inhibitor arcs"), OFF),
        ("transition", "priority") => (Priority, &[]),
        (_, key) if key.contains("priorit") => (Unsupported("priorities"), &[""]),
        ("place", "capacity" | "bound") => (Unsupported("capacities"), NO_CAPACITY),
        ("transition", "guard" | "condition") => {
            (Unsupported("guards outside a <condition>"), &["", "true"])
        }
        ("transition", "uplink" | "downlink") => (Unsupported("synchronous channels"), &[]),
        ("transition", "subprocess") => (Unsupported("subprocesses"), OFF),
        ("arc", "type" | "arctype" | "kind") => (ArcType, ORDINARY_ARC),
        ("arc" | "inscription", "reset" | "flush") => (Unsupported("reset arcs"), OFF),
        ("arc" | "inscription", "read" | "test") => (Unsupported("read arcs"), OFF),
        ("net" | "page", "instance") => (Unsupported("instances of modules"), &[]),
        // PIPE and TAPAAL write these even where a net has no time and no players.
        ("transition" | "arc", "timed" | "urgent" | "tagged" | "infiniteserver" | "player") => {
            (Unknown, OFF)
        }
        ("place", "invariant") => (Unknown, &["< inf"]),
        ("arc", "inscription") => (Unknown, &["[0,inf)", "1"]),
        ("net", "active") => (Unknown, &["true"]),
        _ => (Unknown, &[]),
    };
    Extension { effect, neutral }
}
