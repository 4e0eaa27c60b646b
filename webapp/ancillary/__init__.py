"""What a scene needs from outside its own files: weather models, microwave water, and its history.

All live in the product store, so that workers need share no disk. Keys say all that choosing needs, and
each object is written whole, so there are no rows to keep in step and no locks.
"""
