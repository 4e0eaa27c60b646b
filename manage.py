#!/usr/bin/env python
"""The same commands as ``rimecast``, for a checkout."""

from webapp.cli import main

if __name__ == "__main__":
    main()
