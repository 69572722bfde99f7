# `make docs` builds the manual into site/.
site_name: mockgen
site_description: Typed mocks for Python
use_directory_urls: false # so that links also work from the disk

strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start here: index.md
  - Tutorial: tutorial.md
  - Guides:
      - stubbing.md
      - verifying.md
      - matchers.md
      - patching.md
      - types.md
      - spies.md
      - chains.md
      - waiting.md
      - reading.md
      - pytest.md
      - injection.md
      - recipes.md
      - datasets.md
      - generating.md
      - layouts.md
      - builds.md
      - audit.md
      - migrating.md
      - mockito.md
  - Reference:
      - api.md
      - commands.md
      - errors.md
      - glossary.md
      - limits.md
      - performance.md
      - architecture.md

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]

markdown_extensions:
  - pymdownx.highlight:
      default_lang: python # for the examples in docstrings
  - pymdownx.superfences:
      relaxed_headers: true # tests/docs reads words such as `fails` after the language
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [., runtime]
          options:
            preload_modules: [mockgen_runtime]
            heading_level: 3
            filters: ["!^_"]
            members_order: source
            separate_signature: true
            show_signature_annotations: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            overloads_only: true
            show_source: false
