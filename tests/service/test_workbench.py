import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import SAMPLE, need

RULE = 'REMOVE (NOUN) IF (0 ("<dog>")) ;\n'


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    return tmp_path_factory.mktemp("workbench") / "own.cg3"


@pytest.fixture(scope="module")
def server(serving, model, grammar):
    with serving("-m", model(), "--grammar", grammar, "--gold", SAMPLE) as own:
        yield own


def ask(server, route, headers=None, **fields):
    return server.client.post(f"/workbench/{route}", json=fields, headers=headers)


def test_a_linguist_edits_a_grammar_in_the_browser(server, grammar):
    need("chromium")
    grammar.write_text("SECTION\n")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        loaded = []
        page.on("request", lambda request: loaded.append(request.url))
        expect.set_options(timeout=30_000)
        page.goto(server.url)
        expect(page.locator("#score")).to_contain_text("0.00 from the rules")
        page.get_by_label("Try a sentence").fill("The dog barks")
        chosen = page.locator("#words > li").nth(1).locator(".reading b").first
        expect(chosen).to_have_text("NOUN")

        page.locator("#grammar").fill(text := "SECTION\nSELECT (VERB) ;\nREMOVE (NOUN) ;\n")
        page.get_by_label("Try a sentence").fill("The blick barks")
        expect(chosen).not_to_have_text("NOUN")
        expect(page.locator("#words")).to_contain_text("removed by")
        expect(page.locator("#score b.bad")).to_be_visible()
        expect(page.locator("#rules")).to_contain_text("broken")

        page.locator("#grammar").fill(text + "REMOVE Missing ;\n")
        expect(page.locator("#problems")).to_contain_text("line 4")
        expect(page.locator("#lines .marked")).to_have_text("4")

        page.locator("#grammar").fill(text)
        page.keyboard.press("Control+s")
        expect(page.locator("#saved")).to_have_text("Saved")
        assert grammar.read_text() == text

        page.locator("#grammar").fill(text + "REMOVE <script>alert</script> ;")
        expect(page.locator("#problems")).to_contain_text("<script>")
        assert page.locator("script").count() == 1
        assert all(url.startswith((server.url, "data:")) for url in loaded)


def test_saving_keeps_line_ends_and_refuses_a_file_that_has_changed(server, grammar):
    grammar.write_bytes(b"SECTION\r\n")
    version = server.client.get("/workbench/grammar").json()["version"]
    assert ask(server, "save", grammar=RULE, version=version).status_code == 200
    assert ask(server, "save", grammar="", version=version).status_code == 409
    assert grammar.read_bytes() == RULE.replace("\n", "\r\n").encode()


def test_a_grammar_that_is_sent_cannot_include_a_file(server, grammar):
    (secret := grammar.with_name("secret.cg3")).write_text("LIST Secret = NOUN ;")
    for name in (secret, secret.name):
        found = ask(server, "measure", grammar=f"INCLUDE {name} ;\nREMOVE Secret ;").json()
        assert found["error"]["line"] == 1


def test_a_pattern_that_runs_away_is_stopped(server):
    runaway = 'REMOVE (NOUN) IF (0 ("<(a|aa|a.)*\\\\1(?=b)[b]>"r)) ;'
    stopped = ask(server, "sentence", grammar=runaway, sentence="a" * 90)
    assert (stopped.status_code, "stopped" in stopped.text) == (400, True)
    assert ask(server, "sentence", grammar=RULE, sentence="dog").json()["words"][0]["form"] == "dog"


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Host": "example.org"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_origins_and_hosts_are_refused(server, headers):
    assert ask(server, "measure", headers, grammar=RULE).status_code == 403
    assert server.client.get("/workbench/grammar", headers=headers).status_code == 403
    assert ask(server, "measure", {"Origin": server.url}, grammar=RULE).status_code == 200
