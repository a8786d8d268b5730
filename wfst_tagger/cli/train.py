from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Flag, Value
from wfst_tagger.files.writing import check_writable
from wfst_tagger.training.settings import METHODS


def command(
    corpora: Annotated[list[str], Argument("CORPUS...", "Annotated files; - for standard input.")],
    output: Annotated[str, Value("MODEL", "The model to write.", "--output", "-o")],
    dev: Annotated[str | None, Value("FILE", "Held-out text to tune on.")] = None,
    method: Annotated[str | None, common.choice("--method", METHODS, "crf by default.")] = None,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    grammar: common.Grammars = None,
    tag_map: common.TagMap = None,
    learn_rules: Annotated[bool, Flag("Learn a weight for each hard rule.")] = False,
    strict: common.Strict = False,
    update: Annotated[str | None, Value("MODEL", "Add the corpus to this model's counts.")] = None,
    seed: Annotated[int, Value("N", "For the order of learning.")] = 0,
    reads: common.From = None,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    columns: common.Columns = None,
    lexicon_columns: common.LexiconColumns = None,
    raw: Annotated[
        list[str] | None, Value("FILE", "Untagged text to learn from. Repeatable.")
    ] = None,
    teacher: Annotated[str | None, Value("MODEL", "The model that tags the raw text.")] = None,
    encoder: Annotated[
        str | None, Value("NAME|FOLDER", "A Hugging Face encoder to tag with.")
    ] = None,
    stack: Annotated[list[str] | None, Value("METHOD", "That of a first pass. Repeatable.")] = None,
    design: Annotated[
        str | None, Value("FILE", "A TOML file that changes a method's models.")
    ] = None,
    guesser: common.Guesser = None,
    dictionary: Annotated[
        str | None, Value("NAME|FILE", "Hunspell's, a word list or UniMorph, to learn from.")
    ] = None,
    corrections: Annotated[
        str | None, Value("FILE", "Ambiguous forms of analysed text, and their usual tags.")
    ] = None,
    language_model: Annotated[
        str | None, Value("FILE", "Word n-grams, as ARPA, to hold; or none, even with --raw.")
    ] = None,
) -> None:
    """Compile a model from annotated text."""
    from wfst_tagger.training.train import train

    common.spare(output, corpora, lexicon, grammar, raw, dev, analyser, tag_map, teacher)
    common.spare(output, design, guesser, dictionary, corrections, language_model)
    check_writable(output)
    tagger = train(
        corpora, dev=dev, format=reads, encoding=encoding, markup=markup, columns=columns,
        raw=raw or (), teacher=teacher, progress=common.progress,
        method=method, design=design, stack=stack or (), encoder=encoder, seed=seed, update=update,
        lexicons=lexicon or (), lexicon_columns=lexicon_columns, analyser=analyser, guesser=guesser,
        tag_map=tag_map, dictionary=dictionary, corrections=corrections,
        grammars=grammar or None, learn_rules=learn_rules, strict=strict,
        language_model=common.word_model_named(language_model),
    )  # fmt: skip
    tagger.save(output)
    model = tagger.engine.model
    sizes = f"{model.lexicon.words:,.0f} words, {len(model.tagset) - 1:,} tags"
    common.say(f"{output}: {model.method}, {sizes}")
    if dictionary:
        cause = f"the model holds {dictionary}"
        common.say(f"note: {cause}, so that dictionary's licence applies to it")
