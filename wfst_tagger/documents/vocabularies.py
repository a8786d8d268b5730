"""What the elements of HTML, TEI, DocBook and JATS are to a reader of their text."""

from collections.abc import Collection
from enum import Enum, auto
from typing import TypeAlias


class Kind(Enum):
    BLOCK = auto()  # it ends a sentence
    INLINE = auto()
    PAUSE = auto()  # it parts words; what it holds describes it
    GAP = auto()  # code or a formula, which has a word's place in the sentence
    LISTING = auto()  # code or data, between blocks
    HIDDEN = auto()  # the text runs on as if it were not there
    NOTE = auto()
    WORD = auto()


Vocabulary: TypeAlias = dict[str, Kind]


def _vocabulary(**names: str) -> Vocabulary:
    """Each has TEI's words, since `tag` adds them to any file."""
    kinds = (names | {"word": "w pc"}).items()
    return {name: Kind[kind.upper()] for kind, listed in kinds for name in listed.split()}


HTML = _vocabulary(
    block="address article aside blockquote body button caption center dd details dialog dir div "
    "dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html "
    "iframe legend li main menu nav noframes noscript ol optgroup option p section select summary "
    "table tbody td template tfoot th thead title tr ul video audio object canvas",
    inline="a abbr acronym b bdi bdo big cite data del dfn em font i ins label mark nobr q rb ruby "
    "s small span strike strong sub sup time u wbr link meta",
    gap="code kbd samp var tt math",
    listing="pre listing xmp plaintext textarea",
    hidden="script style rt rp",
    pause="br img input svg",
)
TEI = _vocabulary(
    block="p ab div l lg head item list cell row table sp speaker stage s u figure figDesc trailer "
    "byline dateline salute signed opener closer postscript addrLine castItem titlePart "
    "li td th tr h1 h2 h3 h4 h5 h6 blockquote para",
    inline="hi emph name persName placeName orgName rs date num ref foreign term seg choice sic "
    "corr orig reg abbr expan ex am add del subst surplus supplied unclear damage restore app lem "
    "rdg rdgGrp g c m phr milestone anchor ptr handShift a b i em strong span sub sup line ruby rb "
    "mod retrace",
    gap="formula math code gi att val tag ident",
    listing="teiHeader standOff facsimile fsdDecl egXML eg script style",
    hidden="binaryObject geo index wit witDetail metamark fs interp interpGrp spanGrp linkGrp "
    "certainty precision respons timeline graphic media svg notatedMusic rt",
    note="note noteGrp listApp",
    pause="lb pb cb gb br fw gap space vocal kinesic incident pause shift",
)
DOCBOOK = _vocabulary(
    block="para simpara title subtitle titleabbrev term entry listitem member itemizedlist "
    "orderedlist variablelist simplelist table informaltable figure example note tip warning "
    "caution important blockquote attribution glossterm refpurpose s",
    inline="emphasis phrase link ulink olink quote firstterm acronym abbrev citetitle application "
    "productname trademark guilabel guimenu guimenuitem guisubmenu guibutton menuchoice accel "
    "foreignphrase wordasword superscript subscript firstname surname personname",
    gap="literal code command option filename function varname parameter replaceable type envar "
    "constant classname methodname interfacename structname structfield symbol token tag sgmltag "
    "property systemitem userinput computeroutput prompt keycap keycombo keysym email uri xref "
    "errorname errorcode returnvalue citerefentry inlineequation inlinemediaobject math markup "
    "package database exceptionname refname citation",
    listing="programlisting screen synopsis cmdsynopsis funcsynopsis classsynopsis methodsynopsis "
    "equation informalequation refmeta",
    hidden="indexterm anchor co footnoteref imageobject",
    note="footnote",
    pause="sbr",
)
JATS = _vocabulary(
    block="p title label caption sec list list-item td th fig table-wrap disp-quote boxed-text "
    "def-item term def kwd supplementary-material media s",
    inline="italic bold sc underline roman sans-serif overline strike sub sup xref ext-link "
    "named-content styled-content abbrev",
    gap="inline-formula disp-formula math tex-math monospace uri email inline-graphic",
    listing="code preformat journal-meta article-id article-categories contrib-group aff pub-date "
    "history pub-history volume issue fpage lpage elocation-id object-id counts custom-meta-group "
    "award-group element-citation mixed-citation citation processing-meta",
    hidden="graphic",
    note="fn",
    pause="break",
)


def vocabulary_of(root: str, names: Collection[str]) -> Vocabulary:
    """By the names of a file's elements. TEI's serves for what is not known."""
    if root == "html":
        return HTML
    if root in ("TEI", "TEI.2", "teiCorpus"):
        return TEI
    if any(name in names for name in ("para", "simpara", "refentry")):
        return DOCBOOK
    return JATS if "article-meta" in names or (root == "article" and "sec" in names) else TEI
