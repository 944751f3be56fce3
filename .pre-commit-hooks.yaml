- id: pnml-check
  name: Check nets for soundness
  description: Fails if a net has an error or is undecided.
  language: rust
  entry: pnml-lsp check
  files: (?i)\.(pnml|apnml|pnmlx|tapn)$
  # The command uses all cores itself.
  require_serial: true

- id: pnml-format
  name: Format nets
  description: Rewrites the files that are not in form. With `--check`, it only lists them.
  language: rust
  entry: pnml-lsp format
  files: (?i)\.(pnml|apnml|pnmlx|tapn)$
