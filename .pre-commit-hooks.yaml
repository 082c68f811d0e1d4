- id: shingler
  name: shingler check
  description: Fail if the changes repeat text or code that the repository already has
  entry: shingler check
  args: [--since, HEAD]
  language: rust
  pass_filenames: false
- id: shingler-system
  name: shingler check
  description: The same, with the shingler that is already installed
  entry: shingler check
  args: [--since, HEAD]
  language: system
  pass_filenames: false
