"""The dispatch board: flights that are watched, and the alerts about them."""
