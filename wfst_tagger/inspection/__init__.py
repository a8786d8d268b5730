"""Seeing inside: why a word got its tag, and the machines as files."""
