"""The prose that each syntax gives. `|` parts blocks, and `*` is a gap."""

import json
import warnings

import pytest

from wfst_tagger import Notice, TaggerError
from wfst_tagger.documents.document import Document
from wfst_tagger.documents.prose import GAP


def prose(text, syntax):
    blocks = Document(text, syntax, "file").paragraphs()
    return "|".join(block.text.replace(GAP, "*") for block in blocks)


def notebook(*cells, language="python"):
    listed = [{"cell_type": kind, "source": source} for kind, source in cells]
    return json.dumps({"cells": listed, "metadata": {"kernelspec": {"language": language}}})


def cues(*texts, step=1):
    times = (f"00:00:{n * step:02},000 --> 00:00:{n * step + 1:02},000" for n in range(9))
    return "".join(f"{n}\n{next(times)}\n{text}\n\n" for n, text in enumerate(texts, 1))


CASES = {
    "html": {
        "<title>A</title><style>p {}</style><h1>B</h1><p>C<br>d<script>e</script>": "A|B|C d",
        "<p>It doesn&rsquo;t <b>w</b>ait, <a href=x>see</a>.": "It doesn’t wait, see.",
        "<p>Run <code>ls <b>-l</b></code>, then<pre>exit</pre>go": "Run *, then|go",
        "<a>Home</a><a>news</a><span>More</span> <span>T</span>he": "Home news More The",
        "<p>One<br><br>Two<sup>1</sup> 2<sup>nd</sup>": "One|Two 1 2nd",
        "<p>{% if a %}Hi {{ a.b|c }}!{% endif %}<?php echo '</p>'; ?>": "Hi *!",
        "<ruby>漢<rp>(<rt>kan<rp>)</ruby>字 <img alt='A cat'> R&D": "漢字 R&D",
        "A.<sup><a href=#b>[2]</a></sup> C.<sup>3</sup> D": "A. C. D",
        "a < b &amp": "a < b &",
        "{#if a}A <span class='math inline'>\\(b\\)</span>{:else}.{/if}": "A *.",
    },
    "markdown": {
        "---\ntitle: x\n---\n# A *b* #\n\n- **c**_d_ ~~e~~ 2 * 3\n\n> g\n\n    f":
            "A b|cd e 2 * 3|g",
        "See `a`, [the *b*](c/d 'e') ![f](g) <hh://i>.\n\n```\nj\n```": "See *, the b *.",
        "See [[a b|c d]], [[e f]].": "See c d, e f.",
        r"A\index{b} in \@ref(c) or @fig:d_e.": "A in * or *.",
        "# A b[[a-b]]\n\nSee [[c]]": "A b|See c",
        "A $\nb = \\begin{c} d \\end{c}^T\n$ e": "A * e",
        "| a | b \\| c |\n|--|--|\n| d | `e` |": "a|b | c|d",
        "A[^n] $x_1$ costs $5 or $6.\n\n$$\n- y\n$$\n\n[^n]: n": "A * costs $5 or $6.|n",
        '!!! note "Mind"\n    The gap.\n\n```{tip}\n:class: x\nGo.\n```': "Mind|The gap.|Go.",
        "- [x] Done\\! :tada: {#id}\n\n> [!NOTE]\n> So &amp; so": "Done! *|So & so",
        "{% highlight c %}\nint a;\n{% endhighlight %}\nUse `{{` and `}}`.": "Use * and *.",
        "<details>\n<summary>A</summary>\n\nB <kbd>c</kbd>\n\n</details>": "A|B *",
    },
    "rst": {
        "===\n A\n===\n\nB\n-\n\nC *d* **e**, ``f``::\n\n  g\n\nH ::\n\n> i": "A|B|C d e, *:|H",
        ":func:`a` :ref:`b c <d>` `e f <g>`_ h_ [1]_ |i| :term:`j`\\ s": "* b c e f h * js",
        ".. note:: A\n   b.\n\n.. code:: c\n\n   d\n\n.. e\n   f\n.. _g: h\n.. [1] I": "A b.|I",
        ".. function:: a(b)\n   :noindex:\n\n   C\n\n   :param b: D\n   :type b: e": "C|D",
        ".. versionadded:: 3.1 A\n\n.. figure:: b.png\n   :width: 1\n\n   C": "A|C",
        "- a\n  b\n\n#. c\n\n-d, --ee  F\n\nA. Smith\nwent.\n\n>>> g\nh": "a b|c|F|A. Smith went.",
        "+---+-----+\n| a | b|c |\n| d +-----+\n|   | e   |\n+---+-----+": "a d|b|c|e",
        "==  ===\na   b\n    c\nd   e f g\n==  ===\n\nH": "a|b c|d|e f g|H",
        "term\n  Its sense.\n\n:Author: Ann": "term|Its sense.|Author|Ann",
    },
    "tex": {
        r"\newcommand{\be}{\begin{equation}}\def\ee{\end{equation}}A \be x \ee b": "A * b",
        r"\usepackage{a b}\title{C}\begin{document}\section*[d]{E}F\end{document}g": "C|E|F",
        r"``Na\"ive,'' \c{c}a stra\ss e --- 5\% \emph{wo}rd~\cite[p.~2]{a}.":
            "“Naïve,” ça straße — 5% word .",
        "a% b\n  c\n% d\ne\n\nf \\url{g%20} \\verb|%| \\mintinline{c}{h{}} i": "ac e|f * i",
        r"A\footnote{B $c$.} d \ref{e} \[ f \] \begin{align*} g \end{align*}": "A d *|B *.",
        r"\begin{itemize}[a=b]\item[C] d\item<2-> e\end{itemize}": "C|d|e",
        "\\noindent%\nA b\\ldots% c\n  d\\ss%\ne\\\\f%\ng": "A b… dße fg",
        r"A \x|b c $d| e \begin{codesh} f g % \end{codesh} h": "A * e|h",
        r"\newmintinline[x]{c}{}\newmint{c}{}\newminted[y]{c}{} A \x{bb cc} d \c/ee %/ f"
        r"\begin{y} g h \end{y}": "A * d * f",
        r"\def\x#1{{\tt #1}}A {\tt b {c}} d \emph{\small\ttfamily e} f \x{g} h": "A * d * f * h",
        r"A \x|\begin{document}| b \begin{y}\begin{document}C\end{document}\end{y} D": "A * b|C|D",
        r"a\begin{document}B \x|\end{document}|\begin{document}C\end{document}D\end{document}e":
            "B *|C|D",
        r"\begin{x}[a=b] If $c = d(e)$, \y{f=g} h(s).\end{x}": "If *, * h(s).",
        r"\begin{x} So a(b) runs in no time.\end{x}": "So a(b) runs in no time.",
        r"\lettrine[a=b]{T}{he} c\is{d} e\x{fg hi}. J": "The c e. J|fg hi",
        r'\begin{tabular}{l} a \\ b \end{tabular} so"=c M"ul"-ler \\ "a"': 'a|b|so-c Müller "a"',
        r"A $\b{c$}. D $e \text{f $g$}$ h": "A *. D * h",
        r"\begin{tabular}{lr} a & \multicolumn{2}{c}{b} \\[2pt] \hline\end{tabular}": "a|b",
        r"\def\eg{e.g.}\newcommand\n[2][x]{\textbf{#2}}\newcommand\v[1]{$#1$}\eg{} \n{a} \v{b}":
            "e.g. a *",
        r"\newenvironment{m}{\begin{align}}{\end{align}}a \begin{m}b\end{m}c": "a * c",
        "\\iffalse a \\fi b\\begin{verbatim}\n$ {\n\\end{verbatim}c \\myindex{d e} \\x{fg hi}":
            "b|c fg hi",
    },
    "srt": {
        cues("We left", "<i>at {\\an8}dawn.</i>"): "We left at dawn.",
        cues("- Who?\n- Me.", "[MUSIC]", "42\n\nin all"): "- Who?|- Me.|[MUSIC]|42 in all",
        cues("One", "Two", "and on", step=5): "One|Two and on",
    },
    "vtt": {
        "WEBVTT\nKind: a\n\nNOTE b\nc\n\nSTYLE\nd\n\nid\n00:01.000 --> 00:02.000 e:f\n"
        "<v G>H &amp; i\n\n00:02.000 --> 00:03.000\nj\n<v K>L": "H & i j|L",
        "WEBVTT\n\n00:01.000 --> 00:02.000\n \na<00:00:01.500><c> b</c>\n\n"
        "00:02.000 --> 00:03.000\na b\nc": "a b c",
    },
    "notebook": {
        notebook(("markdown", ["# Café\n", 'A "b"']), ("raw", "c"), ("code", "d # E")):
            'Café|A "b"|E',
        notebook(("code", "#|export\n#| echo: false\n# A")): "A",
        notebook(("code", "%%bash\nls # A"), ("code", "%%markdown\n*B*")): "A|B",
        notebook(("code", "x <- 1 # A"), language="R"): "A",
    },
    "python": {
        '#!/bin/python\n"""A\nb."""\nc = {\n  1:\n    """d""",\n}\ne = 1\n"""f"""': "A b.",
        'def a(b: int = {1: 2}) -> c[1:]:\n    # D\n    "E."\n    if b:\n        """f"""': "D|E.",
        "# A\n# b.\n#\n# c = d(e)\n# F `g`, h_i or j().  # noqa: X": "A b.|F *, * or *. # *",
        '"""\nTitle\n~~~~~\n\nA.\n~~~ c\nb\n~~~\n"""': "Title|A.",
        "# A().b() # C": "",
        '"""A::\n\n    b c\n\n>>> d\ne\n\n:param f: G\n"""': "A::|G",
    },
    "c": {"/* A\n * b. */\n#if 0\nc d\n#endif\nchar *e = \"f g\"; // H\n// i(j);": "A b.|H"},
    "cpp": {"// It's so that we don't call a(b);": "It's so that we don't call *;",
            "// It is a late step (of b());": "It is a late step (of *);"},
    "r": {"#' @examples\n#' # A\n#' # b.\n#' c d\n#' # e <- f": "A b."},
    "typescript": {"// @ts-expect-error A b.\n// @ts-nocheck": "A b."},
    "rust": {"/// A.\n/// ```\n/// # b c\n/// ```\n/// D.\nfn e() {}": "A.|D."},
    "java": {"/** A {@code b}.<p>\n * @param c D\n */": "A *.|D"},
    "docker": {"RUN a \\\n# B's c\n  d": "B's c"},
}  # fmt: skip


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=["lf", "crlf", "cr"])
@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [(syntax, *case) for syntax, cases in CASES.items() for case in cases.items()],
)
def test_the_prose_is_found(syntax, text, expected, line_end):
    with warnings.catch_warnings(action="error", category=Notice):
        assert prose("\ufeff" + text.replace("\n", line_end), syntax) == expected


