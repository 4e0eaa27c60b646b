"""What other apps may listen for."""

from django.dispatch import Signal

# Sent at least once for each revision, with `scene`, its committed row. Receivers must bear repeats.
# `product` is its layers, if they are still in memory.
scene_published = Signal()
