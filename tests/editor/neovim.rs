//! The server in a headless Neovim, set up by the lines in docs/guide/editors.md.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{BINARY, project_file};

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_diagnostics_and_a_hover() {
    let folder = tempfile::tempdir().unwrap();
    let manual = std::fs::read_to_string(project_file("docs/guide/editors.md")).unwrap();
    let setup = manual
        .split("```lua")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .expect("a Lua block");
    std::fs::write(folder.path().join("init.lua"), setup).unwrap();
    let path = std::env::var_os("PATH").unwrap_or_default();
    let server_folder: PathBuf = Path::new(BINARY).parent().unwrap().into();

    let run = Command::new("nvim")
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S"])
        .arg(project_file("tests/editor/smoke.lua"))
        .current_dir(folder.path())
        .env(
            "PATH",
            std::env::join_paths(
                [server_folder]
                    .into_iter()
                    .chain(std::env::split_paths(&path)),
            )
            .unwrap(),
        )
        .env("NET", project_file("examples/guard-gap.pnml"))
        .envs(
            ["CONFIG", "DATA", "CACHE", "STATE"]
                .map(|kind| (format!("XDG_{kind}_HOME"), folder.path())),
        )
        .stdin(Stdio::null())
        .output();
    let output = run.expect("nvim is on PATH");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let seen: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        seen["diagnostics"],
        json!([{"code": "data-stuck", "text": "p"}])
    );
    assert!(
        seen["hover"]
            .as_str()
            .unwrap()
            .contains("p(n) -> o(0) if n < 5"),
        "{seen}"
    );
}