@pytest.mark.parametrize(
    ("syntax", "text", "message", "expected"),
    [
        ("tex", "A\nb $c\nd\n\nE $f$", r"2: \$ is not closed", "A b *|E *"),
        ("tex", "A $b and $c$ or $d$\n\nE", r"1: \$ is not closed", "A *|E"),
        ("tex", "\\begin{equation} a\n\nB", r"1: \\begin\{equation\} is not", "B"),
        ("tex", "A\n\\label{b c", r"2: \{ is not closed", "A b c"),
        ("tex", "A\n\\begin{x}\nb = c(d)\n\\end{x} E", "2: this x looks like code", "A|E"),
        ("html", "<p>A\n<code>b</p><p>C", "2: <code> is not closed", "A *|C"),
        ("html", "A\n<script>b", "2: <script> is not closed", "A"),
        ("html", "A <!-- b\n<p>C", "1: <!-- is not closed", "A b|C"),
        ("markdown", "A\n\n```\nb", "3: ``` is not closed", "A"),
        ("markdown", ">" * 200 + " a", "1: this is nested too deep", ""),
        ("srt", "A title\n\n" + cues("B"), "1: this is in no cue", "A title B"),
        ("notebook", notebook(("code", "a"), language="zorb"), "1: comments in zorb", ""),
        ("json", "These are not the words of JSON.", "1: this does not read as json", ""),
    ],
)
def test_a_reader_that_loses_its_prose_says_so(syntax, text, message, expected):
    with pytest.warns(Notice, match=f"file:{message}"):
        assert prose(text, syntax) == expected


@pytest.mark.parametrize(
    ("syntax", "text", "message"),
    [
        ("notebook", '{\n"cells": [}', "file:2: this is not valid JSON"),
        ("notebook", "[]", "file:1: this is no notebook"),
        ("xml", "<a/>\n<b>\n</c>", "file:3: this is not well-formed"),
        ("xml", "<a/> b <c/>", "file:1: this is not well-formed"),
        ("tex", "\\emph{" * 2000 + "}" * 2000, "file: it nests too deep"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused(syntax, text, message):
    with pytest.raises(TaggerError, match=message):
        prose(text, syntax)
