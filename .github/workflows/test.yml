# Runs the tests and the linters.
#
# The conformance suite and the real-world schemas are other people's files, and are not in this repository.
# Name a repository that has them in the variable TEST_DATA_REPOSITORY; otherwise their suites are skipped.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    defaults:
      run:
        working-directory: dshex
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v5
        with:
          path: dshex
      - uses: actions/setup-node@v5
        with:
          node-version: 20

      - if: vars.TEST_DATA_REPOSITORY
        uses: actions/checkout@v5
        with:
          repository: ${{ vars.TEST_DATA_REPOSITORY }}
          path: shared
      - if: vars.TEST_DATA_REPOSITORY
        name: Test, with the test data
        run: .ci/run

      - if: ${{ !vars.TEST_DATA_REPOSITORY }}
        name: Test, without the test data
        # With CI set, a suite that lacks its data fails.
        run: |
          echo "::warning::TEST_DATA_REPOSITORY is not set, so the suites that need the test data are skipped."
          env -u CI .ci/run
