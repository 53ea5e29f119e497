"""The institution, the logo and the office's template. Both files are untrusted."""

import base64
import datetime
import io
import zipfile

import pytest
from pptx import Presentation
from pptx.util import Inches

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.project.briefing import Letterhead
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import logo_of, rendered, with_logo, with_template
from tests.support.briefings import briefed, office_template, picture

PLAIN = Letterhead(institution="Dinas <Pariwisata>", date=datetime.date(2025, 2, 3))


def made(letterhead, suffix, language=None):
    project = Project.of(Dataset.of(fc.sample("bali_arrivals").loc["2011":"2014"], "a.csv"))
    return rendered(
        compute(briefed(project, model="snaive", letterhead=letterhead)), suffix, language
    )


def rewritten(content, name, change):
    """A package with one part changed or added."""
    source, buffer = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as copy:
        parts = {name: b""} | {part: source.read(part) for part in source.namelist()}
        for part, data in parts.items():
            copy.writestr(part, change(data) if part == name else data)
    return buffer.getvalue()


def retyped(kind):
    old = b"application/vnd.openxmlformats-officedocument.presentationml.presentation.main"
    return rewritten(office_template(), "[Content_Types].xml", lambda data: data.replace(old, kind))


def edited(change):
    file = Presentation(io.BytesIO(office_template()))
    change(file)
    file.save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_the_institution_date_and_logo_are_on_the_first_page_and_slide():
    letterhead = with_logo(PLAIN, picture("JPEG") + b"<script>")
    page = made(letterhead, ".html", "id").decode()
    assert "Dinas &lt;Pariwisata&gt; · Terbit 3 Februari 2025" in page
    assert f"data:image/png;base64,{letterhead.logo_png}" in page
    assert b"<script>" not in logo_of(letterhead)
    first = Presentation(io.BytesIO(made(letterhead, ".pptx"))).slides[0]
    assert "Dinas <Pariwisata> · Issued 3 February 2025" in " ".join(
        first._element.xpath(".//a:t/text()")
    )
    (logo,) = (shape for shape in first.shapes if shape.shape_type == 13)
    assert logo.width / logo.height == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "could not be read"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "could not be read"),
        (picture()[:60], "could not be read"),
        (picture("TIFF"), "could not be read"),
        (picture(size=(5100, 5100)), "too large"),
    ],
    ids=["empty", "svg", "cut", "tiff", "huge"],
)
def test_a_bad_logo_is_refused(content, reason):
    with pytest.raises(fc.InputError, match=reason):
        with_logo(PLAIN, content)


def test_files_inside_a_project_are_checked_again():
    junk = base64.b64encode(b"junk").decode()
    with pytest.raises(fc.InputError, match="logo could not be read"):
        made(PLAIN.but(logo_png=junk), ".html")
    with pytest.raises(fc.InputError, match="template could not be read"):
        made(PLAIN.but(template=junk), ".pptx")
    with pytest.raises(fc.InputError, match="logo_png"):
        PLAIN.but(logo_png='"></style>')


def test_the_deck_uses_the_template_and_none_of_its_slides():
    potx = retyped(b"application/vnd.openxmlformats-officedocument.presentationml.template.main")
    content = made(with_template(PLAIN, potx, "office.potx"), ".pptx")
    deck, package = Presentation(io.BytesIO(content)), zipfile.ZipFile(io.BytesIO(content))
    assert (deck.slide_master.name, deck.slide_width) == ("Office master", Inches(10))
    assert {slide.slide_layout.name for slide in deck.slides} == {"Title Only"}
    assert not any(b"Confidential" in package.read(part) for part in package.namelist())
    assert len(set(package.namelist())) == len(package.namelist())
    for shape in (shape for slide in deck.slides for shape in slide.shapes):
        assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
        assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height


def without_titles(file):
    for layout in file.slide_layouts:
        for shape in layout.element.xpath(".//p:sp"):
            shape.getparent().remove(shape)


def with_a_linked_picture(file):
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/image"
    file.slide_master.part.relate_to("logo.png", kind, is_external=True)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b"", "could not be read"),
        (picture, "could not be read"),
        (lambda: office_template()[:5000], "could not be read"),
        (
            lambda: rewritten(office_template(), "ppt/presentation.xml", lambda data: data[:99]),
            "could not be read",
        ),
        (
            lambda: retyped(b"application/vnd.ms-powerpoint.presentation.macroEnabled.main"),
            "has macros",
        ),
        (
            lambda: rewritten(office_template(), "ppt/big", lambda _: bytes(101_000_000)),
            "too large",
        ),
        (lambda: edited(without_titles), "no layout with a title"),
        (lambda: edited(with_a_linked_picture), "linked to a file"),
        (lambda: edited(lambda file: setattr(file, "slide_width", Inches(5))), "landscape"),
    ],
)
def test_a_bad_template_is_refused(make, reason):
    with pytest.raises(fc.InputError, match=reason):
        with_template(PLAIN, make(), "office.pptx")
