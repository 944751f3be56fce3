- id: pnml-check
  name: Check nets for soundness
  description: Fails if a net has an error or is undecided.
  language: rust
  entry: pnml-lsp check
  files: (?i)\.(pnml|apnml|pnmlx|tapn)$
  # The command uses all cores itself.
  require_serial: true
