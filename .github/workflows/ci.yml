name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, and Ubuntu has no firefox-esr.
    container:
      image: node:22-bookworm
      options: --init
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: .ci/run
