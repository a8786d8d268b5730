"""Text in, whatever way it was saved; files out, whole or not at all."""

from typing import Any, TypeAlias

from wfst_tagger.files.reading import FilePath, Source
from wfst_tagger.files.writing import replacing

Json: TypeAlias = dict[str, Any]  # an object as it is read or written

__all__ = ["FilePath", "Json", "Source", "replacing"]
