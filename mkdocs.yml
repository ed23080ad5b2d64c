# The manual's site: "mkdocs build --strict" writes it to site/, and "mkdocs serve" previews it.
# It loads nothing from other hosts, and works when it is opened from the disk.
site_name: Islands
site_description: A distributed island-model optimiser for scheduling

nav:
  - Home: README.md
  - Guide:
      - Installing: installing.md
      - Running: running.md
      - From a workbook to a schedule: workbooks.md
      - From MS Project to a levelled plan: ms-project.md
      - Dates and calendars: calendars.md
      - Project plans: plans.md
      - Replanning: replanning.md
      - Table layouts: layouts.md
      - Benchmark files: benchmark-files.md
      - Reports and workbooks: reports.md
      - Python: python.md
      - Your own problem: own-problems.md
      - Campaigns: campaigns.md
      - Tuning: tuning.md
      - Engines and clusters: clusters.md
  - Problems:
      - Maintenance outages: problems/maintenance.md
      - Projects: problems/project.md
      - Resource levelling: problems/levelling.md
      - Job shop: problems/jobshop.md
      - No-wait job shop: problems/nowait.md
      - Machines and vehicles: problems/agv.md
      - Parallel machines: problems/parallel.md
      - Assembly: problems/assembly.md
  - Methods:
      - Islands, subproblems and layers: search.md
      - The GA's operators: operators.md
      - Benchmarks: benchmarks.md
      - The papers: papers.md
  - Reference:
      - Python API: api.md
      - The run folder: run-folder.md
  - Development:
      - Contributing: CONTRIBUTING.md
      - Architecture: architecture.md

theme:
  name: material
  font: false
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: teal
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: teal
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.tabs

extra:
  generator: false
  # A script with this name stops the offline plugin from loading its own from another host.
  polyfills:
    - assets/iframe-worker.js

hooks:
  - scripts/mkdocs_hooks.py

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: google
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            line_length: 80
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            preload_modules: [problems]
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
