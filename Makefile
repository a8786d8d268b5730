# make demo    tag a few sentences with the demonstration model
# make test    lint, check types and run the tests
# make en      build models/en.wfst; likewise fi, fr, hu, and any NAME in $(CORPORA)
# make eval-en score it on its treebank's test set
# make doubtful-NAME  choose sentences to annotate; see docs/new-language.md
# make bench   race HunPos and UDPipe 1, where they are installed

PYTHON  ?= python3
CORPORA ?= corpora
MODELS  ?= models
OPTIONS ?=
SENTENCES ?= 50

BIN    := .venv/bin
TAGGER := $(BIN)/wfst-tagger

# The short names, and their treebanks. A small Finnish one is used if it is at hand.
treebank_en := en_ewt
treebank_fr := fr_sequoia
treebank_hu := hu_szeged
treebank_fi := $(if $(wildcard $(CORPORA)/fi_tdt_small),fi_tdt_small,fi_tdt)

corpus = $(CORPORA)/$(or $(treebank_$(1)),$(1))

# A language with an analyser and no treebank learns from its raw text, and from what is settled.
analyser = $(firstword $(wildcard $(addprefix $(1)/analyser.,bin hfstol pmhfst)))
analyse.bin    = apertium-destxt | lt-proc -w $(1)
analyse.hfstol = apertium-destxt | hfst-proc $(1)
analyse.pmhfst = hfst-tokenise --giella-cg $(1)
# A pair that has a tagger is taught by it, after its grammar.
teach = $(if $(wildcard $(1)/tagger.prob),$(if $(wildcard $(1)/grammar.bin), | $(BIN)/wfst-cg-proc -w $(1)/grammar.bin) \
        | apertium-tagger -gp $(TAGGER_FLAGS) $(1)/tagger.prob)
texts = $(or $(wildcard $(1)/train.conllu), \
        $(if $(call analyser,$(1)),$(1)/analysed.txt $(sort $(wildcard $(1)/settled*.txt))), \
        $(1)/train.conllu)

# A Hunspell dictionary teaches tags and lemmas. `make en DICTIONARY=` does without one.
dictionary_en := en_US
dictionary_fr := fr_FR
dictionary_hu := hu_HU
gain_en := a quarter of a point of tags, and far better lemmas for new verbs
gain_fr := a point of tags and of lemmas, and far more in books
gain_hu := two points of tags and of lemmas
DICTIONARY_FOLDERS := $(subst :, ,$(DICPATH)) /usr/share/hunspell /usr/share/myspell $(HOME)/Library/Spelling
installed  = $(firstword $(wildcard $(DICTIONARY_FOLDERS:%=%/$(dictionary_$(1)).dic)))
dictionary = $(if $(filter undefined,$(origin DICTIONARY)),$(call installed,$(1)),$(DICTIONARY))

inputs = $(call texts,$(call corpus,$(1))) \
         $(wildcard $(call corpus,$(1))/corrections.tsv) \
         $(wildcard $(call corpus,$(1))/dev.conllu designs/$(1).toml) \
         $(wildcard lexicons/$(1).tsv lexicons/$(1).lexc grammars/$(1).cg3 grammars/$(1).regex)
flags  = $(strip $(call texts,$(call corpus,$(1))) \
         $(addprefix --dev ,$(wildcard $(call corpus,$(1))/dev.conllu)) \
         $(addprefix --lexicon ,$(wildcard lexicons/$(1).tsv)) \
         $(addprefix --dictionary ,$(call dictionary,$(1))) \
         $(addprefix --corrections ,$(wildcard $(call corpus,$(1))/corrections.tsv)) \
         $(addprefix --design ,$(wildcard designs/$(1).toml)) \
         $(addprefix --analyser ,$(wildcard lexicons/$(1).lexc)) \
         $(addprefix --grammar ,$(wildcard grammars/$(1).cg3 grammars/$(1).regex)) $(OPTIONS))

.PHONY: demo test lint bench en fi fr hu clean FORCE
.SECONDEXPANSION:
.PRECIOUS: $(CORPORA)/%/train.conllu $(CORPORA)/%/analysed.txt $(MODELS)/%.wfst $(MODELS)/%.flags

