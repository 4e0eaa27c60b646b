"""JSON and XML, with errors that name the file."""

import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from processing.errors import InputError

_SPACE = re.compile(r"\s*")
_OPENING_COMMENTS = re.compile(r"(?:\s*+(?://|#).*+)*+\s*+")
_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")


def is_json(text: str) -> bool:
    return text.startswith(("[", "{"), _after_comments(text))


def is_xml(text: str) -> bool:
    return text.lstrip().startswith("<")


def _after_comments(text: str) -> int:
    """Where the text starts, below any lines of comment that an export has put above it."""
    comments = _OPENING_COMMENTS.match(text)
    return comments.end() if comments else 0


def parse_json(text: str, name: str) -> Any:
    """A JSON document. Several in a row, as in JSON lines, come back as a list."""
    decoder = json.JSONDecoder(strict=False)
    documents = []
    position = _after_comments(text)
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            document, position = decoder.raw_decode(text, space.end())
            documents.append(document)
    except RecursionError as error:
        raise InputError(f"{name}: the JSON is nested too deeply") from error
    except ValueError as error:
        raise InputError(f"{name}: not valid JSON ({error})") from error
    return documents[0] if len(documents) == 1 else documents


def parse_xml(text: str, name: str) -> Element:
    """An XML document's root, with namespaces taken off its tags. Entity definitions are refused."""
    try:
        # The text is decoded already, so the declared encoding no longer holds.
        root: Element = fromstring(_XML_DECLARATION.sub("", text).strip())
    except (ParseError, DefusedXmlException, ValueError) as error:
        raise InputError(f"{name}: not valid XML ({error})") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
