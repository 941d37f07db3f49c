# Opens or updates a pull request for each provider whose ArcGIS service has changed. The job that reads the services
# cannot write. It fails if one of them does, and the others still get their pull requests.
name: Pull
on:
  # Once a day, before office hours in the US. Like Schedule, it is disabled after 60 idle days until the next merge.
  schedule:
    - cron: "43 8 * * *"
  workflow_dispatch:
permissions: {}
concurrency:
  group: pull
  cancel-in-progress: false
jobs:
  pull:
    if: ${{ github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      contents: read
    outputs:
      proposed: ${{ steps.pull.outputs.proposed }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/install-ng911
      - id: pull
        run: ng911 assist pull
        env:
          NG911_ARCGIS_TOKEN: ${{ secrets.NG911_ARCGIS_TOKEN }}
      - if: ${{ !cancelled() && steps.pull.outputs.proposed }}
        uses: actions/upload-artifact@v7
        with:
          name: proposal
          path: ${{ runner.temp }}/proposal.json
          retention-days: 1
          overwrite: true
  open:
    needs: pull
    if: ${{ !cancelled() && needs.pull.outputs.proposed }}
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
      - if: ${{ needs.pull.outputs.proposed }}
        run: |
          gh run download "$GITHUB_RUN_ID" --name proposal --dir "$RUNNER_TEMP/download"
          cp "$RUNNER_TEMP/download/proposal.json" "$RUNNER_TEMP/proposal.json"
        env:
          GH_TOKEN: ${{ github.token }}
      - run: ng911 assist open
        env:
          GITHUB_TOKEN: ${{ github.token }}
