site_name: exactlp
site_description: Exact answers to linear and integer programs, each with a certificate
site_dir: build/manual
strict: true
exclude_docs: "*.py\n__pycache__"

theme:
  name: material
  font: false # a web font would need the network
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }

extra_css: [assets/tables.css]
extra:
  polyfills: [assets/iframe-worker.js]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions:
              - griffe_sphinx # the `#:` comments on fields
              - docs/reference/doctests.py
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            separate_signature: true
            inherited_members: [floats, to_dict, save]

nav:
  - index.md
  - tutorial.md
  - Guides:
      - certify.md
      - verify.md
      - integer.md
      - rounding.md
      - explain.md
      - testing.md
      - python.md
      - libraries.md
      - backends.md
      - scipy-sympy.md
      - handover.md
      - lean.md
      - reports.md
      - trace.md
      - duality.md
      - models.md
      - batch.md
  - Reference:
      - commands.md
      - files.md
      - solution-files.md
      - readings.md
      - glossary.md
      - Python names:
          - reference/exactlp.md
          - reference/testing.md
          - reference/backends.md
          - reference/duality.md
          - reference/models.md
          - reference/batching.md
          - reference/certificates.md
          - reference/parts.md
  - Background:
      - certificate.md
      - trust.md
      - architecture.md
      - solving.md
      - integer-search.md
      - performance.md
