"""What each flag that adds a column costs, with a plain model and with that of `make en`."""

from benchmarks import common
from benchmarks.common import TAGGER, Job
from benchmarks.release import ENGLISH, MAKE_EN, text_of

FLAGS = {
    "english.vert": ["--mark-unknown", "--confidence"],
    "raw.txt": ["--mark-unknown", "--ranges", "--confidence"],
}
ROUNDS = 3


def main() -> None:
    corpora = common.corpora("en_ewt")
    models = {"crf": ENGLISH, "made": MAKE_EN}
    common.heading("model", "text", "flag", "more time, %")
    for name, model in models.items():
        path = common.trained(corpora / "en_ewt", name, *model.options)[0]
        for text, flags in FLAGS.items():
            tag = [TAGGER, "tag", "-m", path, text_of(text, corpora)]
            jobs = {flag: Job([*tag, *flag.split()]) for flag in ["", *flags]}
            timings = common.race(jobs, ROUNDS)
            for flag in flags:
                extra = 100 * (timings[flag].seconds / timings[""].seconds - 1)
                common.row(name, text, f"`{flag}`", f"{extra:.0f}")


if __name__ == "__main__":
    main()
