"""Airport weather reports (METAR), read for the cloud that they see from below."""
