"""wfst-ispell, under a real editor too; and what --fix may not touch."""

import os
import sys
from pathlib import Path

import pytest

from tests.support import cli, need, run

ISPELL = Path(sys.executable).with_name("wfst-ispell")
ENGLISH = "/usr/share/hunspell/en_US.dic"
EMACS = """
(progn
  (setq ispell-program-name "{program}" ispell-personal-dictionary "{personal}"
        ispell-local-dictionary-alist '(("fr_FR" "[[:alpha:]]" "[^[:alpha:]]" "['’-]" t
                                         ("-d" "fr_FR") nil utf-8))
        ispell-dictionary "fr_FR")
  (require 'flyspell)
  (defun marked ()
    (flyspell-buffer)
    (princ (format "%s\\n" (sort (mapcar
      (lambda (o) (buffer-substring-no-properties (overlay-start o) (overlay-end o)))
      (seq-filter #'flyspell-overlay-p (overlays-in (point-min) (point-max)))) #'string<))))
  (insert "L'été dernier, Zoéline a visité un chateâu très célèbre.\\n")
  (marked)
  (flyspell-do-correct 'save nil "Zoéline" 1 16 23 1)
  (flyspell-delete-all-overlays)
  (marked)
  (insert (make-string 1200 ?\\s) "déjà fôret\\n")
  (marked))
"""


def test_emacs_marks_errors_and_adds_a_word(model, tmp_path):
    need("emacs", "/usr/share/hunspell/fr_FR.dic")
    script = EMACS.format(program=ISPELL, personal=tmp_path / "words")
    env = os.environ | {"LC_ALL": "C.UTF-8", "WFST_TAGGER_MODEL": str(model())}
    marked = run("emacs", "--batch", "-Q", "--eval", script, env=env)[0].splitlines()
    assert marked == ["(Zoéline chateâu)", "(chateâu)", "(chateâu fôret)"]
    assert (tmp_path / "words").read_text() == "Zoéline\n"


def test_the_pipe_takes_ispells_commands(write):
    need(ENGLISH)
    personal = write("words", "kept\n")
    lines = "!\n*Zorp\n@zib\n^Zorp ZORP zorp Zib\n+\n^\\emph{teh} \\label{x:teh}\n-\n^\\emph a\n#\n"
    replies = run(ISPELL, "-a", "-m", "-B", "-d", "en_US", "-p", personal, stdin=lines)[0]
    flagged = [line.partition(":")[0].split() for line in replies.splitlines() if line[:1] == "&"]
    assert [(row[1], row[3]) for row in flagged] == [("zorp", "11"), ("teh", "7"), ("emph", "2")]
    assert personal.read_text() == "kept\nZorp\n"


@pytest.mark.parametrize(
    ("flags", "wrong"), [([], "clss dogshop teh"), (["-H"], "dogshop teh"), (["-H", "-C"], "teh")]
)
def test_the_list_of_errors_follows_the_flags(flags, wrong):
    need(ENGLISH)
    listed = run(ISPELL, "-l", "-d", "en_US", *flags, stdin="<p clss> dogshop teh")[0]
    assert listed.split() == wrong.split()


@pytest.fixture
def flags(model):
    need(ENGLISH)
    return ["spell", "-m", model("hmm", "en_ewt"), "--dictionary", "en_US"]


def test_fix_leaves_names_code_and_markup_alone(flags):
    text = (
        "Ask Teh Wong, run `teh recieve`, see [this](teh/recieve) or <a titel='teh'>that</a>.\n\n"
        "```\nteh recieve\n\nteh recieve\n```\n\n    recieve(teh)\n\n"
        "We \\recieve it in the ofﬁce, and dis\xadcuss the naïve sublicensors.\n"
    )
    assert cli(*flags, "--fix", "--syntax", "markdown", stdin=text, status=1)[0] == text


def test_fix_mends_what_is_sure_and_diff_shows_it(flags, write):
    path = write("text", "Fine.\nI dont think that they recieved it.\n")
    fixed = "I don't think that they received it.\n"
    assert cli(*flags, "--fix", path, status=1)[0].endswith(fixed)
    assert cli(*flags, "--diff", path, status=1)[0].endswith(f"it.\n+{fixed}")


def test_with_no_dictionary_there_is_a_note(model):
    assert "too few" in cli("spell", "-m", model(), stdin="The dog.")[1]
