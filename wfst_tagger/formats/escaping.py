"""A user's text, as text in XML."""

import re

_UNWRITABLE = re.compile("[\0-\x1f\ufffe\uffff]")


def xml_text(text: str) -> str:
    """On one line."""
    text = text if text.isprintable() else _UNWRITABLE.sub(" ", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def xml_value(text: str) -> str:
    return xml_text(text).replace('"', "&quot;")
