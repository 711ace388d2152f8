//! Programs that put generated machines through their scripts, and fail at the first wrong answer.
//!
//! They spell identifiers as a user would expect them, which takes names that are single words.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use petrisynth::codegen::{Language, generate};
use petrisynth::net::{ActionId, Colour, Control, PlaceId, RepresentedNet};
use petrisynth::strategy::Owner;

use super::cases::Case;
use super::script::{Probe, scripts};

/// An empty folder for one test.
pub(super) fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// Runs a line of words in the folder, and gives what it prints. It must succeed.
#[track_caller]
pub(super) fn run(folder: &Path, line: &str) -> String {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap();
    let program = program
        .strip_prefix("./")
        .map_or(program.into(), |own| folder.join(own));
    let output = Command::new(program)
        .args(words)
        .current_dir(folder)
        .output();
    let output = output.unwrap_or_else(|error| panic!("{line}: {error}"));
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success(),
        "`{line}` in {}:\n{text}",
        folder.display()
    );
    text
}

pub(super) fn write_code(folder: &Path, case: &Case, language: Language, file: &str) -> String {
    let stem = file.split('.').next().unwrap();
    let code = generate(
        &case.game,
        &case.strategy,
        language,
        stem,
        &Control::default(),
    );
    let code = code.expect(&case.name);
    std::fs::write(folder.join(file), &code).unwrap();
    code
}

/// One machine's script in numbers.
struct Job<'a> {
    family: &'a str,
    colours: &'a [Colour],
    actions: Vec<ActionId>,
    places: Vec<Option<PlaceId>>,
    /// For each probe its kind, and the positions of its action and its place.
    numbers: String,
}

fn jobs(case: &Case) -> Vec<Job<'_>> {
    fn position<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
        items
            .iter()
            .position(|known| *known == item)
            .unwrap_or_else(|| {
                items.push(item);
                items.len() - 1
            })
    }
    let (game, net) = (&case.game, case.game.symmetric());
    let owners = Vec::from_iter(case.machines().into_iter().map(|machine| machine.owner()));
    let job = |(&owner, script): (&Owner, Vec<Probe>)| {
        let (mut actions, mut places) = (Vec::new(), Vec::new());
        let numbers = script.into_iter().map(|probe| match probe {
            Probe::Start(p) => format!("0,0,{}", position(&mut places, p)),
            Probe::Allows(a) => format!("1,{},0", position(&mut actions, a)),
            Probe::Refuses(a) => format!("2,{},0", position(&mut actions, a)),
            Probe::Step(a, p) => format!(
                "3,{},{}",
                position(&mut actions, a),
                position(&mut places, p)
            ),
        });
        Job {
            family: match owner {
                Owner::Process(process) => net.process_name(game.process_origin(process).0),
                Owner::Place(place) => net.place_name(game.place_origin(place).0),
            },
            colours: owner.colours(game),
            numbers: list(numbers),
            actions,
            places,
        }
    };
    owners.iter().zip(scripts(case, &owners)).map(job).collect()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

/// The colours, with a class and a name for those that are no numbers.
fn colours(
    game: &RepresentedNet,
    all: &[Colour],
    named: impl Fn(&str, &str) -> String,
) -> Vec<String> {
    let net = game.symmetric();
    let colour = |&colour: &Colour| match net.colour_name(colour) {
        number if number.parse::<i32>().is_ok() => number.to_owned(),
        name => named(net.class_name(net.class_of(colour)), name),
    };
    all.iter().map(colour).collect()
}

const RUST: &str = "
#![allow(unused, unreachable_code)]
trait Lacks<A, P> { fn step_to(&mut self, _: A, _: P) -> Result<(), ()> { Err(()) } }
impl<M, A, P> Lacks<A, P> for M {}
macro_rules! run { ($family:ty, $new:expr, $actions:expr, $places:expr, $script:expr) => {{
    let (actions, places, script): (&[Action], &[Option<Place>], &[u16]) = (&$actions, &$places, &$script);
    let start = Option::<$family>::from($new).unwrap();
    let mut machine = start;
    for probe in script.chunks(3) {
        let (before, place) = (machine, places[probe[2] as usize]);
        if probe[0] == 0 { machine = start; assert!(machine.place() == place); continue; }
        let action = actions[probe[1] as usize];
        assert!(machine.allows(action) == (probe[0] != 2));
        assert!(machine.allowed().filter(|&a| a == action).count() == usize::from(probe[0] != 2));
        if probe[0] == 2 { assert!(machine.step(action) == Err(StepError::Impossible) && machine == before); }
        if probe[0] == 3 {
            if let Err(error) = machine.step(action) {
                assert!(error == StepError::PlaceNeeded && machine == before);
                assert!(machine.step_to(action, place).is_ok());
            }
            assert!(machine.place() == place);
        }
    }
}}}
";

