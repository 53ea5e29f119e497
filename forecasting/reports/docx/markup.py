"""The pieces of WordprocessingML for which python-docx has no call, such as fields."""

import re
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.text.paragraph import Paragraph

NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def legal(text: str) -> str:
    """Return a text with a space for each character that XML cannot hold."""
    return _ILLEGAL.sub(" ", text)


def run(text: str, is_bold: bool = False) -> str:
    style = "<w:rPr><w:b/></w:rPr>" if is_bold else ""
    return f'<w:r>{style}<w:t xml:space="preserve">{escape(legal(text))}</w:t></w:r>'


def field(instruction: str, shown: str) -> str:
    """Return a field, with the text that it shows until Word updates it."""
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    code = f'<w:r><w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
    return begin + code + separate + run(shown) + end


def bookmarked(number: int, runs: str) -> str:
    start = f'<w:bookmarkStart w:id="{number}" w:name="{_bookmark_name(number)}"/>'
    return f'{start}{runs}<w:bookmarkEnd w:id="{number}"/>'


def reference(number: int, shown: str) -> str:
    """Return a cross-reference to what `bookmarked` marked."""
    return field(f"REF {_bookmark_name(number)} \\h", shown)


def append(paragraph: Paragraph, *pieces: str) -> None:
    """Add some markup to the end of a paragraph."""
    _element(paragraph).extend(list(parse_xml(f"<w:p {NAMESPACE}>{''.join(pieces)}</w:p>")))


def put_before(paragraph: Paragraph, xml: str) -> None:
    _element(paragraph).addprevious(parse_xml(xml))


def set_style(paragraph: Paragraph, style_id: str) -> None:
    """Style a paragraph. `Paragraph.style` would search all the styles for each one."""
    _element(paragraph).style = style_id


def describe(paragraph: Paragraph, description: str) -> None:
    """Give the picture in a paragraph its alternative text."""
    _element(paragraph).xpath(".//wp:docPr")[0].set("descr", legal(description))


def reset(style: Any, locale: str) -> None:
    """Take the template's fonts, colours and rules from a style, and give it a language."""
    for old in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
        old.getparent().remove(old)
    style.element.append(parse_xml(f'<w:rPr {NAMESPACE}><w:lang w:val="{locale}"/></w:rPr>'))


def _element(paragraph: Paragraph) -> Any:
    return paragraph.paragraph_format.element


def _bookmark_name(number: int) -> str:
    return f"_Ref{900_000_000 + number}"  # Word hides a name of this form, as it does its own
