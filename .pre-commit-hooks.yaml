# A hook in an environment of its own would see neither the project's packages nor its mypy.
# So these are scripts, which run the mockgen that the project has installed.
- id: mockgen
  name: mockgen
  description: Refresh the generated mocks.
  entry: hooks/run-mockgen generate
  language: script
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  pass_filenames: false
  always_run: true

- id: mockgen-check
  name: mockgen --check
  description: Fail if a generated mock is out of date.
  entry: hooks/run-mockgen generate --check
  language: script
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
  pass_filenames: false
  always_run: true
