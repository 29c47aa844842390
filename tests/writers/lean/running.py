"""Lean on many exported files at once, so that the soundness proof is checked only once."""

import re
import shutil
import subprocess
import tempfile
from bisect import bisect
from collections import defaultdict
from pathlib import Path
from unittest import mock

import pytest

from certificates import check
from exactlp import solve
from exactlp.writers.lean import export, file, parts

needs_lean = pytest.mark.skipif(not shutil.which("lean"), reason="Lean is not on PATH")
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}


def exported(model, certificate=None, *, as_data=False, cut_up=False):
    """A model's file. The flags treat a small model, and a small proof, as if they were large."""
    certificate = certificate or solve(model).certificate
    assert check(model, certificate).valid
    small = file.is_small(model) and not as_data
    with (
        mock.patch.object(file, "is_small", return_value=small),
        mock.patch.object(parts, "MOST_WORK", 80 if cut_up else parts.MOST_WORK),
    ):
        return "".join(export(model, certificate)[0])


def lean(text):
    """Lean's exit status and output."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "proof.lean").write_text(text, encoding="utf-8")
        command = ["lean", "-j1", "-M6000", "-DmaxErrors=0", "proof.lean"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    return done.returncode, done.stdout + done.stderr


def own_part(text):
    """A file without the text of Checker.lean."""
    meaning, checker = file.checker_source()
    shorter = file.checker_source(with_rules=False)[1]
    return text.replace(meaning.rstrip(), "").replace(checker, "").replace(shorter, "")


def faults(files):
    """What Lean holds against each of these files: its messages, and the theorems left unproved."""
    names, starts, text = list(files), [], "".join(file.checker_source())
    for k, name in enumerate(names):
        starts.append(text.count("\n") + 1)
        text += f"namespace File{k}\n{own_part(files[name])}end File{k}\n"
    said, found = lean(text)[1], defaultdict(list)
    for line, message in re.findall(r"^proof\.lean:(\d+):\d+: (.*)", said, re.MULTILINE):
        assert int(line) >= starts[0], said
        found[names[bisect(starts, int(line)) - 1]].append(message)
    reports = re.findall(r"^'(\S+)' (?:does not depend|depends on axioms: \[([^]]*)\])", said, re.M)
    proved = {name for name, axioms in reports if AXIOMS.issuperset(re.findall(r"[\w.]+", axioms))}
    for k, name in enumerate(names):
        theorems = re.findall(r"^#print axioms (\w+)", files[name], re.MULTILINE)
        assert theorems
        for theorem in theorems:
            if f"File{k}.{theorem}" not in proved:
                found[name].append(f"unproved: {theorem}")
    return dict(found)
