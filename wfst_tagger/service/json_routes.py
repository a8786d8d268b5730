"""Tagging, n-best, scoring, spelling and ranking, in JSON."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json
from wfst_tagger.sentence import Word
from wfst_tagger.service.models import Models
from wfst_tagger.spelling.checking import Checker

MOST_WORDS, MOST_TAGGINGS, MOST_CANDIDATES, MOST_SPELT = 1_000, 100, 100, 20_000
SPELLING_WORK = 20  # a letter to check is as much work as so many to tag

Form = Annotated[str, Field(pattern=r"^[^\t\r\n]+$")]
Words = Annotated[list[Form], Field(max_length=MOST_WORDS)]


class Asked(BaseModel):
    model_config = ConfigDict(extra="forbid")
    model: str | None = Field(None, description="By default, the first that /models lists.")


class Tag(Asked):
    text: str | None = Field(None, description="Raw text; or give `words`.")
    words: Words | None = Field(None, description="One sentence.")
    confidence: bool = False


class Score(Asked):
    words: Words


class Nbest(Score):
    n: int = Field(5, ge=1, le=MOST_TAGGINGS)
    confidence: bool = False


class Spell(Asked):
    text: str = Field(max_length=MOST_SPELT)
    suggestions: int = Field(5, ge=1, le=MOST_CANDIDATES)


class Rank(Score):
    index: int = Field(description="Of the word to replace, from 0.")
    candidates: list[str] = Field(max_length=MOST_CANDIDATES)
    costs: list[float] | None = None


def _described(words: list[Word]) -> list[Json]:
    return [
        {key: value for key, value in word._asdict().items() if value is not None} for word in words
    ]


def _size(words: list[str]) -> int:
    return sum(map(len, words))


def routes(models: Models) -> APIRouter:
    router = APIRouter(tags=["JSON"])

    @router.post("/tag")
    async def tag(asked: Tag) -> Json:
        """Each sentence's words, with their lemmas and tags."""
        if (asked.text is None) == (asked.words is None):
            raise TaggerError("give either `text` or `words`")
        tagger, text, words = models.named(asked.model).tagger, asked.text, asked.words or []

        def task() -> Json:
            if text is None:
                return {"sentences": [_described(tagger.tag(words, confidence=asked.confidence))]}
            found = tagger.tag_text(text, confidence=asked.confidence)
            return {"sentences": list(map(_described, found))}

        return await models.work(len(text or "") + _size(words), task)

    @router.post("/nbest")
    async def nbest(asked: Nbest) -> Json:
        """The n best taggings of a sentence."""
        tagger = models.named(asked.model).tagger
        found = await models.work(
            asked.n * _size(asked.words),
            lambda: tagger.nbest(asked.words, asked.n, confidence=asked.confidence),
        )
        return {
            "taggings": [result._asdict() | {"words": _described(result.words)} for result in found]
        }

    @router.post("/score")
    async def score(asked: Score) -> Json:
        """-log p of a sentence. Lower is likelier."""
        tagger = models.named(asked.model).tagger
        return {"cost": await models.work(_size(asked.words), lambda: tagger.score(asked.words))}

    @router.post("/spell")
    async def spell(asked: Spell) -> Json:
        """The misspelt words of a text, with their offsets and suggestions."""
        served = models.named(asked.model)
        found = await models.work(
            SPELLING_WORK * len(asked.text),
            lambda: list(Checker(served.speller, False, asked.suggestions).check(asked.text)),
        )
        listed = (
            (result, [correction.text for correction in result.corrections]) for result in found
        )
        return {"errors": [{"word": f.word, "start": f.start, "suggestions": s} for f, s in listed]}

    @router.post("/rank")
    async def rank(asked: Rank) -> Json:
        """Another speller's candidates for one word, the best first."""
        served = models.named(asked.model)
        found = await models.work(
            SPELLING_WORK * _size(asked.candidates) + _size(asked.words),
            lambda: served.speller.rank(asked.words, asked.index, asked.candidates, asked.costs),
        )
        return {"suggestions": [result._asdict() for result in found]}

    return router
