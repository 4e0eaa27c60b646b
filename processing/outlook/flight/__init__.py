"""A flight in time: what it meets, the way out, and the better plan. It is handed the outlook."""
