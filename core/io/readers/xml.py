"""XML without namespaces and with line numbers. Entities are never expanded, and nothing is fetched."""

import re
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from core.data.errors import InputError
from core.io import limits

_LINE = " line"  # No attribute of a file can have this name.


class _Builder(TreeBuilder):
    def __init__(self) -> None:
        super().__init__()
        self.parser = DefusedXMLParser(target=self)
        self._depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> Element:
        self._depth += 1
        limits.NESTING.check(self._depth)
        attributes[_LINE] = str(self.parser.parser.CurrentLineNumber)
        return super().start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> Element:
        self._depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse(text: str) -> Element:
    limits.VALUES.check(text.count("<") // 2)
    limits.LINKS.check_matches(r"<(?:edge|link)\s", text)
    limits.NODES.check_matches(r"<node\s", text)
    parser = _Builder().parser
    try:
        # The text is decoded already, whatever its declaration says; and editors leave blank lines above that.
        parser.feed(re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text))
        return parser.close()
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are never expanded; remove its DOCTYPE") from None
    except ParseError as error:
        cause = str(error).partition(": line")[0]
        remedy = "check that tags are closed, and that & and < in text are written &amp; and &lt;"
        raise InputError(f"line {error.position[0]}: not valid XML ({cause}); {remedy}") from None


def place_of(element: Element) -> str:
    return f"line {element.get(_LINE)}"
