"""The dependencies and relations between the cohorts in hand.

Cohorts refer to each other by number, so one that has been written or removed is simply not found.
A step to a parent or a child is a look-up in a hash table.
"""

cdef enum:
    MOST_GENERATIONS = 1000  # a tree may have a loop


@cython.final
cdef class Graph:
    cdef Tables tables
    cdef long count  # of the cohorts made so far
    cdef unordered_map[long, Cohort*] by_id
    cdef unordered_map[long, long] stated_ids  # the `id` for each ID: of the input
    cdef bint shows_parents, shows_relations  # the input or a rule has given some
    cdef bint has_spanned  # a dependency has crossed windows, so numbers are written in full
    cdef bint bars_crossing

    def __init__(self, Tables tables not None):
        self.tables, self.bars_crossing = tables, "dep-no-crossing" in tables.flags
        self.shows_parents = "print-dep" in tables.flags

    cdef Cohort* new_cohort(self, int form, Window* window) except NULL:
        cdef Cohort* cohort = new Cohort()
        cohort.form, cohort.window, cohort.id = form, window, self.count
        self.count += 1
        if self.tables.has_links:
            cohort.links = new Links()
            cohort.links.parent = NO_COHORT
            self.by_id[cohort.id] = cohort
        return cohort

    cdef void forget(self, Cohort* cohort) noexcept:
        if cohort.links == NULL:
            return
        self.by_id.erase(cohort.id)
        if self.stated_ids.count(cohort.links.stated_id):
            if self.stated_ids[cohort.links.stated_id] == cohort.id:
                self.stated_ids.erase(cohort.links.stated_id)

    cdef Cohort* find(self, long id) noexcept:
        return self.by_id[id] if self.by_id.count(id) else NULL

    cdef Cohort* parent(self, Cohort* cohort) noexcept:
        """The start of a window stands for the root."""
        return self.find(cohort.links.parent) if cohort.links != NULL else NULL

    cdef vector[Cohort*] children(self, Cohort* cohort) noexcept:
        cdef vector[Cohort*] found
        cdef long child
        if cohort.links != NULL:
            for child in cohort.links.children:
                if self.by_id.count(child):
                    found.push_back(self.by_id[child])
        return found

    cdef bint descends(self, Cohort* cohort, Cohort* ancestor) noexcept:
        """A cohort counts as its own ancestor."""
        for _ in range(MOST_GENERATIONS):
            if cohort == NULL or cohort == ancestor:
                return cohort != NULL
            cohort = self.parent(cohort)
        return False

    cdef bint attach(self, Cohort* parent, Cohort* child, int flags) noexcept:
        """Unless that makes a loop or a crossing which a rule's `flags` do not allow."""
        cdef long low = min(parent.id, child.id), high = max(parent.id, child.id), above
        cdef Cohort* grandparent = self.parent(parent)
        cdef vector[long]* children = &parent.links.children
        if not flags & n.ALLOWLOOP and child.links.parent != parent.id:
            if self.descends(parent, child):
                return False
        if self.bars_crossing and not flags & n.ALLOWCROSS and high - low > 1:
            above = grandparent.links.parent if grandparent != NULL else NO_COHORT
            if above != NO_COHORT and not low <= above <= high:  # vislcg3 asks no more than this
                return False
        self.detach(child)
        child.links.parent = parent.id
        children.insert(lower_bound(children.begin(), children.end(), child.id), child.id)
        self.has_spanned |= parent.window != child.window
        return True

    cdef void detach(self, Cohort* child) noexcept:
        cdef Cohort* parent = self.parent(child)
        cdef vector[long]* children
        if parent != NULL:
            children = &parent.links.children
            children.erase(remove(children.begin(), children.end(), child.id), children.end())
        if child.links != NULL:
            child.links.parent = NO_COHORT

    cdef bint relate(self, Cohort* cohort, const string& name, long target) noexcept:
        """Returns whether the relation is new."""
        cdef Relation relation
        for relation in cohort.links.relations:
            if relation.target == target and relation.name == name:
                return False
        cohort.links.relations.push_back(Relation(name, target))
        return True

    cdef bint unrelate(self, Cohort* cohort, const string& name, long target) noexcept:
        """Returns whether it was there."""
        cdef vector[Relation] kept
        cdef Relation relation
        for relation in cohort.links.relations:
            if relation.name != name or relation.target != target:
                kept.push_back(relation)
        kept.swap(cohort.links.relations)
        return kept.size() > cohort.links.relations.size()

    cdef void redirect(self, long old, Cohort* new) noexcept:
        """Turn the relations that lead to one cohort to another."""
        cdef vector[Relation] relations
        cdef Relation relation
        for pair in self.by_id:
            relations = pair.second.links.relations
            for relation in relations:
                if relation.target == old:
                    self.unrelate(pair.second, relation.name, old)
                    self.relate(pair.second, relation.name, new.id)
                    new.links.is_related = True

    cdef int read_tags(self, Cohort* cohort, Vocabulary words) except -1:
        """Note what the input says by `#2->1`, `ID:2` and `R:name:1`."""
        cdef Links* links = cohort.links
        cdef Reading* reading
        cdef Tag* tag
        cdef int number
        for reading in cohort.readings:
            for number in reading.analysis.tags:
                tag = &words.tags[number]
                if tag.is_dependency and self.tables.has_dependencies:
                    own, _, parent = tag.text[1:].decode().replace("->", "→").partition("→")
                    links.stated_self, links.stated_parent = int(own), int(parent)
                    self.shows_parents = True
                elif tag.is_relation and self.tables.has_relations:
                    name, _, target = (<bytes>tag.text).rpartition(b":")
                    if name == b"ID":
                        links.stated_id = int(target)
                        self.stated_ids[links.stated_id] = cohort.id
                    else:
                        links.stated_relations.push_back(Relation(name[2:], int(target)))
                    links.is_related = self.shows_relations = True

    cdef void resolve(self, Window* first, Window* end) noexcept:
        """Turn the input's numbers into links. A tree ends where a number comes again."""
        cdef unordered_map[long, Cohort*] tree
        cdef vector[Relation] stated
        cdef Relation relation
        cdef Cohort* cohort
        while first != end:
            for cohort in first.cohorts:
                if cohort.links.stated_self:
                    if tree.count(cohort.links.stated_self):
                        self._resolve_tree(tree)
                    tree[cohort.links.stated_self] = cohort
                stated.clear()
                stated.swap(cohort.links.stated_relations)
                for relation in stated:
                    if self.stated_ids.count(relation.target):
                        self.relate(cohort, relation.name, self.stated_ids[relation.target])
                    else:
                        cohort.links.stated_relations.push_back(relation)
            first = first.next
        self._resolve_tree(tree)

    cdef void _resolve_tree(self, unordered_map[long, Cohort*]& tree) noexcept:
        cdef bint had_spanned = self.has_spanned
        cdef Cohort* cohort
        cdef long parent
        for pair in tree:
            cohort, parent = pair.second, pair.second.links.stated_parent
            if parent == 0:
                self.attach(cohort.window.cohorts[0], cohort, n.ALLOWLOOP | n.ALLOWCROSS)
            elif parent != pair.first and tree.count(parent):
                self.attach(tree[parent], cohort, n.ALLOWLOOP | n.ALLOWCROSS)
            cohort.links.stated_self = 0
        self.has_spanned = had_spanned
        tree.clear()
