name: Helium

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: npm install --global ./vendor/helium-toolchain.tgz
      - run: helium compile --strict
      - run: helium fmt --check
      # The toolchain brings its own PostgreSQL, so the job needs no service.
      - run: helium test --views
