# Fills the suite in shards, merges and checks them, and attaches the fixtures to the release of a tag.
name: Release fixtures

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fill:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        # For more shards, lengthen this list.
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 26
          cache: npm
      - run: npm ci
      - run: npx fill --shard ${{ matrix.shard }}/${{ strategy.job-total }} --output shard-${{ matrix.shard }}.tar.gz
      # An archive keeps .meta, which the upload would leave out of a folder as hidden.
      - uses: actions/upload-artifact@v7
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.tar.gz
          if-no-files-found: error
          retention-days: 1

  merge:
    needs: fill
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 26
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: shards
          merge-multiple: true
      - run: npx evmfill merge shards/*.tar.gz --output fixtures.tar.gz
      - run: npx evmfill check fixtures
      - uses: actions/upload-artifact@v7
        with:
          name: fixtures
          path: fixtures.tar.gz
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" fixtures.tar.gz --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
