from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Flag

SHOWN_TAGS = 10
ROWS = {
    "tag": "tags",
    "seen": "  of seen words",
    "unseen": "  of unseen words",
    "upos": "UPOS",
    "xpos": "XPOS",
    "feats": "FEATS",
    "lemma": "lemmas",
    "unseen_lemma": "  of unseen words",
    "in_lattice": "in the lattice",
    "calibration_error": "calibration error",
}


def command(
    gold: Annotated[str, Argument("GOLD", "An annotated file.")],
    model: common.ModelFile = None,
    as_json: common.Json = False,
    reads: common.From = None,
    beam: common.Beam = None,
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    strict: common.Strict = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    engine: common.Engine = "kernel",
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    rules: common.Rules = "joint",
    columns: common.Columns = None,
    lexicon_columns: common.LexiconColumns = None,
    raw: Annotated[bool, Flag("Start from the corpus's raw text, and give F1.")] = False,
    no_encoder: common.NoEncoder = False,
    guesser: common.Guesser = None,
    all_tags: Annotated[bool, Flag("Give precision and recall for every tag, not ten.")] = False,
) -> None:
    """Measure a model's accuracy on annotated text."""
    from wfst_tagger.evaluation.accuracy import evaluate
    from wfst_tagger.evaluation.tokens import evaluate_raw
    from wfst_tagger.formats.corpus import read_corpus

    tagger = common.load_engine(
        model, grammar, no_grammar, lexicon, beam, engine,
        analyser=analyser, tag_map=tag_map, strict=strict, encoding=encoding, rules=rules,
        columns=lexicon_columns, no_encoder=no_encoder, guesser=guesser,
    )  # fmt: skip
    sentences = read_corpus([gold], reads, encoding, markup, columns)
    if raw:
        result = evaluate_raw(tagger, sentences)
    else:
        result = evaluate(tagger, common.progress(sentences, "tagging"))
    if as_json:
        common.write_json(result)
        return
    if raw:
        published = result.pop("conll18")
        lines = [f"{name:<10}{common.shown(f1):>7} F1" for name, f1 in result.items()]
        lines += ["", "as the CoNLL 2018 scorer gives them, on universal features alone"]
        lines += ["".join(f"{name:>10}" for name in published)]
        lines += ["".join(f"{common.shown(f1):>10}" for f1 in published.values())]
        common.write_lines(lines)
        return
    lines = [f"{result['words']:,} words, {result['unseen_words']:,} of them unseen", ""]
    lines += [f"{label:<18}{common.shown(result[key]):>7} %" for key, label in ROWS.items()]
    lines += [f"{'label entropy':<18}{result['label_entropy']:>7.2f} bits a word"]
    if result["confusions"]:
        lines += ["", "commonest confusions, gold → tagged"]
        lines += [f"{c['count']:>6}  {c['gold']} → {c['tagged']}" for c in result["confusions"]]
    if result["wrong_lemmas"]:
        lines += ["", "commonest wrong lemmas, gold → tagged"]
        lines += map("{count:>6}  {form}: {gold} → {tagged}".format_map, result["wrong_lemmas"])
    lines += ["", " words  precision  recall  tag"]
    for row in result["tags"][: None if all_tags else SHOWN_TAGS]:
        precision, recall = common.shown(row["precision"]), common.shown(row["recall"])
        lines.append(f"{row['count']:>6}  {precision:>9}  {recall:>6}  {row['tag']}")
    common.write_lines(lines)
