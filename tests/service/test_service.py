import http.client
import json
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack

import pytest

from tests.support import SAMPLE, cli, tags
from wfst_tagger.service import guards

TEXT = "Time flies. The old dog didn't bark at <b>the</b> café."
WORDS = ["The", "dog", "barks", "."]
LONG = "The old dog didn't bark at the visitors. " * 5_000


@pytest.fixture(scope="module")
def server(serving, model):
    with serving("-m", model(), "-m", model("crf")) as own:
        yield own


def process(server, **fields):
    return server.client.post("/process", data={"tokenizer": "", "tagger": "", **fields})


def begun(server, size):
    """A connection that has sent a request's head, and none of its body."""
    own = http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=30)
    own.putrequest("POST", "/score")
    own.putheader("Content-Length", size)
    own.putheader("Content-Type", "application/json")
    own.endheaders()
    return own


def test_it_listens_on_this_machine_and_lists_its_models(server):
    assert server.url.startswith("http://127.0.0.1:")
    listed = server.client.get("/models").json()
    assert list(listed["models"]) == ["None-hmm", "None-crf"]
    assert listed["default_model"] == "None-hmm"
    assert "/nbest" in server.client.get("/openapi.json").json()["paths"]


def test_get_form_and_multipart_give_what_tag_gives(server, model):
    expected = cli("tag", "-m", model("crf"), "--to", "conllu", stdin=TEXT)[0]
    fields = {"tokenizer": "", "tagger": "", "model": "None-crf"}
    answers = [
        server.client.get("/process", params=fields | {"data": TEXT}),
        server.client.post("/process", data=fields | {"data": TEXT}),
        server.client.post("/process", data=fields, files={"data": ("a.txt", TEXT.encode())}),
    ]
    assert [answer.json()["result"] for answer in answers] == [expected] * 3


def test_conllu_is_the_default_input_and_tags_are_given_only_when_asked(server, model):
    asked = {"data": SAMPLE.read_text(), "tagger": ""}
    tagged = server.client.post("/process", data=asked).json()["result"]
    assert tagged == cli("tag", "-m", model(), SAMPLE)[0]
    cut = server.client.post("/process", data={"data": "Dogs bark.", "tokenizer": ""}).json()
    assert "1\tDogs\t_\t_\t_" in cut["result"]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"data": "a", "parser": ""}, "cannot parse"),
        ({}, "`data`"),
        ({"data": "a", "model": "/etc/passwd"}, "no model"),
        ({"data": "a", "output": "epe"}, "not 'epe'"),
        ({"data": "a", "tokenizer": "joint_with_parsing"}, "not supported"),
    ],
)
def test_a_bad_request_gets_400_and_its_cause(server, fields, cause):
    answer = process(server, **fields)
    assert (answer.status_code, cause in answer.text) == (400, True)


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("/tag", "{", "JSON"),
        ("/tag", "{}", "either"),
        ("/score", '{"words": ["a\\tb"]}', "words.0"),
        ("/score", '{"words": ["\\ud800"]}', "words.0"),
        ("/nbest", '{"words": ["a"], "n": 101}', "100"),
        ("/score", json.dumps({"words": ["a"] * 1001}), "1000"),
        ("/rank", '{"words": ["a"], "index": 3, "candidates": ["b"]}', "3"),
    ],
)
def test_bad_json_gets_400_and_its_cause(server, route, body, cause):
    answer = server.client.post(route, content=body, headers={"Content-Type": "application/json"})
    assert answer.status_code == 400
    assert cause in answer.json()["detail"]


def test_the_json_routes_agree_with_the_library(server, tagger):
    def ask(route, **fields):
        return server.client.post(route, json=fields).json()

    assert [w["tag"] for w in ask("/tag", words=WORDS)["sentences"][0]] == tags(tagger.tag(WORDS))
    assert len(ask("/tag", text=TEXT, confidence=True)["sentences"]) == 2
    costs = [own["cost"] for own in ask("/nbest", words=WORDS, n=3)["taggings"]]
    assert costs == [own.cost for own in tagger.nbest(WORDS, 3)]
    assert ask("/score", words=WORDS)["cost"] == tagger.score(WORDS)
    (error,) = ask("/spell", text="The dgo")["errors"]
    assert (error["start"], error["suggestions"][0]) == (4, "dog")
    ranked = ask("/rank", words=["The", "dgo", "."], index=1, candidates=["and", "dog"])
    assert ranked["suggestions"][0]["form"] == "dog"


def test_clients_at_once_each_get_their_own_answer(server):
    texts = [f"The dog saw {n} cats. " * n for n in range(1, 33)]
    alone = [process(server, data=text).json() for text in texts]
    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(lambda own: process(server, data=own).json(), texts * 8)) == alone * 8


def test_a_large_request_is_refused_before_it_is_sent_and_whatever_it_claims(server):
    assert begun(server, guards.MOST_BYTES + 1).getresponse().status == 413
    chunks = (b"a" * 65_537 for _ in range(guards.MOST_BYTES // 65_536))
    assert server.client.post("/process", content=chunks).status_code == 413


@pytest.mark.parametrize(
    ("size", "most", "short"),
    [(10, guards.MOST_IN_HAND, 503), (guards.LONG_BYTES + 1, guards.MOST_LONG_IN_HAND, 200)],
)
def test_too_much_work_in_hand_gets_503(serving, model, size, most, short):
    with serving("-m", model()) as server, ExitStack() as held:
        server.client.get("/models")
        for _ in range(most):
            held.callback(begun(server, size).close)
        time.sleep(0.3)
        assert begun(server, size).getresponse().status == 503
        assert server.client.get("/models").status_code == short


def test_a_short_request_overtakes_long_ones(server):
    with ThreadPoolExecutor(4) as pool:
        long = [pool.submit(process, server, data=LONG) for _ in range(4)]
        wait(long, return_when="FIRST_COMPLETED")
        assert process(server, data=TEXT).status_code == 200
        assert not all(own.done() for own in long)
        assert {own.result().status_code for own in long} == {200}


def test_sigterm_finishes_the_requests_in_hand(serving, model):
    with serving("-m", model()) as server:
        server.client.get("/models")
        body = json.dumps({"words": WORDS}).encode()
        in_hand = begun(server, len(body))
        time.sleep(0.3)
        server.process.send_signal(signal.SIGTERM)
        time.sleep(0.5)
        in_hand.send(body)
        assert json.load(in_hand.getresponse())["cost"] > 0
        assert server.process.wait(30) == 0


def test_a_port_in_use_is_named(model):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in cli("serve", "-m", model(), "--port", port, status=2)[1]
