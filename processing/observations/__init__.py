"""What was measured from the ground or in flight: files to records."""
