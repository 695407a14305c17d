version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gochecksumtype
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
  settings:
    gochecksumtype:
      default-signifies-exhaustive: false
    lll:
      line-length: 140
      tab-width: 1
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: unused-parameter
        - name: indent-error-flow
        - name: var-naming
        - name: file-length-limit
          arguments: [{max: 400}]
  exclusions:
    rules:
      # A struct tag cannot be broken across lines.
      - linters: [lll]
        source: '`.*\b(help|parser):"'
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/qtrans/qtrans]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
