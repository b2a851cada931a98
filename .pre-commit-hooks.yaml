# Both need `harrop` on the path.
- id: harrop-check
  name: harrop check
  description: Checks proofs, and fails at an error or a hole
  entry: harrop check --quiet
  language: system
  files: (?i)\.hrp$
  require_serial: true

- id: harrop-fmt
  name: harrop fmt
  description: Formats proofs
  entry: harrop fmt
  language: system
  files: (?i)\.hrp$
