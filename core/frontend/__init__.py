"""What the command line and the app use of `core`, besides its public API. It is no promise to other programs.

The modules are parted by when they load. `scenarios`, `figures`, `display`, `failures` and `executors` are light enough
for `ntd --help`. The app's first screen adds `layout` and `compare`. Import `files` and `studies` in the function that
needs them.
"""
