"""The command, threads and Ctrl+C."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from importlib.metadata import requires, version
from pathlib import Path

import pnml_lsp
import pytest
from conftest import Command

# Only a fault makes a test wait this many seconds.
GIVE_UP = 120
NO_BUDGET = {"max_states": 4_000_000_000, "max_memory": 4000}


@pytest.fixture(autouse=True)
def heed_ctrl_c() -> None:
    """A shell's background job starts with the signal ignored, and its children inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def hard_to_search(switches: int = 40) -> str:
    """Each switch loads a place with its own power of two, which no search can fold."""
    off = [f"off{n}" for n in range(switches)]
    places = ["i", "o", "lock", "load", *off, *(f"on{n}" for n in range(switches))]
    idle = dict.fromkeys(["lock", *off], 1)
    transitions = {"start": ({"i": 1}, idle), "stop": (idle, {"o": 1})}
    for n in range(switches):
        unset = {"lock": 1, f"off{n}": 1}
        loaded = {"lock": 1, f"on{n}": 1, "load": 1 << n % 31}
        transitions |= {f"set{n}": (unset, loaded), f"unset{n}": (loaded, unset)}
    parts = [f'<place id="{place}"/>' for place in places]
    for name, (inputs, outputs) in transitions.items():
        parts.append(f'<transition id="{name}"/>')
        arcs = [(place, name, weight) for place, weight in inputs.items()]
        arcs += [(name, place, weight) for place, weight in outputs.items()]
        parts += [
            f'<arc id="{source}-{target}" source="{source}" target="{target}">'
            f"<inscription><text>{weight}</text></inscription></arc>"
            for source, target, weight in arcs
        ]
    return f'<pnml><net id="net"><page id="page">{"".join(parts)}</page></net></pnml>'


def threads() -> set[str]:
    return set(os.listdir("/proc/self/task"))


def test_the_package_is_the_installed_one_and_needs_no_other(project: Path) -> None:
    assert not Path(pnml_lsp.__file__).is_relative_to(project)
    assert Path(pnml_lsp.__file__).with_name("py.typed").exists()
    assert not requires("pnml-lsp")
    script = "import pnml_lsp, sys; pnml_lsp.check('<pnml/>'); sys.exit('pm4py' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_all_packages_have_one_version(project: Path, command: Command) -> None:
    extension = json.loads((project / "vscode-extension/package.json").read_text())
    assert command("--version").stdout == f"pnml-lsp {pnml_lsp.__version__}\n"
    assert pnml_lsp.__version__ == version("pnml-lsp") == extension["version"]


def test_the_command_exits_as_the_binary_does(examples: Path, command: Command) -> None:
    names = ["remembered-choice.pnml", "choice-then-join.pnml", "missing.pnml"]
    assert [command("check", examples / name).returncode for name in names] == [0, 1, 2]
    assert command("no-such-command").returncode == 2


def test_the_command_serves_an_editor(program: Path) -> None:
    def send(**message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        server.stdin.flush()

    def receive() -> dict:
        length = int(server.stdout.readline().split(b":")[1])
        server.stdout.readline()
        return json.loads(server.stdout.read(length))

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([program, "serve", "--stdio"], **pipes) as server:
        send(id=1, method="initialize", params={"capabilities": {}})
        assert receive()["result"]["serverInfo"]["name"] == "pnml-lsp"
        server.send_signal(signal.SIGINT)
        assert server.wait(GIVE_UP) == -signal.SIGINT


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc to see threads")
def test_other_threads_run_during_a_search_and_ctrl_c_ends_it() -> None:
    def wait_until_working() -> None:
        while not workers:
            time.sleep(0.05)
            workers.update(threads() - others - {str(threading.get_native_id())})
        os.kill(os.getpid(), signal.SIGINT)

    others, workers = threads(), set()
    # It gets to send the signal only if the search has let go of the interpreter.
    threading.Thread(target=wait_until_working, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pnml_lsp.check(hard_to_search(), **NO_BUDGET)
    deadline = time.monotonic() + GIVE_UP
    while workers & threads():
        assert time.monotonic() < deadline, "the search goes on"
        time.sleep(0.05)
