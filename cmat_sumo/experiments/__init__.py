"""Whole runs, comparisons and batches."""
