"""A weighted finite-state tagger, lemmatiser and speller. These names are the public ones."""

from importlib import import_module
from typing import TYPE_CHECKING

from wfst_tagger.errors import Notice, TaggerError
from wfst_tagger.sentence import Reading, Tagging, Word

if TYPE_CHECKING:
    from wfst_tagger.evaluation.proposals import suggest_rules
    from wfst_tagger.rules.grammar import Grammar
    from wfst_tagger.service import serve
    from wfst_tagger.speech.length import mlu
    from wfst_tagger.spelling.speller import Speller, Suggestion
    from wfst_tagger.tagger import Tagger
    from wfst_tagger.tokenising.unsupervised import segment
    from wfst_tagger.training.train import train

__all__ = [
    "Grammar", "Notice", "Reading", "Speller", "Suggestion", "Tagger", "TaggerError", "Tagging",
    "Word", "mlu", "segment", "serve", "suggest_rules", "train",
]  # fmt: skip

# Imported on first use, so that tagging loads neither numpy nor the speller.
_MODULES = {
    "Grammar": "rules.grammar",
    "Speller": "spelling.speller",
    "Suggestion": "spelling.speller",
    "Tagger": "tagger",
    "mlu": "speech.length",
    "serve": "service",
    "suggest_rules": "evaluation.proposals",
    "segment": "tokenising.unsupervised",
    "train": "training.train",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
