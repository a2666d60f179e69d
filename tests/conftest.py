import os
import shutil
import subprocess

import matplotlib
import pytest

from bwmtree.cli._main import main

matplotlib.use("Agg")


def program(*names):
    """An outside program. CI installs it, so there its absence is a failure."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        stop = pytest.fail if os.environ.get("BWMTREE_REQUIRE_PROGRAMS") else pytest.skip
        stop(f"{names[0]} is not on the PATH")
    return found


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Opens files in LibreOffice and saves them in a format; returns the new paths."""
    command = program("soffice", "libreoffice")
    profile = tmp_path_factory.mktemp("profile").as_uri()

    def resave(suffix, *paths):
        folder = tmp_path_factory.mktemp("resaved")
        options = [f"-env:UserInstallation={profile}", "--headless", "--convert-to", suffix]
        subprocess.run(
            [command, *options, "--outdir", folder, *paths],
            check=True,
            capture_output=True,
            timeout=600,
        )
        return [folder / f"{path.stem}.{suffix}" for path in paths]

    return resave


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in a scratch folder; returns its exit code, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run
