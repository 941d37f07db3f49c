# Decides whether a pull request may merge. GitHub runs this file, and the code and rules that it uses,
# from the default branch. The pull request is fetched only as data.
name: Gate
on:
  workflow_run:
    workflows: [Check, Review]
    types: [completed]
  # A workflow's own push starts no run, so Assist and Pull start this one.
  workflow_dispatch:
    inputs:
      commit:
        description: The full ID of the pull request's last commit
        required: true
permissions: {}
concurrency:
  group: gate-${{ github.event.workflow_run.head_sha || inputs.commit }}
  cancel-in-progress: false
jobs:
  gate:
    if: ${{ github.ref_name == github.event.repository.default_branch }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      # The times of earlier runs tell which commit a reviewer saw.
      actions: read
      contents: read
      pull-requests: write
      statuses: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/install-ng911
      - run: ng911 gate
        env:
          GITHUB_TOKEN: ${{ github.token }}
      # If the tool never started, an agreement may have been withdrawn while its status stayed green.
      # If it was killed, both statuses still say "Checking…".
      - if: ${{ failure() || cancelled() }}
        run: |
          for context in ng911/consent ng911/check; do
            gh api "repos/$GITHUB_REPOSITORY/statuses/$SHA" -f context="$context" -f state=error -f description="The gate could not finish. Run it again."
          done
        env:
          GH_TOKEN: ${{ github.token }}
          SHA: ${{ github.event.workflow_run.head_sha || inputs.commit }}
