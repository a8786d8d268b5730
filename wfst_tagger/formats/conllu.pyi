from collections.abc import Iterator

from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.batch import Batch

def read(source: Source, options: Options) -> Iterator[Batch]: ...
def write(batch: Batch, sentences: range, options: Options) -> bytes: ...
