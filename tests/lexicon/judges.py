"""Other people's analysers and dictionaries, each asked whether it confirms a lexicon's row."""

import gzip
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import ClassVar

from tests.support import need


def output(command, words):
    text = "".join(f"{word}\n" for word in words)
    return subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout


def hunspell(name, words):
    """Each word's analyses, as sets of fields."""
    need("hunspell", f"/usr/share/hunspell/{name}.dic")
    found = defaultdict(list)
    for line in filter(
        None, output(["hunspell", "-i", "utf-8", "-d", name, "-m"], words).split("\n")
    ):
        word, *fields = line.replace("’", "'").split()
        found[word] += [set(fields)] * bool(fields)
    return found


def features(row):
    return dict(label.split("=") for label in row.tag.split("|") if "=" in label)


def is_clipped_from(form, lemma):
    """The lemma is the abbreviation itself, or has its letters in order."""
    letters = re.findall(r"\w", form.lower().removesuffix("s."))
    return form == lemma or bool(re.match(".*".join(dict.fromkeys(letters)), lemma.lower()))


class English:
    """WordNet (Fellbaum 1998), and Webster's dictionary of 1913 for old words."""

    # Variants that neither has, each with the form that answers for it.
    TWINS: ClassVar = {
        "tis": "is",
        "twas": "was",
        "hadst": "had",
        "sha": "shalt",
        "sha'": "shalt",
        "furthest": "farthest",
    }

    def __init__(self, rows):
        need("/usr/share/wordnet/verb.exc", "/usr/share/dictd/gcide.dict.dz")
        self.irregular, self.lemmas = set(), set()
        for upos in ("VERB", "NOUN", "ADJ", "ADV"):
            folder = Path("/usr/share/wordnet")
            for form, *lemmas in map(str.split, (folder / f"{upos.lower()}.exc").open()):
                self.irregular |= {(form, lemma, upos) for lemma in lemmas}
            self.lemmas |= {
                (line.split()[0], upos) for line in (folder / f"index.{upos.lower()}").open()
            }
        packed = Path("/usr/share/dictd/gcide.dict.dz").read_bytes()
        text = gzip.decompress(packed).decode("latin-1").lower()
        self.entries = defaultdict(str)
        for entry in re.split(r"\n(?=\S)", text):
            for head in re.findall(r"(?:^|\\, )([a-z'.-]+) \\", entry[:200]):
                self.entries[head] += entry[:600]
        self.spelt = hunspell(
            "en_US", {word for row in rows for word in re.findall(r"\w+", row.form)}
        )
        self.words = set(re.findall("[a-z]+", text))

    def confirms(self, row):
        form, lemma, upos = row.form.lower(), row.lemma.lower(), row.tag.split("|")[0]
        form = self.TWINS.get(form, form)
        upos = {"AUX": "VERB", "PROPN": "NOUN"}.get(upos, upos)
        if form.endswith("."):
            parts = re.findall(r"\w+", row.form)
            is_spelt = all(self.spelt[part] or part.lower() in self.words for part in parts)
            return is_spelt and is_clipped_from(row.form, row.lemma)
        if (form, lemma, upos) in self.irregular:
            return True
        if form.replace("-", "") == lemma:
            return (lemma, upos) in self.lemmas or form in self.entries
        if re.search(rf"\b{lemma}\b", self.entries[form]) or f"{{{form}}}" in self.entries[lemma]:
            return True
        regular = [lemma.removesuffix("e") + e for e in ("ed", "ing", "es", "er", "est", "eth")]
        regular += [lemma + e for e in ("st", "n", "ing")] + [lemma.removesuffix("an") + "en"]
        is_lemma = (lemma, upos) in self.lemmas or ("MD" in row.tag and lemma in self.entries)
        return form in regular and is_lemma and (form in self.words or self.spelt[row.form])


class Hungarian:
    """The Hunspell dictionary of Németh and others."""

    OLD_PAST = "([áé]m?|ék|(?<=ól|nd)a)$"
    CASES: ClassVar = {"Ins": "INSTR", "Sup": "SUE", "Cau": "CAUS/FIN"}
    # Old spellings that it lacks, each with today's, which answers for it.
    TWINS: ClassVar = {
        "légy": "legyél", "aludott": "aludt", "feküdött": "feküdt", "néked": "neked",
        "nékünk": "nekünk", "oh": "ó", "óh": "ó", "vajjon": "vajon",
        "valék": "voltam", "valánk": "voltunk", "valának": "voltak",
        "melylyel": "mellyel", "rosz": "rossz", "könyek": "könnyek", "viszonzá": "viszonozta",
    }  # fmt: skip

    def __init__(self, rows):
        self.found = hunspell("hu_HU", {word for row in rows for word in self._asked(row)})

    def _is_old_past(self, row):
        return "Tense=Past" in row.tag and re.search(self.OLD_PAST, row.form)

    def _asked(self, row):
        """For the old past in -á, the participle in -ó, which has the same stem."""
        if self._is_old_past(row) and row.form not in self.TWINS:
            stem = re.sub(self.OLD_PAST, "", row.form)
            is_back = re.search("[aáoóuú][^eéöőüű]*$", stem)
            return [stem + ("ó" if is_back or row.form[len(stem)] == "á" else "ő")]
        if row.lemma == "ők":
            return [row.form[:-2] + {"ök": "ük", "ok": "uk"}[row.form[-2:]]]
        return self.TWINS.get(row.form, row.form).lstrip("-").split()

    def confirms(self, row):
        each = (self.found[word] for word in self._asked(row))
        return all(any(self._agrees(row, fields) for fields in found) for found in each)

    def _agrees(self, row, fields):
        feats, text = features(row), " ".join(sorted(fields))
        number = {"Sing": "SG", "Plur": "PL"}.get(feats.get("Number"))
        person = f"{number}_{feats.get('Person')}"
        stems = {"lesz": ["van", "lőn"], "van": ["vala"], "kérdez": ["kérd"]}
        has_stem = any(f"st:{stem}" in fields for stem in [row.lemma, *stems.get(row.lemma, ())])
        parts = [field[3:] for kind in ("sp:", "st:") for field in fields if field[:3] == kind]
        has_stem = has_stem or "".join(parts) == row.lemma
        if self._is_old_past(row):
            return has_stem
        text = text.replace("FUTURE", "PRES")
        if "Mood" in feats:
            mood = {"Ind": f"{feats['Tense'].upper()}_INDIC", "Imp": "IMPER", "Cnd": "COND"}[
                feats["Mood"]
            ]
            ending = {"Ind": f"INDEF_{person}", "Def": f"DEF_{person}", "2": "SG_1_OBJ_2"}
            return has_stem and f"{mood}_{ending[feats['Definite']]}" in text
        case = self.CASES.get(feats.get("Case", "Nom"), feats.get("Case", "Nom").upper())
        has_case = case == "NOM" or f"is:{case}" in fields
        if "PronType=Prs" in row.tag and row.form != row.lemma:  # its lemmas are of another school
            return has_case and person in text
        return has_case and (has_stem or row.form == row.lemma)


