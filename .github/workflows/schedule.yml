# Does nothing but wake other workflows. After 60 idle days in a public repository, GitHub disables any workflow that
# has a schedule, with all of its triggers. The schedule is kept apart so that a merge is still released.
name: Schedule
on:
  schedule:
    - cron: "17 */4 * * *"
permissions: {}
jobs:
  schedule:
    runs-on: ubuntu-latest
    timeout-minutes: 2
    steps:
      - run: "true"
