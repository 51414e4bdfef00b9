# Publishes the playground to GitHub Pages, once the tests have passed on main.
# In the repository's settings, the source of Pages must be "GitHub Actions".
name: Pages

on:
  workflow_run:
    workflows: [Test]
    branches: [main]
    types: [completed]

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    # A pull request from a fork may have a branch called main too.
    if: github.event.workflow_run.conclusion == 'success' && github.event.workflow_run.event == 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 20
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.event.workflow_run.head_sha }}
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: ./build.sh
      - uses: actions/upload-pages-artifact@v4
        with:
          path: www/dist
      - id: deploy
        uses: actions/deploy-pages@v4
