from wfst_tagger.cli import common


def command(
    files: common.Files = None, output: common.Output = None, encoding: common.Encoding = None
) -> None:
    """Cut unspaced text into words, line by line, with no model. The more text, the better."""
    from wfst_tagger.tokenising.unsupervised import segment

    lines = (line for source in common.sources(files, encoding) for _, line in source.lines())
    common.write_lines(segment(lines), output)