class French:
    """The Hunspell dictionary of the Dicollecte project."""

    TENSES: ClassVar = {
        "IndPres": "ipre", "IndImp": "iimp", "IndPast": "ipsi", "IndFut": "ifut", "CndPres": "cond",
        "SubPres": "spre", "SubImp": "simp", "ImpPres": "impe",
    }  # fmt: skip

    def __init__(self, rows):
        words = {word for row in rows for word in (self._asked(row), row.lemma)}
        self.found = hunspell("fr_FR", words)

    def confirms(self, row):
        if row.form.endswith("."):
            return is_clipped_from(row.form, row.lemma) and (
                row.form == row.lemma or self.found[row.lemma]
            )
        return any(self._agrees(row, fields) for fields in self.found[self._asked(row)])

    def _asked(self, row):
        return row.form.lstrip("-").replace("oe", "œ")

    def _agrees(self, row, fields):
        feats, upos = features(row), row.tag.split("|")[0]
        if upos in ("ADV", "SCONJ"):
            return any(field.startswith(("po:adv", "po:cjsub")) for field in fields)
        if "Mood" in feats:
            person = f"po:{feats['Person']}{'sg' if feats['Number'] == 'Sing' else 'pl'}"
            tense = f"po:{self.TENSES[feats['Mood'] + feats['Tense']]}"
            return {f"st:{row.lemma}", tense, person} <= {field.rstrip("!") for field in fields}
        kind = {
            "PRON": "po:pro",
            "DET": "po:det",
            "INTJ": "po:interj",
            "NOUN": "po:nom",
            "VERB": "po:ppas",
        }
        has_kind = any(field.startswith(kind[upos]) for field in fields) or "Poss" in feats
        return has_kind and (upos in ("PRON", "DET") or f"st:{row.lemma}" in fields)


class Finnish:
    """Voikko."""

    NAMES: ClassVar = {
        "Sing": "NUMBER=singular", "Plur": "NUMBER=plural", "1": "PERSON=1", "2": "PERSON=2",
        "3": "PERSON=3", "Ind": "MOOD=indicative", "Cnd": "MOOD=conditional",
        "Imp": "MOOD=imperative", "Pres": "TENSE=present_simple", "Past": "TENSE=past_imperfective",
        "Ko": "KYSYMYSLIITE=true", "Nom": "SIJAMUOTO=nimento",
        "Gen": "SIJAMUOTO=omanto", "Acc": "SIJAMUOTO=kohdanto",
        "Par": "SIJAMUOTO=osanto", "Ine": "SIJAMUOTO=sisaolento", "Ela": "SIJAMUOTO=sisaeronto",
        "Ill": "SIJAMUOTO=sisatulento", "Ade": "SIJAMUOTO=ulkoolento",
        "Abl": "SIJAMUOTO=ulkoeronto", "All": "SIJAMUOTO=ulkotulento",
    }  # fmt: skip
    PLURALS: ClassVar = {"minä": "me", "sinä": "te", "hän": "he"}

    def __init__(self, rows):
        need("voikkospell")
        self.found = defaultdict(lambda: defaultdict(set))
        text = output(["voikkospell", "-m"], {row.form for row in rows})
        for word, number, field in re.findall(r"^A\((.*)\):(\d+):(.*)", text, re.MULTILINE):
            self.found[word][number].add(field)

    def confirms(self, row):
        feats, analyses = features(row), self.found[row.form].values()
        if row.form.endswith(".") or row.tag == "ADP":
            return bool(analyses) and is_clipped_from(row.form, row.lemma)
        lemma = row.lemma
        if "PartForm" in feats:  # it takes some participles for words of their own
            return any(f"({lemma})" in f or f == f"BASEFORM={lemma}" for a in analyses for f in a)
        if "InfForm" in feats:
            return any({f"BASEFORM={lemma}", "MOOD=A-infinitive"} <= fields for fields in analyses)
        if row.tag.startswith("PRON"):
            lemma = self.PLURALS[lemma] if feats["Number"] == "Plur" else lemma
            del feats["Person"]
        wanted = {f"BASEFORM={lemma}", *(self.NAMES[v] for v in feats.values() if v in self.NAMES)}
        return any(wanted <= fields for fields in analyses)
