"""What a cloud reflects, transmits and emits: the shipped tables and the forward model on them."""
