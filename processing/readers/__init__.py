"""Files to scenes, pixels and model fields. Only this package knows instruments and file layouts."""
