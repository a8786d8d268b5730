"""Text in, whatever way it was saved; files out, whole or not at all."""

from wfst_tagger.files.reading import FilePath, Source
from wfst_tagger.files.writing import replacing

__all__ = ["FilePath", "Source", "replacing"]
