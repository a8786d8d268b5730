"""A second-order linear-chain model with sub-label features (Silfverberg and others 2014).

The methods differ in the gradients that they push. Scores here are gains, not costs.
Scoring a word, or pushing its gradient, is O(features × parts of its readings).
"""

cdef enum:
    SPARSE_ROW = 32  # a longer row is laid out in full

cdef struct Weight:
    float value
    float history  # AdaGrad's sum of squares, or the perceptron's sum for averaging

cdef struct Cell:
    int part
    Weight weight

cdef struct Row:
    vector[Cell] cells
    size_t full  # 1 + where it starts in `Chain.values`, once it is laid out in full

# A choice that survived pruning.
cdef struct Survivor:
    int choice  # among its token's; -1 for the sentence boundary
    int common, pos
    float score
    bint allowed

cdef enum:
    MOVED = 2  # in `is_wanted`: the row in hand has a weight for this part
    CELLS_IN_A_LINE = 5  # of the processor's cache
cdef float FIRST_HISTORY = 0.05
cdef float NEW_WEIGHT = 0.05  # the least gradient for which a feature gets a weight for a part
cdef float LEAST_GRADIENT = 0.004
cdef float RETIRING_MARGIN = 9

POS_CLASSES = MOST_POS


@cython.final
cdef class Chain:
    """Weights for features and parts, for pairs of parts one and two words apart, and for
    trigrams of parts of speech. They move by AdaGrad or, if `averaged`, by perceptron steps.
    """

    cdef Examples examples
    cdef vector[Token] tokens  # its own copies, since it retires choices
    cdef vector[Choice] choices
    cdef int part_count, order
    cdef bint averaged, training
    cdef float rate, dropout, clock, averaging
    cdef uint64_t random
    cdef vector[Row] rows
    cdef vector[float] values, histories  # of the rows that are laid out in full
    cdef vector[Weight] evidence, pairs, skips, triples
    cdef vector[vector[int]] common_parts, common_labels
    cdef vector[float] sums, gradient_of
    cdef vector[int] wanted, is_wanted
    cdef vector[size_t] full_rows
    cdef vector[char] dropped

    def __init__(
        self, Examples examples not None, object parts, int order, object recipe, object seed
    ):
        self.examples, self.order, self.averaged = examples, order, recipe.averaged
        self.rate, self.dropout = recipe.rate, recipe.dropout
        cdef Weight zero = Weight(0, 0 if self.averaged else FIRST_HISTORY)
        self.random, self.clock = mix(seed % 2**64, 0), 1
        self.tokens, self.choices = examples.tokens, examples.choices
        self.part_count = parts.part_count
        self.common_parts, self.common_labels = parts.of_pairs, parts.of_skips
        self.rows.resize(examples.features.keys.size())
        self.evidence.assign(EVIDENCE_KINDS, zero)
        self.pairs.assign(self.part_count * self.part_count, zero)
        self.skips = self.pairs
        self.triples.assign(MOST_POS * MOST_POS * MOST_POS, zero)
        self.sums.resize(self.part_count)
        self.gradient_of.resize(self.part_count)
        self.is_wanted.resize(self.part_count)

    cdef uint64_t draw(self) noexcept nogil:
        self.random += 1
        return mix(mix(self.random, 0), 0)

    cdef void begin(self, const Span& sentence, bint training) noexcept nogil:
        """Start on a sentence. In training, some of its features are dropped."""
        cdef int first = self.tokens[sentence.first].first_feature
        cdef size_t at
        cdef uint64_t bits = 0
        self.training = training
        self.clock += training
        self.averaging = 0 if training else self.averaged / self.clock
        self.dropped.assign(self.tokens[sentence.end - 1].end_feature - first, False)
        if training and self.dropout:
            for at in range(self.dropped.size()):
                bits = bits >> 8 if at % 8 else self.draw()
                self.dropped[at] = (bits & 255) < self.dropout * 256
        self._fetch_ahead(self.examples.feature_numbers.data() + first)

    cdef void _fetch_ahead(self, const int* features) noexcept nogil:
        """Ask for the weights of a sentence's features, so that their cache misses overlap."""
        cdef size_t at, line
        cdef Row* row
        for at in range(self.dropped.size()):
            if not self.dropped[at]:
                prefetch(&self.rows[features[at]])
        for at in range(self.dropped.size()):
            if not self.dropped[at]:
                row = &self.rows[features[at]]
                for line in range((row.cells.size() + CELLS_IN_A_LINE - 1) // CELLS_IN_A_LINE):
                    prefetch(row.cells.data() + line * CELLS_IN_A_LINE)

    cdef void score(self, const Span& sentence, int at, vector[float]& scores) noexcept nogil:
        """The score of each choice of a token, without transitions."""
        cdef const Token* token = &self.tokens[at]
        cdef const Choice* choice
        cdef const int* features = self.examples.feature_numbers.data()
        cdef int first_feature = self.tokens[sentence.first].first_feature
        cdef const char* dropped = self.dropped.data() - first_feature
        cdef const Cell* cells
        cdef const Row* row
        cdef size_t start
        cdef float* sums = self.sums.data()
        cdef int index, part, cell
        cdef float total, scale = 1 / (1 - self.dropout) if self.training else 1
        scores.assign(token.end_choice - token.first_choice, 0)
        if scores.size() == 1:
            return
        self.wanted.clear()
        memset(sums, 0, self.part_count * sizeof(float))
        for index in range(token.first_choice, token.end_choice):
            for part in self.examples.parts_of[self.choices[index].parts]:
                if not sums[part]:
                    sums[part] = True
                    self.wanted.push_back(part)
        self.full_rows.clear()
        for index in range(token.first_feature, token.end_feature):
            if not dropped[index] and self.rows[features[index]].full:
                self.full_rows.push_back(self.rows[features[index]].full - 1)
        for part in self.wanted:
            total = 0
            for start in self.full_rows:
                total += self.values[start + part]
            if self.averaging:
                for start in self.full_rows:
                    total -= self.averaging * self.histories[start + part]
            sums[part] = total
        for index in range(token.first_feature, token.end_feature):
            if dropped[index]:
                continue
            row = &self.rows[features[index]]
            cells = row.cells.data()
            for cell in range(<int>row.cells.size()):
                sums[cells[cell].part] += self._value(cells[cell].weight)
        for index in range(<int>scores.size()):
            choice, total = &self.choices[token.first_choice + index], 0
            for part in self.examples.parts_of[choice.parts]:
                total += sums[part]
            total = total * scale + choice.head_start
            for cell in range(<int>EVIDENCE_PER_READING):
                total += self._value(self.evidence[choice.evidence[cell]])
            scores[index] = total

    cdef float pair(self, const Survivor& one, const Survivor& two) noexcept nogil:
        cdef int left, right
        cdef float total = 0
        for left in self.common_parts[one.common]:
            for right in self.common_parts[two.common]:
                total += self._value(self.pairs[left * self.part_count + right])
        return total

    cdef float skip(self, const Survivor& one, const Survivor& three) noexcept nogil:
        cdef int left, right
        cdef float total = 0
        for left in self.common_labels[one.common]:
            for right in self.common_labels[three.common]:
                total += self._value(self.skips[left * self.part_count + right])
        return total

    cdef float triple(self, Survivor one, Survivor two, Survivor three) noexcept nogil:
        return self._value(self.triples[(one.pos * MOST_POS + two.pos) * MOST_POS + three.pos])

    cdef void push(self, Span sentence, int at, const vector[float]& gradients) noexcept nogil:
        """Move a token's weights against the gradient of the loss in each choice's score."""
        cdef const Token* token = &self.tokens[at]
        cdef const Choice* choice
        cdef int first_feature = self.tokens[sentence.first].first_feature
        cdef const char* dropped = self.dropped.data() - first_feature
        cdef int index, part, kind, kept = 0
        self.wanted.clear()
        for index in range(<int>gradients.size()):
            if fabs(gradients[index]) < LEAST_GRADIENT / 4:
                continue
            choice = &self.choices[token.first_choice + index]
            for kind in range(<int>EVIDENCE_PER_READING):
                self._nudge(&self.evidence[choice.evidence[kind]], gradients[index])
            for part in self.examples.parts_of[choice.parts]:
                if not self.is_wanted[part]:
                    self.is_wanted[part], self.gradient_of[part] = True, 0
                    self.wanted.push_back(part)
                self.gradient_of[part] += gradients[index]
        for index in range(<int>self.wanted.size()):
            part = self.wanted[index]
            self.is_wanted[part] = fabs(self.gradient_of[part]) >= LEAST_GRADIENT
            if self.is_wanted[part]:
                self.wanted[kept] = part
                kept += 1
        self.wanted.resize(kept)
        if not kept:
            return
        for index in range(token.first_feature, token.end_feature):
            if not dropped[index]:
                self._push_row(&self.rows[self.examples.feature_numbers[index]])
        for part in self.wanted:
            self.is_wanted[part] = False

    cdef void _push_row(self, Row* row) noexcept nogil:
        cdef Cell cell = Cell(0, Weight(0, 0 if self.averaged else FIRST_HISTORY))
        cdef size_t at
        cdef int part
        if row.full:
            for part in self.wanted:
                at = row.full - 1 + part
                self._move(&self.values[at], &self.histories[at], self.gradient_of[part])
            return
        for at in range(row.cells.size()):
            part = row.cells[at].part
            if self.is_wanted[part]:
                self.is_wanted[part] = MOVED
                self._nudge(&row.cells[at].weight, self.gradient_of[part])
        for part in self.wanted:
            if self.is_wanted[part] != MOVED and fabs(self.gradient_of[part]) > NEW_WEIGHT:
                row.cells.push_back(Cell(part, cell.weight))
                self._nudge(&row.cells.back().weight, self.gradient_of[part])
            self.is_wanted[part] = True
        if row.cells.size() >= SPARSE_ROW:
            row.full = self.values.size() + 1
            self.values.resize(self.values.size() + self.part_count)
            self.histories.resize(self.values.size(), cell.weight.history)
            for cell in row.cells:
                self.values[row.full - 1 + cell.part] = cell.weight.value
                self.histories[row.full - 1 + cell.part] = cell.weight.history
            row.cells.clear()
            row.cells.shrink_to_fit()

    cdef void retire(self, int at, vector[float]& scores) noexcept nogil:
        """Drop for good a token's wrong choices that are far behind. Later passes are then fast."""
        cdef Token* token = &self.tokens[at]
        cdef Choice* choices = &self.choices[token.first_choice]
        cdef float bar = scores[token.gold] - RETIRING_MARGIN
        cdef int index, kept = 0, gold = token.gold
        for index in range(<int>scores.size()):
            if scores[index] > bar:
                token.gold = kept if index == gold else token.gold
                choices[kept], scores[kept] = choices[index], scores[index]
                kept += 1
        token.end_choice = token.first_choice + kept
        scores.resize(kept)

    cdef void push_pair(self, Survivor one, Survivor two, float gradient) noexcept nogil:
        cdef int left, right
        if self.order >= 1 and fabs(gradient) >= LEAST_GRADIENT:
            for left in self.common_parts[one.common]:
                for right in self.common_parts[two.common]:
                    self._nudge(&self.pairs[left * self.part_count + right], gradient)

    cdef void push_skip(self, Survivor one, Survivor three, float gradient) noexcept nogil:
        cdef int left, right
        if self.order >= 2 and fabs(gradient) >= LEAST_GRADIENT:
            for left in self.common_labels[one.common]:
                for right in self.common_labels[three.common]:
                    self._nudge(&self.skips[left * self.part_count + right], gradient)

    cdef void push_triple(
        self, const Survivor& one, const Survivor& two, const Survivor& three, float gradient
    ) noexcept nogil:
        cdef int at
        if self.order >= 2 and fabs(gradient) >= LEAST_GRADIENT:
            at = (one.pos * MOST_POS + two.pos) * MOST_POS + three.pos
            self._nudge(&self.triples[at], gradient)

    cdef void _move(self, float* value, float* history, float gradient) noexcept nogil:
        if self.averaged:
            value[0] -= self.rate * gradient
            history[0] -= self.rate * gradient * self.clock
        else:
            history[0] += gradient * gradient
            value[0] -= self.rate * gradient / sqrtf(history[0])

    cdef void _nudge(self, Weight* weight, float gradient) noexcept nogil:
        self._move(&weight.value, &weight.history, gradient)

    cdef float _value(self, const Weight& weight) noexcept nogil:
        """The weight to use: outside training, a perceptron's average over all its steps."""
        return weight.value - self.averaging * weight.history
