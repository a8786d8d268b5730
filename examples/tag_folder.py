"""Tag every file of a folder on a Dask cluster. Run it again, and it does only what is left.

    python examples/tag_folder.py MODEL TEXTS TAGGED

Each raw text TEXTS/NAME becomes TAGGED/NAME.tsv. The workers need both folders, but not the
model's file: the tagger travels to them pickled.
"""

import os
import sys
from pathlib import Path

from distributed import Client, as_completed

from wfst_tagger import Tagger


def tag_file(tagger: Tagger, text: Path, output: Path) -> Path:
    """The output gets its name only when it is whole, so one that exists is done."""
    partial = output.with_name(f".{output.name}.{os.getpid()}.partial")
    with open(partial, "w", encoding="utf-8") as file:
        for sentence in tagger.tag_text(text.read_text(encoding="utf-8-sig")):
            file.writelines(f"{word.form}\t{word.lemma}\t{word.tag}\n" for word in sentence)
            file.write("\n")
    return partial.replace(output)


def main(model: Path, texts: Path, tagged: Path) -> None:
    tagged.mkdir(parents=True, exist_ok=True)
    outputs = {text: tagged / f"{text.name}.tsv" for text in texts.iterdir() if text.is_file()}
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        tagger = client.scatter(Tagger.load(model), broadcast=True)
        left = [(text, output) for text, output in outputs.items() if not output.exists()]
        for future in as_completed([client.submit(tag_file, tagger, *pair) for pair in left]):
            print(future.result())


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
