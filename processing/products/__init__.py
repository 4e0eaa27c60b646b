"""What a retrieval gives: the table of layers, their codes and their packing."""
