# Marks findings on the pull request's files. A pull request can edit this workflow, so it only advises: Gate decides.
name: Check
on:
  pull_request:
    # No path filter: a pull request that skipped this would wait for its statuses for ever.
    types: [opened, reopened, synchronize, ready_for_review, edited]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: ./.github/actions/install-ng911
      # The checkout is the merge result, whose first parent is the base branch.
      - run: ng911 check --base HEAD^1 --format github
