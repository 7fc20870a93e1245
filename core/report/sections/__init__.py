"""The sections of a report. Each is one class, and one line of `SECTIONS` in `core/report/contents.py`."""
