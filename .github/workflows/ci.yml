name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    # .ci/packages names Debian's packages. On the runner's own Ubuntu, Chromium's is a snap.
    container:
      image: rust:1.95-bookworm
      # Docker's usual limits forbid the jail's namespaces and mounts. --init reaps the processes that tests kill.
      options: --privileged --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - name: Add what the image lacks
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          rustup component add clippy rustfmt
          apt-get update -qq
          apt-get install -y -qq python3-venv
      - name: Allow the jail its user namespace
        # The kernel is the runner's, and Ubuntu has it refuse one to any user but root.
        run: |
          setting=/proc/sys/kernel/apparmor_restrict_unprivileged_userns
          [ ! -e "$setting" ] || echo 0 >"$setting"
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/acb
            ~/.cache/go-build
            ~/.npm
            ~/go/pkg/mod
          key: test-${{ hashFiles('**/go.sum', '**/package-lock.json', 'scripts/lib.sh', 'scripts/suites/*') }}
          restore-keys: test-
      - run: .ci/run

  # No suite compiles for macOS or Windows, as that takes minutes for each.
  archives:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # The version comes from the tags.
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: scripts/build
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v4
        with:
          name: archives
          path: dist
