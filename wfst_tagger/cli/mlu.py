from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Value


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    morphemes: Annotated[str | None, Value("FILE", "What counts as one; or en or hu.")] = None,
    as_json: common.Json = False,
    encoding: common.Encoding = None,
) -> None:
    """Give each speaker's mean length of utterance, from CHAT transcripts or plain lines."""
    from wfst_tagger.speech.length import mlu
    from wfst_tagger.tagger import Tagger

    found = mlu(
        Tagger(common.load_engine(model)), common.file_names(files), morphemes, encoding=encoding
    )
    if as_json:
        common.write_json({speaker: length._asdict() for speaker, length in found.items()})
        return
    width = max(map(len, ["speaker", *found]))
    rows = (f"{who:<{width}}{n:>12,}{a:>8.2f}{b:>11.2f}" for who, (n, a, b) in found.items())
    common.write_lines([f"{'speaker':<{width}}  utterances   words  morphemes", *rows])
