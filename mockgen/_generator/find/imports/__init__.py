"""The scan for the mocks that tests import.

`scan` looks at each file, and has `per_file` read those that have changed, through `references`.
`resolve` then turns each dotted name into a module and a class.
"""
