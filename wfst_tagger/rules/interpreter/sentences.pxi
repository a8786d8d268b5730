"""A grammar on one sentence at a time, from Python objects to Python objects.

It costs what a stream does, and a Python object for each reading.
"""


cdef class SentenceDriver(Driver):
    cdef list outcomes

    def run(self, list forms, list cohorts):
        """For each word, what became of its readings. A reading is a sequence of `Level`s."""
        cdef vector[int] tags
        cdef Reading* above
        self.outcomes = []
        for form, readings in zip(forms, cohorts):
            self.start_cohort(f'"<{form}>"'.encode())
            for levels in readings:
                above = NULL
                for lemma, labels in levels:
                    tags = [self.last.form, self.words.tag(f'"{lemma}"'.encode())]
                    for label in labels:
                        tags.push_back(self.words.tag(label.encode()))
                    self.add_reading(tags, above)
                    above = above.below if above != NULL else self.last.readings.back()
            self.map_readings()
            self.end_cohort(counted=False)
        self.close_window()
        self.run_ready(flushing=True)
        return self.outcomes

    cdef int write_window(self, Window* window) except -1:
        cdef Cohort* cohort
        cdef Readings readings
        cdef Reading* reading
        cdef int status, rule
        for cohort in window.cohorts:
            if is_window_start(cohort):
                continue
            found = []
            for status in range(<int>STATUSES):
                readings = readings_of(cohort, status)[0]
                put_in_order(readings)
                for reading in readings:
                    if not reading.hidden:
                        rule = reading.removed_by if status in (REMOVED, DELAYED) else NO_RULE
                        found.append(Outcome(self._levels(reading), reading.source, rule))
            self.outcomes.append(found)

    cdef tuple _levels(self, Reading* reading):
        cdef int tag
        levels = []
        while reading != NULL:
            lemma, labels = "", []
            for tag in reading.analysis.tags:
                if tag == reading.analysis.lemma:
                    lemma = self.words.tags[tag].text.decode()[1:-1]
                elif tag > self.words.end_tag and not self.words.tags[tag].is_form:
                    labels.append(self.words.tags[tag].text.decode())
            levels.append(Level(lemma, tuple(labels)))
            reading = reading.below
        return tuple(levels)
