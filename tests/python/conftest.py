"""These tests run against an installed wheel. `tests/wheel` builds one, and runs them."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

Command = Callable[..., subprocess.CompletedProcess[str]]


@pytest.fixture(scope="session")
def project() -> Path:
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def examples(project: Path) -> Path:
    return project / "examples"


@pytest.fixture(scope="session")
def program() -> Path:
    return Path(sys.executable).with_name("pnml-lsp")


@pytest.fixture(scope="session")
def command(program: Path) -> Command:
    def run(*arguments: object, stdin: str = "") -> subprocess.CompletedProcess[str]:
        line = [program, *map(str, arguments)]
        return subprocess.run(line, input=stdin, capture_output=True, text=True, check=False)

    return run
