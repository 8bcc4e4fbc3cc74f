# The linters of .ci/run, in the pinned versions that ./run installs.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ./run ruff check --force-exclude
        language: system
        types_or: [python, pyi, jupyter]
      - id: ruff-format
        name: ruff format
        entry: ./run ruff format --force-exclude
        language: system
        types_or: [python, pyi, jupyter]
      - id: mypy
        name: mypy
        entry: ./run mypy
        language: system
        files: ^src/
        pass_filenames: false
      - id: import-linter
        name: import-linter
        entry: ./run lint-imports
        language: system
        files: ^(src/|pyproject\.toml$)
        pass_filenames: false
      - id: deptry
        name: deptry
        entry: ./run deptry .
        language: system
        files: \.(py|ipynb|toml)$
        pass_filenames: false
      - id: snakefmt
        name: snakefmt
        entry: ./run snakefmt
        language: system
        files: (^Snakefile|\.smk)$
