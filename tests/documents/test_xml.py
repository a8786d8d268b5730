"""TEI as editions use it, other XML, and what `tag` adds to them."""

import re
import statistics
import sys
import warnings
from xml.etree import ElementTree

import pytest

from tests.documents.test_syntaxes import prose
from tests.support import COMMAND, corpus, run
from wfst_tagger import Tagger
from wfst_tagger.files import Source
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

TEI = "http://www.tei-c.org/ns/1.0"
OURS = r' (?:lemma|pos|msd)="[^"]*"'


def tagged(tagger, text, writes="xml", **flags):
    pipeline = Pipeline(tagger.engine, Request("xml", writes, **flags))
    with warnings.catch_warnings(action="ignore"):
        return b"".join(pipeline.run([Source.typed(text, "file")])).decode()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A <choice>\n<sic>b</sic>\n<corr>c</corr></choice>d", "A cd"),
        ("<choice><abbr>a</abbr><expan>B<am>~</am><ex>c</ex></expan></choice>", "Bc"),
        ("<choice><orig>a</orig><choice><sic>b</sic><reg>c</reg></choice></choice>", "c"),
        ("A <subst><del>b</del> <add>c</add></subst> <del>d</del>e<surplus>f</surplus>", "A c e"),
        ("A <restore><del>b</del></restore> <sic>c</sic>", "A b c"),
        ("A <app><rdg>b</rdg><wit>X</wit><lem>c</lem><note>D</note></app> e", "A c e|D"),
        ("<app><rdg>a</rdg><rdgGrp><rdg>b</rdg><lem>c</lem></rdgGrp></app>", "c"),
        ("<app><rdg>a</rdg><rdg>b</rdg></app> c <app><rdg>d</rdg></app>", "a c"),
        ('A <app from="#x"><lem>a</lem><rdg>b</rdg></app>', "A"),
        ('ho-\n<fw>A</fw><pb/>\n<lb break="no"/> me<lb/>b<cb/>c', "home b c"),
        ('Anglo-<lb break="no"/>Saxon exam-<lb/>ple', "Anglo-Saxon exam-\nple"),
        ("A<note><p>B.</p><p>C.</p></note> d<gap><desc>torn</desc></gap>e", "A d e|B.|C."),
        ("A <formula>x^2</formula> b<figure><binaryObject>R0l=</binaryObject></figure>", "A * b"),
        ("<standOff><place>60</place></standOff><teiHeader>A</teiHeader>B", "B"),
        ("&eacute;&#233;&#xe9; &amp; &unknown; <![CDATA[a]]> {{ b }}", "ééé & * a *"),
        ("<para>A <literal>b</literal><indexterm>c</indexterm><screen>d</screen></para>", "A *"),
        (
            "A<note>B.</note>c<note>D.</note>, e<ref>1</ref>. See <ref>2</ref>",
            "A c, e. See 2|B.|D.",
        ),
        ("<persName><forename>Jo</forename><surname>Li</surname></persName>", "Jo Li"),
        ('in<pc force="weak">-</pc> <lb break="no"/>side a-<lb break="no"/>-b', "inside ab"),
        ("<subst><del>a</del> <add>b</add> <add>c</add></subst>", "b c"),
        ("<metamark>^</metamark><metamark><l>A</l></metamark>", "A"),
        ('a<milestone unit="line"/>b<milestone unit="page"/>c<milestone unit="x"/>d', "a b cd"),
        (
            "<zone><line>A b-</line><line>c</line> <line>d</line></zone><zone>E</zone>",
            "A b-\nc d|E",
        ),
        ("<p>A <ruby><rb>b</rb><rt>c</rt></ruby> d</p>", "A b d"),
        ("<a1><![CDATA[<p>A <b>b</b>.</p>]]></a1><a1><![CDATA[C < d]]></a1>", "A b.|C < d"),
        ('<l><s part="I">A</s></l><l><s part="F">b</s><s>C</s></l>', "A|b|C"),
        ('a<gap extent="1 letter"><desc>•</desc></gap>b<gap unit="character"/>c<gap/>d', "abc d"),
        ("a<mod>\n<del>b</del>\n<add>c</add>\n</mod>d <mod><retrace>e</retrace></mod>", "acd e"),
        ("A <cit><quote>b</quote> <bibl>C</bibl></cit>, d", "A b C, d"),
        ("<item><name2>A</name2><size>B <unit2>c</unit2></size></item>", "A|B c"),
    ],
)
def test_the_edited_text_is_read(text, expected):
    assert prose(f"<text>{text}</text>", "xml") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<choice><sic>[a] [b]</sic><corr>[dog]</corr></choice> <del>[cat]</del>", None),
        ("<del>[cat]</del><add>[dog]</add> [<choice><sic>b</sic><corr>d</corr></choice>og]", None),
        ("<app><lem>[a]</lem><rdg>[b] <app><lem>[c]</lem><rdg>[d]</rdg></app></rdg></app>", None),
        ("<app><rdg>[a]</rdg><rdg>[b]<note>[c]</note></rdg><rdg><l>[d]</l></rdg></app>", None),
        ("<del>[a]</del><add>[b] <del>[c]</del><add>[d]</add></add>", None),
        ("<subst><del>[cat]</del> <del>[rat]</del></subst>", None),
        ("[2<choice><orig>½</orig><reg>5</reg></choice>]", None),
        ("[dog]<note>[A] [cat]</note> <formula>x</formula><fw>A</fw> [barks]", None),
        ("<w><w>did</w><w>n't</w></w> [go]", None),
        ("<w>A</w> [dog] <w>do <hi>not</hi></w><pc>.</pc><w/>", None),
        ("[<hi>T</hi>he] <hi>[old] [d]</hi>[og]",
         '<w><hi>T</hi>he</w> <hi><w>old</w> <w part="I">d</w></hi><w part="F">og</w>'),
    ],
)  # fmt: skip
def test_every_branch_is_tagged_in_its_place(tagger, text, expected):
    expected = expected or text.replace("[", "<w>").replace("]", "</w>")
    found = tagged(tagger, "<p>{}</p>".format(re.sub(r"[][]", "", text)))
    assert re.sub(OURS, "", found) == f"<p>{expected}</p>"


