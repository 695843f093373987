version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - forcetypeassert
    - gocritic
    - misspell
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
  settings:
    testifylint:
      disable: [require-error, float-compare]
  exclusions:
    rules:
      # What is deprecated for users is still the engine's own machinery.
      - path: ^((internal|memo|context)/|peg/[^/]+$)
        text: "SA1019: .*(/(context|memo)\\.|It is for the engine)"
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
