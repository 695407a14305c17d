# For .github/workflows. Findings show in pull requests, and an error fails the job.
name: qtrans
on: [push, pull_request]
permissions:
  contents: read
  security-events: write
jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: go install github.com/qtrans/qtrans/cmd/qtrans@latest
      - run: qtrans lint . --format sarif > qtrans.sarif
      - if: ${{ !cancelled() }}
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: qtrans.sarif
