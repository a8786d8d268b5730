"""The mean of several runs' weights, as a model stores it. It is linear in the weights."""

cdef enum:
    GRAINS_PER_NAT = 32  # the precision of a stored weight
    GRAIN = UNITS_PER_NAT // GRAINS_PER_NAT
    MOST_UNITS = 32768 - GRAIN


@cython.final
cdef class Mean:
    cdef list chains
    cdef float share
    cdef vector[float] sums  # of the feature in hand, by part
    cdef vector[char] is_met
    cdef vector[int] parts  # those that it has a weight for in some run

    def __init__(self, list chains):
        cdef Chain chain
        self.chains, self.share = chains, 1.0 / len(chains)
        for chain in chains:
            chain.averaging = chain.averaged / chain.clock
            self.sums.assign(chain.part_count, 0)
            self.is_met.assign(chain.part_count, False)

    def transitions(self):
        """The flat matrices of pairs, skips and triples."""
        cdef vector[float] pairs, skips, triples
        cdef Chain chain
        for chain in self.chains:
            self._add(pairs, chain, chain.pairs)
            self._add(skips, chain, chain.skips)
            self._add(triples, chain, chain.triples)
        return as_floats(pairs), as_floats(skips), as_floats(triples)

    def feature_arrays(self, float least):
        """The arrays of `FeatureWeights`, without the weights that are smaller than `least`."""
        cdef KeyIndex index = KeyIndex(), features
        cdef vector[int16_t] weights
        cdef vector[int] firsts = [0]
        cdef vector[float] evidence
        cdef size_t feature, kept
        cdef double units
        cdef int part
        cdef bint whole
        cdef Chain chain
        for chain in self.chains:
            self._add(evidence, chain, chain.evidence)
            features = chain.examples.features
        for feature in range(features.keys.size()):
            self._sum_rows(feature)
            kept = 0
            for part in self.parts:
                kept += fabs(self.sums[part]) >= least
            whole = self.parts.size() == self.sums.size() and kept >= SPARSE_ROW
            whole &= kept * 5 >= self.parts.size()
            if kept and index.add(features.keys[feature]) + 1 == <int>firsts.size():
                if self.parts.size() < self.sums.size():
                    sort(self.parts.begin(), self.parts.end())
                else:
                    for part in range(<int>self.parts.size()):
                        self.parts[part] = part
                for part in self.parts:
                    if whole or fabs(self.sums[part]) >= least:
                        weights.push_back(part)
                        units = round(self.sums[part] * <int>GRAINS_PER_NAT) * <int>GRAIN
                        weights.push_back(<int16_t>max(-<int>MOST_UNITS, min(units, MOST_UNITS)))
                firsts.push_back(weights.size() // 2)
        listed = {
            "slots": index.array(),
            "firsts": as_ints(firsts),
            "weights": packed("h", weights.data(), weights.size()),
        }
        return laid_out(listed) | {"evidence": as_floats(evidence)}

    cdef void _add(self, vector[float]& sums, Chain chain, vector[Weight]& weights) noexcept:
        cdef size_t at
        sums.resize(weights.size())
        for at in range(sums.size()):
            sums[at] += self.share * chain._value(weights[at])

    cdef int _sum_rows(self, size_t feature) except -1:
        cdef Chain chain
        cdef Row* row
        cdef Cell cell
        cdef size_t at
        cdef int part
        for part in self.parts:
            self.sums[part], self.is_met[part] = 0, False
        self.parts.clear()
        for chain in self.chains:
            row = &chain.rows[feature]
            for cell in row.cells:
                self._meet(cell.part, chain._value(cell.weight))
            if not row.full:
                continue
            for part in range(chain.part_count):
                at = row.full - 1 + part
                self._meet(part, chain._value(Weight(chain.values[at], chain.histories[at])))

    cdef inline void _meet(self, int part, float weight) noexcept:
        if not self.is_met[part]:
            self.is_met[part] = True
            self.parts.push_back(part)
        self.sums[part] += self.share * weight
