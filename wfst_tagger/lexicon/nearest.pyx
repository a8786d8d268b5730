"""The tag that is most like a set of sub-labels, in time linear in the tags that have any."""

from libc.math cimport INFINITY
from libcpp.vector cimport vector


cdef class NearestTags:
    cdef vector[vector[int]] holders  # of each label
    cdef vector[int] sizes  # of each tag

    def __init__(self, list labels_of, int label_count):
        self.holders.resize(label_count)
        for tag, labels in enumerate(labels_of):
            self.sizes.push_back(len(labels))
            for label in labels:
                self.holders.at(label).push_back(tag)

    def find(self, object wanted, int among):
        """`wanted` has (label, gain), and each label of a tag costs 1. The first wins a tie."""
        cdef vector[double] gains = vector[double](self.sizes.size(), -INFINITY)
        cdef int label, tag, best = 1
        cdef double gain, most = -INFINITY
        for label, gain in wanted:
            for tag in self.holders.at(label):
                gains[tag] = max(gains[tag], -self.sizes[tag]) + gain
        for tag in range(min(among, <int>gains.size())):
            if gains[tag] > most + 5e-7:
                best, most = tag, gains[tag]
        return best
