"""Matching observations to the product, and skill scores."""
