"""The service's answers, latency and memory under load, and how soon the workbench measures."""

import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx

from benchmarks.common import TAGGER, WORK, corpora, heading, row, sentences, trained

CLIENTS, SECONDS = 16, 60


def megabytes(pid: int) -> int:
    return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) // 1024


def tagged(client: httpx.Client, text: str) -> str:
    return client.post("/process", data={"data": text, "tokenizer": "", "tagger": ""}).text


def under_load(url: str, answers: dict[str, str], seconds: float) -> list[bool]:
    def ask(first: int) -> list[bool]:
        texts, found, end = list(answers), list[bool](), time.monotonic() + seconds
        with httpx.Client(base_url=url, trust_env=False) as client:
            while time.monotonic() < end:
                text = texts[(first * 31 + len(found)) % len(texts)]
                found.append(tagged(client, text) == answers[text])
        return found

    with ThreadPoolExecutor(CLIENTS) as pool:
        return [is_right for answers in pool.map(ask, range(CLIENTS)) for is_right in answers]


def measure(url: str, pid: int, texts: list[str]) -> None:
    answers, times = {}, []
    with httpx.Client(base_url=url, trust_env=False) as client:
        for text in texts:
            start, answers[text] = time.perf_counter(), tagged(client, text)
            times.append(time.perf_counter() - start)
        row("one sentence, median ms", f"{1000 * statistics.median(times):.1f}")
        grammar = client.get("/workbench/grammar").json()["grammar"]
        for edit in ("", "REMOVE (VERB) IF (-1 (DET)) ;"):
            start = time.perf_counter()
            client.post("/workbench/measure", json={"grammar": grammar + edit}).raise_for_status()
        row("from an edit to its score, s", f"{time.perf_counter() - start:.2f}")
    for half in ("first", "second"):
        found = under_load(url, answers, SECONDS / 2)
        result = f"{len(found):,} answers, {found.count(False)} wrong, {megabytes(pid)} MB"
        row(f"{CLIENTS} clients, {half} half minute", result)


def main() -> None:
    folder = corpora("hu_szeged") / "hu_szeged"
    (grammar := WORK / "edited.cg3").write_bytes(Path("grammars/hu.cg3").read_bytes())
    command = [TAGGER, "serve", "--port", 0, "-m", trained(folder, "crf")[0]]
    command += ["--grammar", grammar, "--gold", folder / "dev.conllu"]
    heading("hu_szeged", "")
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as server:
        try:
            texts = [sentence.text() for sentence in sentences(folder, "test")]
            assert server.stdout
            measure(server.stdout.readline().split()[-1], server.pid, texts)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
