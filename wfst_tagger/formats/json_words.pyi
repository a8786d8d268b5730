from wfst_tagger.formats.base import Options
from wfst_tagger.formats.batch import Batch

def described(batch: Batch, sentences: range, options: Options) -> list[bytes]: ...
