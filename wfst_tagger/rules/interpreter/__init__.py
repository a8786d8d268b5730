"""Runs a grammar on cohorts, as vislcg3 and cg-proc do."""
