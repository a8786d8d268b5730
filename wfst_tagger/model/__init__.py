"""What a model holds, and its file."""

from wfst_tagger.model.model import Model, Weights

__all__ = ["Model", "Weights"]
