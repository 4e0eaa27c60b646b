"""Cloud detection and cloud properties."""
