name: Benchmarks

on:
  pull_request:

permissions:
  contents: read

concurrency:
  group: bench-${{ github.ref }}
  cancel-in-progress: true

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
      # Both revisions run on this runner, in turns: times from two runners do not compare.
      - name: Compare with the merge base
        env:
          BASE: origin/${{ github.base_ref }}
        run: make bench-check BASE="$BASE"
      - name: Write the job summary
        if: ${{ !cancelled() && hashFiles('bin/bench-new.txt') != '' }}
        run: bin/groombook bench compare --markdown bin/bench-old.txt bin/bench-new.txt >>"$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: samples
          path: bin/bench-*.txt
