"""Spelling: candidates from a dictionary, ranked by the tagged sentence."""
