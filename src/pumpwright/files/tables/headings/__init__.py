"""Headings and their words: which term a column holds, and in what unit."""
