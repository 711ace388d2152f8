//! `generate`, code from `solve`, and declared processes in `process`.

use crate::sandbox::Sandbox;

const LAMP: &str = "
    class Room = r[2]
    var x : Room
    process Lamp(x): Dark(x), Lit(x)
    sys Dark, Lit : Room
    init Dark(Room)
    light: Dark(x) -> Lit(x)
    eventually Lit(x)";

fn lamp() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lamp.hlpg", LAMP);
    sandbox.run("solve lamp.hlpg --strategy lamp.apt").exits(0);
    sandbox
}

#[test]
fn generate_and_solve_write_the_same_code_by_the_extension() {
    let sandbox = lamp();
    for (file, text) in [
        ("my-lamp.c", "int my_lamp_lamp_step("),
        ("lamp.rs", "pub struct Lamp {"),
        ("lamp.pml", "never eventually_lit_r1 {"),
    ] {
        let generated = sandbox.run(&format!("generate lamp.hlpg lamp.apt {file} --json"));
        assert_eq!(generated.exits(0).json()["file"], file);
        let code = sandbox.read(file);
        assert!(code.contains(text), "{code}");
        sandbox.write(file, "");
        (sandbox.run(&format!("solve lamp.hlpg --strategy {file}"))).answers(0, "REALIZABLE");
        assert_eq!(sandbox.read(file), code);
    }
}

#[test]
fn a_refusal_leaves_no_file() {
    let sandbox = lamp();
    sandbox.write("lost.hlpg", format!("{LAMP}\nnever Lit(r1)"));
    sandbox.run("solve cs.hlpg --strategy cs.apt").exits(0);
    let before = sandbox.listing();
    for (arguments, cause) in [
        ("generate cs.hlpg cs.apt out.c", "declares no process"),
        ("solve cs.hlpg --strategy out.rs", "declares no process"),
        ("generate lost.hlpg lamp.apt out.rs", "does not win"),
        ("generate lamp.hlpg cs.apt out.pml", "the same game"),
        ("generate lamp.hlpg lamp.apt out.apt", ".c, .rs, .pml"),
        ("convert lamp.hlpg out.c", "cannot tell what to write"),
    ] {
        sandbox.run(arguments).refuses(cause);
        assert_eq!(sandbox.listing(), before);
    }
    sandbox.run("generate lost.hlpg lamp.apt lost.pml").exits(0);
    sandbox.run("generate cs.hlpg cs.apt cs.pml").exits(0);
}

#[test]
fn two_initial_copies_outside_the_processes_are_a_memory() {
    let sandbox = Sandbox::new();
    let game = "process Clerk: Ready\nsys Ready\nenv Pool\ninit Ready, 2 * Pool";
    let strategy = r#".type LPN
        .places r[label="Ready"] a[label="Pool"] b[label="Pool"]
        .initial_marking {r, a, b}"#;
    sandbox.write("pool.hlpg", game);
    sandbox.write("pool.apt", strategy);
    sandbox.run("check pool.hlpg pool.apt").answers(1, "FAILS");
    let generated = sandbox.run("generate pool.hlpg pool.apt pool.c");
    generated.refuses("memory outside the processes: at the start");
}

#[test]
fn a_declared_process_is_found_by_its_name() {
    let sandbox = lamp();
    for name in ["Lamp(r2)", "Lamp_r2", "Dark(r2)"] {
        let shown = sandbox.run(&format!("process lamp.hlpg lamp.apt {name}"));
        shown.answers(0, "state 1: Dark(r2), at the start");
    }
    let unknown = sandbox.run("process lamp.hlpg lamp.apt Lamp");
    unknown.refuses("Lamp(r1)");
}
