name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CARGO_INCREMENTAL: 0
  CARGO_PROFILE_DEV_DEBUG: false

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - name: Install the oldest Rust that the packages claim
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)".*/\1/p' Cargo.toml)
          rustup toolchain install --profile minimal "$version"
          echo "RUSTUP_TOOLCHAIN=$version" >>"$GITHUB_ENV"
      # Tests that need a server or the conformance files are ignored here. `.ci/run` runs those too.
      - if: runner.os == 'Linux'
        run: cargo test --workspace
      - if: runner.os != 'Linux'
        run: bash .ci/portable
      - if: runner.os == 'macOS'
        run: cargo test --package test-outside --test outside -- 'workers::'
      - if: runner.os == 'Windows'
        run: |
          cargo test --package test-outside --test outside -- 'windows::'
          cargo test --package cargo-crosscheck --no-default-features --test cli -- 'windows::'
