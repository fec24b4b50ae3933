name: release

# A tag builds, tests and publishes. A run by hand does all but publish.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  wheel:
    strategy:
      fail-fast: false
      matrix:
        # The first gives the abi3 wheel, for every Python with a GIL from 3.10 on. The second has no
        # stable ABI. The third gives the abi3t wheel, for every Python from 3.15 on, of either kind.
        python: ["3.14", "3.14t", "3.15t"]
        platform:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu, policy: auto }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, policy: auto }
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-musl, policy: musllinux_1_2 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, policy: musllinux_1_2 }
          - { runner: macos-15-intel, target: x86_64-apple-darwin, policy: auto }
          - { runner: macos-15, target: aarch64-apple-darwin, policy: auto }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc, policy: auto }
          - { runner: windows-11-arm, target: aarch64-pc-windows-msvc, policy: auto }
    runs-on: ${{ matrix.platform.runner }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.platform.target }}
          manylinux: ${{ matrix.platform.policy }}
          args: --release --locked --out dist --interpreter python${{ matrix.python }}
      - name: Run the wheel
        if: matrix.platform.policy == 'auto'
        run: |
          python -m venv bare
          python -m pip --python bare install --only-binary :all: dist/*.whl
          if [ -x bare/bin/python ]; then bare=bare/bin/python; else bare=bare/Scripts/python.exe; fi
          "$bare" tests/bare_install.py
      # Alpine's image has no free-threaded Python, so those wheels are only built.
      - name: Run the wheel on musl
        if: matrix.platform.policy != 'auto' && matrix.python == '3.14'
        run: >
          docker run --rm --volume "$PWD:/checkout:ro" python:3.14-alpine
          sh -c 'pip install --only-binary :all: /checkout/dist/*.whl && python /checkout/tests/bare_install.py'
      - uses: actions/upload-artifact@v7
        with:
          name: dist-${{ matrix.platform.target }}-${{ matrix.python }}
          path: dist

  # The wheels with a stable ABI, on the newest Python with a GIL.
  newest:
    needs: wheel
    runs-on: ubuntu-24.04
    strategy:
      matrix:
        built-with: ["3.14", "3.15t"]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.15"
      - uses: actions/download-artifact@v8
        with:
          name: dist-x86_64-unknown-linux-gnu-${{ matrix.built-with }}
          path: dist
      - run: scripts/check-install "$PWD"/dist/*.whl

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Hold the tag to the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid --locked tsentropy | sed 's/.*[#@]//')"
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: dist-source
          path: dist

  publish-package:
    if: github.event_name == 'push'
    needs: [ci, wheel, newest, sdist]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      # The index trusts this workflow, so there is no token to keep.
      id-token: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1

  publish-crate:
    if: github.event_name == 'push'
    needs: [ci, wheel, newest, sdist]
    runs-on: ubuntu-24.04
    environment: release
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: cargo publish --locked --package tsentropy
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
