"""Small sound files of every binary kind, full of letters that are not ASCII."""

import gzip
import lzma
import re
import tarfile
import zipfile
from pathlib import Path

from tests.support import ROOT, SAMPLE, run
from wfst_tagger import train

ACCENTS = str.maketrans({"e": "é", "o": "ő", "s": "ш", "n": "한", "T": "Ť"})
TEXT = "The geese worked Mornings, didn't they? A U.S. council’s 12 re-blorfing zorbs walked."
TEXT += " " + TEXT.translate(ACCENTS)
WORDS = TEXT.split()[:4] + TEXT.split()[-3:]

AFFIXES = """SET UTF-8
COMPOUNDFLAG C
PFX R Y 1
PFX R 0 ré .
SFX D Y 2
SFX D 0 d é
SFX D 0 éd/S [^é]
SFX S Y 1
SFX S 0 ш . is:plural
"""
STEMS = "5\nwalk/DSRC\nwőrk/DC\nzőrb/SC po:noun\ngééшé/D\ncőu한cil/S\n"
DESIGN = """method = "crf"
[[ngram]]
name = "agreement"
views = ["Number", "_", "lemma+upos"]
[[feature]]
views = ["suffix2", "shape"]
at = [-1, 0]
"""
GRAMMAR = """DELIMITERS = "<.>" ;
SOFT-DELIMITERS = "<,>" ;
PARENTHESES = ("<(>" "<)>") ;
LIST Number = Number=Sing Number=Plur ;
SET Nominal = (NOUN) OR (ADJ) - (VERB) ;
TEMPLATE before = (-1 (ADJ)) OR (-1C (DET)) ;
SECTION
SELECT (NOUN) + $$Number IF (-1* (DET) + $$Number BARRIER (VERB)) ;
REMOVE:named (VERB) IF (T:before LINK NOT 1 ("<.*éd>"r)) ;
SELECT Nominal IF (-1 ("ŤHÉ"i)) (NEGATE **1 (AUX) CBARRIER (PUNCT)) ;
"""
RESHAPING = """SECTION
ADD (VSTR:<$1>) ("(f.).*"r) IF (0 (<n>2>)) ;
MAP (@subject) (NOUN) IF (1 (VERB)) ;
SUBSTITUTE (ADJ) (ADJ öld) (ADJ) - (öld) ;
SETPARENT (DET) OR (ADJ) TO (*1 (NOUN)) ;
ADDRELATIONS (a) (b) (DET) TO (*1 (NOUN)) ;
ADD (x) (*) IF (r:b (DET)) (c (ADJ)) ;
SETVARIABLE (a) (b) (ADJ) ;
REMOVE SUB:1 (VERB) IF (0 (VAR:a=b)) ;
AFTER-SECTIONS
ADDCOHORT ("<to>" "to" PART) BEFORE ("swim") ;
COPY (y) EXCEPT (VERB) ("swim") - (y) ;
MOVE ("<Ťhé>") IF (1 (ADJ)) AFTER (1 (ADJ)) ;
MERGECOHORTS ("<a b>" "a b" X) ("to") WITH (1 (VERB)) ;
SPLITCOHORT ("<o>" "o" x 1->2 "<ld>" "ld" * c->p) ("öld") ;
"""
COHORTS = """"<Ťhé>"\n\t"ťhé" DET Number=Sing\n"<öld>"\n\t"öld" ADJ
"<fiшh>"\n\t"fiшh" NOUN Number=Sing <n:3>\n\t"fiшh" NOUN Number=Plur\n\t"fiшh" VERB\n\t\t"é" VERB
"<swim>"\n\t"swim" VERB\n"<.>"\n\t"." PUNCT
"""
LATTICE = "0 1 The 0.5\n0 1 Ťhé\n1 2 old\n1 3 <eps> 1\n2 3 dog 2\n2 3 dogs\n3 4 .\n3 1.5\n4\n"
ANALYSER = "0 1 122 109\n1 2 195 43\n2 3 164 78\n0 3 97 0 1.5\n3\n"  # in bytes, as pynini has it
DIX = """<dictionary><alphabet>zä</alphabet><sdefs><sdef n="NOUN"/></sdefs>
<section id="main" type="standard"><e><p><l>zä</l><r>m<s n="NOUN"/></r></p></e>
<e w="1.5"><p><l>dog</l><r>dog<s n="NOUN"/></r></p></e></section></dictionary>"""
ACCEPTOR = "0\t1\tc\tc\n1\t2\ta\ta\n1\t2\tő\tő\t1\n2\t3\tt\tt\n3\n"
EDITS = "".join(f"0\t0\t{letter}\t{letter}\n" for letter in "caőt") + "0\t0\tx\ta\t2\n0\n"


def written(path: Path, text: str) -> Path:
    path.write_text(text, "utf-8")
    return path


