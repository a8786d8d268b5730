"""What a model holds, and its file."""

from wfst_tagger.model.model import Model

__all__ = ["Model"]
