"""A flight's briefing: finds its weather, and words it for the API and the command line."""
