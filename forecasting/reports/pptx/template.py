"""The presentation that a deck starts from: the office's own template, or ours."""

import re
from dataclasses import dataclass, replace
from typing import Any, Self

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER as KIND
from pptx.opc.constants import RELATIONSHIP_TYPE as RELATION
from pptx.util import Emu

from forecasting.charts.forecast import FORECAST
from forecasting.core.errors import InputError
from forecasting.project.briefing import MAX_TEMPLATE
from forecasting.project.slide_design import keep_only_design, open_design, presentation_bytes
from forecasting.reports.pptx.canvas import HEIGHT, Box

_ACTIVE = re.compile(r"vbaProject|activeX|oleObject|/control$|/package$|attachedTemplate", re.I)
_FOOTERS = (KIND.DATE, KIND.FOOTER, KIND.SLIDE_NUMBER)
_WIDE = Box(0, 0, 13.333, HEIGHT)
_OUR_TITLE = Box(0.6, 0.62, 12.13, 0.95)
_LEAST_BODY = 3.8  # inches, on a slide of the usual height


@dataclass(frozen=True)
class Template:
    """An empty presentation, the layout for its slides, and where on that layout things can go."""

    file: Any
    layout: Any
    scale: float  # EMU in an inch of a `Box`
    title: Box
    body: Box
    is_ours: bool = False

    @classmethod
    def of(cls, content: bytes = b"") -> Self:
        """Open a .pptx or .potx file, or raise an `InputError`. No content gives our own design."""
        if not content:
            return replace(cls._laid_out(_ours()), is_ours=True)
        try:
            file = open_design(content)
            _check_links(file)
            return cls._laid_out(file)
        except InputError:
            raise
        except Exception:
            # A damaged package can fail anywhere in the reader.
            raise _not_a_template() from None

    @classmethod
    def _laid_out(cls, file: Any) -> Self:
        scale = file.slide_height / HEIGHT
        width = file.slide_width / scale
        if not 9 <= width <= 20:
            raise InputError("The template's slides must be landscape, such as 16:9 or 4:3.")
        layouts = [layout for master in file.slide_masters for layout in master.slide_layouts]
        for layout in sorted(layouts, key=lambda each: len(_contents(each))):
            titles = [s for s in layout.placeholders if s.placeholder_format.type == KIND.TITLE]
            title = _box(titles[0], scale) if titles else None
            if title and title.width >= width / 2 and title.height > 0.2:
                body = _body(layout, title, scale, width)
                if body.height >= _LEAST_BODY:
                    return cls(file, layout, scale, title, body)
        raise InputError(
            "The template has no layout with a title at the top and room under it. In PowerPoint, "
            "add a Title Only layout under View, Slide Master."
        )


def checked_template(content: bytes) -> bytes:
    """Return a template's design as a project keeps it, or raise an `InputError`."""
    if not content:
        raise _not_a_template()
    design = presentation_bytes(Template.of(content).file)
    if len(design) > MAX_TEMPLATE:
        raise InputError(
            "The template is over {most} MB without its slides. In PowerPoint, compress its "
            "pictures or delete unused layouts.",
            most=MAX_TEMPLATE // 10**6,
        )
    return design


def _not_a_template() -> InputError:
    return InputError(
        "The template could not be read as a PowerPoint file. Save it from PowerPoint as .pptx or "
        ".potx, without a password."
    )


def _check_links(file: Any) -> None:
    """Refuse a file that would run or fetch anything on opening, since decks are passed on."""
    for link in file.part.package.iter_rels():
        if _ACTIVE.search(link.reltype) or (
            link.is_external and link.reltype != RELATION.HYPERLINK
        ):
            raise InputError(
                "The template holds an embedded object, or a picture that is linked to a file "
                "outside it. Remove that under View, Slide Master, and save it again."
            )
        if link.reltype == RELATION.SLIDE:
            raise InputError(
                "The template's master has a link to a slide. Remove the link, and save it again."
            )


def _contents(layout: Any) -> list[Any]:
    return [
        s for s in layout.placeholders if s.placeholder_format.type not in (KIND.TITLE, *_FOOTERS)
    ]


def _box(shape: Any, scale: float) -> Box | None:
    edges = (shape.left, shape.top, shape.width, shape.height)
    return None if None in edges else Box(*(edge / scale for edge in edges))


def _body(layout: Any, title: Box, scale: float, width: float) -> Box:
    """Return the box under the title that is clear of the template's bands and logos."""
    top, bottom = title.bottom + 0.1, HEIGHT - 0.2
    for shape in (*layout.shapes, *layout.slide_master.shapes):
        box = None if shape.is_placeholder else _box(shape, scale)
        if box and box.top > 0.8 * HEIGHT:
            bottom = min(bottom, box.top - 0.05)
        elif box and box.bottom < 0.3 * HEIGHT:
            top = max(top, box.bottom + 0.1)
    left = max(title.left, 0.3)
    return Box(left, top, max(min(title.width, width - 0.3 - left), width - 2 * left), bottom - top)


def _ours() -> Any:
    """Return python-pptx's default, widened and in our colours, so that added slides match."""
    file = Presentation()
    keep_only_design(file)
    width, height = (round(914400 * side) for side in (_WIDE.width, _WIDE.height))
    stretch = width / (file.slide_width or 1)
    file.slide_width, file.slide_height = Emu(width), Emu(height)
    master = file.slide_master
    for template in (*file.slide_layouts, master):
        for shape in template.placeholders:
            if shape.element.xpath("p:spPr/a:xfrm"):
                shape.left, shape.width = round(shape.left * stretch), round(shape.width * stretch)
    title = master.placeholders[0]
    title.left, title.top, title.width, title.height = _OUR_TITLE.emu(914400)
    title.text_frame.margin_left = 0
    (level,) = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")
    level.set("algn", "l")
    level[-1].attrib.update({"sz": "2600", "b": "1"})
    theme = master.part.part_related_by(RELATION.THEME)
    theme._blob = (
        theme.blob.replace(b'"Calibri"', b'"Arial"')
        .replace(b"4F81BD", FORECAST[1:].encode())
        .replace(b'<a:sysClr val="windowText" lastClr="000000"/>', b'<a:srgbClr val="1F2937"/>')
    )
    return file
