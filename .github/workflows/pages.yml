# Publishes the map, and the latest layers as GeoJSON, on GitHub Pages.
# It does nothing until Pages is switched on, with GitHub Actions as its source.
name: Pages
on:
  push:
  # The map is of the day on which it is made, so a scheduled record must be drawn again once it takes effect.
  workflow_run:
    workflows: [Schedule]
    types: [completed]
  workflow_dispatch:
permissions: {}
jobs:
  pages:
    if: ${{ github.event.repository.has_pages && github.ref_name == github.event.repository.default_branch }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    concurrency:
      group: pages
      cancel-in-progress: false
    permissions:
      actions: read
      contents: read
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
        with:
          # A provider that has never attested is timed from the first versions of its records.
          fetch-depth: 0
          persist-credentials: false
      - uses: ./.github/actions/install-ng911
      - run: ng911 map --site "$RUNNER_TEMP/site"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/site
      - id: deploy
        uses: actions/deploy-pages@v5
