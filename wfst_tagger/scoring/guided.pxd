cdef enum:
    STRETCH = 200  # words; the easiest is sought among so many at a time
