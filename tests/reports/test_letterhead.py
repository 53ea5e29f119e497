"""The institution, the logo and the office's template. Both files are untrusted."""

import base64
import datetime
import io
import json
import zipfile

import pytest
from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE as RELATION
from pptx.opc.package import Part
from pptx.opc.packuri import PackURI
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Inches

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.project.briefing import Letterhead
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project
from forecasting.project.project import Project
from forecasting.reports.export import logo_of, rendered, with_logo, with_template
from tests.support.briefings import briefed, office_template, picture
from tests.support.paths import ROOT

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


def old_deck():
    """A template with the word SECRET wherever PowerPoint keeps something of a deck's own."""
    file = Presentation(io.BytesIO(office_template()))
    package, about, layout = file.part.package, file.core_properties, file.slide_layouts[5]
    about.subject = about.keywords = about.category = about.author = "SECRET"
    file.slides[0].notes_slide.notes_text_frame.text = "SECRET"
    file.notes_master.placeholders[0].text = "SECRET"
    package.part_related_by(RELATION.EXTENDED_PROPERTIES)._blob = b"<Titles>SECRET</Titles>"
    package.part_related_by(RELATION.THUMBNAIL)._blob = b"SECRET"
    newer = "http://schemas.microsoft.com/office/2018/10/relationships"
    links = [
        (package, RELATION.CUSTOM_PROPERTIES),
        (package, f"{newer}/classificationlabels"),
        (file.part, RELATION.COMMENT_AUTHORS),
        (file.part, RELATION.CUSTOM_XML),
        (file.part, f"{newer}/authors"),
        (file.part, f"{newer}/changesInfo"),
        (file.slides[0].part, RELATION.COMMENTS),
        (file.slide_master.part, f"{newer}/comments"),
        (layout.part, RELATION.TAGS),
    ]
    for number, (owner, kind) in enumerate(links):
        part = Part(PackURI(f"/own/{number}.xml"), "application/xml", package, b"<a>SECRET</a>")
        key = owner.relate_to(part, kind)
    spaces = nsdecls("p", "r")
    tags = f'<p:custDataLst {spaces}><p:tags r:id="{key}"/></p:custDataLst>'
    layout.element.cSld.append(parse_xml(tags))
    sections = f'<p:extLst {spaces}><p:ext uri="a"><section name="SECRET"/></p:ext></p:extLst>'
    file.element.append(parse_xml(sections))
    file.save(buffer := io.BytesIO())
    return buffer.getvalue()


def parts_with_a_secret(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return [name for name in package.namelist() if b"SECRET" in package.read(name)]


def from_an_upload():
    return with_template(PLAIN, old_deck(), "office.pptx")


def from_a_released_project(template=None):
    path = ROOT / "tests/release/projects/exports_papers_mode_id.eigencast.json"
    saved = json.loads(path.read_bytes())
    stored = base64.b64encode(template or old_deck()).decode()
    saved["project"]["briefing"]["letterhead"]["template"] = stored
    return load_project(json.dumps(saved).encode()).briefing.letterhead


@pytest.mark.parametrize("source", [from_an_upload, from_a_released_project])
def test_nothing_of_an_old_deck_stays_in_the_project_or_goes_out_in_a_new_one(source):
    assert len(parts_with_a_secret(old_deck())) == 15
    letterhead = source()
    for content in (base64.b64decode(letterhead.template), made(letterhead, ".pptx")):
        assert parts_with_a_secret(content) == []
        file = Presentation(io.BytesIO(content))
        assert (file.slide_master.name, len(file.slide_layouts)) == ("Office master", 11)
        for each in (file, file.slide_master, *file.slide_layouts):
            assert set(each.element.xpath(".//@r:id")) <= set(each.part.rels)


def test_a_released_project_with_a_damaged_template_still_opens():
    assert base64.b64decode(from_a_released_project(b"junk").template) == b"junk"


def test_a_deck_with_no_template_has_no_properties_but_ours():
    names = zipfile.ZipFile(io.BytesIO(made(PLAIN, ".pptx"))).namelist()
    assert [name for name in names if name.startswith("docProps")] == ["docProps/core.xml"]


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
