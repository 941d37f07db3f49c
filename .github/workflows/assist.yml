# Imports uploads and obeys replies, with the default branch's code and config. The job that parses can only read,
# and the job that writes parses nothing. There is no concurrency group, because GitHub drops waiting runs in silence:
# of two runs at once, one pushes and the other says so.
name: Assist
on:
  workflow_run:
    workflows: [Check]
    types: [completed]
  issue_comment:
    types: [created]
permissions: {}
jobs:
  read:
    # A comment with no slash and no "ng911" holds no reply, and needs no runner.
    if: >-
      ${{ github.event.workflow_run || (github.event.issue.pull_request && github.event.sender.type == 'User' &&
      (contains(github.event.comment.body, '/') || contains(github.event.comment.body, 'ng911'))) }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      contents: read
      pull-requests: read
    outputs:
      proposed: ${{ steps.read.outputs.proposed }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/install-ng911
      - id: read
        run: ng911 assist read
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: ${{ !cancelled() && steps.read.outputs.proposed }}
        uses: actions/upload-artifact@v7
        with:
          name: proposal
          path: ${{ runner.temp }}/proposal.json
          retention-days: 1
          overwrite: true
  write:
    needs: read
    if: ${{ always() && (needs.read.outputs.proposed || needs.read.result == 'failure' || needs.read.result == 'cancelled') }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      # To start Gate.
      actions: write
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/install-ng911
      # The first job made this archive, so only the one file is taken from it.
      - if: ${{ needs.read.outputs.proposed }}
        run: |
          gh run download "$GITHUB_RUN_ID" --name proposal --dir "$RUNNER_TEMP/download"
          cp "$RUNNER_TEMP/download/proposal.json" "$RUNNER_TEMP/proposal.json"
        env:
          GH_TOKEN: ${{ github.token }}
      - if: ${{ !cancelled() }}
        run: ng911 assist write
        env:
          GITHUB_TOKEN: ${{ github.token }}
