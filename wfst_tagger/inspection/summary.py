"""A model in a few facts."""

from wfst_tagger.files import Json
from wfst_tagger.model import Model
from wfst_tagger.tagging.engine import TAGGER_WEIGHT


def summary(model: Model) -> Json:
    header, program = model.header, model.header.grammar
    fitted = {"epochs": header.epochs, "exponents": header.exponents}
    return {
        "format": model.file_format,
        "method": model.method,
        "options": header.options._asdict(),
        "words": round(model.lexicon.words),
        "forms": len(model.lexicon.forms) - 1,
        "lemmas": len(model.lexicon.lemmas) - 1,
        "tags": len(model.tagset) - 1,
        "sub_labels": len(model.tagset.label_numbers),
        "machines": [machine.name for machine in model.tagging.machines],
        **{name: value for name, value in fitted.items() if value},
        "first_passes": [first.method for first in model.passes()],
        "encoder": header.encoder and header.encoder._asdict(),
        "temperature": header.temperature,
        "lexicon_entries": len(model.word_list.keys() | model.obeyed_list.keys()),
        **({"obeyed_entries": len(model.obeyed_list)} if model.obeyed_list else {}),
        "analyser": header.analyser and header.analyser._asdict(),
        **({"guesser": header.guesser._asdict()} if header.guesser else {}),
        **_of_word_model(model),
        "acceptors": header.acceptors,
        "rules": [
            {"rule": r.label, "line": r.line, "weight": r.weight}
            for r in (program.rules if program else ())
        ],
    }


def _of_word_model(model: Model) -> Json:
    if not (table := model.word_model):
        return {}
    weight = model.header.tagger_weight or TAGGER_WEIGHT
    return {
        "word_model": {"order": table.order, "words": len(table.words), "tagger_weight": weight}
    }
