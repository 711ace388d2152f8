//! Output files are vetted before the work, and replaced whole or not at all.

use std::fs;

use crate::sandbox::Sandbox;

#[test]
fn a_bad_destination_is_refused_before_the_input_is_read() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("folder.apt")).unwrap();
    for (arguments, cause) in [
        (
            "solve missing --strategy s.txt",
            ".apt, .pnml, .json, .dot, .svg",
        ),
        (
            "solve missing --refutation r.hlpg",
            "cannot tell what to write to `r.hlpg`",
        ),
        ("game missing --draw g.apt", ".svg, .dot"),
        ("convert missing -", "cannot tell what to write to `-`"),
        (
            "convert missing nowhere/g.apt",
            "there is no folder `nowhere`",
        ),
        ("convert missing folder.apt", "not a regular file"),
    ] {
        sandbox.run(arguments).refuses(cause);
    }
    assert_eq!(sandbox.listing(), ["cm.hlpg", "cs.hlpg", "folder.apt"]);
}

#[test]
fn a_run_without_a_result_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("s.svg", "old");
    sandbox.write("broken", "sys");
    sandbox
        .run("solve cm.hlpg --set o=3 --strategy s.svg")
        .exits(1)
        .says("`s.svg` was not written");
    sandbox.run("solve broken --strategy s.svg").exits(2);
    sandbox
        .run("solve cs.hlpg --strategy s.svg --max-picture-size 5")
        .answers(3, "UNKNOWN")
        .prints("the game is realizable, but its strategy was not written");
    assert_eq!(sandbox.read("s.svg"), "old");
    assert_eq!(sandbox.listing(), ["broken", "cm.hlpg", "cs.hlpg", "s.svg"]);
}

#[cfg(unix)]
mod unix {
    use std::fs::Permissions;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;
    use crate::sandbox::{BINARY, Ran};

    #[test]
    fn the_input_is_not_overwritten_under_any_name() {
        let sandbox = Sandbox::new();
        let before = sandbox.read("cs.hlpg");
        symlink("cs.hlpg", sandbox.path("soft.apt")).unwrap();
        symlink(".", sandbox.path("here")).unwrap();
        fs::hard_link(sandbox.path("cs.hlpg"), sandbox.path("hard.svg")).unwrap();
        for arguments in [
            "convert cs.hlpg cs.hlpg",
            "convert cs.hlpg here/./cs.hlpg",
            "convert soft.apt cs.hlpg",
            "convert - cs.hlpg",
            "solve cs.hlpg --strategy soft.apt",
            "game cs.hlpg --draw hard.svg",
        ] {
            sandbox
                .run_on("cs.hlpg", arguments)
                .refuses("it is also the input");
        }
        assert_eq!(sandbox.read("cs.hlpg"), before);
    }

    #[test]
    fn links_and_permissions_are_kept() {
        let sandbox = Sandbox::new();
        let mode = |name| {
            fs::metadata(sandbox.path(name))
                .unwrap()
                .permissions()
                .mode()
                & 0o777
        };
        let set_mode =
            |mode| fs::set_permissions(sandbox.path("real"), Permissions::from_mode(mode));
        symlink("real", sandbox.path("link.apt")).unwrap();
        sandbox.run("convert cs.hlpg link.apt").exits(0);
        assert_eq!(mode("real"), mode("cs.hlpg"));

        set_mode(0o640).unwrap();
        sandbox.run("convert cm.hlpg link.apt").exits(0);
        assert!(
            sandbox.path("link.apt").is_symlink() && sandbox.read("real").contains("Broken_m1")
        );
        assert_eq!(mode("real"), 0o640);

        set_mode(0o440).unwrap();
        sandbox
            .run("convert cs.hlpg link.apt")
            .refuses("it is read-only");
        symlink("loop.apt", sandbox.path("loop.apt")).unwrap();
        sandbox
            .run("convert cs.hlpg loop.apt")
            .refuses("cannot write `loop.apt`");
    }

    #[test]
    fn a_write_past_the_limit_on_files_leaves_the_old_file() {
        let sandbox = Sandbox::new();
        sandbox.write("g.json", "old");
        for (blocks, arguments, says) in [
            (1, "convert cs.hlpg g.json --set n=9", "File too large"),
            (0, "convert cs.hlpg g.json", "File too large"),
            (
                0,
                "solve cs.hlpg --strategy g.json",
                "the game is realizable",
            ),
            (
                0,
                "solve cm.hlpg --set o=3 --refutation g.json",
                "the game is unrealizable",
            ),
            (0, "example >> g.json", "cannot write to standard output"),
            (
                0,
                "solve cs.hlpg >> g.json",
                "the result begins with `REALIZABLE`",
            ),
        ] {
            let script = format!("ulimit -f {blocks}; exec \"$0\" {arguments}");
            let output = sandbox.program("sh").args(["-c", &script, BINARY]).output();
            Ran::from(output.unwrap())
                .refuses("cannot write")
                .says(says);
            assert_eq!(sandbox.read("g.json"), "old");
            assert_eq!(sandbox.listing(), ["cm.hlpg", "cs.hlpg", "g.json"]);
        }
    }
}
