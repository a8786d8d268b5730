"""What the commands of LaTeX and its usual packages do to the text; and those of one file."""

import re
from enum import Enum

from wfst_tagger.documents.prose import GAP, OBJECT, Block, Role


class Argument(Enum):
    """A command is described by a string of these."""

    OPTION = "o"  # in brackets, if it is there
    OPTIONAL_TEXT = "O"
    SKIPPED = "s"
    TEXT = "t"  # which goes on in the sentence
    HEADING = "h"  # a block of its own
    NOTE = "n"
    # These take no argument.
    GAP = "*"
    SPACE = " "
    ENDS_BLOCK = "/"


EFFECTS = (Argument.GAP, Argument.SPACE, Argument.ENDS_BLOCK)


def _table(rows: dict[str, str]) -> dict[str, str]:
    return {name: arguments for arguments, names in rows.items() for name in names.split()}


_COMMANDS = _table({
    "t": "textbf textit textsl textsc textrm textsf textup textmd textnormal text emph underline "
    "uline ul hl sout mbox fbox hbox textsuperscript textsubscript enquote textquote MakeUppercase "
    "MakeLowercase uppercase lowercase alert structure only uncover visible onslide centerline",
    "ost": "textcolor colorbox href foreignlanguage hyperlink hypertarget rotatebox scalebox",
    "ot": "hyperref",
    "ott": "lettrine",
    "oot": "makebox framebox",
    "soot": "raisebox",
    "sst": "multicolumn resizebox fcolorbox",
    "ososot": "multirow",
    "ooost": "parbox",
    "ts": "texorpdfstring",
    "oh": "part chapter section subsection subsubsection paragraph subparagraph caption subcaption "
    "title subtitle author date institute frametitle framesubtitle keywords abstract",
    "soh": "captionof",
    "hh": "epigraph",
    "on": "footnote footnotetext thanks marginpar sidenote marginnote endnote todo note",
    "/O": "item",
    "/os": "bibitem",
    "/o": "tableofcontents printbibliography",
    "/": "par verbatim maketitle newpage clearpage hline toprule midrule "
    "bottomrule and bigskip medskip",
    "oos*": "citet citeauthor textcite Citet Textcite citeyear newcite",
    "oos": "cite citep citealp citealt parencite autocite footcite nocite shortcite",
    "os*": "ref eqref pageref autoref cref Cref vref nameref texttt ensuremath num si unit gls Gls "
    "glspl ac acs acl acp email doi code",
    "oss*": "SI qty",
    "os": "label index color hyphenation pagestyle thispagestyle bibliographystyle bibliography "
    "usepackage RequirePackage documentclass input include includegraphics includepdf graphicspath "
    "lstinputlisting lstset hypersetup tikzset captionsetup selectlanguage phantom hphantom "
    "vphantom cline usetheme newlength newcounter stepcounter pagenumbering "
    "is il ia",
    "oss": "setlength addtolength setcounter addtocounter rule inputminted fontsize markboth",
    "sss": "addcontentsline definecolor",
    "soso": "newtheorem",
    " s": "hspace vspace",
    " o": "\\ linebreak pagebreak newline",
    "": "relax protect xspace noindent indent ignorespaces centering raggedright raggedleft em it "
    "bf sc sl rm sf tt bfseries itshape scshape slshape upshape mdseries rmfamily sffamily "
    "ttfamily normalfont tiny scriptsize footnotesize small normalsize large Large LARGE huge "
    "Huge selectfont newblock pause footnotemark - / @ !",
})  # fmt: skip
ENVIRONMENTS = _table({
    "os": "tabular longtable subfigure subtable column thebibliography multicols otherlanguage "
    "adjustbox spacing",
    "sos": "tabularx tabulary",
    "ooos": "minipage",
    "osos": "wrapfigure wraptable",
    "ss": "list",
    "o": "figure table itemize enumerate description algorithm columns center quote quotation",
    "h": "block alertblock exampleblock",
    "O": "proof",
})  # fmt: skip
ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323",
    "c": "\u0327", "k": "\u0328", "b": "\u0331",
}  # fmt: skip
LETTERS = {
    "ss": "ß", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ",
    "aa": "å", "AA": "Å", "i": "ı", "j": "ȷ", "dh": "ð", "DH": "Ð", "th": "þ", "TH": "Þ",
    "dj": "đ", "DJ": "Đ", "ng": "ŋ", "textquotesingle": "'", "textquoteright": "’",
}  # fmt: skip
_SYMBOLS = {
    **{sign: sign for sign in "%&$#_{}"},
    **dict.fromkeys([" ", "\n", "\t", ",", ";", ":", "quad", "qquad", "hfill", "space"], " "),
    **dict.fromkeys(["ldots", "dots", "textellipsis"], "…"),
    **{logo: logo for logo in ("TeX", "LaTeX", "BibTeX", "XeTeX", "LuaTeX")},
    "textendash": "–", "textemdash": "—", "textquoteleft": "‘", "textquotedblleft": "“",
    "textquotedblright": "”", "glqq": "„", "grqq": "“", "og": "«", "fg": "»", "S": "§", "P": "¶",
    "guillemotleft": "«", "guillemotright": "»", "copyright": "©", "pounds": "£", "euro": "€",
    "textdegree": "°", "slash": "/", "textbackslash": "\\", "textless": "<", "textgreater": ">",
}  # fmt: skip
NEW_VERBATIM = ("lstnewenvironment", "DefineVerbatimEnvironment")
DEFINITIONS = (
    "newcommand", "renewcommand", "providecommand", "DeclareRobustCommand", "DeclareMathOperator",
    "def", "edef", "gdef", "xdef", "let", "newenvironment", "renewenvironment", *NEW_VERBATIM,
    *(f"{verb}Document{kind}" for verb in ("New", "Renew") for kind in ("Command", "Environment")),
)  # fmt: skip
SETTING = re.compile(r"if\w*|else|fi|\w*(?:skip|break|space|style|size|page|rule|indent|font)\w*")
NAMING = re.compile(  # commands whose arguments are names or settings, however they read
    r"(?i)\w*(?:index|cite|label|include|input|import|subfile|setup|gls|code|verb|lua)\w*|\w*(?:ref|set|tt)|declare\w+"
)
_MATH = re.compile(
    r"(?:sub)?equations?|x*align(?:at|ed)?|gather|multline|(?:IEEE)?eqnarray|(?:display|d)?math"
    r"|flalign|array|split|cases|\w?matrix|empheq|tikzcd|xy|CD|prooftree|mathpar"
)
_PICTURES = re.compile(
    r"\w*picture|axis|circuitikz|forest|dependency|algorithmic|[Vv]erbatim|lstlisting|minted"
    r"|Shaded|Highlighting|sage(?:block|silent|example)|py(?:code|block|console)|Sinput|Soutput"
)
_BEGIN = re.compile(r"\\begin\s*\{([a-zA-Z]+)\*?\}|(?<!\\)\\\[|\$\$")
_END = re.compile(r"\\end\s*\{([a-zA-Z]+)\*?\}|\\\]|\$\$")
_USUAL_PAIRS = ("e", "eq", "ea", "eqa", "eqn")  # `\be` to `\ee`, which another file may define
_DELIMITERS = {"(": r"\\\)", "[": r"\\\]"}


