"""The design of a PowerPoint file: its masters, layouts, themes and fonts, and nothing else.

An office's template is often an old deck. What its slides said, and who wrote them, must not stay
in a project or go out in a new deck.
"""

import io
import zipfile
from collections.abc import Callable
from typing import Any

from pptx import Presentation
from pptx.opc.constants import RELATIONSHIP_TYPE as RELATION
from pptx.oxml.ns import qn

from forecasting.core.errors import InputError

_MOST_UNPACKED, _MOST_PARTS = 100_000_000, 5000
_TEMPLATE, _DECK = b"presentationml.template.main", b"presentationml.presentation.main"
_DESIGN_PARTS = (RELATION.SLIDE_MASTER, RELATION.THEME, RELATION.TABLE_STYLES, RELATION.FONT)
_DESIGN_ELEMENTS = {
    qn(f"p:{name}")
    for name in ("sldMasterIdLst", "sldSz", "notesSz", "embeddedFontLst", "defaultTextStyle")
}
# The last words of the types of link by which comments and add-ins' data hang on a master.
_ATTACHMENTS = ("/comments", "/tags", "/customXml")


def open_design(content: bytes) -> Any:
    """Return the design of a .pptx or .potx file, as a presentation with no slides."""
    file = _opened(content)
    keep_only_design(file)
    return file


def keep_only_design(file: Any) -> None:
    """Remove all but the listed parts, so that a kind of part that is new goes too."""
    package = file.part.package
    _unlink(package, lambda kind: kind != RELATION.OFFICE_DOCUMENT)
    _unlink(file.part, lambda kind: kind not in _DESIGN_PARTS)
    for element in list(file.element):
        if element.tag not in _DESIGN_ELEMENTS:
            file.element.remove(element)
    for master in file.slide_masters:
        for sheet in (master, *master.slide_layouts):
            _unlink(sheet.part, lambda kind: kind.endswith(_ATTACHMENTS))
            mentions = ".//p:custDataLst | .//p:ext[*[local-name() = 'commentRel']]"
            for element in sheet.element.xpath(mentions):
                element.getparent().remove(element)


def presentation_bytes(file: Any) -> bytes:
    """Return the content of a presentation's file."""
    file.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _unlink(owner: Any, is_unwanted: Callable[[str], bool]) -> None:
    for key, link in list(owner._rels.items()):
        if is_unwanted(link.reltype):
            owner._rels.pop(key)


def _opened(content: bytes) -> Any:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = package.infolist()
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _MOST_UNPACKED:
            raise InputError(
                "The template is too large once unpacked. Delete its slides, and save it again."
            )
        types = package.read("[Content_Types].xml")
        if b"macroEnabled.main" in types:
            raise InputError("The template has macros. Save it from PowerPoint as .pptx or .potx.")
        # A .potx differs only in this word, and python-pptx opens nothing but a .pptx.
        plain = io.BytesIO()
        with zipfile.ZipFile(plain, "w") as copy:
            for name in dict.fromkeys(package.namelist()):
                is_types = name == "[Content_Types].xml"
                copy.writestr(
                    name, types.replace(_TEMPLATE, _DECK) if is_types else package.read(name)
                )
    return Presentation(plain)
