"""The command line under Wine."""

import json
import os
import pathlib
import subprocess

import pytest

ROOT = pathlib.Path(__file__).parents[2]


def harrop(folder, *arguments, text="", **variables):
    command = ["wine", "harrop", *arguments]
    environment = {name: value for name, value in os.environ.items() if "COLOR" not in name} | variables
    return subprocess.run(command, cwd=folder, input=text, env=environment, capture_output=True, encoding="utf-8", timeout=120)


def test_wildcards(project):
    count = len(list(ROOT.glob("examples/*.hrp")))
    run = harrop(ROOT, "check", r"examples\*.hrp")
    assert run.returncode == 0 and f"checked {count} files: no errors" in run.stdout
    assert "checked 1 file: no errors" in harrop(project, "check", r"c:\Мой [1]\l?b\*.HRP", "Lib/Base.hrp").stdout
    run = harrop(project, "fmt", "*.hrp")
    assert (run.returncode, run.stderr) == (2, "error: cannot read `*.hrp`: there is no such file\n")


@pytest.mark.parametrize("path", [r"Lib\Base.hrp", r"c:\мой [1]\LIB\base.hrp", r"\\?\C:\Мой [1]\Lib\Base.hrp"])
def test_an_extraction_spares_a_theorem_that_another_file_uses(project, path):
    assert harrop(project, "extract", "--write", path, "pick").returncode == 0
    text = (project / "Lib/Base.hrp").read_bytes().decode()
    assert text.count("theorem") == 2 and text.count("\n") == text.count("\r\n")
    assert "checked 2 files: no errors" in harrop(project, "check", ".").stdout


def test_a_long_path(project):
    folder = project.joinpath(*["x" * 60] * 5)
    folder.mkdir(parents=True)
    (folder / "a.hrp").write_text('import "../../../../../Lib/Base.hrp"\nlemma   l: ⊤ by RTop')
    assert harrop(project, "fmt", ".").returncode == 0 and "lemma l" in (folder / "a.hrp").read_text()
    assert "checked 3 files: no errors" in harrop(project, "check", ".").stdout


@pytest.mark.parametrize("sharing, complaint", [("7", ""), ("3", ""), ("1", "another program has it open")])
def test_a_file_that_another_program_has_open(project, sharing, complaint):
    file = project / "open.hrp"
    file.write_text("lemma   l: true by RTop\n")
    with subprocess.Popen(["wine", "hold", file.name, sharing], cwd=project, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"open"
        run = harrop(project, "fmt", file.name)
    assert run.stderr == (complaint and f"error: cannot write `open.hrp`: {complaint}\n")
    assert ("lemma   l" in file.read_text()) == bool(complaint)
    assert sorted(path.name for path in project.iterdir()) == ["Lib", "far", "open.hrp"]


def test_a_rewritten_file_keeps_its_links(project):
    (project / "a.hrp").write_text("lemma   l: true by RTop\n")
    os.link(project / "a.hrp", project / "b.hrp")
    harrop(project, "fmt", "a.hrp")
    assert (project / "b.hrp").read_text() == "lemma l: true by RTop\n"


def test_a_pipe_gets_colours_only_if_it_asks(project):
    assert "\x1b" not in harrop(project, "check", "-", text="oops").stdout
    assert "\x1b[" in harrop(project, "check", "-", text="oops", CLICOLOR_FORCE="1").stdout


def test_search_and_a_deep_proof(project):
    assert harrop(project, "prove", "¬¬p ⇒ p").stdout.startswith("unprovable")
    deep = f"theorem t: p ⇒ p {'{' * 200_000} id {'}' * 200_000}"
    assert json.loads(harrop(project, "check", "--format", "json", "-", text=deep).stdout) == {"diagnostics": []}
