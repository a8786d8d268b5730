from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Flag
from wfst_tagger.files import Source


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    reads: common.TextFrom = None,
    beam: common.Beam = None,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    engine: common.Engine = "kernel",
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    grammar: common.Grammars = None,
    with_rules: Annotated[bool, Flag("Let the model's own grammar charge too.")] = False,
    tag_map: common.TagMap = None,
    language_model: common.LanguageModel = None,
    tagger_weight: common.TaggerWeight = None,
) -> None:
    """Print each sentence's -log p(words, best tags)."""
    from wfst_tagger.tagging.guesses import guessed_together
    from wfst_tagger.tagging.pipeline import Pipeline
    from wfst_tagger.tagging.request import Request

    names = common.file_names(files)
    common.spare(output, common.model_path(model), files, grammar, language_model)
    tagger = common.load_engine(
        model, grammar, not with_rules, lexicon, beam, engine,
        analyser=analyser, tag_map=tag_map, encoding=encoding,
        language_model=language_model, tagger_weight=tagger_weight,
    )  # fmt: skip
    request, inputs = Request(reads, markup=markup), (Source(name, encoding) for name in names)
    pipeline = Pipeline(tagger, request, guessed_together(request, names, encoding))
    sentences = (s for text in inputs for b in pipeline.cut(text) for s in b.to_sentences())
    lines = (f"{tagger.score_as_written(s):.4f}\t{' '.join(s.forms)}" for s in sentences)
    common.write_lines(lines, output)
