"""What a scene needs from outside its own files: weather models, microwave water, and its history.

All live in the product store, so that workers need share no disk. Keys say all that a scene's choice needs,
and each object is written whole. Only the outlook's model cubes have rows, which say when each became known.
"""
