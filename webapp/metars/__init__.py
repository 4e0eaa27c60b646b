"""Keeps airport weather reports."""
