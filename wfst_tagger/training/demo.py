"""The demonstration model, trained on first use from the sample that ships in the package."""

import zlib
from contextlib import suppress
from pathlib import Path

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.places import cache_folder, data_file
from wfst_tagger.model import Model, file

SAMPLE = Path(data_file("sample.conllu"))
NOTICE = (
    "this is a demonstration model, from 3,000 model-labelled English words; for a real one, run "
    "`wfst-tagger download en_ewt`, then `wfst-tagger train`, and name it with -m"
)


def demo_model() -> Model:
    path = Path(cache_folder()) / f"demo-{file.VERSION}-{zlib.crc32(SAMPLE.read_bytes()):08x}.wfst"
    try:
        return Model.load(path)
    except TaggerError:
        from wfst_tagger.training.train import train

        model = train(SAMPLE).engine.model
    with suppress(TaggerError):  # with no cache to write to, it is trained each time
        model.save(path)
    return model
