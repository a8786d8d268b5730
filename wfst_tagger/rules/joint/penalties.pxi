"""The machine that charges for one soft rule, or for all hard rules, at one word.

It is built in time linear in its decision diagram.
"""

cdef enum:
    START = 1  # state 0 is done with the word

cdef struct Penalty:
    int word, rule  # the rule is -1 for the hard ones
    vector[State] states
    vector[int] labels, targets
    vector[float] weights


cdef void build_penalty(
    Penalty* penalty, Diagrams diagrams, int root, Lattice lattice, float weight
) noexcept nogil:
    """Charge `weight` on the paths where the condition `root` holds.

    Each node of its diagram is a state, which waits on its failure arc for the word it asks about.
    """
    cdef vector[int] order = vector[int](1, root)
    cdef vector[int] state_of = vector[int](diagrams.nodes.size(), 0)
    cdef Decision node
    cdef int reading, child, degree, first = 0
    cdef size_t at = 0
    while at < order.size():
        node = diagrams.nodes[order[at]]
        for reading in range(node.width):
            child = diagrams.children[node.first + reading]
            if child > ALWAYS and not state_of[child]:
                order.push_back(child)
                state_of[child] = order.size()
            penalty.labels.push_back(lattice.slots[node.position - 1].first + reading + 1)
            penalty.targets.push_back(state_of[child])
            penalty.weights.push_back(weight if child == ALWAYS else 0)
        at += 1
    penalty.states.resize(order.size() + 1)
    for at in range(penalty.states.size()):
        degree = diagrams.nodes[order[at - 1]].width if at else 0
        attach_arcs(
            &penalty.states[at], penalty.labels.data() + first, penalty.targets.data() + first,
            penalty.weights.data() + first, degree,
        )
        penalty.states[at].view, penalty.states[at].failure = View.ARC, Step(at, 0)
        first += degree


cdef object as_machine(Penalty* penalty, str name):
    cdef State* state
    states = []
    for number in range(penalty.states.size()):
        state, arcs = &penalty.states[number], {}
        for arc in range(state.degree):
            arcs[state.labels[arc]] = state.targets[arc], state.weights[arc]
        states.append((View.ARC, arcs, (number, 0), 0))
    return Machine.of(name, states, [START])
