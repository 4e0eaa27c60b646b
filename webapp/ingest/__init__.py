"""Recognises a file, and hands it to the app that keeps it or to the retrieval."""
