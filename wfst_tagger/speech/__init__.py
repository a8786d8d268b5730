"""Measures of transcribed speech."""