class Macros:
    """Those that every file has, and those that this one has defined so far."""

    def __init__(self) -> None:
        self.arguments, self.meanings = dict(_COMMANDS), _SYMBOLS | LETTERS
        self.openers = {f"b{pair}" for pair in _USUAL_PAIRS}  # each begins a formula
        self._closers = {f"e{pair}" for pair in _USUAL_PAIRS}
        self.defined = set[str]()
        self._no_prose = set[str]()  # environments

    def is_no_prose(self, environment: str) -> bool:
        is_known = _MATH.fullmatch(environment) or _PICTURES.fullmatch(environment)
        return environment in self._no_prose or bool(is_known and environment != "subequations")

    def closing(self, opener: str) -> str:
        """A pattern for what ends a command's or an environment's content."""
        closers = rf"\\(?:{'|'.join(map(re.escape, sorted(self._closers)))})(?![a-zA-Z])"
        if opener in _DELIMITERS:
            return _DELIMITERS[opener]
        if opener in self.openers:
            return rf"{closers}|\\end\s*\{{(?:equation|eqnarray|align|gather|multline)\*?\}}"
        own = rf"\\end\s*\{{{re.escape(opener)}\}}"
        return f"{own}|{closers}" if _MATH.fullmatch(opener.rstrip("*")) else own

    def add_environment(self, name: str, bodies: list[str]) -> None:
        if bodies and self._count(_BEGIN, bodies[0]) > self._count(
            _END, bodies[0].replace("$$", "")
        ):
            self._no_prose.add(name)

    def add_delimiter(self, name: str, body: str) -> bool:
        """Says whether the macro only begins a formula, or only ends one."""
        self.openers.discard(name)
        self._closers.discard(name)
        begun, ended = self._count(_BEGIN, body), self._count(_END, body)
        is_inner = re.search(r"\{(?:array|split|cases|\w?matrix|aligned)\}", body)
        if begun == ended or (is_inner and begun + ended == 1):
            return False
        (self.openers if begun > ended else self._closers).add(name)
        return True

    def add(self, name: str, arguments: str, blocks: list[Block], body: str, stand_in: str) -> None:
        """`blocks` are the prose of its body, with a stand-in for each argument."""
        if name in _COMMANDS:  # a new look for an old command
            return
        self.defined.add(name)
        self.meanings.pop(name, None)
        text = " ".join(block.text for block in blocks if block.role == Role.RUNNING)
        notes = " ".join(block.text for block in blocks if block.role == Role.NOTE)
        is_gap = bool(re.search(rf"\$|{OBJECT}|\\(?:ensuremath|math|texttt|tt|ref)", body))
        if not arguments:
            self.meanings[name] = text.replace(GAP, OBJECT) or (OBJECT if is_gap else "")
            return
        kinds = ""
        for number, sign in enumerate(arguments, 1):
            shown = stand_in.format(number)
            kind = "t" if shown in text else "n" if shown in notes else "s"
            kinds += "o" if sign == "[" else kind
        is_heading = re.search(r"\\(?:chapter|(?:sub)*section|paragraph|item|caption)", body)
        if is_heading or kinds.count("t") > 1:
            kinds = kinds.replace("t", "h" if is_heading else "t ")
        self.arguments[name] = kinds + ("*" if is_gap and not {"t", "h"} & {*kinds} else "")

    def _count(self, pattern: re.Pattern[str], body: str) -> int:
        return sum(not name or self.is_no_prose(name) for name in pattern.findall(body))
