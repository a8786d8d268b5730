// Users' text enters the page only as text nodes, by `make`.

const PAUSE = 200; // milliseconds without typing, before the server is asked
const LEAST_SHOWN = 0.005; // confidence, for a reading that no rule has touched
const byId = (id) => document.getElementById(id);
const grammar = byId("grammar");
const sentence = byId("sentence");
let file; // its name, and its text and version when it was last read or saved
let marked = new Set();

function make(kind, className, ...children) {
  const element = document.createElement(kind);
  element.className = className;
  element.append(...children);
  return element;
}

function button(text, action, className = "") {
  const element = make("button", className, text);
  element.addEventListener("click", action);
  return element;
}

const typed = (text) => make("bdi", "", text);
const signed = (number, digits = 0) => (number > 0 ? "+" : "") + number.toFixed(digits);
const mood = (number) => (number > 0 ? "good" : number < 0 ? "bad" : "faint");

async function ask(route, fields = {}) {
  const reply = await fetch(`workbench/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ grammar: grammar.value, ...fields }),
  });
  const isJson = reply.headers.get("Content-Type") === "application/json";
  const answer = isJson ? await reply.json() : { detail: await reply.text() };
  if (!reply.ok) throw new Error(answer.detail);
  return answer;
}

// Runs `work` after a pause, and never twice at once.
function afterPauses(work) {
  let timer;
  let queue = Promise.resolve();
  let latest = 0;
  return () => {
    const turn = ++latest;
    const run = () => turn === latest && work(() => turn === latest);
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(run)), PAUSE);
  };
}

// The editor

function numberLines() {
  const lines = grammar.value.split("\n");
  const numbers = lines.map((_, at) => make("div", marked.has(at + 1) ? "marked" : "", at + 1));
  byId("lines").replaceChildren(...numbers);
  byId("lines").scrollTop = grammar.scrollTop;
}

function goTo(line) {
  const lines = grammar.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  grammar.focus();
  grammar.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  grammar.scrollTop = (line - 5) * byId("lines").firstChild.offsetHeight;
}

const lineLink = (line) => button(`line ${line}`, () => goTo(line), "link");

function showProblems(problems, className) {
  marked = new Set(className === "bad" ? problems.map((problem) => problem.line) : []);
  const items = problems.map(({ line, message }) =>
    make("li", className, ...(line ? [lineLink(line), ": "] : []), message),
  );
  byId("problems").replaceChildren(...items);
  numberLines();
}

function showSaved(text, className) {
  byId("saved").replaceChildren(make("span", className, text));
}

function edited() {
  showSaved(grammar.value === file.grammar ? "" : "Not saved", "faint");
  document.body.classList.add("stale");
  numberLines();
  measure();
  tagSentence();
}

async function save() {
  const text = grammar.value;
  try {
    Object.assign(file, await ask("save", { version: file.version }), { grammar: text });
    showSaved("Saved", "good");
  } catch (fault) {
    showSaved(`Not saved: ${fault.message}`, "bad");
  }
}

// The sentence

function readingOf({ lemma, tag, confidence, removed, weighed }) {
  const [head, ...rest] = tag.split("|");
  const share = make("span", "faint", `${Math.round(100 * confidence)} %`);
  return make(
    "li",
    removed.length ? "reading removed" : "reading",
    make("div", "top", make("b", "", head), typed(lemma), share),
    make("div", "faint", rest.join(" ")),
    ...removed.map((rule) => make("div", "bad", `removed by ${rule}`)),
    ...weighed.map((rule) => make("div", "bad", `weighed down by ${rule}`)),
  );
}

function wordOf({ form, readings }) {
  const matters = (own, rank) =>
    rank < 2 || own.confidence > LEAST_SHOWN || own.removed.length || own.weighed.length;
  const shown = make("ol", "", ...readings.filter(matters).map(readingOf));
  return make("li", "", make("div", "form", typed(form)), shown);
}

const tagSentence = afterPauses(async () => {
  try {
    const { words, lattice } = await ask("sentence", { sentence: sentence.value });
    byId("words").dir = getComputedStyle(sentence).direction;
    byId("words").replaceChildren(...words.map(wordOf));
    byId("lattice").hidden = !lattice;
    byId("lattice").src = `data:image/svg+xml,${encodeURIComponent(lattice)}`;
    byId("sentence-problem").textContent = "";
  } catch (fault) {
    byId("sentence-problem").textContent = fault.message.split("\n")[0];
  }
});

// The gold corpus

function exampleOf({ context, line }, note) {
  const [, before, word, after] = context.match(/^(.*?)\[(.+?)\]((?: .*)?)$/s) ?? ["", context, "", ""];
  const tryIt = () => {
    sentence.value = before + word + after;
    sentence.focus();
    tagSentence();
  };
  const text = make("bdi", "", before, make("mark", "", word), after);
  return make("li", "", text, " ", button("try", tryIt, "link"), " ", make("span", "faint", `line ${line}`), ...note);
}

function row(summary, ...contents) {
  return make("details", "row", make("summary", "", ...summary), ...contents);
}

function ruleOf({ label, line, fixes, breaks, examples }) {
  const change = (own, className) => [make("div", className, `${own.before} → ${own.after}`)];
  const summary = [
    make("span", `count ${mood(fixes - breaks)}`, signed(fixes - breaks)),
    make("span", "", `${fixes} fixed`),
    make("span", "", `${breaks} broken`),
    typed(label),
  ];
  const broken = examples.breaks.map((own) => exampleOf(own, change(own, "bad")));
  const fixed = examples.fixes.map((own) => exampleOf(own, change(own, "good")));
  return row(summary, lineLink(line), make("ul", "", ...broken, ...fixed));
}

function proposalOf({ rule, gain, words }) {
  const add = () => {
    grammar.value = `${grammar.value.trimEnd()}\n${rule}\n`.trimStart();
    edited();
    goTo(grammar.value.split("\n").length - 1);
  };
  const worth = make("div", "good", `${signed(gain)} in ${words.toLocaleString("en")} held-out words`);
  return make("li", "", make("code", "", rule), " ", button("Add", add), worth);
}

function confusionOf({ gold, tagged, count, examples }) {
  const proposals = make("ul", "proposals");
  const say = (text, className) => proposals.replaceChildren(make("li", className, text));
  const propose = async () => {
    say("Searching the corpus…", "faint");
    try {
      const found = (await ask("propose", { gold, tagged })).proposals;
      proposals.replaceChildren(...found.map(proposalOf));
      if (!found.length) say("No rule gains on sentences that it was not drawn from.", "faint");
    } catch (fault) {
      say(fault.message, "bad");
    }
  };
  const [right, wrong] = [gold, tagged].map((tag) => tag.split("|"));
  const only = (own, other) => own.filter((label) => !other.includes(label)).join(" ") || "nothing";
  const shared = right.filter((label) => wrong.includes(label)).join(" ");
  const summary = [
    make("span", "count", count),
    make("b", "good", only(right, wrong)),
    " tagged as ",
    make("b", "bad", only(wrong, right)),
    make("bdi", "faint", shared && ` in ${shared}`),
  ];
  const cases = make("ul", "", ...examples.map((own) => exampleOf(own, [])));
  return row(summary, button("Propose rules", propose), proposals, cases);
}

function showMeasures({ words, before, after, rules, confusions }) {
  for (const section of document.querySelectorAll(".measured")) section.hidden = !words;
  if (!words) {
    byId("score").textContent = "Start the server with --gold to measure the grammar.";
    return;
  }
  byId("score").replaceChildren(
    make("strong", "", `${after.toFixed(2)} %`),
    ` of ${words.toLocaleString("en")} words right, `,
    make("b", mood(after - before), signed(after - before, 2)),
    " from the rules",
  );
  const active = rules.filter((rule) => rule.fires);
  active.sort((one, other) => other.fixes - other.breaks - (one.fixes - one.breaks));
  const idle = rules.filter((rule) => !rule.fires).map((rule) => rule.line);
  const note = idle.length ? `No effect from lines ${idle.join(", ")}.` : rules.length ? "" : "No rules yet.";
  byId("rules").replaceChildren(...active.map(ruleOf), make("p", "faint", note));
  byId("confusions").replaceChildren(...confusions.map(confusionOf));
}

const measure = afterPauses(async (isLatest) => {
  const found = await ask("measure").catch((fault) => ({ error: { message: fault.message } }));
  if (!isLatest()) return;
  if (found.error) {
    showProblems([found.error], "bad");
  } else {
    showProblems(found.notices, "faint");
    showMeasures(found);
    document.body.classList.remove("stale");
  }
});

file = await (await fetch("workbench/grammar")).json();
byId("name").textContent = file.name;
grammar.value = file.grammar;
file.grammar = grammar.value;
sentence.value ||= file.example;
grammar.addEventListener("input", edited);
grammar.addEventListener("scroll", () => (byId("lines").scrollTop = grammar.scrollTop));
sentence.addEventListener("input", tagSentence);
byId("save").addEventListener("click", save);
addEventListener("keydown", (event) => {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    save();
  }
});
addEventListener("beforeunload", (event) => grammar.value !== file.grammar && event.preventDefault());
edited();
