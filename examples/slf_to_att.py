"""Turns lattices in HTK's format, as PocketSphinx also writes them, into AT&T text.

    python slf_to_att.py *.slf > lattices.att

An arc keeps its acoustic cost alone, since the tagger and its word model take the place of the
recogniser's. Noises such as [NOISE] become epsilons, and `the(2)` is `the`.
"""

import re
import sys
from pathlib import Path

for name in sys.argv[1:]:
    lines = (line for line in Path(name).read_text("utf-8").splitlines() if line[:1] != "#")
    rows = [dict(re.findall(r"(\w+)=(\S+)", line)) for line in lines]
    header = {key: value for row in rows if not {"I", "J"} & {*row} for key, value in row.items()}
    words = {row["I"]: row.get("W", "!NULL") for row in rows if "I" in row}
    links = [row for row in rows if "J" in row]
    sources, targets = {link["S"] for link in links}, {link["E"] for link in links}
    start = header.get("start") or min(sources - targets)
    for link in sorted(links, key=lambda link: link["S"] != start):
        word = re.sub(r"\(\d+\)$", "", link.get("W") or words[link["E"]])
        word = "<eps>" if re.fullmatch(r"\[.*\]|\+\+.*", word) else word
        print(link["S"], link["E"], word, word, -float(link.get("a", 0)), sep="\t")
    print(header.get("end") or min(targets - sources), end="\n\n")
