"""Builds the command, the .vsix and the wheel for this platform into dist/, and tries them.

It needs Rust, Node.js and Python. `PNML_PROFILE=dev` makes a quick trial of it.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
EXTENSION = PROJECT / "vscode-extension"
DIST = PROJECT / "dist"
IS_WINDOWS = sys.platform == "win32"
# Zig links against an older glibc than the system's, so the wheel installs from glibc 2.17 on.
ZIG = "ziglang==0.15.2"


def run(*command: str | Path, **variables: str) -> None:
    # Windows finds npm.cmd only by its full name.
    program = shutil.which(command[0]) or sys.exit(f"error: {command[0]} is not on PATH")
    subprocess.run([program, *command[1:]], cwd=PROJECT, env=os.environ | variables, check=True)


def environment(folder: Path, *packages: str | Path) -> Path:
    """Makes a virtual environment, and returns the folder of its programs."""
    venv.create(folder, with_pip=True, symlinks=not IS_WINDOWS)
    programs = folder / ("Scripts" if IS_WINDOWS else "bin")
    run(program_in(programs, "python"), "-m", "pip", "install", "--quiet", *packages)
    return programs


def program_in(folder: Path, name: str) -> Path:
    return folder / (f"{name}.exe" if IS_WINDOWS else name)


def try_command(program: Path) -> None:
    examples = ["examples/remembered-choice.pnml", "examples/choice-then-join.pnml"]
    line = [program, "check", "--format", "json", *examples]
    result = subprocess.run(line, cwd=PROJECT, stdout=subprocess.PIPE, check=False)
    verdicts = [json.loads(report)["verdict"] for report in result.stdout.splitlines()]
    if (verdicts, result.returncode) != (["sound", "unsound"], 1):
        sys.exit(f"error: {program} says {verdicts}, and exits with {result.returncode}")


def build_extension() -> Path:
    for old in EXTENSION.glob("*.vsix"):
        old.unlink()
    run("npm", "--prefix", EXTENSION, "run", "package")
    [vsix] = EXTENSION.glob("*.vsix")
    return Path(shutil.copy(vsix, DIST))


def pack_command(vsix: Path, scratch: Path) -> None:
    """The server in the .vsix is the whole command, so it is built only once."""
    folder = scratch / vsix.stem
    folder.mkdir()
    program = program_in(folder, "pnml-lsp")
    with zipfile.ZipFile(vsix) as archive:
        program.write_bytes(archive.read(f"extension/server/{program.name}"))
    program.chmod(0o755)
    try_command(program)
    shutil.copy(PROJECT / "LICENSE", folder)
    kind = "zip" if IS_WINDOWS else "gztar"
    shutil.make_archive(str(DIST / folder.name), kind, scratch, folder.name)


def build_wheel(scratch: Path) -> None:
    is_linux = sys.platform == "linux"
    packages = ["--constraint", "tests/tools.txt", "maturin", *([ZIG] if is_linux else [])]
    tools = environment(scratch / "tools", *packages)
    run(
        program_in(tools, "maturin"),
        "build",
        *("--manifest-path", "bindings/python/Cargo.toml"),
        *("--profile", os.environ.get("PNML_PROFILE", "release")),
        *("--out", DIST),
        *(["--zig", "--compatibility", "manylinux2014"] if is_linux else []),
        PATH=f"{tools}{os.pathsep}{os.environ['PATH']}",
    )
    installed = environment(scratch / "trial", "--no-index", *DIST.glob("*.whl"))
    try_command(program_in(installed, "pnml-lsp"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tag", help="fail unless this Git tag names the version, as v1.2.3 does")
    tag = parser.parse_args().tag
    version = json.loads((EXTENSION / "package.json").read_bytes())["version"]
    if tag and tag != f"v{version}":
        sys.exit(f"error: the tag is {tag}, but the version is {version}")

    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        pack_command(build_extension(), Path(scratch))
        build_wheel(Path(scratch))
    print(*sorted(DIST.iterdir()), sep="\n")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"error: {error.cmd[0]} failed with the status {error.returncode}")