demo: .venv/installed
	@echo "Time flies. The old dog didn't bark at the visitors." | $(TAGGER) tag

test: lint
	$(BIN)/pytest --numprocesses auto --dist loadfile --max-worker-restart 0

# A stub has only what Python uses, and does not say which classes may be subclassed.
STUBS    := $(wildcard wfst_tagger/*/*.pyi wfst_tagger/*/*/*.pyi)
STUBTEST := $(BIN)/stubtest --concise --ignore-missing-stub --ignore-disjoint-bases \
            --mypy-config-file pyproject.toml

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	PATH="$(BIN):$$PATH" $(BIN)/cython-lint --max-line-length 100 $(CYTHON)
	$(BIN)/mypy
	$(BIN)/lint-imports
	! $(STUBTEST) $(subst /,.,$(STUBS:.pyi=)) 2>&1 | grep -v @final

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.speed $(CORPORA)

en fi fr hu: %: $(MODELS)/%.wfst

eval-%: $(MODELS)/%.wfst
	$(TAGGER) eval $(call corpus,$*)/test.conllu -m $<

$(MODELS)/%.wfst: $$(call inputs,$$*) $(MODELS)/%.flags | .venv/installed
	$(if $(gain_$*),$(if $(call dictionary,$*),,@echo "note: Hunspell's $(dictionary_$*), if it were installed, would gain $(gain_$*)" >&2))
	$(TAGGER) train $(call flags,$*) -o $@

# This changes only when the command does: with another corpus, say, or a lexicon that is gone.
$(MODELS)/%.flags: FORCE | $$(call texts,$$(call corpus,$$*))
	@mkdir -p $(@D)
	@echo '$(call flags,$*)' | cmp -s - $@ || echo '$(call flags,$*)' > $@

$(CORPORA)/%/train.conllu: | .venv/installed
	$(TAGGER) download $* -o $(CORPORA)

$(CORPORA)/%/analysed.txt: $(CORPORA)/%/raw.txt $$(call analyser,$(CORPORA)/$$*) $$(wildcard $(CORPORA)/$$*/tagger.prob)
	bash -o pipefail -c '$(call analyse$(suffix $(word 2,$^)),$(word 2,$^))$(call teach,$(@D))' < $< > $@.part
	mv $@.part $@

doubtful-%: $(MODELS)/%.wfst
	@test ! -e $(CORPORA)/$*/doubtful.txt || { echo "settle or remove $(CORPORA)/$*/doubtful.txt first"; false; }
	$(TAGGER) tag $(CORPORA)/$*/analysed.txt -m $< --doubtful $(SENTENCES) -o $(CORPORA)/$*/doubtful.txt

CYTHON := $(wildcard wfst_tagger/*/*.p[xy][dxi] wfst_tagger/*/*/*.p[xy][dxi])
CYTHON := $(filter-out %.pyi,$(CYTHON))
PIP    := $(BIN)/pip install --quiet --no-compile --disable-pip-version-check
BUILD  := $(BIN)/python setup.py --quiet build_ext --inplace
# Prints a list of pyproject.toml, an item a line.
listed  = $(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))$(1), sep='\n')"

# The dependencies come while the compiler works.
.venv/ready: pyproject.toml
	@echo "note: setting up .venv and compiling the package, which takes a minute or two" >&2
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(call listed,['build-system']['requires']) > $@.txt
	$(PIP) --requirement $@.txt
	@$(call listed,['project']['dependencies']) > $@.txt
	$(PIP) --requirement $@.txt & $(BUILD) && wait $$!
	$(PIP) --no-deps --no-build-isolation --editable . --config-settings editable_mode=compat
	$(BIN)/python -m compileall -q wfst_tagger
	@touch $@

.venv/installed: .venv/ready setup.py prelude.h $(CYTHON)
	$(BUILD)
	@touch $@

.venv/installed-dev: pyproject.toml | .venv/installed
	@$(call listed,['project']['optional-dependencies']['dev']) > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	@touch $@

clean:
	rm -rf .venv build dist *.egg-info
	find wfst_tagger -name '*.so' -delete