/// Writes `main.rs`, and `lib.rs`, which has the generated modules alone.
pub(super) fn write_rust(folder: &Path, cases: &[Case]) {
    let (mut main, mut modules) = (String::new(), String::new());
    let capital = |name: &str| name[..1].to_uppercase() + &name[1..];
    for (number, case) in cases.iter().enumerate() {
        let (game, net) = (&case.game, case.game.symmetric());
        let colours = |all: &[_]| colours(game, all, |class, c| format!("{class}::{}", capital(c)));
        let action = |&action: &ActionId| {
            let (origin, all) = game.action_origin(action);
            let fields = net.action_variables(origin).zip(colours(&all));
            let fields = list(fields.map(|(x, c)| format!("{}: {c}", net.variable_name(x))));
            format!(
                "Action::{} {{ {fields} }}",
                capital(net.transition_name(origin))
            )
        };
        let place = |place: &Option<PlaceId>| match place.map(|p| game.place_origin(p)) {
            None => "None".to_owned(),
            Some((p, [])) => format!("Some(Place::{})", net.place_name(p)),
            Some((p, all)) => format!("Some(Place::{}({}))", net.place_name(p), list(colours(all))),
        };
        write_code(folder, case, Language::Rust, &format!("g{number}.rs"));
        modules += &format!("mod g{number};\n");
        for Job {
            family,
            colours: own,
            actions,
            places,
            numbers,
        } in jobs(case)
        {
            let (own, actions) = (list(colours(own)), list(actions.iter().map(action)));
            let places = list(places.iter().map(place));
            main += &format!(
                "{{ use g{number}::*; run!({family}, {family}::new({own}), [{actions}], [{places}], [{numbers}]); }}\n"
            );
        }
    }
    let main = format!("{RUST}{modules}fn main() {{\n{main}println!(\"in step\"); }}");
    std::fs::write(folder.join("main.rs"), main).unwrap();
    std::fs::write(folder.join("lib.rs"), format!("#![no_std]\n{modules}")).unwrap();
}

const C: &str = r#"
#include <assert.h>
#include <stdio.h>
#define LACKS(machine, action, place) 0
#define RUN(G, M, MOST, STEP_TO) \
    M machine = start; \
    for (unsigned at = 0; at < sizeof script / sizeof *script; at += 3) { \
        int kind = script[at], state = machine.state, listed = 0; \
        G##_action action = actions[script[at + 1]], allowed[MOST]; \
        G##_place place = places[script[at + 2]]; \
        if (kind == 0) machine = start; \
        for (int i = M##_allowed(&machine, allowed); i--;) listed += G##_same_action(allowed[i], action); \
        if (kind != 0) assert(listed == (kind != 2) && M##_allows(&machine, action) == listed); \
        if (kind == 2) assert(!M##_step(&machine, action) && machine.state == state); \
        if (kind == 3 && !M##_step(&machine, action)) \
            assert(machine.state == state && STEP_TO(&machine, action, place)); \
        if (kind == 0 || kind == 3) assert(G##_same_place(M##_place(&machine), place)); \
    }
"#;

/// Writes `main.c`, which includes the generated files as headers, and `all.c`, which has them whole.
pub(super) fn write_c(folder: &Path, cases: &[Case]) {
    let (mut main, mut files) = (String::new(), BTreeMap::new());
    for (number, case) in cases.iter().enumerate() {
        let (game, net, g) = (&case.game, case.game.symmetric(), format!("g{number}"));
        let constant = |a: &str, b: &str| format!("{g}_{a}_{b}").to_uppercase();
        let colours = |all: &[_]| colours(game, all, constant);
        let action = |&action: &ActionId| {
            let (origin, all) = game.action_origin(action);
            format!(
                "{g}_{}({})",
                net.transition_name(origin),
                list(colours(&all))
            )
        };
        let place = |place: &Option<PlaceId>| match place.map(|p| game.place_origin(p)) {
            None => format!("{{ .kind = G{number}_NOWHERE }}"),
            Some((p, [])) => format!("{{ .kind = {} }}", constant("at", net.place_name(p))),
            Some((p, all)) => format!(
                "{{ {}, {{ {} }} }}",
                constant("at", net.place_name(p)),
                list(colours(all))
            ),
        };
        let code = write_code(folder, case, Language::C, &format!("{g}.c"));
        files.insert(number, format!("#include \"{g}.c\"\n"));
        for job in jobs(case) {
            let (stem, most) = (
                format!("{g}_{}", job.family.to_lowercase()),
                constant(job.family, "most"),
            );
            let step_to = Some(format!("{stem}_step_to")).filter(|name| code.contains(name));
            let spare = format!("{{ .kind = G{number}_NO_ACTION }}");
            main += &format!(
                "{{ {stem} start; {stem}_init({}); {g}_action actions[] = {{ {} }};
                {g}_place places[] = {{ {} }}; static const int script[] = {{ {} }};
                RUN({g}, {stem}, {most}, {}) }}\n",
                list(
                    ["&start".to_owned()]
                        .into_iter()
                        .chain(colours(job.colours))
                ),
                list(job.actions.iter().map(action).chain([spare])),
                list(job.places.iter().map(place)),
                job.numbers,
                step_to.as_deref().unwrap_or("LACKS"),
            );
        }
    }
    let headers = (files.iter()).map(|(n, line)| format!("#define G{n}_HEADER_ONLY\n{line}{line}"));
    let headers = String::from_iter(headers);
    let main = format!("{C}{headers}int main(void) {{\n{main}puts(\"in step\"); return 0; }}\n");
    std::fs::write(folder.join("main.c"), main).unwrap();
    std::fs::write(folder.join("all.c"), String::from_iter(files.into_values())).unwrap();
}
