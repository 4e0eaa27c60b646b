"""Keeps the official advisories. They are shown beside the outlook, and never blended into it."""
