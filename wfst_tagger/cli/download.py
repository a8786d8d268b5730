from pathlib import Path
from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Option

SERVER = "https://raw.githubusercontent.com/UniversalDependencies"
LICENCE_LINES = 12


def command(
    name: Annotated[str, Argument(metavar="NAME", help="A UD treebank, such as en_ewt.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="NAME goes in here.")
    ] = Path("corpora"),
    release: Annotated[str, Option(help="UD's version.")] = "2.16",
    repository: Annotated[
        str | None, Option(help="Such as UD_Italian-PoSTWITA, if it is not found.")
    ] = None,
    server: Annotated[str, Option(envvar="WFST_TAGGER_UD_SERVER", help="A mirror of UD.")] = SERVER,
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
