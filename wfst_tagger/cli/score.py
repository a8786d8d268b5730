from wfst_tagger.cli import common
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
) -> None:
    """Print each sentence's -log p(words, best tags)."""
    from wfst_tagger.tagging.guesses import guessed_together
    from wfst_tagger.tagging.pipeline import Pipeline
    from wfst_tagger.tagging.request import Request

    names = common.file_names(files)
    common.spare(output, common.model_path(model), files)
    tagger = common.load_engine(
        model, None, True, lexicon, beam, engine, analyser=analyser, encoding=encoding
    )
    request, inputs = Request(reads, markup=markup), (Source(name, encoding) for name in names)
    pipeline = Pipeline(tagger, request, guessed_together(request, names, encoding))
    sentences = (s.forms for text in inputs for b in pipeline.cut(text) for s in b.to_sentences())
    lines = (f"{tagger.score(forms):.4f}\t{' '.join(forms)}" for forms in sentences)
    common.write_lines(lines, output)
