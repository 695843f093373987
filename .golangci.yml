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
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
