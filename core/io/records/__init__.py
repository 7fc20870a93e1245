"""The JSON that ntd writes, and the CSV rows made from it. Only an experiment's record is made by its study.

Keys and columns may be added here, but never renamed or removed.
"""
