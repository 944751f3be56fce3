"""Paths, texts and bytes."""

import json
from pathlib import Path

import pnml_lsp
import pytest
from conftest import Command


def test_each_answer_is_that_of_the_command(examples: Path, command: Command) -> None:
    paths = sorted(examples.glob("*.pnml"))
    for name, function in [("check", pnml_lsp.check), ("inspect", pnml_lsp.inspect)]:
        lines = command(name, "--format", "json", *paths).stdout.splitlines()
        assert [answer.to_json() for path in paths for answer in function(path)] == lines
    reports = [report for path in paths for report in pnml_lsp.check(path)]
    assert all(report.verdict == json.loads(report.to_json())["verdict"] for report in reports)
    assert {"sound", "unsound"} <= {report.verdict for report in reports}


def test_a_path_a_text_and_bytes_give_the_same_fault(examples: Path) -> None:
    path = examples / "choice-then-join.pnml"
    text = path.read_text()
    wide = text.replace("UTF-8", "UTF-16").encode("utf-16")
    for source in [path, str(path), text, "\ufeff" + text, text.encode(), wide]:
        [report] = pnml_lsp.check(source)
        assert (report.verdict, report.passes) == ("unsound", False)
        assert report.witness == pnml_lsp.Witness("deadlock", ["left"], {"p": 1}, None, None)
        assert report.diagnostics[0].range.start == (13, 22)


def test_a_fault_in_the_data_comes_with_its_values(examples: Path) -> None:
    [report] = pnml_lsp.check(examples / "guard-gap.pnml")
    assert (report.verdict, report.data, report.passes) == ("sound", "unsound", False)
    assert report.data_witness.input == 5
    assert report.data_witness.steps == [pnml_lsp.DataStep("receive", {"p": 5})]


def test_the_options_reach_the_analysis(examples: Path) -> None:
    def verdict(name: str, **options: object) -> str:
        return pnml_lsp.check(examples / name, **options)[0].verdict

    by_ends = [verdict("two-ends.pnml", ends=ends) for ends in ("any", "all", "one")]
    assert by_ends == ["sound", "unsound", "not-workflow"]
    assert verdict("remembered-choice.pnml") == "sound"
    assert verdict("remembered-choice.pnml", max_states=1) == "undecided"
    assert pnml_lsp.check(examples / "insurance-claim.pnml", max_nodes=1)[0].data == "undecided"


def test_a_reduction_keeps_the_summary(examples: Path) -> None:
    path = examples / "insurance-claim.pnml"
    [summary] = pnml_lsp.summarize(path, input="(B, _)", limit=4)
    assert (summary.count, summary.truncated) == (10, True)
    assert summary.pairs[3] == (("B", 4), {"o": ("B", 2)})

    reduced = pnml_lsp.reduce(path, steps=True)
    [net] = reduced.nets
    assert net.after == (2, 1)
    assert len(net.steps) == net.step_count > 0
    assert pnml_lsp.summarize(reduced.text)[0].pairs == pnml_lsp.summarize(path)[0].pairs


def test_what_is_no_net_is_invalid_and_says_why() -> None:
    for source in ["", "<html/>", b"PK\x03\x04", "<pnml>\ud800"]:
        [report] = pnml_lsp.check(source)
        assert report.verdict == "invalid"
        assert "error[" in str(report)
        assert "error[" in str(pnml_lsp.inspect(source))
        for function in (pnml_lsp.summarize, pnml_lsp.reduce):
            with pytest.raises(pnml_lsp.InvalidNetError, match="\nline 1: "):
                function(source)


def test_a_wrong_call_names_its_mistake(examples: Path) -> None:
    path = examples / "insurance-claim.pnml"
    for error, words, source, options in [
        (FileNotFoundError, "missing.pnml", "missing.pnml", {}),
        (IsADirectoryError, "examples", examples, {}),
        (TypeError, "expected a path", 7, {}),
        (TypeError, "PNML declares its own", path, {"initial": {}}),
        (ValueError, "ends must be one of", path, {"ends": "some"}),
        (ValueError, "max_states must be 0 or more", path, {"max_states": -1}),
        (TypeError, "limit must be a whole number", path, {"limit": 1.5}),
        (ValueError, r"\(C, 1\)", path, {"input": "(C, 1)"}),
    ]:
        with pytest.raises(error, match=words):
            pnml_lsp.summarize(source, **options)


def test_a_name_stays_text_in_a_notebook_and_a_terminal(examples: Path) -> None:
    name = "&lt;img src=x&gt;&#x9b;2J"
    text = (examples / "choice-then-join.pnml").read_text()
    text = text.replace('"choice-then-join"', f'"{name}"').replace('"join"', f'"{name}!"')
    for answer in (pnml_lsp.check(text), pnml_lsp.inspect(text), pnml_lsp.reduce(text)):
        assert "&lt;img src=x&gt;" in answer._repr_html_()
        assert "<img" not in answer._repr_html_()
        assert "<img src=x>" in str(answer)
        assert "\x9b" not in str(answer) + repr(answer)
