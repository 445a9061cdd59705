# `make docs` builds the manual into build/site, and `mkdocs serve` shows it on this machine.
site_name: swarmsplit
site_dir: build/site
dev_addr: 127.0.0.1:8000
strict: true
use_directory_urls: false # So that the links also work when the site is opened as files.

theme:
  name: readthedocs # All that it loads is part of the site.
  highlightjs: false # This would come from a CDN.
extra_css: [site.css]
extra_javascript: [site.js]
plugins:
  - search:
      separator: '[\s\-,:()\[\]{}=/]+' # Punctuation in code also ends a word.

# A link to a file outside docs/ fails the build, so pages give such paths as plain code.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Contents: README.md
  - Getting started:
      - getting-started/install.md
      - getting-started/first-plan.md
      - getting-started/first-run.md
  - Guides:
      - guides/sites.md
      - guides/hauling.md
      - guides/planning.md
      - guides/fitting.md
      - guides/mixed-fleets.md
      - guides/queues.md
      - guides/python.md
      - guides/simulating.md
      - guides/clusters.md
      - guides/rules.md
      - guides/running.md
      - guides/reports.md
      - guides/bags.md
      - guides/deployment.md
      - guides/own-software.md
      - guides/security.md
      - guides/operating.md
  - Reference:
      - reference/commands.md
      - reference/json.md
      - reference/mission.md
      - reference/sites.md
      - reference/worlds.md
      - reference/tables.md
      - reference/curves.md
      - reference/python.md
      - reference/rules.md
      - reference/simulator.md
      - reference/controllers.md
      - reference/run-folder.md
      - reference/report.md
      - reference/bags.md
      - reference/ros.md
      - reference/parameters.md
      - reference/robots.md
      - reference/limits.md
  - Theory:
      - theory/allocation.md
      - theory/queues.md
      - theory/traffic.md
      - theory/fitting.md
      - theory/learning.md
  - Results:
      - results/performance.md
      - results/paper.md
      - results/rules.md
      - results/learning.md
      - results/queues.md
      - results/sites.md
      - results/hauling.md
      - results/fitting.md
      - results/thymio.md
  - Help:
      - troubleshooting.md
      - glossary.md
  - The code:
      - architecture.md
