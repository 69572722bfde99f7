"""The two sources of answers: a run of the tests, or else the text of the project."""
