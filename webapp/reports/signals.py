"""What other apps may listen for."""

from django.dispatch import Signal

# Reports have been added, dated or moved. With `in_background`, the sender cannot wait for long work.
reports_changed = Signal()
