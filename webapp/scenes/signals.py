"""What other apps may listen for."""

from django.dispatch import Signal

# Sent at least once for each revision, with `scene`, its committed row. Receivers must bear repeats.
scene_published = Signal()
