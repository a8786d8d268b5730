"""Tagging, n-best, scoring, spelling and ranking, in JSON."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from wfst_tagger.documents.syntaxes import PLAIN, checked_syntax
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json
from wfst_tagger.files.contents import Contents
from wfst_tagger.sentence import Word
from wfst_tagger.service.guards import LONG_BYTES
from wfst_tagger.service.markup import MarkupTrial
from wfst_tagger.service.models import Models
from wfst_tagger.spelling.checking import Checker, Position
from wfst_tagger.spelling.runs import records_of, settled
from wfst_tagger.spelling.speller import Speller

MOST_WORDS, MOST_TAGGINGS, MOST_CANDIDATES, MOST_SPELT = 1_000, 100, 100, 20_000
SPELLING_WORK = 20  # a letter to check is as much work as so many to tag
MOST_PROSE = 2 * MOST_SPELT  # letters, once markup is read
LONGEST_OWN_WORD = 100

Form = Annotated[str, Field(pattern=r"^[^\t\r\n]+$")]
Words = Annotated[list[Form], Field(max_length=MOST_WORDS)]
OwnWord = Annotated[Form, Field(max_length=LONGEST_OWN_WORD)]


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
    real_words: bool = Field(False, description="Also flag words that a neighbour beats.")
    syntax: str = Field(PLAIN, max_length=100, description="Such as markdown, html or python.")
    words: list[OwnWord] = Field([], max_length=MOST_WORDS, description="Right words of your own.")
    fix: bool = Field(False, description="Also give the `text` with the sure corrections.")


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


def _spelling_work(asked: Spell) -> int:
    """Markup may be slow to read, and own words may need a new speller, however short the text."""
    work = SPELLING_WORK * len(asked.text) * (1 + asked.real_words + asked.fix)
    return work + LONG_BYTES * bool(asked.words or asked.syntax != PLAIN)


def _spelt(speller: Speller, asked: Spell) -> Json:
    contents = Contents("the text", asked.text.encode(), "utf-8", asked.text)
    checker = Checker(speller, asked.real_words, asked.suggestions)
    checker.syntax, checker.fixes = asked.syntax, asked.fix
    findings, edits = settled(checker.check(asked.text), contents.can_write)
    records = zip(findings, records_of(asked.text, findings, Position(), asked.fix), strict=True)
    answer: Json = {"errors": [record | {"start": finding.start} for finding, record in records]}
    return answer | {"text": contents.edited(edits).decode()} if asked.fix else answer


def routes(models: Models) -> APIRouter:
    router, markup = APIRouter(tags=["JSON"]), MarkupTrial()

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
        """The misspelt words of a text, with their places and suggestions."""
        spellers, asked.syntax = models.named(asked.model).spellers, checked_syntax(asked.syntax)
        if asked.syntax != PLAIN and await markup.letters(asked.text, asked.syntax) > MOST_PROSE:
            raise TaggerError(f"the text's markup expands to over {MOST_PROSE:,} letters")
        return await models.work(
            _spelling_work(asked), lambda: _spelt(spellers.knowing(asked.words), asked)
        )

    @router.post("/rank")
    async def rank(asked: Rank) -> Json:
        """Another speller's candidates for one word, the best first."""
        spellers = models.named(asked.model).spellers
        found = await models.work(
            SPELLING_WORK * _size(asked.candidates) + _size(asked.words),
            lambda: spellers.usual.rank(asked.words, asked.index, asked.candidates, asked.costs),
        )
        return {"suggestions": [result._asdict() for result in found]}

    return router
