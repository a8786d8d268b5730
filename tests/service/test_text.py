"""Text reaches the service, and comes back, as it was."""

import socket
import subprocess
import sys

import pytest

from tests.support import COMMAND

FORM = {"content-type": "application/x-www-form-urlencoded"}


@pytest.fixture(scope="module")
def client(serving, model):
    with serving("-m", model()) as server:
        yield server.client


def test_letters_that_curl_leaves_unescaped_are_utf8(client):
    reply = client.post("/process", content="tokenizer=&data=Café".encode(), headers=FORM)
    assert "1\tCafé\t" in reply.json()["result"]
    assert client.post("/process", content=b"data=\xe9", headers=FORM).status_code == 400


def test_a_file_may_be_uploaded(client):
    reply = client.post("/process", data={"tokenizer": ""}, files={"data": "Café".encode()})
    assert "1\tCafé\t" in reply.json()["result"]


def test_ranges_count_a_crlf_as_two(client):
    reply = client.post("/process", data={"tokenizer": "ranges", "data": "A\r\n\r\ndog"})
    assert "TokenRange=5:8" in reply.json()["result"]


def test_plaintext_keeps_the_spacing(client):
    text = "A  dog barks. It\tsleeps.\n\nYes.\n"
    asked = {"tokenizer": "", "data": text, "output": "plaintext"}
    assert client.post("/process", data=asked).json()["result"] == text
    row = "1\tA" + "\t_" * 7 + "\tSpacesAfter=\\s\\s\n2\tdog" + "\t_" * 8 + "\n\n"
    assert (
        client.post("/process", data={"data": row, "output": "plaintext"}).json()["result"]
        == "A  dog\n"
    )


@pytest.mark.parametrize("route", ["/tag", "/spell"])
def test_a_lone_surrogate_is_refused(client, route):
    headers = {"content-type": "application/json"}
    assert client.post(route, content=b'{"text": "a \\ud800"}', headers=headers).status_code == 400


def test_unfinished_headers_are_not_waited_for(model):
    hasty = "from wfst_tagger.service import guards; guards.UPLOAD_SECONDS = 0.2"
    script = f"{hasty}; from {COMMAND[-1]}.cli import main; main()"
    command = [sys.executable, "-c", script, "serve", "--port", "0", "-m", model()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            port = int(process.stdout.readline().rpartition(":")[2])
            with socket.create_connection(("127.0.0.1", port), timeout=20) as connection:
                connection.sendall(b"GET /models HTTP/1.1\r\nHost: a")
                assert connection.recv(1) == b""
        finally:
            process.terminate()