def test_a_branch_is_tagged_as_if_it_stood_in_the_sentence(tagger):
    word = "<subst><del>zorb</del><add>work</add></subst>"
    found = tagged(tagger, f"<div><p>We will {word} it.</p><p>The {word} is old.</p></div>")
    assert re.findall(r'<del><w [^>]*pos="(\w+)"', found) == ["VERB", "NOUN"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_cut_words_get_only_what_they_lack(tagger, jobs):
    words = '<w n="1">The</w> <w pos="VERB">dogs</w> <w lemma="x" pos="?">sleep</w><pc>.</pc>'
    root = ElementTree.fromstring(tagged(tagger, f"<p><s>{words}</s></p>", jobs=jobs))
    the, dogs, sleep, stop = (word.attrib for word in root[0])
    assert (the["n"], the["lemma"], the["pos"], stop["pos"]) == ("1", "the", "DET", "PUNCT")
    assert "VerbForm" in dogs["msd"]
    assert (sleep["lemma"], sleep["pos"], "msd" in sleep) == ("x", "?", True)


def test_a_cut_word_with_branches_gets_the_tags_of_its_edited_text(tagger):
    found = tagged(tagger, "<p>the <w><choice><sic>dgs</sic><corr>dogs</corr></choice></w></p>")
    assert [word.get("lemma") for word in ElementTree.fromstring(found).iter("w")] == ["the", "dog"]


def test_a_words_own_part_of_speech_does_not_change_its_features(model):
    tagger = Tagger.load(model("crf", "hu_szeged"))
    lines = corpus("hu_szeged", "dev").read_text().splitlines()
    text = " ".join(line.removeprefix("# text = ") for line in lines if line.startswith("# text"))
    once = tagged(tagger, f"<p>{text.replace('&', '')}</p>")
    twice = tagged(tagger, re.sub(' msd="[^"]*"', "", once))
    words = zip(*(ElementTree.fromstring(xml).iter("w") for xml in (once, twice)), strict=True)
    assert statistics.mean(a.attrib == b.attrib for a, b in words) > 0.99


def test_cut_words_with_no_sentences_get_the_models(tagger):
    text = "<p>It is <hi>old</hi>. <hi>The d</hi>og isn't.</p>"
    once = tagged(tagger, text)
    assert tagged(tagger, once) == once
    assert re.findall("# text = (.*)", tagged(tagger, once, "conllu")) == [
        "It is old.",
        "The dog isn't.",
    ]


@pytest.mark.parametrize(
    "text",
    [
        f'<text xmlns="{TEI}">A <m:u xmlns:m="urn:m">b</m:u> <u xmlns="urn:m">c</u></text>',
        f'<t:text xmlns:t="{TEI}">A <t:hi>b</t:hi> <u xmlns:t="urn:m">c</u></t:text>',
        f'<feed xmlns="urn:m"><p xmlns="{TEI}">A b c</p></feed>',
    ],
)
def test_new_elements_are_teis(tagger, text):
    root = ElementTree.fromstring(tagged(tagger, text))
    assert [word.text for word in root.iter(f"{{{TEI}}}w")] == ["A", "b", "c"]


def test_a_row_of_documents_is_tagged(tagger):
    text = '<?xml version="1.0"?><doc id="é">A</doc>\n<?xml version="1.0"?>\n<doc>B</doc><doc/>'
    assert re.sub("</?w[^>]*>", "", found := tagged(tagger, text)) == text
    assert found.count("</w>") == 2
    assert re.findall("# newdoc id = (.*)", tagged(tagger, text, "conllu")) == ["#é", "#2"]


def test_sentences_are_wrapped_whole_or_in_parts(tagger):
    text = "<p><hi>It</hi> is old. He said <q>no. It is</q> new!<s>It is old.</s></p>"
    found = re.sub(f"{OURS}|</?w[^>]*>", "", tagged(tagger, text, wraps_sentences=True))
    assert re.sub("<pc>(.)</pc>", r"[\1]", found) == (
        '<p><s><hi>It</hi> is old[.]</s> <s part="I">He said</s> <q><s part="F">no[.]</s> '
        '<s part="I">It is</s></q> <s part="F">new[!]</s><s>It is old[.]</s></p>'
    )


@pytest.mark.parametrize("page", ["<p>{}</p>", "<html><p>{}</p></html>", "<a><para>{}</para></a>"])
def test_wrapped_sentences_are_read_back(tagger, page):
    text = page.format("He said <q>no. It is</q> new! It is <b>old. We</b> go.")
    once = tagged(tagger, text, wraps_sentences=True)
    assert tagged(tagger, once, wraps_sentences=True) == once
    assert tagged(tagger, once, "text") == tagged(tagger, text, "text")


def test_a_sentence_of_xhtml_is_not_struck_out(tagger):
    root = ElementTree.fromstring(tagged(tagger, "<html><s>A</s></html>", wraps_sentences=True))
    assert [e.tag for e in root.iter()] == ["html", "s", f"{{{TEI}}}s", "w"]


def test_words_within_a_word_are_tagged(tagger):
    root = ElementTree.fromstring(tagged(tagger, "<p>It <w><w>did</w><w>n't</w></w></p>"))
    assert [word.get("pos") for word in root[1].iter()] == [None, "AUX", "PART"]


@pytest.mark.parametrize("novel", ["en/ENG18652_Carroll.xml", "fr/FRA00201_Audoux.xml"])
def test_a_novel_stays_well_formed(tagger, novel):
    text = corpus("novels", novel).read_text()
    before, after = map(ElementTree.fromstring, (text, tagged(tagger, text, wraps_sentences=True)))
    assert "".join(after.itertext()) == "".join(before.itertext())
    sentences = after.findall(".//{*}s")
    inside = sum(len(s.findall(".//{*}w")) for s in sentences)
    assert inside >= len(after.findall(".//{*}w")) > 25_000


@pytest.mark.parametrize(
    "unit",
    [
        "<p>The <hi>old</hi> dog’s bark.</p>\n",
        "The <hi>old</hi> dog’s bark.<lb/>\n",
        "<s><w>A</w> <w>dog</w><pc>.</pc></s>",
    ],
)
def test_memory_grows_by_under_twenty_bytes_for_each_byte(model, write, unit):
    def peak(times):
        path = write("book.xml", f"<text>{unit * times}</text>")
        script = (
            "import sys, subprocess as s, resource as r; s.run(sys.argv[1:], check=True); "
            "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
        )
        command = [*COMMAND, "tag", "-m", model(), path, "-o", "/dev/null"]
        return 1024 * int(run(sys.executable, "-c", script, *command)[0]), path.stat().st_size

    (little, small), (much, large) = peak(40_000), peak(120_000)
    assert much - little < 20 * (large - small)
