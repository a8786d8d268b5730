"""What a Hunspell dictionary teaches the `crf` model, and what it costs in speed."""

from benchmarks import common
from benchmarks.common import TAGGER, Job

DICTIONARIES = {"hu_szeged": "hu_HU", "fr_sequoia": "fr_FR", "en_ewt": "en_US"}


def main() -> None:
    root = common.corpora(*DICTIONARIES)
    common.heading("tags / lemmas", "plain", "with the dictionary", "speed kept")
    for name, dictionary in DICTIONARIES.items():
        folder = root / name
        fresh = common.written(
            "fresh.vert", common.vertical(common.sentences(folder, "dev", "test"))
        )
        plain, _ = common.trained(folder, "crf")
        taught, _ = common.trained(folder, "taught", "--dictionary", dictionary)
        results = (
            common.reported("eval", folder / "test.conllu", "-m", m) for m in (plain, taught)
        )
        cells = [f"{result['tag']:.2f} / {result['lemma']:.2f}" for result in results]
        jobs = {str(model): Job([TAGGER, "tag", "-m", model, fresh]) for model in (plain, taught)}
        before, after = common.race(jobs, rounds=9).values()
        common.row(name, *cells, f"{before.seconds / after.seconds:.2f}")


if __name__ == "__main__":
    main()
