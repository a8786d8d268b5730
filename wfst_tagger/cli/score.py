from wfst_tagger.cli import common


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    reads: common.From = None,
    beam: common.Beam = None,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    engine: common.Engine = "kernel",
    encoding: common.Encoding = None,
    markup: common.Markup = False,
) -> None:
    """Print each sentence's -log p(words, best tags)."""
    from wfst_tagger.tagging.pipeline import Pipeline
    from wfst_tagger.tagging.request import Request

    inputs = common.sources(files, encoding)
    common.spare(output, common.model_path(model), files)
    tagger = common.load_engine(
        model, None, True, lexicon, beam, engine, analyser=analyser, encoding=encoding
    )
    pipeline = Pipeline(tagger, Request(reads, markup=markup))
    sentences = (s.forms for text in inputs for b in pipeline.cut(text) for s in b.to_sentences())
    lines = (f"{tagger.score(forms):.4f}\t{' '.join(forms)}" for forms in sentences)
    common.write_lines(lines, output)
