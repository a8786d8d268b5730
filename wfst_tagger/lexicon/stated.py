"""A listed tag in CoNLL-U's columns, and whether it is whole or only a part of the corpus's."""

from collections import defaultdict
from os.path import commonprefix

from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import Tag, sub_labels

UPOS = {
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
}  # fmt: skip


class Columns:
    """What a corpus has in each. With no UPOS, it states no tag."""

    def __init__(self, tagset: TagSet):
        self._tagset = tagset
        own = {tag.upos for tag in tagset.tags} - {""}
        self._upos = own | UPOS if own & UPOS else own  # a small corpus may lack some
        self._by_xpos = defaultdict[tuple[str, str], list[Tag]](list)
        for tag in tagset.tags:
            self._by_xpos[tag.upos, tag.xpos].append(tag)

    def stated(self, parts: list[str]) -> Tag | None:
        """If it starts with a UPOS."""
        upos, *rest = parts
        feats = sorted({label for label in rest if "=" in label.strip("=")}, key=str.lower)
        xpos = "|".join(label for label in rest if label not in feats)
        if upos not in self._upos or (xpos and not self._tagset.filled[1]):
            return None
        return Tag(upos, xpos, "|".join(feats))

    def with_upos(self, parts: list[str]) -> Tag | None:
        """For a new XPOS, that of the corpus's XPOS which starts most like it."""
        if not self._upos or not (tag := self.stated([min(self._upos), *parts])):
            return None
        like = max(self._tagset.tags, key=lambda own: len(commonprefix([tag.xpos, own.xpos])))
        is_positional = len(like.xpos) == len(tag.xpos) > 2 and like.xpos[0] == tag.xpos[0]
        is_kin = is_positional or sub_labels(like.xpos)[0] == sub_labels(tag.xpos)[0]
        return tag._replace(upos=like.upos) if like.xpos and is_kin else None

    def fits(self, stated: Tag, tag: Tag) -> bool:
        """For a tag that has all of its sub-labels: whether it has them in the same columns."""
        if "+" in stated.xpos:  # the parts of such an XPOS are morphemes, in their order
            return stated[:2] == tag[:2]
        parts = {*tag.xpos.split("|"), *sub_labels(tag.xpos), *tag.feats.split("|"), ""}
        return stated.upos == tag.upos and parts.issuperset(stated.xpos.split("|"))

    def completes(self, stated: Tag, tag: Tag) -> bool:
        """Whether a tag adds only features that go with its XPOS, and that the entry must lack."""
        kin = [_names(other) for other in self._by_xpos[tag.upos, tag.xpos]]
        is_usual = all(names >= _names(tag) - _names(stated) for names in kin)
        others = self._tagset.tags if not stated.xpos else ()
        is_whole = any(o.upos == stated.upos and _names(o) == _names(stated) for o in others)
        return is_usual and not is_whole

    def xpos_for(self, stated: Tag) -> str:
        """The nearest that goes with each of its features; or nothing."""
        features, best, most = set(stated.feats.split("|")), "", -1
        for (upos, xpos), tags in self._by_xpos.items():
            seen = {feature for tag in tags for feature in tag.feats.split("|")}
            others = {feature.partition("=")[0] for feature in seen}
            clashes = any(feature.partition("=")[0] in others for feature in features - seen)
            if upos == stated.upos and not clashes and len(features & seen) > most:
                best, most = xpos, len(features & seen)
        return best


def _names(tag: Tag) -> set[str]:
    """Of its features."""
    return {feature.partition("=")[0] for feature in tag.feats.split("|")} - {""}
