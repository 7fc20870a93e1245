"""The shape of all JSON that ntd writes, and of the CSV rows made from it.

Keys and columns may be added here, but never renamed or removed.
"""
