"""Random grammars over every supported construct, and random sentences for them."""

from wfst_tagger import Reading

FORMS = ["ab", "Ab", "ba", "c"]
LEMMAS = ["a", "A", "bb"]
HEADS, NUMBERS, CASES = ["N", "V", "A"], ["sg", "pl"], ["nom", "gen"]
PREAMBLE = """\
DELIMITERS = "<END>" ;
LIST Number = sg pl ;
LIST Case = nom gen ;
LIST Nominal = N A ;
LIST Mixed = V (N sg) "a" ;
LIST Marked = gen pl ;
SET Kinds = Nominal OR Marked ;
"""
TAGS = [
    *HEADS,
    *HEADS,
    *NUMBERS,
    *CASES,
    '"a"',
    '"a"i',
    '"<ab>"',
    '"<ab>"i',
    '"<.*b>"r',
    '"b+"r',
    '"<A.*>"ri',
]


def sentence(random, longest=5):
    forms = random.choices(FORMS, k=random.randint(1, longest))
    return forms, [
        tuple(dict.fromkeys(reading(random) for _ in range(random.randint(1, 4)))) for _ in forms
    ]


def reading(random):
    labels = [
        random.choice(HEADS),
        random.choice(NUMBERS),
        *random.sample(CASES, random.randint(0, 1)),
    ]
    return Reading(random.choice(LEMMAS), "|".join(labels))


def operand(random):
    if random.random() < 0.25:
        return random.choice(["Nominal", "Mixed", "Marked", "Kinds", "(*)", "(>>>)", "(<<<)"])
    return "(" + " ".join(random.sample(TAGS, random.choice([1, 1, 1, 2]))) + ")"


def expression(random, variable=None):
    if variable and random.random() < 0.7:
        return random.choice([variable, f"{operand(random)} + {variable}"])
    if random.random() < 0.05:
        return random.choice(["Nominal \\ Mixed", "Marked ∩ Number", "Marked ∆ Case"])
    text = operand(random)
    while random.random() < 0.25:
        text += f" {random.choice(['OR', 'OR', '|', '+', '-', '^'])} {operand(random)}"
    return text


def place(random, variable=None):
    scan = random.choice(["", "", "", "*", "*", "**"])
    offset = random.choice([-2, -1, -1, 0, 1, 1, 2])
    position = f"{scan}{offset}{random.choice(['', '', '', 'C'])}{random.choice([''] * 5 + ['O'])}"
    if random.random() < 0.08:
        position, scan = f"@{random.choice([0, 1, 2, -1, -2])}", ""
    negation = random.choice(["", "", "", "", "NOT ", "NEGATE ", "NEGATE NOT "])
    text = f"{negation}{position} {expression(random, None if negation else variable)}"
    for barrier in ("CBARRIER", "BARRIER"):
        if scan and random.random() < 0.3:
            text += f" {barrier} {expression(random)}"
    return text


def context(random, variable=None, depth=0, templates=True):
    draw = random.random()
    if draw < 0.1 and depth < 2:
        options = (f"({context(random, None, depth + 1, templates)})" for _ in range(2))
        text = random.choice(["", "", "NEGATE "]) + " OR ".join(options)
    elif draw < 0.2 and templates:
        placed = ["1 T:pair", "-1 T:pair", "*1 T:pair", "-2 T:pair"] * (depth == 0)
        text = random.choice(["T:one", "NEGATE T:one", "T:pair", *placed])
        if text in placed:
            return text
    else:
        text = place(random, variable)
    if depth < 2 and random.random() < 0.3:
        variable = None if text.startswith("NEGATE") else variable
        text += f" LINK {context(random, variable, depth + 1, templates)}"
    return text


def rule(random, number):
    variable = random.choice([None, None, None, "$$Number", "$$Case", "&&Kinds"])
    form = random.choice([""] * 9 + ['"<ab>" '])
    operation = random.choice(["SELECT", "REMOVE", "REMOVE", "IFF"]) + random.choice(
        ["", f":rule{number}"]
    )
    contexts = " ".join(
        f"({context(random, variable)})" for _ in range(random.choice([0, 1, 1, 1, 2, 2]))
    )
    flag = " KEEPORDER" if variable else ""
    target = expression(random, variable)
    return f"{form}{operation}{flag} {target} {'IF ' * bool(contexts)}{contexts} ;"


def grammar(random, rules=4):
    """The definitions, and the lines of rules and section headers."""
    templates = f"TEMPLATE one = {context(random, templates=False)} ;\n"
    templates += f"TEMPLATE pair = [{expression(random)}, {expression(random)}] ;\n"
    lines = [random.choice(["SECTION", "SECTION", "BEFORE-SECTIONS"])]
    for number in range(random.randint(1, rules)):
        lines += [random.choice(["SECTION", "SECTION", "AFTER-SECTIONS"])] * (random.random() < 0.2)
        lines.append(rule(random, number))
    return PREAMBLE + templates, lines
