"""A pretrained text encoder as a scorer. Only `info.py` may be imported without the extra."""
