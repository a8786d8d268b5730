from pathlib import Path
from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Value

SERVER = "https://raw.githubusercontent.com/UniversalDependencies"
LICENCE_LINES = 12


def command(
    name: Annotated[str, Argument("NAME", "A UD treebank, such as en_ewt.")],
    output: Annotated[Path, Value("DIR", "NAME goes in here.", "--output", "-o")] = Path("corpora"),
    release: Annotated[str, Value("", "UD's version.")] = "2.16",
    repository: Annotated[
        str | None, Value("", "Such as UD_Italian-PoSTWITA, if it is not found.")
    ] = None,
    server: Annotated[str, Value("", "A mirror of UD.", envvar="WFST_TAGGER_UD_SERVER")] = SERVER,
) -> None:
    """Fetch a Universal Dependencies treebank, and show its licence."""
    from wfst_tagger.treebanks import Treebank

    treebank, folder = Treebank(name, release, server, repository), output / name
    licence = [line for line in treebank.licence.splitlines() if line.strip()][:LICENCE_LINES]
    common.say(f"{treebank.repository} r{release} has this licence (all of it: LICENSE.txt):")
    common.say("\n".join(f"  {line.strip()}" for line in licence))
    for split, parts in treebank.download(folder).items():
        path = f"{folder}/{split}.conllu" + f", joined from {parts} files" * (parts > 1)
        common.say(path if parts else f"the treebank has no {split} file")
