# No workflow runs for a pull request that has a conflict, so this one tells its author about /refresh.
name: Conflicts
on:
  push:
  # For a pull request that had a conflict when it was opened.
  workflow_run:
    workflows: [Schedule]
    types: [completed]
permissions: {}
jobs:
  conflicts:
    if: ${{ github.ref_name == github.event.repository.default_branch }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency:
      group: conflicts
      cancel-in-progress: false
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/install-ng911
      - run: ng911 assist conflicts
        env:
          GITHUB_TOKEN: ${{ github.token }}
