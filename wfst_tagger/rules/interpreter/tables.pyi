from wfst_tagger.files.cache import Compiled

class Tables:
    def __init__(self, compiled: Compiled) -> None: ...