def corpus(folder: Path, sentences: int, spaces: bool = True) -> Path:
    """The start of the shipped sample, with accents, with a compound's mark in long lemmas, and
    with prepositions that cling by a hyphen.
    """
    lines = ["\n"]
    for sentence in SAMPLE.read_text("utf-8").split("\n\n")[:sentences]:
        for row in (line.split("\t") for line in sentence.splitlines() if line[0] != "#"):
            row[1] = "-" * (row[3] == "ADP") + row[1].translate(ACCENTS)
            if row[3] == "ADP" and lines[-1] != "\n":
                lines[-1] = lines[-1].rpartition("\t")[0] + "\tSpaceAfter=No\n"
            row[2] = re.sub(r"^(\w{4})(\w{3})", r"\1+\2", row[2].translate(ACCENTS))
            row[9] = row[9] if spaces else "SpaceAfter=No"
            lines.append("\t".join(row) + "\n")
        lines.append("\n")
    return written(folder / "corpus.conllu", "".join(lines))


def dictionary(folder: Path) -> Path:
    written(folder / "small.aff", AFFIXES)
    return written(folder / "small.dic", STEMS)


def new_models(folder: Path, sentences: int = 25) -> list[Path]:
    """Between them, they have every part that a model may have but an encoder and transducers."""
    lexicon = written(folder / "small.tsv", "gééшé\tgőőшé\tNOUN\nzorbs\tzorb\tNOUN\n")
    grammars = [written(folder / "g.cg3", GRAMMAR), written(folder / "g.regex", "~$[DET DET] ;")]
    knowledge = {"lexicons": [lexicon], "dictionary": dictionary(folder), "grammars": grammars}
    choices = {
        "crf": knowledge | {"raw": written(folder / "raw.txt", TEXT)},
        "contextual": knowledge | {"method": "contextual"},
        "designed": {"design": written(folder / "design.toml", DESIGN), "stack": "hmm"},
        "guided": {"method": "guided"},
        "spaceless": {"method": "perceptron"},
    }
    for name, options in choices.items():
        tagger = train(corpus(folder, sentences, spaces=name != "spaceless"), **options)
        tagger.save(folder / f"{name}.wfst")
    return [folder / f"{name}.wfst" for name in choices]


def stored_models() -> list[bytes]:
    paths = sorted((ROOT / "tests" / "model").glob("*.wfst.xz"))
    return [lzma.decompress(path.read_bytes()) for path in paths]


def compiled_grammar(folder: Path, rules: str) -> bytes:
    run("cg-comp", written(folder / "source.cg3", rules), folder / "grammar.bin")
    return (folder / "grammar.bin").read_bytes()


def openfst_lattice(folder: Path, fst_type: str = "vector", arc_type: str = "standard") -> bytes:
    words = ["<eps>", "The", "Ťhé", "old", "dog", "dogs", "."]
    table = written(folder / "symbols", "".join(f"{w} {n}\n" for n, w in enumerate(words)))
    flags = ["--acceptor", f"--isymbols={table}", "--keep_isymbols", f"--arc_type={arc_type}"]
    run("fstcompile", *flags, f"--fst_type={fst_type}", "-", folder / "a.fst", stdin=LATTICE)
    return (folder / "a.fst").read_bytes().replace(bytes(table), b"t" * len(bytes(table)))


def openfst_analyser(folder: Path) -> bytes:
    run("fstcompile", "-", folder / "a.fst", stdin=ANALYSER)
    return (folder / "a.fst").read_bytes()


def foma_text(folder: Path) -> bytes:
    """foma's file, unpacked."""
    expression = 'regex [m:z "+NOUN":ä | d o g "+NOUN":0 | ? x]+ ;'
    run("foma", "-e", expression, "-e", f"save stack {folder / 'a.foma'}", "-s")
    return gzip.decompress((folder / "a.foma").read_bytes())


def lttoolbox_analyser(folder: Path) -> bytes:
    run("lt-comp", "lr", written(folder / "a.dix", DIX), folder / "a.bin")
    return (folder / "a.bin").read_bytes()


def hfst_members(folder: Path) -> dict[str, bytes]:
    """Those of a speller's archive."""
    members = {}
    for name, text, kind in (
        ("acceptor", ACCEPTOR, "olw"),
        ("errmodel", EDITS, "openfst-tropical"),
    ):
        run("hfst-txt2fst", "-o", folder / "plain.hfst", stdin=text)
        run("hfst-fst2fst", "-f", kind, "-i", folder / "plain.hfst", "-o", folder / "a.hfst")
        members[f"{name}.default.hfst"] = (folder / "a.hfst").read_bytes()
    return members


def archive(path: Path, members: dict[str, bytes]) -> bytes:
    """A tar file if it is so named, or else a zip file. It has no dates."""
    if path.name.endswith(".tar.xz"):
        blocks = []
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            blocks += [entry.tobuf(), data, bytes(-len(data) % tarfile.BLOCKSIZE)]
        return lzma.compress(b"".join(blocks), preset=0)
    with zipfile.ZipFile(path, "w") as zipped:
        for name, data in members.items():
            zipped.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return path.read_bytes()
