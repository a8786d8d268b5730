"""A model in a few facts."""

from typing import Any

from wfst_tagger.model import Model, file
from wfst_tagger.model.additions import Additions


def summary(model: Model) -> dict[str, Any]:
    header, program = model.header, Additions.of(model).program
    return {
        "format": file.VERSION,
        "method": model.method,
        "options": header["options"],
        "words": round(model.lexicon.words),
        "forms": len(model.lexicon.forms) - 1,
        "lemmas": len(model.lexicon.lemmas) - 1,
        "tags": len(model.tagset) - 1,
        "sub_labels": len(model.tagset.label_numbers),
        "machines": [machine.name for machine in model.machines()],
        **{key: header[key] for key in ("epochs", "exponents", "temperature") if key in header},
        "lexicon_entries": len(model.word_list),
        "analyser": header["analyser"],
        "acceptors": header["acceptors"],
        "rules": [
            {"rule": r.label, "line": r.line, "weight": r.weight}
            for r in (program.rules if program else ())
        ],
    }
