# The manual as a site. With the extra `docs`: `mkdocs serve`, or `mkdocs build --strict`.
site_name: hemflow
site_description: Steady boiling flow in mini- and micro-channels
site_dir: build/site
use_directory_urls: false

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]

# The hooks add the README, the examples, and any page that is not listed here.
hooks: [tools/site_hooks.py]
nav:
  - Home: index.md
  - Tutorials:
      - tutorials/cold-plate.md
      - tutorials/choking-line.md
      - tutorials/own-data.md
  - Guide:
      - case.md
      - lines.md
      - result.md
      - models.md
      - choking.md
      - limits.md
      - studies.md
      - correlations.md
      - plate.md
      - assess.md
      - fluids.md
      - data-sheets.md
  - Validation:
      - validation.md
  - Reference:
      - api.md
      - examples/index.md
      - equations.md
      - speed.md
      - code.md

validation:
  anchors: warn
  unrecognized_links: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options: { warn_unknown_params: false }
            docstring_section_style: list
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            separate_signature: true
            heading_level: 3
