"""The tests run against the installed package, and the command that came with it."""

import json
import math
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import twoway_aoi as aoi


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def source():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def system():
    return aoi.System(gamma=0.4, mu=0.2)


@pytest.fixture
def command():
    program = shutil.which("aoi", path=sysconfig.get_path("scripts"))
    assert program, "the package did not bring the command"

    def run(words):
        done = subprocess.run([program, *words.split()], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout

    return run


@pytest.fixture
def as_json():
    """A result as the command would print it, but for the command line."""

    def plain(value):
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items() if key != "command"}
        if isinstance(value, list):
            return [plain(item) for item in value]
        return None if isinstance(value, float) and math.isinf(value) else value

    return lambda result: plain(result if isinstance(result, dict) else result.to_dict())
